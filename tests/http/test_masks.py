"""Grids, stored grids and the points of a scan, as shapes of a request."""

import base64

import pytest
from scenes import (FORM_HEADERS, TRIP_LENGTH, box, form, occupancy, room, room_image, trip,
                    without_stats)

EMPTY = {"boundary": box(0, 0, 20, 20)}
# Each is the room's block. Their unknown cells lie across the way round it.
ROWS = {"rows": ["..", "##", "##", "##"], "resolution": 2, "origin": [8, 4, 0]}
GRID = {"info": {"width": 2, "height": 5, "resolution": 2, "origin": {"position": [8, 4]}},
        "data": [100] * 6 + [-1] * 4}
IMAGE = {"image": base64.b64encode(room_image()).decode(), "resolution": 1}


@pytest.mark.parametrize("grid", [ROWS, GRID, {"op": "publish", "msg": GRID}, IMAGE])
def test_every_form_of_grid_is_a_shape(daemon, grid):
    for shape in grid, {"map_id": daemon.store(grid)}:
        assert daemon.post("/tp", trip(EMPTY, obstacles=[shape])).ok()["length"] == TRIP_LENGTH


def test_an_uploaded_mask_keeps_the_robot_out_by_its_name(daemon):
    files = form(("yaml", b"resolution: 1\norigin: [0, 0, 0]\n"), ("image", room_image()))
    daemon.post("/maps?name=mask", files, FORM_HEADERS).ok(201)
    floor = daemon.store(EMPTY)
    request = trip(floor, keep_out=[{"map_id": "mask"}])
    plan = daemon.post("/tp", request).ok()
    assert (plan["length"], plan["end"]["paid_out"], plan["map_id"]) == (TRIP_LENGTH, 12, floor)
    assert without_stats(daemon.post("/tp", request).ok()) == without_stats(plan)
    daemon.post("/maps?name=mask", {"rows": ["."]}).ok(201)
    assert daemon.post("/tp", request).ok()["length"] == 12


def test_a_region_may_be_a_grid_or_points(daemon):
    def area(shape):
        request = {"map": EMPTY, "anchor": [4, 7], "tether_length": 30, "width": 1}
        return daemon.post("/coverage", {**request, "region": [shape]}).ok()["coverage"]["region"]

    assert area(GRID) == area({"map_id": daemon.store(ROWS)}) == pytest.approx(24)
    assert 3.14 < area({"points": [[9, 9]], "radius": 1}) < 3.5


def test_points_are_discs(daemon):
    def length(points):
        scan = {"points": points, "radius": 0.05}
        return daemon.post("/tp", trip(EMPTY, obstacles=[scan])).ok()["length"]

    assert length([]) == 12
    wall = [{"x": 10, "y": 4 + i / 20, "z": 0} for i in range(121)]
    assert 2 * (6**2 + 3.05**2) ** 0.5 < length(wall) < 2 * (5.9**2 + 3.1**2) ** 0.5 + 0.2


def test_a_grid_s_warnings_name_its_place(daemon):
    binary = {**GRID, "data": [1] * 10}
    plan = daemon.post("/tp", trip(EMPTY, keep_out=[{"rows": ["#"]}, binary])).ok()
    assert [(w["code"], w["detail"][:11]) for w in plan["warnings"]] == [
        ("looks_like_binary_grid", "keep_out/1:")]


@pytest.mark.parametrize("shape, status, code, pointer, word", [
    ({"map_id": "nowhere"}, 404, "unknown_map", "/map_id", "nowhere"),
    ({"map_id": "../x"}, 404, "unknown_map", "/map_id", "GET /maps"),
    ({"map_id": "a", "origin": [1, 1]}, 400, "invalid_request", "/origin", "origin"),
    ({"mapid": "a"}, 400, "invalid_request", "/mapid", "map_id"),
    ({"map": room()}, 400, "invalid_request", "", "no grid"),
    ({"image": "mask.pgm"}, 400, "invalid_map", "/image", "base64"),
    ({"image": "AAAA"}, 400, "invalid_map", "/image", "PNG"),
    ({**GRID, "data": [0]}, 400, "invalid_map", "/data", "has 1 cells"),
    ({**ROWS, "origin": [1e11, 0, 0]}, 400, "invalid_request", "", "origin"),
    ({"points": [[1, 1]]}, 400, "invalid_request", "/radius", "radius"),
    ({"points": [[1, 1]], "radius": -1}, 400, "invalid_request", "/radius", "0 or more"),
    ({"points": [[1, 1], [None, 1]], "radius": 0}, 400, "invalid_request", "/points/1/0", "number"),
    ({"ranges": [1, 2], "angle_min": 0}, 400, "invalid_request", "/ranges", "`points`"),
])
def test_a_bad_shape_is_named(daemon, shape, status, code, pointer, word):
    answer = daemon.post("/tp", trip(obstacles=[ROWS, shape]))
    assert answer.refused(status, code, word)["pointer"] == "/obstacles/1" + pointer


def test_a_map_holds_neither(daemon):
    for shape in ROWS, {"map_id": "a"}, {"points": [[1, 1]], "radius": 1}:
        answer = daemon.post("/maps", {**EMPTY, "obstacles": [shape]})
        answer.refused(400, "invalid_map", "request's `obstacles`")


def test_the_limits(start):
    daemon = start("--max-cells", "100", "--max-obstacle-points", "3")
    daemon.post("/tp", trip(obstacles=[ROWS] * 16 + [{"points": [[1, 1]] * 3, "radius": 0}])).ok()
    for shapes, word in [([ROWS] * 17, "16 grids"), ([occupancy(11, 10)], "--max-cells"),
                         ([{"points": [[1, 1]] * 4, "radius": 0}], "--max-obstacle-points")]:
        daemon.post("/tp", trip(obstacles=shapes)).refused(413, "too_large", word)
