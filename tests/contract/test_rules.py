"""Zones, wrap, protected shapes and twist on every route, against values worked out on paper."""

import math
from itertools import pairwise

import pytest

SQUARE = [[0, 0], [20, 0], [20, 20], [0, 20]]
BLOCK = [[8, 4], [12, 4], [12, 10], [8, 10]]
EMPTY = {"map": {"boundary": SQUARE}, "anchor": [4, 7], "tether_length": 40}
SCENE = {**EMPTY, "obstacles": [BLOCK]}
BED = {**EMPTY, "protected": [BLOCK]}
HALF_WAY = math.atan2(3, 4)  # at each corner, on the way to [16, 7]
BEHIND = {"tether": [[4, 7], [8, 10], [12, 10], [16, 7]]}
# The way over the top is the shorter, but it goes round a spike.
SPIKE = {**EMPTY, "goal": [16, 7],
         "obstacles": [[[5, 8.5], [5.2, 7], [10, 3.5], [14.8, 7], [15, 8.5], [10, 6]]]}
OVER, UNDER = 10 + 2 * math.hypot(1, 1.5), 2 * math.hypot(6, 3.5)


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


def area(polygons):
    rings = [ring for polygon in polygons for ring in (polygon["boundary"], *polygon["holes"])]
    return sum(a[0] * b[1] - a[1] * b[0] for r in rings for a, b in pairwise([*r, r[0]])) / 2


def test_wrap_is_reported_and_can_be_sent_back(api):
    plan = api.post("/tp", {**SCENE, "goal": [16, 7], "spacing": 1}).ok()
    assert plan["end"]["wrap"] == plan["max_wrap"] == pytest.approx(2 * HALF_WAY, abs=1e-6)
    assert sorted({pose["wrap"] for pose in plan["poses"]}) == pytest.approx(
        [0, HALF_WAY, 2 * HALF_WAY], abs=1e-6)
    api.post("/tp", {**SCENE, "start": plan["end"], "goal": plan["poses"][3]}).ok()


def test_a_limit_takes_the_longer_cable_whatever_is_cached(api):
    scene = {"map": {"boundary": SQUARE, "obstacles": SPIKE["obstacles"]}, "anchor": [4, 7],
             "tether_length": 16}
    for limit, length in (2, OVER), (1.1, UNDER), (2, OVER):
        asked = {**scene, "wrap_limit": limit}
        for plan in (api.post("/tp", {**asked, "goal": [16, 7]}).ok(),
                     api.post("/tmv", {**asked, "goals": [[16, 7]], "finish": "last_goal"}).ok(),
                     api.post("/tmv", {**asked, "goals": [], "finish": [16, 7]}).ok(),
                     api.post("/tr", {**asked, "target": [16, 7]}).ok()):
            assert (plan["length"], plan["optimal"]) == (pytest.approx(length), True)


def test_a_refusal_names_the_least_limit(api):
    problem = api.post("/tp", {**SPIKE, "wrap_limit": 1}).refused(422, "unreachable", "wrap_limit")
    [goal] = problem["goals"]
    assert (goal["reason"], goal["proven"]) == ("too_much_wrap", True)
    assert goal["required_wrap_limit"] == pytest.approx(2 * math.atan2(3.5, 6), abs=2e-6)
    api.post("/tp", {**SPIKE, "wrap_limit": goal["required_wrap_limit"]}).ok()
    [goal] = api.post("/tp", {**SPIKE, "wrap_limit": 1.1, "tether_length": 13}).ok(422)["goals"]
    assert goal["reason"] == "tether_too_short"
    assert goal["required_tether_length"] == pytest.approx(UNDER)


def test_the_way_round_a_zone_counts_for_the_required_limit(api):
    scene = {**SCENE, "goal": [16, 16], "keep_out": [[[0, 11], [14, 11], [14, 12], [0, 12]]]}
    [goal] = api.post("/tp", {**scene, "wrap_limit": 0.1}).ok(422)["goals"]
    assert goal["reason"] == "too_much_wrap"
    assert goal["required_wrap_limit"] == pytest.approx(HALF_WAY - math.atan2(1, 6), abs=1e-5)


