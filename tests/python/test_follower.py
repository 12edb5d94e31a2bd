"""The follower, and what the nodes and the master build on it, without any middleware."""

from dataclasses import replace
from types import SimpleNamespace as Fields

import pytest
from tetherd import Follower, Lost, Refusal, Robot, Site
from tetherd.follower import Change, Passage
from tetherd.ros.bridge import Bridge, Source
from tetherd.ros.settings import Settings
from tetherd.vda5050.state import Clock, timed

ROOM = {"boundary": [[0, 0], [10, 0], [10, 8], [0, 8]]}
PALLET = [[6, 2], [7, 2], [7, 3], [6, 3]]
UP = [(9, y) for y in range(1, 8)]  # a metre a second; the cable crosses the pallet's place


@pytest.fixture
def follower(planner):
    follower = Follower(Robot(planner, Site(planner.store(ROOM), (1, 1)), 20, 0.3, 0.1))
    follower.moved_to((1, 1))
    follower.moved_to(UP[0])
    return follower


def changes(follower, *pairs):
    return [Change(replace(follower.robot.site, obstacles=shapes), at, at) for at, shapes in pairs]


def unheard(speed, end=6):
    return [Passage(UP[0], 0, 0), *timed(UP, 0, end, speed)]


@pytest.mark.parametrize("at, tether", [
    (0.5, [(1, 1), [7, 2], [9, 7]]), (5.5, [(1, 1), [9, 7]])], ids=["before", "after"])
def test_an_obstacle_catches_the_cable_only_if_it_came_first(follower, at, tether):
    follower.catch_up(unheard(speed=1), changes(follower, (at, [PALLET])))
    assert follower.tether() == tether


@pytest.mark.parametrize("speed, end", [(float("inf"), 6), (1, 20), (0.5, 6)],
                         ids=["no limit", "time to spare", "a limit that was broken"])
def test_the_cable_is_lost_if_either_may_be(follower, speed, end):
    follower.catch_up(unheard(speed, end), changes(follower, (5.5, [PALLET])))
    with pytest.raises(Lost, match="either side"):
        follower.plan("/tr", target="home")


def test_an_obstacle_that_has_gone_again_leaves_no_doubt(follower):
    follower.catch_up(unheard(float("inf")), changes(follower, (2, [PALLET]), (4, [])))
    assert follower.tether() == [(1, 1), [9, 7]]


def test_a_change_in_the_middle_of_a_gap_counts_too(follower):
    """Set down at either end of it, the pallet would leave the cable straight."""
    way = [Passage(UP[0], 0, 0), *timed(UP + UP[-2::-1], 0, 12, float("inf"))]
    follower.catch_up(way, changes(follower, (6, [PALLET])))
    assert follower.lost


def test_a_robot_that_stands_and_jitters_keeps_a_short_trail(follower):
    for step in range(1000):
        follower.moved_to((9 + step % 7 / 1000, 1))
    assert len(follower.robot.cable) < 5 and follower.robot.cable[-1] == follower.position


def test_a_clock_survives_late_messages_and_being_set_back():
    def time_of(header, stamp, arrival):
        return clock.time_of({"headerId": header, "timestamp": f"2026-01-01T{stamp}Z"}, arrival)

    clock = Clock()
    assert time_of(1, "10:00:00.00", 100) == 100
    assert time_of(3, "10:00:02.50", 110) == 102.5
    assert time_of(2, "10:00:01.00", 111) is None
    assert time_of(4, "09:00:00.00", 112) == 112
    assert time_of(5, "noon", 113) == 113


# ---- The nodes' bridge ----

HEADER = Fields(frame_id="map")


def grid(*cells):
    origin = Fields(position=Fields(x=0, y=0), orientation=Fields(x=0, y=0, z=0, w=1))
    return Fields(header=HEADER, info=Fields(width=4, height=1, resolution=1, origin=origin),
                  data=cells or (0, 0, 0, -1))


def report_pose(bridge, x, source=0):
    bridge.on_pose(bridge.sources[source], Fields(header=HEADER), Fields(x=x, y=0.5))


@pytest.fixture
def bridge(planner):
    bridge = Bridge(Settings((0.5, 0.5), 5, 0.2, url=planner.url), "/tetherd", [],
                    [Source("best", 1), Source("worst", 1)], "/{}".format, print)
    bridge.on_grid(bridge.map, grid())
    report_pose(bridge, 0.5)
    return bridge


def test_a_worse_source_counts_only_once_the_better_is_silent(bridge):
    bridge.sources[0].heard += 3600
    report_pose(bridge, 1.2, source=1)
    assert bridge.report().tether[-1] == [0.5, 0.5]
    bridge.sources[0].heard -= 7200
    report_pose(bridge, 1.2, source=1)
    assert bridge.report().tether[-1] == [1.2, 0.5]


def test_no_plan_from_where_the_robot_was_before_its_pose_went_bad(bridge):
    report_pose(bridge, float("nan"))
    with pytest.raises(Lost, match="not a number"):
        bridge.plan("/tp", goal=(2, 0.5))


def test_a_map_that_was_wrong_for_a_while_does_not_lose_the_cable(bridge):
    for x in (1.2, 2, 2.5):
        report_pose(bridge, x)
    bridge.report()
    bridge.on_grid(bridge.map, grid(0, 100, 0, 0))
    assert bridge.report().tether == []
    bridge.on_grid(bridge.map, grid())
    assert bridge.report().tether == [(0.5, 0.5), [2.5, 0.5]] == [
        (0.5, 0.5), *bridge.cable_to_keep()]


@pytest.mark.parametrize("kind", ["map", "mask"])
def test_no_plan_while_the_daemon_rejects_a_grid(bridge, kind):
    bridge.on_grid(getattr(bridge, kind), grid(0, 0))
    with pytest.raises((Lost, ValueError), match="rejects the grid"):
        bridge.plan("/tp", goal=(2, 0.5))


def test_no_plan_with_a_daemon_that_knows_no_masks(bridge, monkeypatch):
    post = bridge.robot.planner.post

    def as_release_1_1(route, body):
        if "keep_out" in body:
            raise Refusal({"code": "invalid_request", "detail": "unknown", "pointer": "/keep_out"})
        return post(route, body)

    monkeypatch.setattr(bridge.robot.planner, "post", as_release_1_1)
    bridge.on_grid(bridge.mask, grid())
    with pytest.raises(Refusal) as refused:
        bridge.plan("/tp", goal=(2, 0.5))
    assert "rejects the mask on /keepout_filter_mask" in bridge.reason(refused.value)


def test_a_mask_that_the_daemon_has_lost_is_stored_again(bridge, planner):
    bridge.on_grid(bridge.mask, grid(0, 0, 100, 0))
    bridge.report()
    planner.delete_map(bridge.mask.map_id)
    with pytest.raises(Refusal, match="unreachable") as refused:
        bridge.plan("/tp", goal=(2.5, 0.5))
    assert refused.value.problem["goals"][0]["reason"] == "kept_out"
