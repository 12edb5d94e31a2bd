"""Flags, the log, metrics and signals."""

import re
import signal
import socket
import subprocess

import pytest
from harness import BUILD, PATIENCE, ROOT, Answer, clean_environment, eventually, message
from scenes import TRIP_LENGTH, long_tour, room, tour, trip


def run(tmp_path, *flags, **env):
    return subprocess.run([BUILD / "tetherd", *flags], capture_output=True, timeout=PATIENCE,
                          text=True, env=clean_environment(XDG_DATA_HOME=str(tmp_path), **env))


def flags_in_help(tmp_path):
    return re.findall(r"^  (--[a-z-]+) [A-Z]+\n.*?(?:\(default (\S+)\))?$",
                      run(tmp_path, "--help").stdout, re.M)


def test_version(tmp_path, daemon):
    version = daemon.get("/healthz").ok()["version"]
    assert run(tmp_path, "--version").stdout == f"tetherd {version}\n"


def test_the_manual_has_every_flag_with_its_default(tmp_path):
    rows = (ROOT / "docs/operations.md").read_text().splitlines()
    flags = flags_in_help(tmp_path)
    assert len(flags) > 20
    for flag, default in flags:
        [row] = [row for row in rows if row.startswith(f"| `{flag}` ")]
        assert default in row.split("|")[2]


def test_every_flag_has_a_variable(tmp_path):
    for flag, _ in flags_in_help(tmp_path):
        variable = "TETHERD" + flag[1:].upper().replace("-", "_")
        if flag != "--host":  # its bad value would be looked up as a name
            result = run(tmp_path, **{"TETHERD_PORT": "0", variable: "/dev/null/bad"})
            assert result.returncode != 0 and "/dev/null/bad" in result.stderr, flag


def test_a_flag_wins_over_its_variable(start):
    daemon = start("--max-goals=2", env={"TETHERD_MAX_GOALS": "1", "TETHERD_MAX_GAOLS": "1"})
    assert daemon.post("/tmv", tour(goals=[[1, 1], [2, 2]])).status == 200
    assert "ignoring TETHERD_MAX_GAOLS" in daemon.log_path.read_text()


KUBERNETES = {
    "TETHERD_PORT": "tcp://127.0.0.9:80", "TETHERD_PORT_80_TCP": "tcp://127.0.0.9:80",
    "TETHERD_PORT_80_TCP_ADDR": "127.0.0.9", "TETHERD_PORT_80_TCP_PORT": "80",
    "TETHERD_PORT_80_TCP_PROTO": "tcp", "TETHERD_SERVICE_HOST": "127.0.0.9",
    "TETHERD_SERVICE_PORT": "80", "TETHERD_SERVICE_PORT_HTTP": "80",
    "TETHERD_METRICS_PORT": "tcp://127.0.0.9:90", "TETHERD_METRICS_SERVICE_HOST": "127.0.0.9",
}


