"""Bodies with Content-Encoding: gzip."""

import gzip
import random
import resource
import zlib

import pytest
from harness import Answer, encode
from scenes import FORM_HEADERS, TRIP_LENGTH, form, room, room_image, tour, trip, without_stats

GZIP = {"Content-Encoding": "gzip"}
SCENE = {"map": room(), "anchor": [4, 7], "tether_length": 15}
TRIP = encode(trip())
PACKED = gzip.compress(TRIP)


def padded(length):
    return gzip.compress(TRIP.ljust(length))


@pytest.mark.parametrize("path, body", [
    ("/tp", trip()), ("/tmv", tour()), ("/ttsp", tour()), ("/configurations", tour()),
    ("/reach", SCENE), ("/check", {**SCENE, "path": [[4, 7], [4, 9]]}),
    ("/tr", {**SCENE, "target": {"tether": [[4, 7], [4, 9]]}}), ("/maps", room()),
], ids=lambda value: value if isinstance(value, str) else "")
def test_every_route_gives_the_same_answer(daemon, path, body):
    daemon.store(room())
    packed = daemon.post(path, gzip.compress(encode(body)), GZIP).ok()
    assert without_stats(packed) == without_stats(daemon.post(path, body).ok())


def test_a_form(daemon):
    upload = form(("image", room_image()))
    packed = daemon.post("/maps", gzip.compress(upload), {**FORM_HEADERS, **GZIP}).ok(201)
    assert packed == daemon.post("/maps", upload, FORM_HEADERS).ok(200)


@pytest.mark.parametrize("encoding, body", [
    ("GZIP", PACKED), ("x-gzip", PACKED), ("identity, gzip", PACKED),
    ("gzip", gzip.compress(TRIP[:9]) + gzip.compress(b"") + gzip.compress(TRIP[9:])),
    ("gzip", [PACKED[:5], PACKED[5:]]),
    *[("gzip", padded(length)) for length in (1 << 15, 1 << 16, (1 << 16) + 1, 1 << 22)],
    ("identity", TRIP), ("", TRIP), ("UTF-8", TRIP), ("application/json; charset=utf-8", TRIP),
], ids=lambda value: value if isinstance(value, str) else "")
def test_what_clients_send(daemon, encoding, body):
    answer = daemon.post("/tp", body, {"Content-Encoding": encoding})
    assert answer.ok()["length"] == TRIP_LENGTH
    daemon.wait_for("buffered_bytes", 0)


@pytest.mark.parametrize("body, cause", [
    (b"", "does not start"), (TRIP, "does not start"), (zlib.compress(TRIP), "does not start"),
    (PACKED[:-1], "cut short"), (PACKED[:40], "cut short"), (PACKED + b"\r\n", "other bytes"),
    (PACKED[:-8] + bytes(4) + PACKED[-4:], "data check"), (PACKED[:-4] + bytes(4), "length check"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_broken_stream_is_explained(daemon, body, cause):
    daemon.post("/tp", body, GZIP).refused(400, "invalid_request", "gzip", cause)


def test_any_damaged_byte_is_refused_or_harmless(daemon):
    for at in range(len(PACKED)):
        damaged = PACKED[:at] + bytes([PACKED[at] ^ 0x10]) + PACKED[at + 1:]
        answer = daemon.post("/tp", damaged, GZIP)
        assert answer.status == 400 or answer.ok()["length"] == TRIP_LENGTH


@pytest.mark.parametrize("encoding", ["br", "zstd", "deflate", "gzip, gzip", "gzipped", '"\xff'])
def test_another_encoding_is_refused(daemon, encoding):
    answer = daemon.post("/tp", PACKED, {"Content-Encoding": encoding})
    answer.refused(415, "unsupported_encoding", "gzip")
    assert answer.headers["Accept-Encoding"] == "gzip"


def test_every_line_of_the_header_counts(daemon):
    def answer(*lines):
        with daemon.send("POST", "/tp", PACKED, Content_Encoding=list(lines)) as connection:
            return Answer.read(connection)

    assert answer("identity", "", "gzip").ok()["length"] == TRIP_LENGTH
    answer("gzip", "br").refused(415, "unsupported_encoding", '"br"')
    answer("gzip", "gzip").refused(415, "unsupported_encoding", "twice")


def test_gzip_that_the_header_does_not_declare_is_recognised(daemon):
    daemon.post("/tp", PACKED).refused(400, "invalid_json", "Content-Encoding: gzip")
    daemon.post("/tp", gzip.compress(PACKED), GZIP).refused(400, "invalid_json", "twice")


@pytest.mark.parametrize("flag, limit", [
    ("--max-body-bytes", 1000), ("--max-body-bytes", 1 << 20), ("--max-buffered-bytes", 1 << 20)])
def test_a_limit_counts_the_inflated_size(start, flag, limit):
    daemon = start(flag, limit)
    assert daemon.post("/tp", padded(limit), GZIP).ok()["length"] == TRIP_LENGTH
    daemon.post("/tp", padded(limit + 1), GZIP).refused(413, "too_large", flag, "inflated")
    daemon.wait_for("buffered_bytes", 0)


def test_inflating_stops_at_the_limit(start):
    daemon = start("--max-body-bytes", "8M")
    resource.prlimit(daemon.process.pid, resource.RLIMIT_CPU, (30, 30))
    four_gigabytes = gzip.compress(bytes(1 << 22)) * 1000
    daemon.post("/tp", four_gigabytes, GZIP).refused(413, "too_large", "inflated")


def test_inflated_bodies_share_the_budget(start, store_lock):
    daemon = start("--max-buffered-bytes", "1M")
    upload = gzip.compress(encode(room()).ljust(600000))
    with daemon.send("POST", "/maps", upload, Content_Encoding="gzip") as held:
        daemon.wait_for("buffered_bytes", 600000 + len(upload))
        daemon.post("/tp", padded(600000), GZIP).refused(503, "overloaded", "--max-buffered-bytes")
        assert daemon.post("/tp", PACKED, GZIP).status == 200
        store_lock.close()
        assert Answer.read(held).status == 201
    daemon.wait_for("buffered_bytes", 0)


def test_a_body_that_inflates_to_a_large_one_takes_the_long_lane(start, store_lock):
    daemon = start("--threads", 1)
    uploads = [daemon.send("POST", "/maps", room(20 + i)) for i in range(2)]
    daemon.wait_for('queue_running{lane="long"}', 2)
    with daemon.send("POST", "/tp", padded(1 << 20), Content_Encoding="gzip") as large:
        daemon.wait_for('queue_waiting{lane="long"}', 1)
        assert daemon.post("/tp", PACKED, GZIP).status == 200
        store_lock.close()
        assert Answer.read(large).ok()["length"] == TRIP_LENGTH
    assert [Answer.read(upload).status for upload in uploads] == [201, 201]


def test_a_body_that_is_large_even_when_compressed(daemon):
    blanks = bytes(random.Random(1).choices(b" \t\r\n", k=1 << 20))
    assert daemon.post("/tp", gzip.compress(blanks + TRIP), GZIP).ok()["length"] == TRIP_LENGTH
