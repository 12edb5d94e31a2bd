#!/usr/bin/env python3
"""`tetherd-ros1`, from a checkout. See docs/integration.md."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "src/python"))
from tetherd.scripts import ros1 as main  # noqa: E402

if __name__ == "__main__":
    main()
