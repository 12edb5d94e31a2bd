"""The package's methods for the routes, and what it is made of."""

import array
import json
import os
import subprocess
import sys

import pytest
import tetherd
import yaml
from harness import ROOT, Daemon
from tetherd import Planner, Refusal, Robot, Site

ROWS = {"rows": ["......", "..##..", "......"]}
SPEC = yaml.safe_load((ROOT / "api/openapi.yaml").read_text())
PLANNING = [path[1:] for path, item in SPEC["paths"].items()
            if item.get("post", {}).get("tags") == ["Planning"]]


def test_the_version_is_the_daemons(planner):
    assert planner.healthz()["version"] == tetherd.__version__ == SPEC["info"]["version"]


@pytest.mark.parametrize("route", PLANNING)
def test_each_planning_route_has_its_method(planner, route):
    request = json.loads((ROOT / f"examples/{route}.json").read_text())
    answer = getattr(planner, route)(**request)
    assert answer.keys() == planner.post(f"/{route}", request).keys() >= {"map_id", "warnings"}


def test_the_other_routes_have_theirs(planner):
    assert set(SPEC["paths"]) - {f"/{route}" for route in PLANNING} == {
        "/maps", "/maps/{id}", "/healthz", "/metrics", "/openapi.yaml", "/"}
    map_id = planner.store(ROWS, "hall")
    assert [(entry["id"], entry["names"]) for entry in planner.maps()] == [(map_id, ["hall"])]
    assert len(planner.get_map("hall")["outlines"][0]["holes"]) == 1
    planner.delete_map(map_id)
    assert planner.maps() == []
    assert "tetherd_" in planner.metrics()
    assert yaml.safe_load(planner.openapi()) == SPEC


def test_an_error_has_its_code(planner):
    with pytest.raises(Refusal) as refused:
        planner.tp(map=ROWS, anchor=array.array("d", [0.5, 1.5]), tether_length=1, goal=(5.5, 1.5))
    assert refused.value.code == "unreachable"
    assert refused.value.problem["goals"][0]["reason"] == "tether_too_short"


def test_a_name_stays_one_value_in_the_url(planner):
    with pytest.raises(Refusal, match="invalid_request"):
        planner.store(ROWS, "hall#2")
    assert planner.maps() == []


def test_the_token_is_sent_and_not_shown(tmp_path):
    with Daemon(tmp_path, env={"TETHERD_TOKEN": "a-long-enough-secret"}) as daemon:
        url = f"http://127.0.0.1:{daemon.port}"
        with pytest.raises(Refusal, match="unauthorized"):
            Planner(url).maps()
        planner = Planner(url, "a-long-enough-secret")
        assert planner.maps() == [] and "secret" not in repr(planner)


def test_a_robot_may_ask_for_its_reach(planner):
    robot = Robot(planner, Site(planner.store(ROWS), (0.5, 1.5)), 3, 0.2, 0.1)
    robot.moved_to((1, 1))
    assert robot.plan("/reach")["polygons"] and robot.cable == [(1, 1)]


def run_bare(*arguments, **options):
    """With the standard library alone, as in a checkout that pip has never seen."""
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    return subprocess.run([sys.executable, "-S", *arguments], env=env, text=True,
                          capture_output=True, **options)


def test_the_old_modules_keep_their_names():
    run = run_bare("-c", """
from tetherd_client import ATTEMPTS, Json, Planner, Point, Refusal, Robot, Site, doubts
from fleet_client import MakeBelieve, Vehicle, go, main, replan, work
print(Robot.__module__)""", cwd=ROOT / "examples")
    assert run.stdout == "tetherd.robot\n", run.stderr


@pytest.mark.parametrize("script, cure", [
    ("ros1_node", "python3-rospy"), ("ros2_node", "setup.bash"), ("vda5050_master", "paho-mqtt")])
def test_a_script_names_the_middleware_that_it_lacks(script, cure):
    run = run_bare(ROOT / f"examples/{script}.py")
    assert run.returncode == 1 and cure in run.stderr and "Traceback" not in run.stderr
