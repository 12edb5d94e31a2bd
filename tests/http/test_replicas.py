"""Two daemons behind Debian's nginx, with the configuration that we ship."""

import re
import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import yaml
from harness import ROOT, Answer, Client, clean_environment, eventually
from scenes import TRIP_LENGTH, long_tour, room, trip

MAIN_CONFIG = """daemon off; master_process off; pid nginx.pid; events {}
http {
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    include site.conf;
}"""

COMPOSE = yaml.safe_load((ROOT / "docker/compose.yaml").read_text())
SETTINGS = {k: v for k, v in COMPOSE["services"]["replica1"]["environment"].items() if v}


@pytest.fixture
def replicas(start):
    return [start(env=SETTINGS), start(env=SETTINGS)]


@pytest.fixture
def proxy(request, replicas, tmp_path):
    """Its parameter, if any, is a directive to add."""
    with socket.create_server(("127.0.0.1", 0)) as unused:
        port = unused.getsockname()[1]
    directive = getattr(request, "param", "")
    site = (ROOT / "docker/nginx.conf").read_text()
    for old, new in [("listen 8080", f"{directive} listen 127.0.0.1:{port}"),
                     ("replica1:8080", f"127.0.0.1:{replicas[0].port}"),
                     ("replica2:8080", f"127.0.0.1:{replicas[1].port}")]:
        assert old in site
        site = site.replace(old, new)
    (tmp_path / "site.conf").write_text(site)
    (tmp_path / "nginx.conf").write_text(MAIN_CONFIG)
    command = ["/usr/sbin/nginx", "-p", tmp_path, "-c", "nginx.conf", "-e", "nginx.log"]
    with subprocess.Popen(command) as nginx:
        try:
            eventually((tmp_path / "nginx.pid").exists)
            yield Client(port)
        finally:
            nginx.terminate()


def plans_served(replica):
    return replica.metrics().get('plans_total{method="POST",route="/tp",optimal="true"}', 0)


def test_a_map_uploaded_through_one_is_planned_on_by_both(proxy, replicas):
    page = {"Origin": f"http://127.0.0.1:{proxy.port}"}
    map_id = proxy.post("/maps", room(), page).ok(201)["id"]
    for _ in range(10):
        assert proxy.post("/tp", trip(map_id)).ok()["length"] == TRIP_LENGTH
    assert all(plans_served(replica) > 0 for replica in replicas)


@pytest.mark.parametrize("ending", ["kill", "stop"])
def test_losing_a_replica_under_load_loses_no_request(proxy, replicas, ending):
    request = trip(proxy.store(room()))
    finished = threading.Event()

    def load():
        for _ in range(100000):
            assert proxy.post("/tp", request).ok()["length"] == TRIP_LENGTH
            if finished.is_set():
                break

    with ThreadPoolExecutor(8) as pool:
        clients = [pool.submit(load) for _ in range(8)]
        try:
            eventually(lambda: plans_served(replicas[0]) > 200)
            getattr(replicas[0], ending)()
            goal = plans_served(replicas[1]) + 400
            eventually(lambda: plans_served(replicas[1]) > goal or any(c.done() for c in clients))
        finally:
            finished.set()
    for client in clients:
        client.result()


# `ssh` has the test restart that replica, and `curl` reaches it by its name but on loopback.
UPGRADE_PREAMBLE = """set -e
ssh() { echo "$1"; read -r _; }
curl() {
    command curl --noproxy '*' --connect-to "replica1:8080:127.0.0.1:$PORT1" \\
        --connect-to "replica2:8080:127.0.0.1:$PORT2" --connect-to "::127.0.0.1:$PORT1" "$@" >&2
}
"""


def test_the_rolling_upgrade_of_the_manual_loses_no_request(start, proxy, replicas):
    manual = (ROOT / "docs/deployment.md").read_text()
    procedure = re.search(r"## Upgrading.*?```sh\n(.*?)```", manual, re.DOTALL)[1]
    ports = clean_environment(PORT1=str(replicas[0].port), PORT2=str(replicas[1].port))
    request = trip(proxy.store(room()))
    statuses, restarted = [], []
    with subprocess.Popen(["timeout", "100", "bash", "-c", UPGRADE_PREAMBLE + procedure], env=ports,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as shell:
        for name in shell.stdout:
            old = replicas[["replica1\n", "replica2\n"].index(name)]
            old.stop()
            statuses += [proxy.post("/tp", request).status for _ in range(20)]
            restarted.append(start("--port", old.port, env=SETTINGS))
            print(file=shell.stdin, flush=True)
    assert (shell.returncode, len(restarted), statuses) == (0, 2, [200] * 40)


def test_other_containers_can_use_every_name_that_compose_gives(replicas):
    for service in COMPOSE["services"]:
        for name in service, f"{COMPOSE['name']}-{service}-1":
            assert replicas[0].get("/metrics", {"Host": f"{name}:8080"}).status == 200
    replicas[0].get("/metrics", {"Host": "other.example"}).refused(403, "forbidden_origin")


def busy(replicas):
    return [r for r in replicas if r.metrics()['queue_running{lane="long"}']]


def test_a_request_on_a_killed_replica_moves_to_the_other(proxy, replicas, store_lock):
    with proxy.send("POST", "/maps", room()) as connection:
        eventually(lambda: busy(replicas))[0].kill()
        store_lock.close()
        assert Answer.read(connection).status == 201


def test_the_proxy_takes_a_half_close_for_a_hang_up(proxy, replicas):
    with proxy.send("POST", "/ttsp", long_tour(20000), X_Request_Id="gone") as connection:
        [replica] = eventually(lambda: busy(replicas))
        connection.shutdown(socket.SHUT_WR)
        assert connection.recv(1) == b""
    line = replica.logged("gone")
    assert line["status"] == 499 and "optimal" not in line


@pytest.mark.parametrize("proxy", ["proxy_ignore_client_abort on;"], indirect=True)
def test_the_proxy_can_be_told_to_answer_a_half_close(proxy, replicas, store_lock):
    with proxy.send("POST", "/maps", room()) as connection:
        connection.shutdown(socket.SHUT_WR)
        eventually(lambda: busy(replicas))
        store_lock.close()
        assert Answer.read(connection).status == 201


def test_the_proxys_own_refusals_are_problems_too(proxy, replicas):
    with proxy.send("POST", "/maps", Content_Length=1 << 30) as connection:
        Answer.read(connection).refused(413, "too_large")
    for replica in replicas:
        replica.stop()
    answer = proxy.post("/tp", trip())
    answer.refused(503, "overloaded")
    assert "Retry-After" in answer.headers
