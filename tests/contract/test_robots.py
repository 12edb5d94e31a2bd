"""What a real robot sends and needs: ROS messages, obstacles, poses, and refusals with a cure."""

import gzip
import json
import math

import jsonschema
import pytest
from examples import example
from openapi import request_content, validate

BLOCK = [[8, 4], [12, 4], [12, 10], [8, 10]]
ROOM = {"boundary": [[0, 0], [20, 0], [20, 20], [0, 20]], "obstacles": [BLOCK]}
SCENE = {"map": ROOM, "anchor": [4, 7], "tether_length": 40}
BELOW = [[4, 7], [8, 4], [12, 4], [16, 7]]  # a taut cable, 14 long

ROS1 = {"seq": 7, "stamp": {"secs": 1, "nsecs": 2}, "frame_id": "map"}
ROS2 = {"stamp": {"sec": 1, "nanosec": 2}, "frame_id": "map"}


def point(x, y):
    return {"x": float(x), "y": float(y), "z": 0.2}


def pose(x, y):
    return {"position": point(x, y), "orientation": {"x": 0.0, "y": 0.0, "z": 0.6, "w": 0.8}}


FORMS = {
    "Point": point,
    "PointStamped": lambda x, y: {"header": ROS2, "point": point(x, y)},
    "Pose": pose,
    "ROS 1 PoseStamped": lambda x, y: {"header": ROS1, "pose": pose(x, y)},
    "ROS 2 PoseStamped": lambda x, y: {"header": ROS2, "pose": pose(x, y)},
    "PoseWithCovarianceStamped": lambda x, y: {
        "header": ROS1, "pose": {"pose": pose(x, y), "covariance": [0.0] * 36}},
}


@pytest.mark.parametrize("name", FORMS)
def test_a_ros_message_gives_the_plan_of_its_point(api, name):
    form = FORMS[name]
    plain = {"start": {"tether": BELOW}, "goals": [{"id": "a", "position": [16, 12]}],
             "finish": [18, 2]}
    path = {"header": ROS2, "poses": [form(*p) for p in BELOW]}
    ros = {"anchor": form(4, 7), "start": {"tether": path}, "goals": [{"id": "a", **form(16, 12)}],
           "finish": form(18, 2)}
    legs = api.post("/tmv", {**SCENE, **ros}).ok()["legs"]
    assert legs == api.post("/tmv", {**SCENE, **plain}).ok()["legs"]
    assert [leg.get("id") for leg in legs] == ["a", None]
    assert api.post("/check", {**SCENE, "path": path}).ok()["length"] == pytest.approx(14)


@pytest.mark.parametrize("goal", [
    {"x": 1, "y": 2, "theta": 0}, {"x": 1, "y": 2, "pose": [1, 2]}, {"header": ROS2},
    {"pose": {**pose(1, 2), "id": 1}},
], ids=["extra member", "two forms", "no pose", "inner id"])
def test_the_daemon_and_the_schema_refuse_the_same_points(api, goal):
    api.post("/tp", {**SCENE, "goal": goal}).refused(400, "invalid_request")
    with pytest.raises(jsonschema.ValidationError):
        validate({**SCENE, "goal": goal}, request_content("/tp")["schema"])


def test_an_error_in_a_ros_path_points_at_its_pose(api):
    request = {**SCENE, "start": "home", "path": {"header": ROS1, "poses": [pose(1, 1)]}}
    assert api.post("/check", request).refused(400, "invalid_request")["pointer"] == "/path/poses/0"


def test_a_field_that_is_there_is_never_proposed(api):
    request = {**SCENE, "goal": [1, 1], "goals": [[1, 1]]}
    assert "`goal`" not in api.post("/tp", request).refused(400, "invalid_request")["detail"]
    del request["goal"]
    api.post("/tp", request).refused(400, "invalid_request", "Did you mean `goal`?")