def test_a_tour_that_only_its_first_leg_could_make_is_refused(api):
    tour = {**SCENE, "start": BEHIND, "goals": [[16, 16]], "wrap_limit": 0.1,
            "keep_out": [[[0, 11], [14, 11], [14, 12], [0, 12]]]}
    assert api.post("/tmv", tour).refused(422, "unreachable", "home")["pointer"] == "/start"
    assert api.post("/tmv", {**tour, "finish": "last_goal"}).ok()["length"] == pytest.approx(9)


@pytest.mark.parametrize("start", ["home", {"tether": [[4, 7], [4, 15]]}])
def test_a_home_that_a_zone_moves_is_told_once(api, start):
    zone = [[3, 6.5], [6, 6.5], [6, 9], [3, 9]]
    plan = api.post("/tmv", {**EMPTY, "keep_out": [zone], "start": start, "goals": [[1, 1]]}).ok()
    [warning] = plan["warnings"]
    assert warning["code"] == "home_kept_out"
    assert warning["position"] == plan["end"]["position"] == pytest.approx([4, 6.5], abs=1e-5)


def test_a_state_just_inside_a_zone_moves_by_up_to_snap(api):
    scene = {**EMPTY, "keep_out": [[[14, 12], [18, 12], [18, 17], [14, 17]]]}
    inside = {"tether": [[4, 7], [14.1, 15]]}
    for end, ends in ("start", {"start": inside, "target": "home"}), ("end", {"target": inside}):
        plan = api.post("/tr", {**scene, **ends, "snap": 0.2}).ok()
        assert codes(plan) == ["snapped"]
        assert plan[end]["position"] == pytest.approx([14, 15], abs=1e-5)
    assert api.post("/check", {**scene, "start": inside, "snap": 0.2,
                               "path": plan["path"][-1:]}).ok()["valid"]
    api.post("/tr", {**scene, "target": inside, "snap": 0.05}).refused(422, "unreachable", "zone")


def test_the_way_out_of_a_zone_adds_no_wrap_to_a_start_that_has_too_much(api):
    """The lower edge is the nearest, but the cable would bend further there."""
    scene = {**SCENE, "start": BEHIND, "wrap_limit": 1,
             "keep_out": [[[14.5, 6.5], [17.5, 6.5], [17.5, 7.8], [14.5, 7.8]]]}
    plan = api.post("/tr", {**scene, "target": "home"}).ok()
    assert plan["path"][1] == pytest.approx([16, 7.8], abs=1e-5)
    assert api.post("/check", {**scene, "path": plan["path"]}).ok()["valid"]


def test_a_leg_that_must_unwind_among_posts_and_zones_is_proven(api):
    """Plain distances are a poor guide here, so the search must ask what the cable forces."""
    def square(x, y, side):
        return [[x, y], [x + side, y], [x + side, y + side], [x, y + side]]

    posts = [square(2 + 3.6 * i + math.sin(7 * i + j * j), 2 + 3.6 * j + math.cos(5 * j + i * i),
                    0.6) for i in range(10) for j in range(10)]
    scene = {"map": {"boundary": square(0, 0, 40), "obstacles": posts}, "anchor": [0.3, 20],
             "tether_length": 46, "time_limit_ms": 20000}
    out = api.post("/tmv", {**scene, "goals": [[10, 0.4], [38, 10]], "finish": "last_goal"}).ok()
    zones = [square(12, 12, 5), square(20, 20, 5), square(10, 26, 5)]
    plan = api.post("/tp", {**scene, "start": out["end"], "goal": [16, 39.6],
                            "keep_out": zones}).ok()
    assert plan["optimal"]


@pytest.mark.parametrize("limit", [1, 1.1])
def test_no_time_at_all_changes_no_goals_fate(api, limit):
    scene = {**SPIKE, "wrap_limit": limit, "allow_self_crossing": False, "time_limit_ms": 0}
    answer = api.post("/tp", scene).ok(200 if limit > 1 else 422)
    goals = [scene.pop("goal")]
    tour = api.post("/ttsp", {**scene, "goals": goals, "on_unreachable": "skip"}).ok()
    assert tour["length"] / 2 == pytest.approx(answer.get("length", 0))
    assert tour["length"] / 2 == pytest.approx(UNDER if limit > 1 else 0)


