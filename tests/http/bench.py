"""Usage: bench.py [SECONDS]. Measures the daemon under wrk on loopback."""

import contextlib
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import Daemon
from scenes import long_tour, room, trip

ROUNDS = 3
MILLISECONDS = {"us": 1e-3, "ms": 1, "s": 1e3}


def wrk(daemon, path, seconds, connections, *options):
    """Requests a second, and the 99th percentile of latency in ms."""
    report = subprocess.check_output(
        ["wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "--latency", *options,
         f"http://127.0.0.1:{daemon.port}{path}"], text=True)
    if "Non-2xx" in report or "Socket errors" in report:
        sys.exit(report)
    latency, unit = re.search(r"99%\s+([\d.]+)(\w+)", report).groups()
    rate = re.search(r"Requests/sec:\s+(\S+)", report)[1]
    return float(rate), float(latency) * MILLISECONDS[unit]


@contextlib.contextmanager
def tours(daemon, count):
    running = 'queue_running{lane="long"}'
    with contextlib.ExitStack() as connections:
        for _ in range(count):
            connections.enter_context(daemon.send("POST", "/ttsp", long_tour()))
        daemon.wait_for(running, count)
        yield
        if daemon.metrics()[running] != count:
            sys.exit("A long tour ended during the measurement; use fewer seconds.")
    daemon.wait_for(running, 0)


def measure(folder, seconds):
    threads = len(os.sched_getaffinity(0))
    with Daemon(folder, "--threads", threads, stderr=subprocess.DEVNULL) as daemon:
        script = folder / "trip.lua"
        body = json.dumps(trip(daemon.store(room())))
        script.write_text(f"wrk.method = 'POST'\nwrk.body = '{body}'")
        plan = ("/tp", "-s", script)
        loads = [("/healthz", ("/healthz",), 0), ("/tp by map_id", plan, 0),
                 ("/tp beside one long /ttsp", plan, 1),
                 (f"/tp beside {2 * threads} long /ttsp", plan, 2 * threads)]
        samples = {name: [] for name, _, _ in loads}
        for name, (path, *options), tour_count in loads * ROUNDS:
            with tours(daemon, tour_count):
                samples[name].append(wrk(daemon, path, seconds, 32, *options))
    return {name: [statistics.median(column) for column in zip(*rows)]
            for name, rows in samples.items()}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        results = measure(Path(scratch), int(sys.argv[1]) if len(sys.argv) > 1 else 5)
    print(f"{'32 connections, median of 3':30}{'requests/s':>12}{'of /healthz':>13}{'p99 ms':>9}")
    for title, (rate, p99) in results.items():
        print(f"{title:30}{rate:12.0f}{rate / results['/healthz'][0]:13.2f}{p99:9.2f}")
