"""Half-closes and hang-ups, directly and through a TCP relay such as Docker's port proxy."""

import contextlib
import os
import socket
import socketserver
import threading
import time

import pytest
from harness import Answer, Client, encode, message
from scenes import TRIP_LENGTH, long_tour, room, trip


def copy(source, sink):
    while data := source.recv(1 << 16):
        sink.sendall(data)


def splice(source, sink):
    """As Go's io.Copy does between sockets. It takes an urgent byte for the end of the stream."""
    reader, writer = os.pipe()
    with open(reader), open(writer, "w"):
        while count := os.splice(source.fileno(), writer, 1 << 16):
            while count:
                count -= os.splice(reader, sink.fileno(), count)


@contextlib.contextmanager
def relay(port, move):
    """Passes on the end of each direction, and closes once both have ended."""
    def forward(source, sink):
        with contextlib.suppress(OSError):
            move(source, sink)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_WR)

    def serve(client, *_):
        with socket.create_connection(("127.0.0.1", port)) as daemon:
            back = threading.Thread(target=forward, args=(daemon, client), daemon=True)
            back.start()
            forward(client, daemon)
            back.join()

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), serve) as server:
        server.daemon_threads = True
        server.socket.listen(socket.SOMAXCONN)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server.server_address[1]
        finally:
            server.shutdown()


@pytest.fixture(params=[[], [copy], [splice], [copy, splice]],
                ids=["direct", "copy", "splice", "two relays"])
def client(request, daemon):
    """With idle connections beside it, since libmicrohttpd treats its oldest one differently."""
    with contextlib.ExitStack() as stack:
        for _ in range(3):
            stack.enter_context(daemon.connect())
        port = daemon.port
        for move in request.param:
            port = stack.enter_context(relay(port, move))
        yield Client(port)


def half_close_and_wait(connection, daemon):
    connection.shutdown(socket.SHUT_WR)
    daemon.wait_for('queue_running{lane="long"}', 1)
    time.sleep(0.3)  # several probes


def test_a_hang_up_cancels_the_work(daemon, client):
    with client.send("POST", "/ttsp", long_tour(20000), X_Request_Id="gone"):
        daemon.wait_for('queue_running{lane="long"}', 1)
    line = daemon.logged("gone")
    assert (line["status"], line.get("code")) == (499, "cancelled")
    assert "optimal" not in line, "the planner ran to its end"


@pytest.mark.parametrize("version", [b"HTTP/1.1", b"HTTP/1.0"])
def test_a_half_close_gets_its_answer_and_nothing_before_it(daemon, client, store_lock, version):
    with client.connect(message("POST", "/maps", room()).replace(b"HTTP/1.1", version)) as stream:
        half_close_and_wait(stream, daemon)
        store_lock.close()
        head, body = stream.makefile("rb").read().split(b"\r\n\r\n")
    status, *headers = head.split(b"\r\n")
    assert status == b"HTTP/1.1 201 Created"
    assert all(b": " in header for header in headers)
    assert body == daemon.post("/maps", room()).body


@pytest.mark.parametrize("length", [0, 1 << 20])
def test_many_clients_that_half_close_at_once_each_get_an_answer(client, length):
    body = encode(trip()).ljust(length)
    with contextlib.ExitStack() as stack:
        connections = []
        for _ in range(30):
            connection = stack.enter_context(client.send("POST", "/tp", body))
            connection.shutdown(socket.SHUT_WR)
            connections.append(connection)
        assert [Answer.read(c).ok()["length"] for c in connections] == [TRIP_LENGTH] * 30


def test_a_half_close_gets_a_refusal_too(daemon, client, store_lock):
    map_file = daemon.data / f"{daemon.post('/tp', trip()).ok()['map_id']}.map"
    map_file.mkdir()
    with client.send("POST", "/maps", room()) as connection:
        half_close_and_wait(connection, daemon)
        store_lock.close()
        Answer.read(connection).refused(500, "storage_failure")


def test_a_half_close_after_several_requests_gets_every_answer(daemon, client, store_lock):
    requests = message("POST", "/maps", room()) + message("POST", "/tp", trip())
    with client.connect(requests) as connection:
        half_close_and_wait(connection, daemon)
        store_lock.close()
        first, second = connection.makefile("rb").read().split(b"}\nHTTP/1.1 200 OK\r\n")
    assert first.startswith(b"HTTP/1.1 201 ") and b'"length":%d,' % TRIP_LENGTH in second


def test_a_hang_up_after_a_half_close_cancels_the_work(daemon):
    with daemon.send("POST", "/ttsp", long_tour(), X_Request_Id="gone") as connection:
        connection.shutdown(socket.SHUT_WR)
        assert connection.recv(1) == b"H"
    assert "optimal" not in daemon.logged("gone")
