"""Two daemons behind Debian's nginx, with the configuration that we ship."""

import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import ROOT, Answer, Client, eventually
from scenes import TRIP_LENGTH, room, trip

MAIN_CONFIG = """daemon off; master_process off; pid nginx.pid; events {}
http {
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    include site.conf;
}"""


@pytest.fixture
def replicas(start):
    return [start(), start()]


@pytest.fixture
def proxy(replicas, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as unused:
        port = unused.getsockname()[1]
    site = (ROOT / "docker/nginx.conf").read_text()
    for old, new in [("listen 8080", f"listen 127.0.0.1:{port}"),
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


def test_a_request_on_a_killed_replica_moves_to_the_other(proxy, replicas, store_lock):
    def busy():
        return [r for r in replicas if r.metrics()['queue_running{lane="long"}']]

    with proxy.send("POST", "/maps", room()) as connection:
        eventually(busy)[0].kill()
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