def test_a_cable_may_touch_a_protected_shape_but_not_bend(api):
    assert api.post("/tp", {**BED, "goal": [16, 16]}).ok()["length"] == pytest.approx(15)
    problem = api.post("/tp", {**BED, "goal": [16, 15.9]}).refused(422, "unreachable", "protected")
    assert problem["goals"] == [{"goal": 0, "reason": "cable_not_allowed", "proven": True}]
    api.post("/tmv", {**BED, "goals": [], "finish": [16, 7]}).refused(422, "unreachable",
                                                                      "protected")
    api.post("/tr", {**BED, "target": [16, 7]}).refused(422, "invalid_tether", "protected")


def test_one_corner_of_a_wall_can_be_protected(api):
    scene = {**SCENE, "goal": [16, 8], "protected": [{"center": [12, 10], "radius": 0}]}
    assert api.post("/tp", scene).ok()["path"] == [[4, 7], [8, 4], [12, 4], [16, 8]]
    scene["tether_length"] = 14
    [goal] = api.post("/tp", scene).ok(422)["goals"]
    assert goal["required_tether_length"] == pytest.approx(9 + math.hypot(4, 4))
    # The way round this zone takes more than that.
    [goal] = api.post("/tp", {**scene, "keep_out": [[[12, 6], [19, 6], [19, 7], [12, 7]]]}).ok(
        422)["goals"]
    assert goal["reason"] == "cable_not_allowed" and "required_tether_length" not in goal


def test_a_disc_that_weaves_would_brush_a_shape_on_the_way(api):
    """Its goal is in sight of the anchor, but the far post pushes the robot behind the near one."""
    near, far = [[8, 7.1], [9, 7.1], [9, 20], [8, 20]], [[12, 0], [13, 0], [13, 6.9], [12, 6.9]]
    scene = {**EMPTY, "goal": [18, 7], "obstacles": [far], "protected": [near]}
    assert api.post("/tp", scene).ok()["max_wrap"] == 0
    [goal] = api.post("/tp", {**scene, "robot_radius": 0.5}).ok(422)["goals"]
    assert goal["reason"] == "cable_not_allowed"
    plan = api.post("/tp", {**EMPTY, "goal": [18, 7], "obstacles": [near, far],
                            "robot_radius": 0.5}).ok()
    assert plan["end"]["wrap"] == 0 < plan["max_wrap"]


@pytest.mark.parametrize("rule", [BED, {**SCENE, "wrap_limit": 0}])
def test_the_other_routes_stop_at_the_edge_of_the_shadow(api, rule):
    in_sight = 400 - 12 * 20 + 12 * (10 + 1) / 2 + 16 / 3 * 4 / 2
    assert area(api.post("/reach", rule).ok()["polygons"]) == pytest.approx(in_sight, rel=1e-3)
    listed = api.post("/configurations", {**rule, "goals": [[16, 7], [16, 19]]}).ok()["goals"]
    assert [(goal["count"], goal["complete"]) for goal in listed] == [(0, True), (1, True)]
    violation = api.post("/check", {**rule, "path": [[4, 7], [4, 13], [18, 13]]}).ok()["violation"]
    assert violation["reason"] == ("cable_not_allowed" if rule is BED else "too_much_wrap")
    assert (violation["position"], violation["index"]) == (pytest.approx([12, 13], abs=1e-3), 2)
    sweep = {**rule, "robot_radius": 0.25, "preferred_clearance": 0.6}
    plan = api.post("/coverage", {**sweep, "width": 1, "time_limit_ms": 200}).ok()
    assert plan["max_wrap"] == 0 and in_sight < plan["coverage"]["reachable"] < 1.1 * in_sight
    assert api.post("/check", {**rule, "path": plan["path"]}).ok()["valid"]


