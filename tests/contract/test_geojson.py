"""GeoJSON as a map, a shape and an answer, against GeographicLib and GDAL."""

import json
import math
import re
import subprocess

import pytest
from examples import EXAMPLES
from sites import Ground, Plain, collection, crs, distance, feature, geodesic, line, polygon

AT = Ground(11.5, 48.1)
UTM = Plain(691000, 5334000)
FLOOR, BLOCK = AT.box(0, 0, 20, 12), AT.box(8, 4, 10, 8)
YARD = polygon(FLOOR, BLOCK)
AROUND = math.hypot(7, 2) + 2 + math.hypot(8, 2)
GEOJSON = {"Accept": "application/geo+json"}


def trip(chart, at=AT, **changes):
    request = {"map_id" if isinstance(chart, str) else "map": chart, "anchor": at(1, 6),
               "tether_length": 40, "goal": at(18, 6), **changes}
    return {key: value for key, value in request.items() if value is not None}


def length(api, chart, at=AT, **changes):
    return pytest.approx(api.post("/tp", trip(chart, at, **changes)).ok()["length"], abs=1e-5)


def projected(name="urn:ogc:def:crs:EPSG::25832"):
    return collection(feature(polygon(UTM.box(0, 0, 20, 12), UTM.box(8, 4, 10, 8))), crs=crs(name))


def with_role(role, ring=BLOCK):
    return collection(feature(polygon(FLOOR)), feature(polygon(ring), role))


# ---- Maps ----

SAME_YARD = {
    "feature": feature(YARD),
    "other winding": polygon(FLOOR[::-1], BLOCK[::-1]),
    "open rings": polygon(FLOOR[:-1], BLOCK[:-1]),
    "heights": polygon(*([[*p, 512.5] for p in ring] for ring in (FLOOR, BLOCK))),
    "multi": {"type": "MultiPolygon", "coordinates": [[], [FLOOR, BLOCK]], "bbox": [0, 0, 1, 1]},
    "geometries": {"type": "GeometryCollection", "geometries": [YARD]},
    "markers": collection(feature(None), feature({"type": "Point", "coordinates": AT(1, 6)}),
                          {**feature(YARD), "properties": {"role": "", "path": [1]}}, crs=None),
    "CRS84": collection(feature(YARD), crs=crs("urn:ogc:def:crs:OGC:1.3:CRS84")),
    "ETRS89": {**YARD, "crs": crs("http://www.opengis.net/def/crs/EPSG/0/4258")},
    "obstacle": with_role("obstacle"),
    "capitals": collection(feature(polygon(FLOOR)),
                           {**feature(polygon(BLOCK)), "properties": {"ROLE": "obstacle"}}),
    "walls": collection(feature(polygon(FLOOR)), feature(line(*BLOCK))),
    "four areas": collection(*(feature(polygon(AT.box(*box))) for box in [
        (0, 0, 8, 12), (10, 0, 20, 12), (7, 0, 11, 4), (8, 8, 10, 12)])),
}


@pytest.mark.parametrize("form", SAME_YARD)
def test_each_way_to_write_a_yard(api, form):
    assert length(api, SAME_YARD[form]) == AROUND


def test_another_area_may_fill_a_hole(api):
    assert length(api, collection(feature(YARD), feature(polygon(AT.box(7, 5, 11, 7))))) == 17


@pytest.mark.parametrize("turn", range(12))
def test_areas_that_meet_along_an_edge_stay_joined_when_rounded(api, turn):
    ground, cos, sin = Ground(11.5, 48.1, decimals=7), math.cos(turn / 2), math.sin(turn / 2)

    def at(x, y):
        return ground(x * cos - y * sin, x * sin + y * cos)

    def site(gap):
        rings = ([(0, 0), (10, 0), (10, 12), (0, 12)],
                 [(10 + gap, 3), (20, 3), (20, 9), (10 + gap, 9)])
        return collection(*(feature(polygon([at(*p) for p in ring])) for ring in rings))

    assert length(api, site(0), at, robot_radius=0.5) == distance(at(1, 6), at(18, 6))
    [goal] = api.post("/tp", trip(site(0.05), at)).ok(422)["goals"]
    assert goal["reason"] == "disconnected"


