"""Each allocation of a request fails in turn, from accepting its connection to its log line."""

import ctypes
import gzip
import itertools
import mmap

import pytest
from harness import BUILD, encode
from scenes import FORM_HEADERS, form, room, room_image, tour, trip, without_stats

UPLOAD = form(("yaml", b"resolution: 1\norigin: [0, 0, 0]\n"), ("image", room_image()))

REQUESTS = {
    "inline tour": lambda map_id: ("POST", "/ttsp", tour(goals=[[16, 7], [2, 2]])),
    "stored trip": lambda map_id: ("POST", "/tp", trip(map_id, robot_radius=0.1)),
    "unreachable": lambda map_id: ("POST", "/tp", trip(map_id, tether_length=1)),
    "named trip": lambda map_id: ("POST", "/tp", trip("scan")),
    "gzip": lambda map_id: ("POST", "/tp", gzip.compress(encode(trip(map_id)).ljust(1 << 17)),
                            {"Content-Encoding": "gzip"}),
    "gzip answer": lambda map_id: ("POST", "/tp", trip(map_id, spacing=0.1),
                                   {"Accept-Encoding": "gzip"}),
    "upload": lambda map_id: ("POST", "/maps?name=scan", UPLOAD, FORM_HEADERS),
    "outline": lambda map_id: ("GET", f"/maps/{map_id}"),
    "list": lambda map_id: ("GET", "/maps"),
    "refusal": lambda map_id: ("POST", "/nowhere", b"{}"),
}


@pytest.mark.parametrize("case", REQUESTS)
def test_a_failed_allocation_fails_one_request(start, tmp_path, case):
    shared = tmp_path / "countdown"
    shared.write_bytes(bytes(8))
    with shared.open("r+b") as file:
        countdown = ctypes.c_longlong.from_buffer(mmap.mmap(file.fileno(), 8))
    # Without a cache, every request makes all of its allocations.
    daemon = start("--max-cache-bytes", 0, env={
        "LD_PRELOAD": str(BUILD / "failing_malloc.so"), "ALLOCATION_COUNTDOWN": str(shared)})
    daemon.post("/maps?name=scan", UPLOAD, FORM_HEADERS).ok(201)
    request = REQUESTS[case](daemon.store(room()))
    expected = daemon.ask(*request)

    def check(answer):
        assert answer.status == expected.status, answer.body
        assert without_stats(answer.json) == without_stats(expected.json)

    refusals = 0
    for allocation in itertools.count(1):
        countdown.value = allocation
        try:
            answer = daemon.ask(*request)
        except ConnectionError:
            answer = None  # there was no memory even for a refusal
        reached, countdown.value = countdown.value <= 0, 0
        if answer and answer.status == 503:
            answer.refused(503, "out_of_memory")
            refusals += 1
        elif answer:
            check(answer)
        if not reached:
            break
    assert refusals > 0
    check(daemon.ask(*request))
    daemon.wait_for("connections", 1)
