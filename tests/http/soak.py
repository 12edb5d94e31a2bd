"""Usage: soak.py [SECONDS]. Mixed good and bad load: every answer right, and memory flat."""

import os
import random
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import Daemon, encode, message
from scenes import (FORM_HEADERS, TRIP_LENGTH, disc, form, long_tour, provable_tour, room,
                    room_image, tour, trip, white_png)

CLIENTS = 4
GROWTH_ALLOWED = 1.1
HARD_TOUR = provable_tour()
ENDLESS_TOUR = encode(long_tour())


def new_room(dice):
    return room(dice.uniform(20, 40))


def inline_trip(daemon, dice, _):
    assert abs(daemon.post("/tp", trip(new_room(dice))).ok()["length"] - TRIP_LENGTH) < 1e-5


def disc_tour(daemon, dice, _):
    plan = daemon.post("/tmv", tour(robot_radius=dice.uniform(0.05, 0.1))).ok()
    assert 2 * TRIP_LENGTH < plan["length"] < 2 * TRIP_LENGTH + 0.6


def hard_tour(daemon, _, known_length):
    assert daemon.post("/ttsp", HARD_TOUR).ok()["length"] == known_length


def life_of_a_map(daemon, dice, _):
    yaml = f"resolution: 1\norigin: [0, 0, 0]\nfree_thresh: {dice.uniform(0.1, 0.19)}".encode()
    files = form(("yaml", yaml), ("image", room_image()))
    map_id = daemon.post("/maps", files, FORM_HEADERS).ok(201)["id"]
    assert abs(daemon.post("/tp", trip(map_id)).ok()["length"] - TRIP_LENGTH) < 1e-5
    assert len(daemon.get(f"/maps/{map_id}").ok()["outlines"]) == 1
    assert daemon.ask("DELETE", f"/maps/{map_id}").status == 204
    daemon.post("/tp", trip(map_id)).refused(404, "unknown_map")


def large_map(daemon, dice, _):
    chart = dice.choice([disc, lambda n: white_png(n // 10, 500)])(dice.randrange(2000, 6000))
    assert abs(daemon.post("/tp", trip(chart)).ok()["length"] - 12) < 1e-3


def mistakes(daemon, dice, _):
    daemon.post("/tp", encode(trip())[:dice.randrange(100)]).refused(400, "invalid_json")
    daemon.post("/tp", trip(tether_length=dice.uniform(1, 13))).refused(422, "unreachable")
    daemon.post("/maps", white_png(20000, 20000, rows=1)).refused(413, "too_large")
    daemon.post("/maps", bytes(2 << 20)).refused(413, "too_large")
    daemon.get(f"/{dice.random()}").refused(404, "not_found")


def bad_manners(daemon, dice, _):
    daemon.connect(dice.randbytes(200)).close()
    daemon.connect(message("POST", "/tp", bytes(200000))[:-1]).close()
    with daemon.connect(b"POST /tp HT"), daemon.send("POST", "/ttsp", ENDLESS_TOUR):
        time.sleep(dice.uniform(0, 0.05))


ACTIONS = {inline_trip: 40, disc_tour: 20, life_of_a_map: 10, mistakes: 10, large_map: 3,
           hard_tour: 2, bad_manners: 1}


def act_until(deadline, daemon, seed, known_length):
    dice = random.Random(seed)
    while time.monotonic() < deadline:
        [action] = dice.choices(list(ACTIONS), list(ACTIONS.values()))
        action(daemon, dice, known_length)


def soak(daemon, seconds):
    """Returns the median of resident memory in each fifth of the run."""
    known_length = daemon.post("/ttsp", HARD_TOUR).ok()["length"]
    deadline = time.monotonic() + seconds
    with ThreadPoolExecutor(CLIENTS) as pool:
        clients = [pool.submit(act_until, deadline, daemon, seed, known_length)
                   for seed in range(CLIENTS)]
        samples = []
        for _ in range(100):
            time.sleep(seconds / 100)
            samples.append(daemon.metrics()["resident_memory_bytes"] / 2**20)
    for client in clients:
        client.result()
    return [statistics.median(samples[i:i + 20]) for i in range(0, 100, 20)]


def main(seconds):
    flags = ["--max-cache-bytes", "32M", "--max-body-bytes", "1M", "--log-level", "warning"]
    with tempfile.TemporaryDirectory() as folder, Daemon(Path(folder), *flags) as daemon:
        descriptors = len(os.listdir(f"/proc/{daemon.process.pid}/fd"))
        memory = soak(daemon, seconds)
        daemon.wait_for("connections", 1)
        metrics = daemon.metrics()
        assert len(os.listdir(f"/proc/{daemon.process.pid}/fd")) <= descriptors + 2
    count = sum(value for name, value in metrics.items() if name.startswith("requests_total"))
    print(f"{count:.0f} requests, none answered wrongly")
    print("resident MB in each fifth:", *(f"{megabytes:.0f}" for megabytes in memory))
    assert memory[-1] <= GROWTH_ALLOWED * memory[1], "memory grew after the cache had filled"


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 300)