def test_solid_places_are_told_from_those_outside(api):
    site = collection(feature(YARD), feature(polygon(AT.box(5, -5, 30, 2))))
    request = trip(site, goal=None, goals=[AT(9, 6), AT(25, 6), [0, 0], AT(6, 1)],
                   on_unreachable="skip")
    skipped = api.post("/ttsp", request).ok()["skipped"]
    assert [goal["reason"] for goal in skipped] == ["in_obstacle", "outside_map", "outside_map"]


@pytest.mark.parametrize("name", ["EPSG:25832", "urn:ogc:def:crs:EPSG::25832", "local"])
def test_a_projected_map_is_not_converted(api, name):
    plan = api.post("/tp", trip(projected(name), UTM)).ok()
    assert (plan["length"], plan["path"][-1]) == (pytest.approx(AROUND), UTM(18, 6))


def test_web_mercator_is_warned_of(api):
    [warning] = api.post("/maps", projected("EPSG:3857")).ok(201)["warnings"]
    assert warning["code"] == "crs_not_to_scale"


# ---- Accuracy ----

PLACES = [(11.5, 48.1), (25, 70), (179.9999, -16.8), (-180, 70), (0, 0), (40, -89.999)]


@pytest.mark.parametrize("half", [1000, 7000])
@pytest.mark.parametrize("place", PLACES)
def test_lengths_are_those_of_geodesics(api, place, half):
    at = Ground(*place)
    site = api.store(polygon(at.box(-half, -half, half, half)))
    for ends in [(-9, -9, 9, 9), (-9, 9, 9, 9), (9, -9, 9, 9), (8, 9, 9, 8), (8, 8, 9, 9)]:
        a, b = (at(x * half / 10, y * half / 10) for x, y in (ends[:2], ends[2:]))
        plan = api.post("/tp", trip(site, anchor=a, goal=b, tether_length=3 * half)).ok()
        assert plan["length"] == pytest.approx(distance(a, b), rel=1e-6)
        assert distance(plan["path"][-1], b) < 1e-8 * half
        assert all(abs(p[0]) <= 180 for p in plan["path"])


def test_the_widest_site_is_as_accurate(api):
    at = Ground(25, 70)
    site = api.store(polygon(at.box(-9950, -9950, 9950, 9950)))
    for a, b in [(at(9900, 9900), at(9400, 9400)), (at(9900, 9400), at(9400, 9900))]:
        plan = api.post("/tp", trip(site, anchor=a, goal=b, tether_length=999)).ok()
        assert plan["length"] == pytest.approx(distance(a, b), rel=1e-6)


def test_yaw_counts_from_east_where_the_robot_is(api):
    at = Ground(25, 70)
    goal = dict(zip("xy", at(900, 900)), yaw=1)
    poses = api.post("/tp", trip(polygon(at.box(-999, -999, 999, 999)), anchor=at(-900, 0),
                                 goal=goal, tether_length=3000, spacing=500)).ok()["poses"]
    for here, there in zip(poses, poses[1:]):
        way = geodesic((here["x"], here["y"]), (there["x"], there["y"]))
        assert here["yaw"] == pytest.approx(math.radians(90 - way["azi1"]), abs=2e-6)
    assert poses[-1]["goal_yaw"] == 1


