"""Each route reaches its handler, with the service's cache and threads."""

import pytest
from harness import ROOT, Answer, message
from scenes import TRIP_LENGTH, room, tour, trip, without_stats

AROUND = [[4, 7], [8, 4], [12, 4], [16, 7]]


def test_trip_goes_around_the_block(daemon):
    answer = daemon.post("/tp", trip(), {"Content-Type": "application/x-www-form-urlencoded"})
    assert answer.ok()["length"] == TRIP_LENGTH
    assert answer.headers["Content-Type"] == "application/json"


@pytest.mark.parametrize("path", ["/tmv", "/ttsp"])
def test_tours_come_home(daemon, path):
    plan = daemon.post(path, tour()).ok()
    assert (plan["length"], plan["optimal"]) == (2 * TRIP_LENGTH, True)


def test_routes_without_goals(daemon):
    scene = {"map": room(), "anchor": [4, 7], "tether_length": 15}
    assert daemon.post("/tr", {**scene, "target": {"tether": AROUND}}).ok()["path"] == AROUND
    assert daemon.post("/check", {**scene, "path": AROUND}).ok()["valid"] is True
    assert daemon.post("/check", {**scene, "path": [[4, 7], [16, 7]]}).ok()["valid"] is False
    assert len(daemon.post("/reach", scene).ok()["polygons"]) == 1


def test_configurations_pass_either_side(daemon):
    [goal] = daemon.post("/configurations", tour()).ok()["goals"]
    assert (goal["count"], goal["complete"]) == (2, True)


def test_a_plan_continues_from_the_last(daemon):
    end = daemon.post("/tp", trip()).ok()["end"]
    assert daemon.post("/tp", trip(start=end, goal=[4, 7])).ok()["length"] == TRIP_LENGTH


def test_failures_of_each_layer(daemon):
    daemon.post("/tp", b"").refused(400, "invalid_json")
    daemon.post("/tp", trip(robot_radios=1)).refused(400, "invalid_request", "robot_radius")
    daemon.post("/tp", trip({"boundary": [[0, 0], [1, 1], [2, 2]]})).refused(400, "invalid_map")
    daemon.post("/tp", trip(anchor=[10, 7])).refused(422, "anchor_blocked")
    [goal] = daemon.post("/tp", trip(tether_length=13)).refused(422, "unreachable")["goals"]
    assert goal["required_tether_length"] == pytest.approx(TRIP_LENGTH)


def test_a_repeated_request_hits_both_caches(daemon):
    request = tour(robot_radius=0.1)
    first, again = (daemon.post("/ttsp", request).ok() for _ in range(2))
    by_id = daemon.post("/ttsp", tour(daemon.store(room()), robot_radius=0.1)).ok()
    assert first["stats"]["cache"] == {"map": "miss", "goal_hits": 0, "goal_misses": 1}
    for plan in again, by_id:
        assert plan["stats"]["cache"] == {"map": "hit", "goal_hits": 1, "goal_misses": 0}
        assert without_stats(plan) == without_stats(first)


def test_unknown_paths_and_methods(daemon):
    for path in "/plan", "/tp/", "/maps/a/b", "/../Makefile", "/%ff%0a":
        daemon.get(path).refused(404, "not_found")
    for method, path, allowed in [("GET", "/tp", "POST"), ("PUT", "/maps", "GET, HEAD, POST"),
                                  ("POST", "/maps/abc", "GET, HEAD, DELETE")]:
        answer = daemon.ask(method, path)
        answer.refused(405, "method_not_allowed", allowed)
        assert answer.headers["Allow"] == allowed
        assert daemon.ask("OPTIONS", path).headers["Allow"] == allowed


@pytest.mark.parametrize("base", ["http://localhost", "HTTP://127.0.0.1:80", "https://[::1]:8443"])
def test_a_target_may_be_a_whole_url(daemon, base):
    def ask(method, rest, body=b""):
        with daemon.send(method, base + rest, body) as connection:
            return Answer.read(connection)

    map_id = ask("POST", "/maps?name=hall", room()).ok(201)["id"]
    assert ask("GET", "/maps/hall").ok()["id"] == map_id
    assert ask("POST", "/tp", trip()).ok()["length"] == TRIP_LENGTH
    assert ask("GET", "").body == ask("GET", "?x=/y").body == daemon.get("/").body
    ask("GET", "/plan").refused(404, "not_found", "at /plan.")


def test_head_has_no_body(daemon):
    answer = daemon.ask("HEAD", "/healthz")
    assert (answer.status, answer.body) == (200, b"")
    assert daemon.get("/healthz?probe=1").ok()["status"] == "ok"


def test_a_chunked_body(daemon):
    body = message("POST", "/tp", trip()).split(b"\r\n\r\n")[1]
    assert daemon.post("/tp", iter([body[:30], body[30:]])).ok()["length"] == TRIP_LENGTH


def test_one_connection_serves_successes_and_refusals(daemon):
    with daemon.connect() as connection:
        for path, status in ("/tp", 200), ("/nowhere", 404), ("/tmv", 400), ("/tp", 200):
            connection.sendall(message("POST", path, trip()))
            assert Answer.read(connection).status == status


def test_embedded_files_match_their_sources(daemon):
    types = {".html": "text/html", ".js": "text/javascript", ".css": "text/css"}
    web = ROOT / "src/web"
    expected = {f"/{file.relative_to(web)}": (file, types[file.suffix])
                for file in web.rglob("*") if file.suffix in types and "config" not in file.name}
    expected["/"] = expected["/index.html"]
    expected["/openapi.yaml"] = (ROOT / "api/openapi.yaml", "application/yaml")
    for path, (file, kind) in expected.items():
        answer = daemon.get(path)
        assert (answer.body, answer.headers.get_content_type()) == (file.read_bytes(), kind)
        assert "default-src 'none'" in answer.headers["Content-Security-Policy"]
        assert "unsafe" not in answer.headers["Content-Security-Policy"]
