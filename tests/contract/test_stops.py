"""Where a plan ends and which way it faces: home, a finish with an id, and goals' orientations."""

import math

import pytest

BLOCK = [[8, 4], [12, 4], [12, 10], [8, 10]]
ROOM = {"boundary": [[0, 0], [20, 0], [20, 20], [0, 20]], "obstacles": [BLOCK]}
SCENE = {"map": ROOM, "anchor": [4, 7], "tether_length": 40}
AROUND = [[8, 4], [12, 4], [12, 10], [8, 10], [5, 10]]
WRAPPED = {**SCENE, "start": {"tether": [[4, 7], *AROUND]}}  # with 22 of cable out


def pose(x, y, yaw):
    turn = {"z": math.sin(yaw / 2), "w": math.cos(yaw / 2)}
    return {"position": {"x": x, "y": y}, "orientation": turn}


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


def poses(api, route, **fields):
    return api.post(route, {**SCENE, "spacing": 100, **fields}).ok()["poses"]


def test_home_is_a_goal_that_winds_the_cable_in(api):
    plan = api.post("/tp", {**WRAPPED, "goal": "home", "spacing": 5}).ok()
    assert plan["length"] == pytest.approx(22) and plan["optimal"]
    assert (plan["end"]["paid_out"], codes(plan)) == (0, [])
    assert plan["order"] == [leg["goal"] for leg in plan["legs"]] == [0]
    assert [p.get("goal") for p in plan["poses"][-2:]] == [None, 0]


def test_refusals_of_home_name_the_goal(api):
    pallet = [[9, 0], [11, 0], [11, 3.8], [9, 3.8]]
    trapped = {**WRAPPED, "robot_radius": 0.3, "obstacles": [pallet]}
    problem = api.post("/tp", {**trapped, "goal": "home"}).refused(422, "cable_trapped", "home")
    assert problem["pointer"] == "/goal"
    [warning] = api.post("/tp", {**trapped, "goal": [4, 7]}).ok()["warnings"]
    assert warning["code"] == "cable_still_out" and "gap" in warning["detail"]
    api.post("/tp", {**SCENE, "goal": "Home"}).refused(400, "invalid_request", '"home"')
    api.post("/tmv", {**SCENE, "goals": ["home"]}).refused(400, "invalid_request", "`finish`")


@pytest.mark.parametrize("route", ["/tmv", "/ttsp"])
@pytest.mark.parametrize("finish, length", [
    ("home", 22), ("start", 0), ("last_goal", 0), ([5, 14], 4), ({"tether": [[4, 7], [8, 4]]}, 17)])
def test_a_tour_without_goals_goes_to_its_finish(api, route, finish, length):
    plan = api.post(route, {**WRAPPED, "goals": [], "finish": finish, "spacing": 1}).ok()
    assert plan["length"] == pytest.approx(length) and plan["optimal"]
    assert plan["order"] == plan["skipped"] == []


def test_no_goals_have_no_configurations(api):
    assert api.post("/configurations", {**SCENE, "goals": []}).ok()["goals"] == []


@pytest.mark.parametrize("route, fields", [
    ("/tp", {"goal": [4, 7]}), ("/tp", {"goal": [4.1, 7], "snap": 0.2}),
    ("/tp", {"goal": [4, 7.2], "robot_radius": 0.3}), ("/ttsp", {"goals": [], "finish": [4, 7]}),
    ("/tmv", {"goals": [[4, 7]], "finish": "last_goal"}),
    ("/tr", {"target": {"tether": [[4, 7], *AROUND, [4, 7]]}}),
    ("/tp", {"anchor": [0, 7], "goal": [0, 7], "robot_radius": 0.3, "snap": 0.4}),
])
def test_a_plan_to_the_anchor_warns_only_of_a_cable_that_stays_out(api, route, fields):
    request = {**SCENE, **fields}
    plan = api.post(route, {**request, "start": {"tether": [request["anchor"], *AROUND]}}).ok()
    [warning] = [w for w in plan["warnings"] if w["code"] == "cable_still_out"]
    assert '"home"' in warning["detail"]
    unwrapped = {**request, "start": {"tether": [request["anchor"], [5, 10]]}}
    assert ("cable_still_out" in codes(api.post(route, unwrapped).ok())) == (route == "/tr")


def test_the_anchor_on_the_way_or_a_goal_elsewhere_gives_no_warning(api):
    assert codes(api.post("/tmv", {**WRAPPED, "goals": [[4, 7]]}).ok()) == []
    assert codes(api.post("/tp", {**WRAPPED, "goal": [4, 8]}).ok()) == []