@pytest.mark.parametrize("scale", [0.05, 1, 100])
@pytest.mark.parametrize("place", PLACES[:3])
def test_a_state_can_be_sent_back(api, place, scale):
    def at(x, y):
        return Ground(*place)(x * scale, y * scale)

    rings = [(0, 0), (20, 0), (20, 12), (0, 12)], [(8, 3), (10, 4), (10, 8), (8, 8)]
    site = polygon(*([at(*p) for p in ring] for ring in rings))
    request = trip(site, at, tether_length=40 * scale)
    plan = api.post("/tp", request).ok()
    again = api.post("/tp", {**request, "start": plan["end"]}).ok()
    assert (again["length"], again["start"], again["warnings"]) == (0, plan["end"], [])
    assert api.post("/check", {**trip(site, at, goal=None, tether_length=40 * scale),
                               "path": plan["path"]}).ok()["valid"]


# ---- Requests ----

@pytest.mark.parametrize("obstacles", [
    [BLOCK], [{"boundary": BLOCK}], [{"line": BLOCK}], [polygon(BLOCK)], polygon(BLOCK),
    [collection(), feature(line(*BLOCK), "anything")],
    [[{"x": x, "y": y} for x, y in BLOCK]]])
def test_a_requests_shapes_are_in_degrees(api, obstacles):
    assert length(api, polygon(FLOOR), obstacles=obstacles) == AROUND


def test_a_circle_has_its_radius_in_metres(api):
    plan = api.post("/tp", trip(polygon(FLOOR), obstacles=[{"center": AT(9.5, 6), "radius": 2}]))
    tangents = 2 * math.sqrt(8.5 ** 2 - 4) + 4 * math.asin(2 / 8.5)
    assert plan.ok()["length"] == pytest.approx(tangents, abs=0.01)


def test_a_scan_is_in_degrees(api):
    scan = {"points": [AT(9.5, y / 10) for y in range(40, 81)], "radius": 0.1}
    plan = api.post("/tp", json.dumps(trip(polygon(FLOOR), obstacles=[scan])).encode()).ok()
    assert 2 * math.hypot(8.5, 2.1) < plan["length"] < 2 * math.hypot(8.5, 2.3)


def test_geojson_is_a_shape_on_a_plain_map(api):
    at = Plain(0, 0)
    room = {"boundary": at.box(0, 0, 20, 12)}
    assert length(api, room, at, obstacles=[polygon(at.box(8, 4, 10, 8))]) == AROUND


def test_messages_give_places_in_degrees(api):
    [warning] = api.post("/tp", trip(YARD, goal=AT(8.1, 6), snap=0.2)).ok()["warnings"]
    assert distance(json.loads(re.search(r"\[.*\]", warning["detail"])[0]), AT(8, 6)) < 1e-3
    refusal = api.post("/tp", trip(YARD, start={"tether": [AT(1, 6), AT(15, 6)]})).ok(422)
    assert distance(refusal["position"], AT(9, 6)) < 1.001
    assert distance(json.loads(re.search(r"\[.*?\]", refusal["detail"])[0]), AT(9, 6)) < 1.001


def test_messages_name_shapes_as_they_were_given(api):
    bow = polygon(AT.ring((3, 1), (5, 2), (5, 1), (3, 2)))
    site = collection(feature(None), feature(polygon(FLOOR)), feature(bow, "obstacle"))
    pair = collection(feature(polygon(BLOCK)), feature(polygon(BLOCK)))
    warnings = api.post("/tp", trip(site, obstacles=[pair, BLOCK, bow])).ok()["warnings"]
    assert [warning["detail"].split()[0] for warning in warnings] == ["features/2", "obstacles/2"]
    dot = line(AT(1, 1), AT(1, 1))
    assert api.post("/tp", trip(site, obstacles=[pair, dot])).ok(400)["pointer"] == "/obstacles/1"
    site["features"].append(feature(dot))
    assert api.post("/tp", trip(site)).ok(400)["pointer"] == "/map/features/3"


# ---- Stored sites ----

def test_a_stored_zone_holds_with_those_of_a_request(api):
    site = api.store(with_role("keep_out"))
    plan = api.post("/tp", trip(site)).ok()
    assert (plan["length"], plan["end"]["paid_out"]) == pytest.approx((AROUND, 17))
    wider = math.hypot(7, 3) + 2 + math.hypot(8, 3)
    zones = [polygon(AT.box(8, 3, 10, 5)), AT.box(8, 7, 10, 9)]
    assert length(api, site, keep_out=zones) == wider


