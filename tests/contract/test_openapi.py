import re

import jsonschema
import pytest
from examples import example
from harness import ROOT, Daemon
from openapi import (SCHEMAS, SPEC, WARNINGS, CheckedClient, assert_described, operations,
                     properties_of, request_content, validate)

PLANNING = sorted(p for method, p, _ in operations() if method == "POST" and p != "/maps")


def source(*names):
    return "".join(file.read_text() for name in names for file in sorted(ROOT.glob(name)))


def test_the_file_is_served_with_the_daemons_version(api):
    assert api.get("/openapi.yaml").body == (ROOT / "api/openapi.yaml").read_bytes()
    assert api.get("/healthz").ok()["version"] == SPEC["info"]["version"]


def test_every_schema_is_a_json_schema():
    for schema in SCHEMAS.values():
        jsonschema.Draft202012Validator.check_schema(schema)


def test_the_checks_can_fail(api):
    with pytest.raises(jsonschema.ValidationError):
        validate(example("tp", robot_raduis=1), request_content("/tp")["schema"])
    plan = api.post("/tp", example("tp")).ok()
    plan["legs"][0]["end"]["surprise"] = 1
    with pytest.raises(AssertionError):
        assert_described(plan, SCHEMAS["Plan"])


def test_every_route_is_described():
    table = source("src/server/handlers/routes.c")
    served = re.findall(r'\{"(\w+)", (MAP_PATH )?"([/{].*?)"', table)
    assert {(method, "/maps/" * bool(prefix) + path) for method, prefix, path in served} == {
        (method, path) for method, path, _ in operations()
    }


def test_every_error_and_warning_is_described():
    codes = set(re.findall(r'X\(\w+, \d+, "(\w+)"', source("src/json/syntax/problem.h")))
    problems = [r["content"].get("application/problem+json") for r in
                SPEC["components"]["responses"].values()]
    assert codes == {c for p in problems if p for c in p["schema"]["properties"]["code"]["enum"]}
    for code in codes | set(WARNINGS):
        assert f"`{code}`" in source("docs/api.md")
    library = source("src/map/**/*.c", "src/plan/**/*.c", "src/json/**/*.c")
    assert set(re.findall(r'(?:_warn(?:_at)?\([^";]*|\.code = )"(\w+)"', library)) == set(WARNINGS)


@pytest.mark.parametrize("path", PLANNING + ["/maps"])
def test_the_files_own_example_works(api, path):
    assert api.post(path, request_content(path)["example"]).status in (200, 201)


@pytest.mark.parametrize("path", PLANNING)
def test_a_route_takes_exactly_the_fields_described(api, path):
    detail = api.post(path, {"?": 0}).refused(400, "invalid_request")["detail"]
    described = properties_of(request_content(path)["schema"])
    assert set(re.findall(r"`(\w+)`", detail)) == set(described)


@pytest.mark.parametrize("path", PLANNING)
def test_the_defaults_described_change_nothing(api, path):
    content = request_content(path)
    fields = properties_of(content["schema"])
    defaults = {name: field["default"] for name, field in fields.items() if "default" in field}
    plain = api.post(path, content["example"]).ok()
    spelt_out = api.post(path, {**defaults, **content["example"]}).ok()
    if path == "/coverage":  # its path depends on the clock
        plain, spelt_out = ({key: a[key] for key in ("lower_bound", "end", "warnings")}
                            for a in (plain, spelt_out))
    assert {**plain, "stats": 0} == {**spelt_out, "stats": 0}


def test_a_stored_map_from_upload_to_removal(api):
    map_id = api.store(example("maps"))
    assert [entry["id"] for entry in api.get("/maps").ok()["maps"]] == [map_id]
    shown = api.get(f"/maps/{map_id}").ok()
    assert shown["bounds"] == {"min": [0, 0], "max": [18, 12]}
    assert "resolution" not in shown
    assert api.post("/maps", {"rows": ["."], "resolution": 0.05}).ok(201)["resolution"] == 0.05
    assert [len(outline["holes"]) for outline in shown["outlines"]] == [3]
    assert api.post("/tp", example("tp")).ok()["map_id"] == map_id
    assert api.ask("DELETE", f"/maps/{map_id}").status == 204
    api.get(f"/maps/{map_id}").refused(404, "unknown_map")
    assert api.get("/metrics").status == api.get("/").status == 200


@pytest.mark.parametrize("changes, status, code, pointer", [
    ({"tether_length": -1}, 400, "invalid_request", "/tether_length"),
    ({"map": {"boundary": [[0, 0], [1, 1]]}}, 400, "invalid_map", "/map/boundary"),
    ({"map": {"rows": ["."], "resolution": 0}}, 400, "invalid_map", "/map/resolution"),
    ({"time_limit_ms": 1e9}, 413, "too_large", "/time_limit_ms"),
    ({"anchor": [5, 5]}, 422, "anchor_blocked", "/anchor"),
    ({"start": [5, 5]}, 422, "start_blocked", "/start"),
    ({"goal": {"id": 7, "position": [17, 11]}, "tether_length": 3}, 422, "unreachable", "/goal"),
])
def test_a_refusal_is_as_described(api, changes, status, code, pointer):
    assert api.post("/tp", example("tp", **changes)).refused(status, code)["pointer"] == pointer


def test_refusals_before_planning_are_as_described(tmp_path):
    with Daemon(tmp_path, "--max-stored-maps", 1, env={"TETHERD_TOKEN": "sesame"}) as daemon:
        api, key = CheckedClient(daemon.port), {"Authorization": "Bearer sesame"}
        api.get("/maps").refused(401, "unauthorized")
        api.post("/tp", b"{", key).refused(400, "invalid_json", "line 1, column 2")
        api.get("/tp", key).refused(405, "method_not_allowed")
        api.get("/nowhere", key).refused(404, "not_found")
        foreign = {**key, "Origin": "http://elsewhere.example"}
        api.post("/maps", example("maps"), foreign).refused(403, "forbidden_origin")
        api.post("/maps", {"rows": ["."]}, key).ok(201)
        api.post("/maps", {"rows": [".."]}, key).refused(507, "quota_exceeded")
