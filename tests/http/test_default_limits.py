"""Each default limit is above what users bring, and refuses just past it, within capped memory."""

import json
import resource

import pytest
from scenes import TRIP_LENGTH, box, disc, occupancy, tour, trail, trip, white_png


@pytest.fixture
def capped(daemon):
    resource.prlimit(daemon.process.pid, resource.RLIMIT_AS, (2 << 30, 2 << 30))
    resource.prlimit(daemon.process.pid, resource.RLIMIT_CPU, (30, 30))
    return daemon


def claimed_grid(width, height):
    return {"info": {"width": width, "height": height, "resolution": 1}, "data": [0]}


def sweep(**changes):
    return {**{k: v for k, v in trip().items() if k != "goal"}, "width": 1, **changes}


PAST_THE_DEFAULT = {
    "--max-body-bytes": lambda: ("/maps", b" " * ((256 << 20) + 1)),
    "--max-json-depth": lambda: ("/tp", b"[" * 65 + b"]" * 65),
    "--max-json-values": lambda: ("/tp", json.dumps([0] * 1000000).encode()),
    "--max-cells image": lambda: ("/maps", white_png(10000, 10001, rows=1)),
    "--max-cells grid": lambda: ("/maps", claimed_grid(10001, 10000)),
    "--max-vertices": lambda: ("/maps", {"boundary": [[0, 0]] * 2000001}),
    "--max-goals": lambda: ("/ttsp", tour(goals=[[1, 1]] * 1001)),
    "--max-trail-points": lambda: ("/tp", trip(start=trail(1000001))),
    "--max-obstacles": lambda: ("/tp", trip(obstacles=[box(1, 1, 2, 2)] * 10001)),
    "--max-obstacle-points": lambda: ("/tp", trip(obstacles=[disc(100001)["boundary"]])),
    "--max-covered-points": lambda: ("/coverage", sweep(covered=[[[1, 1]] * 200001])),
    "--max-swaths": lambda: ("/coverage", sweep(width=0.01)),
    "--max-poses": lambda: ("/tp", trip(spacing=TRIP_LENGTH / 100000)),
    "--max-configurations": lambda: ("/configurations", tour(limit=10001)),
    "--max-time-limit-ms": lambda: ("/tp", trip(time_limit_ms=60001)),
    "--min-tolerance-ratio": lambda: ("/tp", trip(robot_radius=0.1, tolerance=0.000099)),
}

WHAT_USERS_BRING = {
    "image": lambda: ("/tp", trip(white_png(8000, 8000))),
    "grid": lambda: ("/tp", trip(occupancy(4000, 4000))),
    "vertices": lambda: ("/tp", trip(disc(200000))),
    "goals": lambda: ("/ttsp", tour(goals=[[1 + i / 100, 1 + i % 7] for i in range(500)])),
    "trail": lambda: ("/tp", trip(start=trail(100000))),
    "time": lambda: ("/tp", trip(time_limit_ms=60000)),
    "tolerance": lambda: ("/tp", trip(robot_radius=0.125, tolerance=0.000125)),
}


@pytest.mark.parametrize("case", PAST_THE_DEFAULT)
def test_just_past_a_default(capped, case):
    capped.post(*PAST_THE_DEFAULT[case]()).refused(413, "too_large", case.split()[0])
    assert capped.post("/tp", trip()).ok()["length"] == TRIP_LENGTH


@pytest.mark.parametrize("case", WHAT_USERS_BRING)
def test_what_users_bring_fits(capped, case):
    assert capped.post(*WHAT_USERS_BRING[case]()).ok()["length"] >= 12