@pytest.mark.parametrize("end", [
    {"position": [6, 2]}, {"x": 6, "y": 2}, pose(6, 2, 1), {"header": {}, "pose": pose(6, 2, 1)},
    {"point": [6, 2]}, {"tether": [[4, 7], [6, 2]]}])
@pytest.mark.parametrize("name", ["dock", 0])
def test_a_finish_or_a_target_keeps_its_id(api, end, name):
    named = {**end, "id": name}
    tour = {"goals": [{"id": "a", "position": [3, 3]}], "finish": named}
    for route, fields in ("/ttsp", tour), ("/tr", {"target": named}):
        plan = api.post(route, {**SCENE, "spacing": 1, **fields}).ok()
        assert plan["path"][-1] == [6, 2] and plan["legs"][-1]["goal"] is None
        for parts in plan["legs"], plan["poses"]:
            ids = [part["id"] for part in parts if "id" in part]
            assert ids == ([name] if route == "/tr" else ["a", name])


def test_poses_have_the_yaw_of_each_goal_that_has_one_and_can_be_sent_back(api):
    goals = [{"pose": {"pose": pose(4, 12, -2)}}, [4, 9], {"x": 4, "y": 10, "yaw": 7}]
    stops = poses(api, "/tmv", goals=goals, finish=pose(4, 10, 3))
    wanted = [None, -2, None, 7 - math.tau, 3]
    assert [p.get("goal_yaw") for p in stops] == pytest.approx(wanted, abs=1e-6)
    assert stops[-1]["yaw"] == pytest.approx(math.pi / 2)
    assert poses(api, "/tp", goal=stops[1])[-1]["goal_yaw"] == -2


@pytest.mark.parametrize("orientation, yaw", [
    ({"z": 2, "w": 2}, math.pi / 2), ({"z": -0.6, "w": -0.8}, 2 * math.atan2(0.6, 0.8)),
    ({"z": 1}, math.pi), ({"x": 0.5, "y": 0.5, "z": 0.5, "w": 0.5}, math.pi / 2),
    ({"x": 0, "y": 0, "z": 0, "w": 0}, None), ({}, None), ({"z": "1", "w": 1}, None), ("up", None)])
def test_an_orientation_gives_a_yaw_only_if_it_is_a_rotation(api, orientation, yaw):
    stops = poses(api, "/tp", goal={"position": [4, 9], "orientation": orientation})
    assert stops[-1].get("goal_yaw") == pytest.approx(yaw, abs=1e-6)


@pytest.mark.parametrize("start, yaw", [
    (pose(4, 9, 2), 2), ({"tether": [[4, 7], pose(4, 9, 2)]}, 2),
    ({"tether": {"poses": [pose(4, 7, 1), {"pose": pose(4, 9, 2)}]}}, 2),
    ({"tether": [[4, 7], [4, 9]], "position": pose(4, 9, 2)}, 2),
    ({"tether": [pose(4, 7, 1), [6, 9], [4, 9], [4, 9]]}, math.pi)])
def test_a_plan_without_length_faces_as_its_goal_or_else_its_start(api, start, yaw):
    assert [p["yaw"] for p in poses(api, "/tp", start=start, goal=pose(4, 9, -1))] == [-1]
    assert [p["yaw"] for p in poses(api, "/tr", start=start, target=pose(4, 9, -1))] == [-1]
    stops = poses(api, "/tmv", start=start, goals=[[4, 9], pose(4, 9, -1), [4, 9]], finish="start")
    assert [p["yaw"] for p in stops] == pytest.approx([yaw, -1, -1])


@pytest.mark.parametrize("z", ["0.0", "NaN", None, True])
def test_a_z_is_ignored_whatever_it_holds(api, z):
    request = {**SCENE, "map": {"boundary": [[x, y, z] for x, y in ROOM["boundary"]]},
               "anchor": {"x": 4, "y": 7, "z": z}, "goal": {"position": {"x": 4, "y": 9, "z": z}},
               "start": {"tether": [[4, 7, z], {"x": 4, "y": 8, "z": z}]}}
    assert api.post("/tp", request).ok()["path"] == [[4, 8], [4, 9]]


def test_a_point_in_place_of_a_z_is_a_slip(api):
    answer = api.post("/tmv", {**SCENE, "goals": [[4, 9, [5, 9]]]})
    assert answer.refused(400, "invalid_request")["pointer"] == "/goals/0/2"
