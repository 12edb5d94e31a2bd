"""Coverage together with the other fields of a request. No time limit makes each repeatable."""

import math
from itertools import pairwise

import pytest

SQUARE = [[0, 0], [20, 0], [20, 20], [0, 20]]
BLOCK = [[8, 4], [12, 4], [12, 10], [8, 10]]
JOB = {"map": {"boundary": SQUARE, "obstacles": [BLOCK]}, "anchor": [4, 7], "tether_length": 60,
       "width": 1, "time_limit_ms": 0}
ROUND_THE_BLOCK = [[4, 7], [8, 4], [12, 4], [12, 10], [8, 10]]


def patch(x, y):
    return [{"center": [x, y], "radius": 0.2}]


def test_poses_say_where_the_tool_is_on_and_keep_the_twist(api):
    plan = api.post("/coverage", {**JOB, "region": [[[13, 12], [19, 12], [19, 19], [13, 19]]],
                                  "robot_radius": 0.3, "spacing": 0.5, "twist_limit": 4}).ok()
    working = [pose for pose in plan["poses"] if pose["working"]]
    assert not plan["poses"][1]["working"] and len(working) > 6 * 7 / 0.5 * 0.8
    assert all(pose["x"] > 11 and pose["y"] > 10 for pose in working)
    assert max(abs(pose["twist"]) for pose in plan["poses"]) <= 4


def test_swaths_run_at_the_angle(api):
    def diagonal_share(job):
        plan = api.post("/coverage", job).ok()
        return sum(math.dist(a, b) for a, b in pairwise(plan["path"])
                   if abs((b[0] - a[0]) - (b[1] - a[1])) < 0.01) / plan["length"]

    assert diagonal_share(JOB) < 0.1 and diagonal_share({**JOB, "angle": math.pi / 4}) > 0.5


def test_the_tool_is_off_on_the_way_out_of_a_zone(api):
    plan = api.post("/coverage", {
        **JOB, "start": {"tether": [[4, 7], [4, 15]]}, "region": patch(4, 16.2),
        "keep_out": [[[1, 12], [7, 12], [7, 16], [1, 16]]], "finish": "last_goal"}).ok()
    way_out, work = plan["legs"]
    assert (way_out["working"], work["working"]) == (False, True)
    assert way_out["length"] == pytest.approx(1, abs=1e-5)


def test_a_leg_that_would_cross_the_cable_goes_along_it(api):
    job = {**JOB, "start": {"tether": [*ROUND_THE_BLOCK, [2, 6.5]]}, "region": patch(2, 6.5),
           "finish": {"tether": [*ROUND_THE_BLOCK, [7, 7]]}}
    assert api.post("/coverage", job).ok()["length"] < 6
    plan = api.post("/coverage", {**job, "allow_self_crossing": False}).ok()
    assert [8, 10] in plan["path"]


def test_a_finish_that_crosses_itself_gets_the_last_leg(api):
    finish = {"tether": [*ROUND_THE_BLOCK, [6, 2]]}
    plan = api.post("/coverage", {**JOB, "region": patch(2, 2), "finish": finish,
                                  "allow_self_crossing": False}).ok()
    assert [warning["code"] for warning in plan["warnings"]] == ["self_crossing_target"]
    assert [leg["end"]["self_crossing"] for leg in plan["legs"]][-2:] == [False, True]


def test_a_disc_that_cannot_leave_without_a_crossing_is_told_so(api):
    """Its cable passes under the wall twice, and the disc swings wider than the outer strand."""
    wall, post = [[12, 3], [13, 3], [13, 7], [12, 7]], [[6, 5], [8, 5], [8, 7], [6, 7]]
    tether = [[18, 5], [13, 3], [12, 3], [6, 5], [6, 7], [8, 7], [12, 3], [13, 3], [15, 9]]
    job = {**JOB, "map": {"boundary": SQUARE, "obstacles": [wall, post]}, "anchor": [18, 5],
           "robot_radius": 0.3, "start": {"tether": tether}, "allow_self_crossing": False}
    problem = api.post("/coverage", job).refused(422, "unreachable", "Wind it in")
    assert problem["pointer"] == "/allow_self_crossing"
    api.post("/coverage", {**job, "start": "home"}).ok()


@pytest.mark.parametrize(("field", "value", "pointer"), [
    ("covered", [[]], "/covered/0"), ("covered", [3], "/covered/0"), ("region", [], "/region"),
    ("region", [{"boundary": [[1, 1], [2, 2]]}], "/region/0/boundary"),
    ("region", [{"boundary": BLOCK, "holes": [3]}], "/region/0/holes/0")])
def test_a_bad_field_is_named(api, field, value, pointer):
    assert api.post("/coverage", {**JOB, field: value}).ok(400)["pointer"] == pointer