def test_the_cable_never_bends_around_a_stored_protected_shape(api):
    site = api.store(with_role("protected"))
    [goal] = api.post("/tp", trip(site)).ok(422)["goals"]
    assert goal["reason"] == "cable_not_allowed"
    assert length(api, site, goal=AT(12, 11)) == math.hypot(11, 5)


def test_a_stored_region_is_covered_unless_the_request_has_one(api):
    job = trip(api.store(with_role("region")), goal=None, width=1)
    assert api.post("/coverage", job).ok()["coverage"]["region"] == pytest.approx(8, abs=1e-3)
    own = api.post("/coverage", {**job, "region": polygon(AT.box(1, 1, 4, 2))}).ok()
    assert own["coverage"]["region"] == pytest.approx(3, abs=1e-3)
    assert length(api, job["map_id"]) == 17


def test_a_site_is_described_in_degrees(api):
    at = Ground(179.9999, 10)
    rings = [at.box(2, 2, 9, 9), at.box(4, 4, 5, 5)]
    site = collection(feature(polygon(at.box(0, 0, 20, 12))), feature(polygon(*rings), "keep_out"),
                      feature(line(at(1, 1), at(2, 1)), "protected"))
    shown = api.get("/maps/" + api.store(site)).ok()
    assert shown["degrees"] and "region" not in shown
    assert distance(shown["bounds"]["min"], at(0, 0)) < 1e-3
    assert distance(shown["bounds"]["max"], at(20, 12)) < 1e-3
    assert min(distance(p, at(20, 12)) for p in shown["outlines"][0]["boundary"]) < 1e-6
    [zone], [fence] = shown["keep_out"], shown["protected"]
    given = zip(zone["boundary"] + zone["holes"][0] + fence["line"],
                rings[0][:-1] + rings[1][:-1] + [at(1, 1), at(2, 1)], strict=True)
    assert all(distance(a, b) < 1e-6 for a, b in given)


def test_a_file_has_the_id_of_its_json(api):
    part = b'--cut\r\nContent-Disposition: form-data; name="map"; filename="y"\r\n\r\n%s\r\n--cut--'
    text = json.dumps(feature(YARD), indent=1).encode("utf-8-sig")
    form = {"Content-Type": "multipart/form-data; boundary=cut"}
    assert api.post("/maps?name=yard", part % text, form).ok(201)["id"] == \
        api.post("/maps", YARD).ok(200)["id"]
    assert length(api, "yard") == AROUND


@pytest.mark.parametrize("options", [
    ["-t_srs", "EPSG:25831"], ["-lco", "RFC7946=YES"], ["-dim", "3"],
    ["-nlt", "PROMOTE_TO_MULTI", "-lco", "WRITE_BBOX=YES"]])
def test_the_garden_as_ogr2ogr_writes_it(api, tmp_path, options):
    subprocess.run(["ogr2ogr", *options, tmp_path / "out.geojson", EXAMPLES / "garden.geojson"],
                   check=True)
    site = json.loads((tmp_path / "out.geojson").read_text())
    socket = site["features"][-1]["geometry"]["coordinates"]
    job = {"map": site, "anchor": socket if len(socket) > 1 else socket[0], "tether_length": 25,
           "robot_radius": 0.25, "width": 0.5, "time_limit_ms": 0}
    coverage = api.post("/coverage", job).ok()["coverage"]
    lawns, shed, bed, pond = 14 * 10 + 5 * 6, 7.5, 10.5, 6.35
    assert coverage["reachable"] == pytest.approx(lawns - shed - bed - pond, abs=0.5)


# ---- Answers as GeoJSON ----