def test_the_variables_of_a_kubernetes_service_are_passed_over(tmp_path):
    command = [BUILD / "tetherd", "--host", "127.0.0.77", "--data-dir", tmp_path]
    with subprocess.Popen(command, env=clean_environment(**KUBERNETES), text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as child:
        first_line = child.stdout.readline()
        child.terminate()
    # Another program may have the default port on all addresses.
    assert re.search(r"listening on http://127.0.0.77:8080$|port 8080: .* in use", first_line)
    assert run(tmp_path, TETHERD_PORT="http://localhost:80").returncode == 2


@pytest.mark.parametrize("flags", [
    ["--prot", "1"], ["--port"], ["--port", "65536"], ["--port", "80x"], ["--port", "-1"],
    ["--threads", "0"], ["--threads", "1.5"], ["--max-cache-bytes", "1X"], ["--data-dir", ""],
    ["--data-dir", "--port"], ["--client-timeout-ms", "nan"], ["--log-level", "loud"],
    ["--allow-origin", "fleet.example"], ["--allow-origin", "https://fleet.example/app"],
    ["--allow-host", "fleet.example:80"],
])
def test_a_bad_flag_is_named(tmp_path, flags):
    result = run(tmp_path, *flags)
    assert result.returncode == 2 and flags[0] in result.stderr


def test_an_empty_token_does_not_open_the_service(tmp_path):
    result = run(tmp_path, "--port", "0", TETHERD_TOKEN="")
    assert result.returncode == 1 and "TETHERD_TOKEN" in result.stderr


def test_a_port_in_use_is_explained(tmp_path, daemon):
    result = run(tmp_path, "--port", str(daemon.port))
    assert result.returncode == 1
    assert f"port {daemon.port}" in result.stderr and "--port" in result.stderr


def test_maps_go_to_the_xdg_data_folder(tmp_path):
    command = [BUILD / "tetherd", "--port", "0"]
    for env, folder in [({"XDG_DATA_HOME": f"{tmp_path}/xdg"}, "xdg/tetherd"),
                        ({"XDG_DATA_HOME": "", "HOME": str(tmp_path)}, ".local/share/tetherd")]:
        environment = clean_environment(**env)
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as child:
            banner = child.stdout.readline()
            child.terminate()
        assert b"listening on http://127.0.0.1:" in banner
        assert (tmp_path / folder).is_dir()


def test_the_printed_curl_line_works(daemon):
    line = next(line for line in daemon.process.stdout if line.startswith(b"curl "))
    output = subprocess.check_output(line, shell=True, env=clean_environment(no_proxy="*"))
    assert f'"length":{TRIP_LENGTH},'.encode() in output


def test_each_request_has_one_line_and_an_id(daemon):
    answer = daemon.post("/tp", trip(), {"X-Request-Id": "robot-7.1"})
    assert answer.headers["X-Request-Id"] == "robot-7.1"
    line = daemon.logged("robot-7.1")
    expected = {"level": "info", "method": "POST", "path": "/tp", "status": 200, "optimal": True,
                "client": "127.0.0.1", "bytes_out": len(answer.body),
                "map_id": answer.json["map_id"]}
    assert {key: line[key] for key in expected} == expected

    odd_id = {"X-Request-Id": 'a "b"'}
    ids = {daemon.get("/a%0a%22%ff", odd_id).headers["X-Request-Id"] for _ in range(2)}
    assert len(ids) == 2
    for request_id in ids:
        line = daemon.logged(request_id)
        assert (line["path"], line["code"]) == ('/a\n"\ufffd', "not_found")


def test_the_warning_level_logs_only_trouble(start):
    daemon = start("--log-level", "warning", "--max-stored-maps", 0)
    assert [daemon.post(*r).status for r in (("/tp", trip()), ("/maps", room()))] == [200, 507]
    daemon.stop()
    assert [line["status"] for line in daemon.log()] == [507]


def test_an_unread_log_stalls_nothing(start):
    daemon = start(stderr=subprocess.PIPE)
    with daemon.connect() as connection:
        for _ in range(10000):
            connection.sendall(message("GET", "/" + "x" * 100))
            assert Answer.read(connection).status == 404
    assert daemon.metrics()["log_lines_dropped_total"] > 0


def test_metrics_count_what_happened(daemon):
    for path, body in ("/tmv", tour()), ("/tmv", tour()), ("/tmv", b"{"), ('/"x"', b""):
        daemon.post(path, body)
    route = 'method="POST",route="/tmv"'
    expected = {
        f'requests_total{{{route},status="200",code="ok"}}': 2,
        f'requests_total{{{route},status="400",code="invalid_json"}}': 1,
        'requests_total{method="other",route="other",status="404",code="not_found"}': 1,
        f'request_duration_seconds_bucket{{{route},le="60"}}': 3,
        f"request_duration_seconds_count{{{route}}}": 3,
        f'plans_total{{{route},optimal="true"}}': 2,
        f'plans_total{{{route},optimal="false"}}': 0,
        'cache_hits_total{kind="map"}': 1,
        'cache_misses_total{kind="goal"}': 1,
        'queue_waiting{lane="long"}': 0,
    }
    metrics = daemon.metrics()
    assert {name: metrics[name] for name in expected} == expected
    assert 0 < metrics["cache_bytes"] < metrics["resident_memory_bytes"]


def refuses_connections(daemon):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", daemon.port)) != 0


def test_sigterm_finishes_running_queued_and_arriving_work(start, store_lock):
    daemon = start("--threads", 1)
    uploads = [daemon.send("POST", "/maps", room(20 + i)) for i in range(3)]
    request = message("POST", "/tp", trip())
    arriving, idle = daemon.connect(request[:-5]), daemon.connect()
    daemon.wait_for('queue_waiting{lane="long"}', 1)
    daemon.process.terminate()
    eventually(lambda: refuses_connections(daemon))
    arriving.sendall(request[-5:])
    assert Answer.read(arriving).ok()["length"] == TRIP_LENGTH
    assert idle.recv(1) == b""
    store_lock.close()
    for upload in uploads:
        answer = Answer.read(upload)
        assert (answer.status, answer.headers["Connection"]) == (201, "close")
    daemon.wait_for_exit()


def test_sigterm_waits_for_headers_that_are_arriving(daemon):
    request = message("POST", "/tp", trip())
    idle, arriving = daemon.connect(), daemon.connect(request[:20])
    daemon.get("/healthz").ok()
    daemon.process.terminate()
    assert idle.recv(1) == b""
    arriving.sendall(request[20:])
    assert Answer.read(arriving).ok()["length"] == TRIP_LENGTH
    daemon.wait_for_exit()


def test_a_second_signal_cancels_the_work(daemon):
    with daemon.send("POST", "/ttsp", long_tour(), X_Request_Id="tour"):
        daemon.wait_for('queue_running{lane="long"}', 1)
        daemon.process.terminate()
        daemon.process.send_signal(signal.SIGINT)
        daemon.wait_for_exit()
    assert daemon.logged("tour")["code"] == "cancelled"
