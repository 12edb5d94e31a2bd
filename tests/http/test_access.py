"""The token, CORS, and pages on other sites."""

import subprocess

import pytest
from harness import BUILD, Answer, clean_environment
from scenes import TRIP_LENGTH, room, trip

TOKEN = "s3cret-token"
BEARER = {"Authorization": f"Bearer {TOKEN}"}
FRIEND = "https://fleet.example"


def test_the_token_guards_all_but_health_and_the_dashboard(start):
    daemon = start(env={"TETHERD_TOKEN": TOKEN})
    for method, path in [("POST", "/tp"), ("POST", "/maps"), ("GET", "/maps"), ("GET", "/metrics"),
                         ("DELETE", "/maps/abc"), ("GET", "/openapi.yaml"), ("GET", "/nowhere")]:
        answer = daemon.ask(method, path)
        answer.refused(401, "unauthorized", "Authorization: Bearer")
        assert answer.headers["WWW-Authenticate"].startswith("Bearer")
    assert [daemon.get(path).status for path in ("/healthz", "/", "/index.html")] == [200] * 3
    assert daemon.post("/tp", trip(), BEARER).ok()["length"] == TRIP_LENGTH
    assert daemon.get("/maps", {"Authorization": f"bearer  {TOKEN}"}).status == 200
    for wrong in "Bearer ", f"Bearer {TOKEN[:-1]}", f"Bearer {TOKEN}x", f"Basic {TOKEN}", TOKEN:
        daemon.get("/maps", {"Authorization": wrong}).refused(401, "unauthorized")
    daemon.stop()
    assert TOKEN[:-1] not in daemon.log_path.read_text()


def test_a_token_file_wins_over_the_variable(start, tmp_path):
    (tmp_path / "token").write_text(TOKEN + "\r\n")
    daemon = start("--token-file", tmp_path / "token", env={"TETHERD_TOKEN": "other"})
    assert daemon.get("/maps", BEARER).status == 200
    assert daemon.get("/maps", {"Authorization": "Bearer other"}).status == 401


@pytest.mark.parametrize("origin", ["https://other.example", "null", "http://127.0.0.1:1",
                                    FRIEND + ".other.example", FRIEND[:-1]])
def test_another_site_can_change_nothing(start, origin):
    daemon = start("--allow-origin", FRIEND)
    map_id = daemon.store(room())
    page = {"Origin": origin, "Content-Type": "text/plain"}
    for method, path in ("POST", "/maps"), ("DELETE", f"/maps/{map_id}"), ("OPTIONS", "/maps"):
        answer = daemon.ask(method, path, room(21), page)
        answer.refused(403, "forbidden_origin", "--allow-origin")
        assert "Access-Control-Allow-Origin" not in answer.headers
    listing = daemon.get("/maps", page)
    assert [entry["id"] for entry in listing.ok()["maps"]] == [map_id]
    assert "Access-Control-Allow-Origin" not in listing.headers


def test_the_daemons_own_pages_can(daemon):
    assert daemon.post("/maps", room(), {"Origin": f"http://127.0.0.1:{daemon.port}"}).status == 201


def test_a_configured_origin_gets_cors_even_on_errors(start):
    daemon = start("--allow-origin", f"http://a.example,{FRIEND}/", env={"TETHERD_TOKEN": TOKEN})
    page = {"Origin": FRIEND}
    intent = {"Access-Control-Request-Method": "POST"}
    preflight = daemon.ask("OPTIONS", "/maps?name=a", None, {**page, **intent})
    assert "POST" in preflight.headers["Access-Control-Allow-Methods"]
    for header in "Authorization", "Content-Encoding":
        assert header in preflight.headers["Access-Control-Allow-Headers"]
    answers = [preflight, daemon.post("/maps", room(), page),
               daemon.post("/maps", room(), {**page, **BEARER})]
    assert [answer.status for answer in answers] == [204, 401, 201]
    for answer in answers:
        assert answer.headers["Access-Control-Allow-Origin"] == FRIEND
        assert answer.headers["Vary"] == "Origin, Accept-Encoding"


def test_a_rebound_name_is_refused_on_loopback(start):
    daemon = start("--allow-host", "planner.example")
    for host in "other.example:8080", "localhost.other.example", "127.0.0.1.other.example":
        page = {"Host": host, "Origin": f"http://{host}"}
        daemon.post("/maps", room(), page).refused(403, "forbidden_origin", "--allow-host")
        daemon.get("/maps", page).refused(403, "forbidden_origin")
    for host in "localhost:8080", "LOCALHOST", "app.localhost", "[::1]:80", "Planner.example:443":
        assert daemon.get("/maps", {"Host": host}).status == 200


def test_the_host_of_a_whole_url_counts_instead_of_the_header(daemon):
    for url, host, status in [("http://other.example/maps", "localhost", 403),
                              ("http://localhost:8080/maps", "other.example", 200)]:
        with daemon.send("GET", url, Host=host) as connection:
            assert Answer.read(connection).status == status


@pytest.mark.parametrize("env, warned", [({}, True), ({"TETHERD_TOKEN": TOKEN}, False)])
def test_listening_everywhere_without_a_token_is_warned_of(tmp_path, env, warned):
    alone = ["unshare", "--map-root-user", "--net"]  # where nobody can reach the port
    if subprocess.run([*alone, "true"]).returncode != 0:
        pytest.skip("this machine allows no network namespace")
    with subprocess.Popen([*alone, BUILD / "tetherd", "--data-dir", tmp_path],
                          env=clean_environment(TETHERD_HOST="0.0.0.0", **env),
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as daemon:
        banner = daemon.stdout.readline()
        daemon.terminate()
        log = daemon.communicate()[1]
    assert b"listening" in banner
    assert (b'"event":"no_token"' in log) == warned
