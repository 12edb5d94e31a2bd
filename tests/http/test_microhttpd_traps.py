"""Ways in which libmicrohttpd 0.9.75 misbehaves on a foreign loop, unless it is handled."""

import signal
import time

import pytest
from harness import Answer, eventually, message
from scenes import TRIP_LENGTH, room, trip


def test_a_resumed_request_is_answered_with_no_other_traffic(daemon):
    with daemon.connect() as connection:
        for _ in range(200):
            connection.sendall(message("POST", "/tp", trip()))
            assert Answer.read(connection).ok()["length"] == TRIP_LENGTH


def test_work_left_over_from_a_run_is_done_without_a_new_event(daemon):
    requests = (message("POST", "/tp", trip()) + message("GET", "/healthz")) * 20
    with daemon.connect(requests + message("GET", "/healthz", Connection="close")) as connection:
        assert connection.makefile("rb").read().count(b"HTTP/1.1 200 OK") == 41


def test_it_accepts_again_after_all_connections_close_at_its_limit(start):
    daemon = start("--max-connections", 1)
    for _ in range(3):
        # While the daemon is stopped, more connections gather than it will accept.
        daemon.process.send_signal(signal.SIGSTOP)
        crowd = [daemon.connect() for _ in range(100)]
        daemon.process.send_signal(signal.SIGCONT)
        time.sleep(0.05)
        daemon.process.send_signal(signal.SIGSTOP)
        for connection in crowd:
            connection.close()
        daemon.process.send_signal(signal.SIGCONT)
        eventually(lambda: daemon.get("/healthz").status == 200)


def test_stopping_with_a_suspended_connection_does_not_abort(daemon, store_lock):
    with daemon.send("POST", "/maps", room()) as connection:
        daemon.wait_for('queue_running{lane="long"}', 1)
        daemon.process.terminate()
        eventually(lambda: any(line["event"] == "stopping" for line in daemon.log()))
        store_lock.close()
        assert Answer.read(connection).status == 201
    daemon.wait_for_exit()


@pytest.mark.parametrize("expect", [None, "100-continue"])
def test_a_body_too_large_is_refused_before_it_is_sent(daemon, expect):
    with daemon.send("POST", "/maps", Content_Length=1 << 40, Expect=expect) as connection:
        assert connection.makefile("rb").readline().startswith(b"HTTP/1.1 413 ")


def test_an_early_refusal_reaches_a_client_that_sends_everything_first(start):
    daemon = start("--max-body-bytes", "1M")
    body = b" " * (32 << 20)
    daemon.post("/maps", body).refused(413, "too_large", "--max-body-bytes")
    daemon.post("/nowhere", body).refused(404, "not_found")
    daemon.wait_for("connections", 1)


@pytest.mark.parametrize("opening", [
    b"GET /healthz HTTP/1.1\r\nX-Slow: ",
    message("POST", "/tp", Content_Length=100000),
], ids=["headers", "body"])
def test_a_slow_drip_times_out(start, opening):
    with start("--client-timeout-ms", 300).connect(opening) as connection:
        with pytest.raises(ConnectionError):
            for _ in range(1000):
                connection.sendall(b"x")
                time.sleep(0.05)