@pytest.mark.parametrize("route, fields", [
    ("/tp", {"goal": [16, 7]}), ("/tmv", {"goals": [[16, 7]]}), ("/ttsp", {"goals": [[16, 7]]}),
    ("/tr", {"target": [16, 7]}), ("/configurations", {"goals": [[16, 7]], "limit": 1}),
    ("/check", {"path": [[4, 7], [16, 7]]}), ("/reach", {"tether_length": 9}),
])
def test_obstacles_count_as_drawn_in_on_every_route(api, route, fields):
    def measure(request):
        answer = api.post(route, {**SCENE, **fields, **request}).ok()
        if route == "/reach":
            return max(x for polygon in answer["polygons"] for x, _ in polygon["boundary"])
        if route == "/configurations":
            return answer["goals"][0]["configurations"][0]["paid_out"]
        return answer["length"]

    empty = {"rows": ["." * 20] * 20}
    assert measure({"map": empty, "obstacles": [BLOCK]}) == pytest.approx(measure({}), abs=1e-3)
    assert measure({"map": empty}) != pytest.approx(measure({}), abs=0.1)


def test_a_tour_finishes_at_a_point_or_in_a_state(api):
    tour = {**SCENE, "goals": [[4, 12]]}
    anyhow = api.post("/tmv", {**tour, "finish": [16, 7]}).ok()
    exactly = api.post("/tmv", {**tour, "finish": {"tether": BELOW}}).ok()
    assert anyhow["length"] == pytest.approx(5 + math.hypot(8, 2) + 5)
    assert exactly["length"] == pytest.approx(5 + math.hypot(4, 8) + 4 + 5)
    assert exactly["end"]["tether"] == BELOW
    assert anyhow["legs"][-1]["goal"] is exactly["legs"][-1]["goal"] is None


@pytest.mark.parametrize("finish", [[10, 7], {"tether": [[4, 7], [16, 7]]}])
def test_an_error_in_the_finish_points_at_it(api, finish):
    problem = api.post("/tmv", {**SCENE, "goals": [[4, 12]], "finish": finish}).ok(422)
    assert problem["pointer"].startswith("/finish")
    assert "target" not in problem["detail"].lower()


def test_poses_name_their_goals_and_can_be_sent_back(api):
    request = example("tmv-poses")
    plan = api.post("/tmv", request).ok()
    poses = plan["poses"]
    assert [(p["goal"], p["id"]) for p in poses if "goal" in p] == [(0, "drain"), (1, "valve")]
    assert poses[-1]["distance"] == pytest.approx(plan["length"])
    assert poses[-1]["paid_out"] == pytest.approx(plan["end"]["paid_out"])
    scene = {key: request[key] for key in ("map", "anchor", "tether_length", "robot_radius")}
    assert api.post("/check", {**scene, "path": poses}).ok()["valid"]
    del request["spacing"]
    assert "poses" not in api.post("/tmv", request).ok()


def test_too_many_poses_are_refused_with_the_flag(api):
    answer = api.post("/tp", example("tp", spacing=1e-6))
    assert answer.refused(413, "too_large", "--max-poses")["pointer"] == "/spacing"


def test_a_cable_in_a_wall_is_refused_with_its_place_and_a_snap_that_works(api):
    request = {**SCENE, "goal": [4, 6], "snap": 0.1,
               "start": {"tether": [[4, 7], [7, 3], [10, 4.5], [13, 3], [16, 7]]}}
    problem = api.post("/tp", request).refused(422, "invalid_tether")
    assert math.dist(problem["position"], [10, 4.5]) < 1.2
    plan = api.post("/tp", {**request, "snap": problem["sufficient_snap"]}).ok()
    assert [warning["code"] for warning in plan["warnings"]] == ["snapped"]


