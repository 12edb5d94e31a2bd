"""Each call that a request makes on the data folder fails in turn with ESTALE, as on NFS."""

import ctypes
import itertools
import mmap

import pytest
from harness import BUILD
from scenes import room, trip

# A request, its status, and the names of each map that is stored afterwards.
REQUESTS = {
    "plan": (("POST", "/tp", trip("floor")), 200, [[], ["floor"]]),
    "list": (("GET", "/maps"), 200, [[], ["floor"]]),
    "known map": (("POST", "/maps?name=other", room(21)), 200, [[], ["floor", "other"]]),
    "eviction": (("POST", "/maps?name=other", room(22)), 201, [["floor"], ["other"]]),
    "delete": (("DELETE", "/maps/floor"), 204, [[]]),
}


@pytest.fixture
def counters(tmp_path):
    """How many calls succeed, and how many fail after those."""
    (tmp_path / "countdown").write_bytes(bytes(16))
    with (tmp_path / "countdown").open("r+b") as file:
        return (ctypes.c_longlong * 2).from_buffer(mmap.mmap(file.fileno(), 16))


@pytest.fixture
def daemon(start, tmp_path, counters):
    return start("--max-cache-bytes", 0, "--max-stored-maps", 2, env={
        "LD_PRELOAD": str(BUILD / "stale_handles.so"), "STALE_FOLDER": str(tmp_path / "data"),
        "STALE_COUNTDOWN": str(tmp_path / "countdown")})


def fill_store(daemon):
    for file in daemon.data.iterdir():
        file.unlink()
    for height in 20, 21:
        daemon.post("/maps?name=floor", room(height)).ok(201)


@pytest.mark.parametrize("case", REQUESTS)
def test_a_stale_handle_changes_no_answer(daemon, counters, case):
    request, status, names = REQUESTS[case]
    for call in itertools.count():
        fill_store(daemon)
        counters[:] = call, 2
        answer = daemon.ask(*request)
        reached, counters[1] = counters[1] < 2, 0
        assert answer.status == status, (call, answer.body)
        listed = daemon.get("/maps").ok()
        assert sorted(entry["names"] for entry in listed["maps"]) == names
        assert case != "list" or answer.json == listed
        if not reached:
            break
    assert call > 5


@pytest.mark.parametrize("case", REQUESTS)
def test_a_folder_that_stays_stale_is_explained(daemon, counters, case):
    fill_store(daemon)
    counters[:] = 0, 1 << 60
    daemon.ask(*REQUESTS[case][0]).refused(500, "storage_failure", "Mount")
    counters[1] = 0
    assert daemon.ask(*REQUESTS[case][0]).status == REQUESTS[case][1]
