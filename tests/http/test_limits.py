"""Each limit is a flag, and a refusal names it."""

import json

import pytest
from harness import Answer, eventually
from scenes import TRIP_LENGTH, box, forest, room, tour, trail, trip, white_png


@pytest.mark.parametrize("flag, needed, path, body", [
    ("--max-body-bytes", len(json.dumps(trip())), "/tp", trip()),
    ("--max-json-depth", 5, "/tp", trip()),
    ("--max-cells", 400, "/tp", trip(white_png(20, 20))),
    ("--max-cells", 400, "/tp", trip({"rows": ["." * 20] * 20})),
    ("--max-vertices", 8, "/tp", trip()),
    ("--max-goals", 2, "/tmv", tour(goals=[[1, 1], [2, 2]])),
    ("--max-trail-points", 3, "/tp", trip(start=trail(3))),
    ("--max-obstacles", 2, "/tp", trip(obstacles=[box(1, 1, 2, 2), box(1, 3, 2, 4)])),
    ("--max-obstacle-points", 8, "/tp", trip(obstacles=[box(1, 1, 2, 2), box(1, 3, 2, 4)])),
    ("--max-configurations", 7, "/configurations", tour(limit=7)),
    ("--max-time-limit-ms", 5000, "/tp", trip(time_limit_ms=5000)),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_flag_moves_its_limit(start, flag, needed, path, body):
    assert start(flag, needed).post(path, body).status == 200
    start(flag, needed - 1).post(path, body).refused(413, "too_large", flag)


def test_the_limit_on_poses_is_exact(start):
    request = trip(spacing=0.5)
    count = len(start().post("/tp", request).ok()["poses"])
    assert start("--max-poses", count).post("/tp", request).status == 200
    start("--max-poses", count - 1).post("/tp", request).refused(413, "too_large", "--max-poses")


def test_a_chunked_body_is_counted_as_it_comes(start):
    daemon = start("--max-body-bytes", "1M")
    daemon.post("/tp", iter([b" " * 1024] * 1025)).refused(413, "too_large", "--max-body-bytes")
    assert daemon.metrics()["buffered_bytes"] == 0


def test_bodies_in_transit_share_a_budget(start):
    daemon = start("--max-buffered-bytes", "1M", "--client-timeout-ms", 3600000)
    padded = json.dumps(trip()).encode().ljust(600000)
    daemon.post("/tp", padded * 2).refused(413, "too_large", "--max-buffered-bytes")
    with daemon.send("POST", "/tp", padded[:-1], Content_Length=len(padded)) as first:
        daemon.wait_for("buffered_bytes", len(padded) - 1)
        daemon.post("/tp", padded).refused(503, "overloaded", "--max-buffered-bytes")
        assert daemon.post("/tp", trip()).status == 200
        eventually(lambda: daemon.post("/tp", padded).status == 200)
        assert first.recv(1) == b"", "the stalled upload gave way"


def test_a_body_is_not_kept_for_a_route_without_a_token(start):
    daemon = start("--max-buffered-bytes", "1M")
    chunks = iter([b" " * (1 << 20)] * 2)
    assert daemon.ask("GET", "/healthz", chunks, {"X-Request-Id": "padded"}).status == 200
    assert daemon.logged("padded")["bytes_in"] == 0


def test_a_full_queue_says_when_to_retry_and_spares_the_other_lane(start, store_lock):
    daemon = start("--threads", 1, "--max-queue", 3)
    accepted = [daemon.send("POST", "/maps", room(20 + i)) for i in range(2 + 3)]
    daemon.wait_for('queue_running{lane="long"}', 2)
    daemon.wait_for('queue_waiting{lane="long"}', 3)
    refusal = daemon.post("/ttsp", tour())
    refusal.refused(503, "overloaded", "--max-queue")
    assert int(refusal.headers["Retry-After"]) > 0
    assert daemon.post("/tp", trip()).ok()["length"] == TRIP_LENGTH
    store_lock.close()
    assert [Answer.read(connection).status for connection in accepted] == [201] * 5


@pytest.mark.parametrize("field", [
    {"obstacles": [box(1, 1, 2, 2)]}, {"preferred_clearance": 0.5}, {"spacing": 0.1}], ids=str)
def test_replanning_passes_a_full_long_lane(start, store_lock, field):
    daemon = start("--threads", 1)
    uploads = [daemon.send("POST", "/maps", room(20 + i)) for i in range(2)]
    daemon.wait_for('queue_running{lane="long"}', 2)
    assert daemon.post("/tp", trip(**field)).ok()["lower_bound"] == pytest.approx(TRIP_LENGTH)
    store_lock.close()
    assert [Answer.read(upload).status for upload in uploads] == [201, 201]


def test_the_cache_keeps_its_budget(start):
    daemon = start("--max-cache-bytes", "256K")
    for height in range(20, 220):
        assert daemon.post("/tmv", tour(room(height))).ok()["length"] == 2 * TRIP_LENGTH
    metrics = daemon.metrics()
    assert 0 < metrics["cache_bytes"] <= metrics["cache_limit_bytes"] == 256 << 10
    assert metrics["cache_evictions_total"] > 0


def test_a_search_keeps_its_memory_limit(start):
    daemon = start("--max-search-bytes", "1M")
    request = {"map": forest(40), "anchor": [1, 1], "tether_length": 1000, "robot_radius": 0.5}
    daemon.post("/reach", request).refused(413, "too_large", "--max-search-bytes")
    assert daemon.post("/tp", trip()).ok()["length"] == TRIP_LENGTH