def test_a_trapped_cable_is_refused_with_its_gap(api):
    pallet = [[9, 0], [11, 0], [11, 3.8], [9, 3.8]]
    request = {**SCENE, "robot_radius": 0.3, "obstacles": [pallet], "start": {"tether": BELOW}}
    api.post("/tp", {**request, "goal": [17, 8]}).ok()
    request["target"] = "home"
    problem = api.post("/tr", request).refused(422, "cable_trapped", "0.2 wide", "0.0952")
    x, y = problem["position"]
    assert 8.4 < x < 11.6 and 3.4 < y < 4.4
    assert (problem["gap_width"], problem["sufficient_robot_radius"]) == (0.2, 0.0952)
    api.post("/tr", {**request, "robot_radius": 0.0952}).ok()


def test_a_cable_that_could_lie_another_way_is_warned_of_with_the_place(api):
    hit = {"center": [10, 3.96], "radius": 0.01}
    request = {**SCENE, "robot_radius": 0.3, "snap": 0.15, "obstacles": [hit], "target": "home"}
    [warning] = api.post("/tr", {**request, "start": {"tether": BELOW}}).ok()["warnings"]
    assert warning["code"] == "ambiguous_tether"
    assert math.dist(warning["position"], hit["center"]) < 0.1


@pytest.mark.parametrize("changes, code", [
    ({"anchor": [10, 7]}, "anchor_blocked"), ({"start": [10, 7]}, "start_blocked"),
    ({"start": {"tether": [[4, 7], [16, 7]]}}, "invalid_tether"),
    ({"goal": [10, 7]}, "unreachable"), ({"tether_length": 1}, "unreachable"),
])
def test_every_422_has_the_maps_warning_once(api, changes, code):
    bow_tie = [[15, 1], [17, 3], [17, 1], [15, 3]]
    chart = {**ROOM, "obstacles": [BLOCK, bow_tie]}
    warnings = api.post("/maps?name=bow-tie", chart).ok(201)["warnings"]
    assert [warning["code"] for warning in warnings] == ["repaired_polygon"]
    for given in {"map": chart}, {"map": None, "map_id": "bow-tie"}:
        request = {**SCENE, **given, "goal": [1, 1], **changes}
        assert api.post("/tp", request).refused(422, code)["warnings"] == warnings


def test_a_refusal_for_want_of_cable_and_a_reach_say_that_they_are_proven(api):
    short = {**SCENE, "tether_length": 13}
    [goal] = api.post("/tp", {**short, "goal": [16, 7]}).ok(422)["goals"]
    assert goal == {"goal": 0, "reason": "tether_too_short", "required_tether_length": 14,
                    "proven": True}
    assert api.post("/reach", short).ok()["proven"] is True


def test_a_door_that_the_tolerance_closes_comes_with_one_that_opens_it(api):
    walls = [{"line": [[10, 0], [10, 7]]}, {"line": [[10.6, 7.8], [10.6, 20]]}]  # 1 apart
    request = {**SCENE, "map": {**ROOM, "obstacles": walls}, "robot_radius": 0.498, "goal": [16, 9]}
    [goal] = api.post("/tp", request).refused(422, "unreachable", "tolerance")["goals"]
    api.post("/tp", {**request, "tolerance": goal["sufficient_tolerance"]}).ok()


def test_a_named_map_is_listed_and_answers_with_its_id(api):
    map_id = api.post("/maps?name=floor-2", ROOM).ok(201)["id"]
    assert [entry["names"] for entry in api.get("/maps").ok()["maps"]] == [["floor-2"]]
    request = {"map_id": "floor-2", "anchor": [4, 7], "tether_length": 40, "goal": [16, 7]}
    assert api.post("/tp", request).ok()["map_id"] == api.get("/maps/floor-2").ok()["id"] == map_id


def test_a_body_may_be_gzip_but_nothing_else(api):
    body = gzip.compress(json.dumps(example("tp")).encode())
    api.post("/tp", body, {"Content-Encoding": "gzip"}).ok()
    api.post("/tp", body, {"Content-Encoding": "br"}).refused(415, "unsupported_encoding")
