"""The package `tetherd` by its earlier name, also from a checkout. See docs/integration.md."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "src/python"))
from tetherd import Json, Planner, Point, Refusal, Robot, Site, doubts  # noqa: E402
from tetherd.planner import ATTEMPTS  # noqa: E402

__all__ = ["ATTEMPTS", "Json", "Planner", "Point", "Refusal", "Robot", "Site", "doubts"]
