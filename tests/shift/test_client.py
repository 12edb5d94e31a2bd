"""What the example client does in the cases that a shift seldom or never brings about."""

import subprocess
import sys
from dataclasses import replace

import pytest
from harness import ROOT, clean_environment
from tetherd_client import Planner, Refusal, Robot, Site, doubts

ROOM = {"boundary": [[0, 0], [10, 0], [10, 8], [0, 8]]}


@pytest.fixture
def robot(daemon):
    site = Site(daemon.store(ROOM), (1, 4))
    return Robot(Planner(f"http://127.0.0.1:{daemon.port}"), site, 7, radius=0.3, snap=0.1)


def refusal_of(robot):
    with pytest.raises(Refusal) as refused:
        robot.plan("/tr", target="home")
    return refused.value


def test_snap_is_raised_to_twice_its_size_and_no_further(robot):
    robot.moved_to((8.15, 4))
    plan = robot.plan("/tr", target="home")
    assert [warning["code"] for warning in plan["warnings"]] == ["tether_overdrawn"]
    robot.moved_to((8.25, 4))
    assert (refusal_of(robot).code, robot.snap) == ("invalid_tether", 0.1)


def test_snap_is_not_raised_to_lead_a_trail_round_an_obstacle(robot):
    robot.site = replace(robot.site, obstacles=[[(4, 3.85), (5, 3.85), (5, 5), (4, 5)]])
    robot.moved_to((7, 4))
    assert (refusal_of(robot).code, robot.cable) == ("invalid_tether", [(7, 4)])


def test_a_stray_position_wraps_nothing_even_if_a_plan_is_made_from_it(robot):
    robot.site = replace(robot.site, obstacles=[{"center": (4, 5), "radius": 0.02}])
    robot.tether_length = 20
    for step in range(29):
        robot.moved_to((1.1 + step / 10, 4))
    robot.moved_to((4, 7))
    assert [doubt["position"] for doubt in doubts(robot.plan("/tr", target="home"))] == [[4, 7]]
    for step in range(10):
        robot.moved_to((4.1 + step / 10, 4))
    assert robot.plan("/tr", target="home")["start"]["tether"] == [[1, 4], [5, 4]]


def test_a_blocked_robot_is_not_moved_further_than_snap(robot):
    robot.moved_to((1, 0.15))
    assert refusal_of(robot).code == "start_blocked"


def test_the_cable_survives_an_obstacle_that_was_set_down_on_it(robot):
    robot.moved_to((7, 4))
    robot.change_site(replace(robot.site, obstacles=[{"center": (4, 4), "radius": 0.5}]))
    assert refusal_of(robot).is_stuck
    robot.change_site(replace(robot.site, obstacles=[]))
    assert robot.plan("/tr", target="home")["length"] == pytest.approx(6)


def test_an_obstacle_between_trail_and_cable_does_not_catch_the_cable(robot):
    for position in [(2, 7), (6, 7), (7, 4)]:
        robot.moved_to(position)
    robot.change_site(replace(robot.site, obstacles=[{"center": (4, 5.5), "radius": 0.5}]))
    assert robot.plan("/tr", target="home")["start"]["tether"] == [[1, 4], [7, 4]]


def test_the_trail_is_kept_when_its_map_has_been_removed(robot, daemon):
    robot.moved_to((7, 4))
    before = replace(robot, cable=list(robot.cable))
    daemon.ask("DELETE", f"/maps/{robot.site.map_id}")
    with pytest.raises(Refusal, match="unknown_map"):
        robot.change_site(replace(robot.site, anchor=(2, 2)))
    assert robot == before
    robot.change_site(replace(robot.site, map_id=daemon.store({"rows": ["." * 10] * 8})))
    assert robot.plan("/tr", target="home")["length"] == pytest.approx(6)


def test_the_fleet_client_runs_as_a_program(daemon):
    command = [sys.executable, ROOT / "examples/fleet_client.py", f"http://127.0.0.1:{daemon.port}"]
    lines = subprocess.check_output(command, env=clean_environment(), text=True).splitlines()
    assert "west skips (0.8, 0.6): in_obstacle" in lines  # under the pallet
    assert "east skips (1, 7): tether_too_short" in lines
    assert sum(" is at " in line for line in lines) == 5
    assert [line for line in lines if line.endswith("home")] == ["west is home", "east is home"]
