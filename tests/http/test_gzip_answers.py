"""Answers to clients that send Accept-Encoding."""

import pytest
from harness import ROOT, Answer, message
from scenes import TRIP_LENGTH, forest, tour, trip, without_stats

TAKES_GZIP = {"Accept-Encoding": "gzip"}
LARGE = trip(spacing=0.01)


def coding(daemon, header, request):
    with daemon.send("POST", "/tp", request, Accept_Encoding=header) as connection:
        answer = Answer.read(connection)
    assert answer.ok()["length"] == TRIP_LENGTH
    assert answer.headers["Vary"] == "Accept-Encoding"
    return answer.headers["Content-Encoding"]


@pytest.mark.parametrize("header", [
    "gzip", "GZIP", "x-gzip", "gzip, deflate, br, zstd", "br;q=1.0,gzip ; Q=0.001", "*",
    "identity;q=0.5, gzip;q=0.5", "*;q=0, gzip", "identity;q=0, *;q=0.1", ["br", "", "gzip"]])
def test_headers_that_ask_for_gzip(daemon, header):
    assert coding(daemon, header, LARGE) == "gzip"


@pytest.mark.parametrize("header", [
    None, "", "identity", "br, deflate", "gzipped", "gzip;q=0", "gzip; q=0.000, *", "*;q=0",
    "gzip;q=0.5, identity", "gzip;q=0.5, *", "gzip;q=x", "gzip;q=nan", ";,;q=1",
    ["*", "gzip;q=0"]])
def test_headers_that_do_not(daemon, header):
    assert coding(daemon, header, LARGE) is None


def test_a_small_answer_is_compressed_only_if_the_client_takes_nothing_else(daemon):
    assert coding(daemon, "gzip", trip()) is None
    assert coding(daemon, "gzip, identity;q=0", trip()) == "gzip"


@pytest.mark.parametrize("path, body, status", [
    ("/tp", trip(spacing=0.0002), 200), ("/tmv", tour(spacing=0.1), 200),
    ("/tmv", tour(goals=[[10, 7]] * 500), 422)], ids=["megabytes", "tour", "refusal"])
def test_the_answer_is_the_same_and_much_shorter(daemon, path, body, status):
    plain = daemon.post(path, body)
    packed = daemon.post(path, body, {**TAKES_GZIP, "X-Request-Id": "packed"})
    assert without_stats(packed.ok(status)) == without_stats(plain.ok(status))
    assert packed.headers["Content-Type"] == plain.headers["Content-Type"]
    assert daemon.logged("packed")["bytes_out"] == len(packed.body) < len(plain.body) / 3
    daemon.wait_for("buffered_bytes", 0)


def test_head_has_the_headers_of_get(daemon):
    for path in "/", "/openapi.yaml", f"/maps/{daemon.store(forest(20))}":
        get, head = (daemon.ask(method, path, None, TAKES_GZIP) for method in ("GET", "HEAD"))
        assert get.content == daemon.get(path).body
        assert head.headers["Content-Encoding"] == get.headers["Content-Encoding"] == "gzip"
        assert (int(head.headers["Content-Length"]), head.body) == (len(get.body), b"")


def test_files_and_metrics_are_compressed(daemon):
    description = daemon.get("/openapi.yaml", TAKES_GZIP).content
    assert description == (ROOT / "api/openapi.yaml").read_bytes()
    daemon.post("/tp", trip()).ok()
    metrics = daemon.get("/metrics", TAKES_GZIP)
    assert metrics.headers["Content-Encoding"] == "gzip" and b"plans_total" in metrics.content


def test_no_content_has_no_coding(daemon):
    answer = daemon.ask("OPTIONS", "/tp", None, {"Accept-Encoding": "gzip, identity;q=0"})
    assert (answer.status, answer.headers["Content-Encoding"]) == (204, None)


def test_each_request_on_a_connection_chooses_for_itself(daemon):
    with daemon.connect() as connection:
        for header in "gzip", None, "gzip":
            connection.sendall(message("POST", "/tp", LARGE, Accept_Encoding=header))
            assert Answer.read(connection).headers["Content-Encoding"] == header


def test_a_refusal_for_want_of_buffer_is_not_taken_for_gzip(start):
    daemon = start("--max-buffered-bytes", "1M")
    with daemon.send("POST", "/maps", b" " * 1000, Content_Length=1 << 20) as upload:
        upload.sendall(b" " * 1000000)
        daemon.wait_for("buffered_bytes", 1001000)
        daemon.post("/tp", trip(spacing=0.0002), TAKES_GZIP).refused(503, "overloaded")