@pytest.mark.parametrize("rule", [BED, {**SCENE, "wrap_limit": 1}])
@pytest.mark.parametrize("radius", [0, 0.3])
def test_a_start_that_breaks_a_rule_is_mended(api, rule, radius):
    scene = {**rule, "start": BEHIND, "robot_radius": radius}
    plan = api.post("/ttsp", {**scene, "goals": [[16, 19], [2, 2]]}).ok()
    assert codes(plan) == ["start_breaks_rule"] and plan["optimal"]
    assert [leg["end"]["wrap"] for leg in plan["legs"]] == [0, 0, 0]
    assert api.post("/check", {**scene, "path": plan["path"]}).ok()["valid"]
    for path in [[16, 7], [16, 8]], [[16, 7], [16, 19], [16, 7], [16, 19]]:
        assert not api.post("/check", {**scene, "path": path}).ok()["valid"]
    api.post("/tmv", {**scene, "goals": [], "finish": "start"}).refused(422, "invalid_tether",
                                                                        "finish")
    api.post("/tr", {**rule, "target": BEHIND}).refused(422, "invalid_tether", "target")


LAPS = {**EMPTY, "goals": [[10, 7], [14, 7], [14, 11], [10, 11]] * 3, "finish": "last_goal",
        "spacing": 0.5}


def test_each_lap_twists_the_cable_unless_it_is_limited(api):
    free = api.post("/tmv", LAPS).ok()
    last_cable = math.atan2(4, 6)
    assert free["poses"][-1]["twist"] == pytest.approx(5 * math.pi - last_cable, abs=1e-5)
    assert max(abs(pose["turn"]) for pose in free["poses"]) == pytest.approx(math.pi / 2, abs=1e-5)
    for limit, long_turns in (math.pi, 2), (2 * math.pi + 3, 1), (16, 0):
        plan = api.post("/tmv", {**LAPS, "twist_limit": limit}).ok()
        assert plan["path"] == free["path"]
        assert max(abs(pose["twist"]) for pose in plan["poses"]) <= limit
        assert sum(abs(pose["turn"]) > math.pi for pose in plan["poses"]) == long_turns


def test_a_turn_counter_gives_the_twist_at_the_start(api):
    def first(**fields):
        pose = api.post("/tp", {**EMPTY, "goal": [10, 7], "spacing": 9, **fields}).ok()["poses"][0]
        return pytest.approx((pose["turn"], pose["twist"]), abs=1e-5)

    out = {"tether": [[4, 7], [6, 7]]}
    assert first(start=out) == (0, 0)
    assert first(start=out, twist=7) == (math.tau - 7, math.tau)
    assert first(twist=7, twist_limit=4) == (-7, 0)
    assert first(start={"x": 6, "y": 7, "yaw": 1}, twist=-5) == (-1, -math.tau)
    still = api.post("/tp", {**EMPTY, "start": out, "goal": [6, 7], "spacing": 9, "twist": 1}).ok()
    assert [pose["yaw"] for pose in still["poses"]] == pytest.approx([1])


def test_the_turn_to_a_goals_yaw_keeps_the_limit_too(api):
    back = {**EMPTY, "start": {"tether": [[4, 7], [12, 7]]}, "spacing": 9,
            "goal": {"x": 12, "y": 15, "yaw": -2}}
    shorter = math.tau - 2 - math.pi / 2
    assert api.post("/tp", back).ok()["poses"][-1]["goal_turn"] == pytest.approx(shorter)
    limited = api.post("/tp", {**back, "twist_limit": 3.2}).ok()["poses"][-1]
    assert limited["goal_turn"] == pytest.approx(shorter - math.tau)


@pytest.mark.parametrize(("field", "value"), [("wrap_limit", -1), ("twist_limit", 3),
                                              ("twist", 1e9), ("protected", [[[1, 1]]])])
def test_a_bad_rule_is_named(api, field, value):
    problem = api.post("/tp", {**EMPTY, "goal": [5, 5], field: value}).ok(400)
    assert problem["pointer"].startswith("/" + field)


def test_a_twist_limit_without_poses_is_not_passed_over(api):
    plan = api.post("/tp", {**EMPTY, "goal": [5, 5], "twist_limit": 4}).ok()
    assert codes(plan) == ["twist_needs_poses"]
