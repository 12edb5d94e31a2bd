"""Requests generated from api/openapi.yaml must get the answers that it describes."""

import subprocess
import sys
from collections import Counter
from pathlib import Path

import yaml
from harness import PATIENCE, ROOT, clean_environment

SPEC = ROOT / "api/openapi.yaml"
ROOM = {"rows": ["......", "..##..", "......"]}


def run_schemathesis(daemon, folder, spec, *flags):
    """Returns how often each route has answered with each status."""
    run = subprocess.run(
        [Path(sys.executable).with_name("schemathesis"), "--config-file",
         Path(__file__).with_name("schemathesis.toml"), "run", spec, "--no-color",
         "--url", f"http://127.0.0.1:{daemon.port}", *flags],
        env=clean_environment(SCHEMATHESIS_HOOKS="schemathesis_hooks",
                              PYTHONPATH=str(Path(__file__).parent)),
        cwd=folder, capture_output=True, text=True, timeout=10 * PATIENCE)
    assert run.returncode == 0, run.stdout + run.stderr
    return Counter((line["path"], line["status"]) for line in daemon.log() if "status" in line)


def test_any_request_gets_an_answer_as_described(daemon, tmp_path):
    answers = run_schemathesis(daemon, tmp_path, SPEC, "--phases", "examples,fuzzing,stateful")
    assert answers["/tp", 200] and answers["/tp", 400]


def test_so_does_one_that_can_be_planned(daemon, tmp_path):
    """A random map is almost never one with room for the anchor, so here the scene is fixed."""
    spec = yaml.safe_load(SPEC.read_text())
    schemas = spec["components"]["schemas"]
    scene = schemas["Scene"]
    del scene["oneOf"], scene["properties"]["map_id"]
    scene["required"] += ["map", "time_limit_ms"]
    scene["properties"].update(map={"const": ROOM}, anchor={"const": [0.5, 1.5]},
                               time_limit_ms={"const": 100}, tether_length={"enum": [4, 12]},
                               robot_radius={"enum": [0, 0.2]})
    schemas["CoverageRequest"]["properties"]["width"] = {"enum": [0.3, 1]}
    point = {"enum": [[0.5, 1.5], [1.5, 0.5], [3, 1.5], [3, 2.5], [5.5, 1.5]]}
    schemas.update(GivenPoint=point, Coordinates=point, Goal=point)
    (tmp_path / "openapi.yaml").write_text(yaml.safe_dump(spec))
    answers = run_schemathesis(daemon, tmp_path, tmp_path / "openapi.yaml", "--phases", "fuzzing",
                               "--mode", "positive", "--include-tag", "Planning", "-n", "60")
    assert all(answers[route, 200] for route in ("/tp", "/ttsp", "/coverage", "/reach"))