def read_by_gdal(answer, tmp_path):
    assert answer.headers["Content-Type"] == "application/geo+json"
    (tmp_path / "answer.geojson").write_bytes(answer.content)
    run = subprocess.run(["ogrinfo", "-al", tmp_path / "answer.geojson"], check=True, text=True,
                         capture_output=True)
    assert run.stderr == ""
    assert f"Feature Count: {len(answer.json['features'])}\n" in run.stdout
    assert len(re.findall(r"^  (POINT|LINESTRING|POLYGON) \(", run.stdout, re.MULTILINE)) == len(
        answer.json["features"])
    return run.stdout


def of_kind(answer, kind):
    return [item for item in answer.json["features"] if item["properties"]["kind"] == kind]


def test_a_plan_as_features(api, tmp_path):
    goals = [{"id": "pump", "position": AT(18, 7)}, {"id": 7, "position": AT(2, 2)}]
    request = trip(YARD, goal=None, goals=goals, spacing=5)
    plan, answer = api.post("/tmv", request).ok(), api.post("/tmv", request, GEOJSON)
    assert 'GEOGCRS["WGS 84"' in read_by_gdal(answer, tmp_path)
    path = answer.json["features"][0]
    assert (path["geometry"], path["properties"]["length"]) == (line(*plan["path"]), plan["length"])
    assert [stop["properties"]["goal_id"] for stop in of_kind(answer, "stop")] == ["pump", 7]
    assert [pose["geometry"]["coordinates"] for pose in of_kind(answer, "pose")] == [
        [pose["x"], pose["y"]] for pose in plan["poses"]]
    assert len(of_kind(answer, "tether")[0]["geometry"]["coordinates"]) == 2


def test_a_reach_as_features_is_a_map_again(api, tmp_path):
    answer = api.post("/reach", trip(projected(), UTM, goal=None), GEOJSON)
    assert "UTM zone 32N" in read_by_gdal(answer, tmp_path)
    assert length(api, answer.json, UTM) == AROUND


def test_a_coverage_on_a_grid_as_features(api, tmp_path):
    job = {"map": {"rows": ["." * 8] * 2}, "anchor": [0.5, 1], "tether_length": 4, "width": 1}
    answer = api.post("/coverage", job, GEOJSON)
    assert "ENGCRS" in read_by_gdal(answer, tmp_path)
    assert any(leg["properties"]["working"] for leg in of_kind(answer, "leg"))
    assert "out_of_reach" in [part["properties"]["reason"] for part in of_kind(answer, "missed")]


def test_features_run_on_across_the_date_line(api):
    at = Ground(179.9999, 10)
    [path] = of_kind(api.post("/tp", trip(polygon(at.box(0, 0, 20, 12)), at), GEOJSON), "path")
    west, east = path["geometry"]["coordinates"]
    assert 0 < east[0] - west[0] < 0.001


@pytest.mark.parametrize("accept, kind", [
    ("*/*", "json"), ("application/geo+json;q=0", "json"),
    ("application/geo+json;q=0.5, application/json", "json"),
    ("application/json;q=0.9, Application/Geo+JSON; charset=utf-8", "geo+json")])
def test_the_type_follows_the_weights(api, accept, kind):
    answer = api.post("/tp", trip(YARD), {"Accept": accept})
    assert answer.headers["Content-Type"] == "application/" + kind


# ---- Mistakes ----

