"""Slow, stalled and vanished clients cost the others nothing."""

import contextlib
import socket
import time

import pytest
from harness import Answer, encode, message
from scenes import TRIP_LENGTH, disc, long_tour, room, tour, trip

STALLED = {
    "silent": b"",
    "in the headers": b"POST /tp HTTP/1.1\r\nHost: local",
    "in the body": message("POST", "/tp", trip())[:-1],
}


def was_closed(connection):
    with contextlib.suppress(ConnectionResetError):
        return connection.recv(1) == b""
    return True


@pytest.mark.parametrize("how", STALLED)
def test_a_stalled_client_is_dropped(start, how):
    assert was_closed(start("--client-timeout-ms", 200).connect(STALLED[how]))


@pytest.mark.parametrize("how", STALLED)
def test_stalled_clients_give_way(start, how):
    daemon = start("--max-connections", 8, "--client-timeout-ms", 3600000)
    stalled = [daemon.connect(STALLED[how]) for _ in range(8)]
    time.sleep(0.5)  # younger connections get the benefit of the doubt
    assert daemon.post("/tp", trip()).ok()["length"] == TRIP_LENGTH
    assert was_closed(stalled[0])


def test_busy_connections_do_not_give_way(start, store_lock):
    daemon = start("--max-connections", 2, "--client-timeout-ms", 500)
    busy = [daemon.send("POST", "/maps", room(20 + i)) for i in range(2)]
    time.sleep(1)
    refusal = daemon.get("/healthz")
    refusal.refused(503, "overloaded", "--max-connections")
    assert "Retry-After" in refusal.headers
    store_lock.close()
    assert [Answer.read(connection).status for connection in busy] == [201, 201]


def test_a_steady_upload_may_outlast_the_timeout(start):
    daemon = start("--client-timeout-ms", 1000)
    body = encode(trip())
    with daemon.send("POST", "/tp", body, Content_Length=len(body) + 400000) as connection:
        for _ in range(40):
            time.sleep(0.05)
            connection.sendall(b" " * 10000)
        assert Answer.read(connection).ok()["length"] == TRIP_LENGTH


def test_a_client_that_does_not_read_is_dropped(start):
    daemon = start("--client-timeout-ms", 1000)
    map_id = daemon.store(disc(2000))
    with socket.socket() as connection:
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        connection.connect(("127.0.0.1", daemon.port))
        connection.sendall(message("GET", f"/maps/{map_id}", Content_Length=None) * 200)
        daemon.wait_for("slow_clients_total", 1)
        daemon.wait_for("buffered_bytes", 0)


def test_small_requests_pass_a_long_tour_on_one_thread(start):
    daemon = start("--threads", 1)
    with daemon.send("POST", "/ttsp", long_tour()):
        daemon.wait_for('queue_running{lane="long"}', 1)
        assert daemon.post("/tp", trip()).ok()["length"] == TRIP_LENGTH
        assert daemon.post("/tmv", tour()).ok()["length"] == 2 * TRIP_LENGTH
        assert daemon.metrics()['queue_running{lane="long"}'] == 1


def test_queued_work_of_a_vanished_client_never_runs(start, store_lock):
    daemon = start("--threads", 1)
    running = [daemon.send("POST", "/maps", room(20 + i)) for i in range(2)]
    daemon.wait_for('queue_running{lane="long"}', 2)
    with daemon.send("POST", "/maps", room(30), X_Request_Id="gone"):
        daemon.wait_for('queue_waiting{lane="long"}', 1)
    assert daemon.logged("gone")["status"] == 499
    store_lock.close()
    assert [Answer.read(connection).status for connection in running] == [201, 201]
    assert len(daemon.get("/maps").ok()["maps"]) == 2


@pytest.mark.parametrize("garbage", [
    b"\x16\x03\x01\x02\x00\x01\r\n\r\n",
    message("POST", "/tp", Content_Length="-1"),
    message("POST", "/tp", Content_Length="9" * 30),
    message("POST", "/tp", b"zz\r\n", Content_Length=None, Transfer_Encoding="chunked"),
    message("GET", "/" + "x" * 100000),
    message("GET", "/healthz", Cookie="x" * 100000),
], ids=range(6))
def test_broken_http_is_refused(daemon, garbage):
    with contextlib.suppress(ConnectionError), daemon.connect(garbage) as connection:
        with contextlib.suppress(OSError):  # the daemon may have reset the connection already
            connection.shutdown(socket.SHUT_WR)
        assert connection.recv(10) in (b"HTTP/1.1 4", b"HTTP/1.0 4", b"")
    assert daemon.post("/tp", trip()).ok()["length"] == TRIP_LENGTH