WEST = Ground(-122.3, 47.6)
BAD_MAPS = [
    (polygon(UTM.box(0, 0, 20, 12)), "/coordinates/0/0", "`crs`"),
    (polygon([p[::-1] for p in WEST.box(0, 0, 20, 12)]), "/coordinates/0/0", "longitude first"),
    (polygon(*FLOOR), "/coordinates/0", "brackets"),
    (polygon(FLOOR[:2]), "/coordinates/0", "three corners"),
    (polygon([FLOOR[0], FLOOR[1], FLOOR[1], FLOOR[0]]), "", "no area"),
    (line(*FLOOR), "", "no floor"),
    ({**YARD, "type": "polygon"}, "/type", '"Polygon"'),
    ({**YARD, "crs": {"type": "link"}}, "/crs", "names no system"),
    ({**YARD, "crs": crs("EPSG:4230")}, "", "ogr2ogr"),
    ({**YARD, "keep_out": [BLOCK]}, "/keep_out", "no effect"),
    (with_role("keepout"), "/features/1/properties/role", '"keep_out"'),
    (with_role("obstacle", [p[::-1] for p in BLOCK]), "/features/1", "longitude first"),
    (collection(feature(YARD), {**feature(YARD), "role": "obstacle"}), "/features/1/role", "Move"),
    (collection(feature(YARD), {"type": "Feature"}), "/features/1/geometry", "missing"),
    (collection(feature(YARD), feature(line(*BLOCK), "region")), "/features/1/geometry", "area"),
    (collection(feature(YARD), feature({"type": "Point", "coordinates": AT(3, 3)}, "obstacle")),
     "/features/1/geometry", "no extent"),
    (collection(feature(YARD), feature({**YARD, "crs": crs("local")})), "/features/1/geometry",
     "one system"),
]


@pytest.mark.parametrize("chart, pointer, words", BAD_MAPS)
def test_a_bad_map_is_refused_with_its_place(api, chart, pointer, words):
    problem = api.post("/tp", trip(chart)).refused(400, "invalid_map", words)
    assert problem["pointer"] == "/map" + pointer


@pytest.mark.parametrize("ring", [AT.box(0, 0, 20100, 12), Plain(0, 0).box(0, 0, 20, 12),
                                  [[0, 0], [180, 0], [180, 1e-4], [0, 1e-4]]])
def test_a_site_has_a_limit(api, ring):
    api.post("/maps", polygon(ring)).refused(413, "too_large", "20 km", "`crs`")


@pytest.mark.parametrize("at", [AT, WEST])
def test_a_swapped_point_is_refused(api, at):
    site, swapped = api.store(polygon(at.box(0, 0, 20, 12))), at(5, 5)[::-1]
    for changes, status, code, pointer in [
            ({"anchor": swapped}, 422, "anchor_blocked", "/anchor"),
            ({"start": {"tether": [at(1, 6), swapped]}}, 422, "start_blocked", "/start/tether/1"),
            ({"finish": swapped}, 422, "unreachable", "/finish"),
            ({"obstacles": [[swapped, at(1, 1)]]}, 400, "invalid_request", "/obstacles/0/0"),
            ({"goals": [at(2, 2), swapped]}, 422, "unreachable", "/goals/1")]:
        request = trip(site, at, **{"goal": None, "goals": [], "on_unreachable": "skip", **changes})
        problem = api.post("/tmv", request).refused(status, code, "swapped", "latitude")
        assert problem["pointer"] == pointer
    assert problem["goals"] == [{"goal": 1, "reason": "outside_map"}]


@pytest.mark.parametrize("chart, at, shape, words", [
    (YARD, AT, UTM.box(1, 1, 2, 2), "cannot be degrees"),
    (YARD, AT, Plain(0, 0).box(1, 1, 2, 2), "km from the site"),
    (YARD, AT, {"rows": ["#"], "origin": AT(3, 3)}, "is a grid"),
    (YARD, AT, projected(), "-t_srs EPSG:4326"),
    (YARD, AT, {"type": "Point", "coordinates": AT(3, 3)}, "only points"),
    (projected(), UTM, polygon(BLOCK), "-t_srs EPSG:25832"),
    (projected(), UTM, projected("EPSG:25833"), "-t_srs EPSG:25832"),
    ({"rows": ["." * 20] * 12}, Plain(0, 0), {**YARD, "crs": crs("EPSG:4326")}, "the map is not")])
def test_a_shape_in_other_coordinates_is_refused(api, chart, at, shape, words):
    api.post("/tp", trip(chart, at, obstacles=[shape])).refused(400, "invalid_request", words)
