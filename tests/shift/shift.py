"""Runs seeded shifts: the loop of tetherd.fleet drives a simulated robot with a daemon.

usage: shift.py [COUNT [FIRST_SEED [SCANNER]]]
The last requests of a shift with a fault are saved under the build folder.
"""

import json
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

import judge
import scanner
from errors import RADIUS, SNAP
from fleet_client import work
from harness import BUILD, Daemon
from tetherd_client import Planner, Refusal, Robot
from world import Fault, World


class Tally(Counter):
    overdraw = 0


class Shift(Planner):
    """Stands between the client and the daemon, so that every answer is judged."""

    def __init__(self, port, seed, tally, has_scanner=False):
        super().__init__(f"http://127.0.0.1:{port}")
        self.tally, self.charts, self.requests = tally, {}, []
        self.world = World(Random(seed), self.store_floor, tally, has_scanner)

    def store_floor(self, chart):
        map_id = super().post("/maps?name=floor", chart)["id"]
        self.charts[map_id] = chart
        return map_id

    def post(self, route, body):
        if self.world.has_scanner and route != "/check":
            body = {**body, "obstacles": [*body["obstacles"], scanner.scan(self.world)]}
        self.requests.append((route, body))
        try:
            answer = super().post(route, body)
        except Refusal as refusal:
            self.judge_refusal(route, body, refusal.problem)
            raise
        if route != "/check":  # which is about an earlier moment
            judge.check_state(self.world, answer["start"])
            judge.check_end(self.world, body, answer)
            self.tally.update(["plans", *{f"plans with {w['code']}" for w in answer["warnings"]}])
        return answer

    def judge_refusal(self, route, body, problem):
        if route == "/check" or not judge.Hearing(self.world).confirms(body, problem):
            raise Fault("unconfirmed refusal", problem)
        reasons = [goal["reason"] for goal in problem.get("goals", [])]
        self.tally[" ".join(["refused:", problem["code"], *reasons])] += 1

    def run(self, make_robot=Robot):
        world = self.world
        robot = make_robot(self, world.site, world.tether_length, RADIUS, SNAP)
        jobs = [world.survey.to_map(job) for job in world.jobs]
        clearance = world.random.choice([0, 0, 2 * RADIUS])
        try:
            # The limit is never reached, so a seed gives the same shift on a busy machine.
            work(robot, world, jobs, preferred_clearance=clearance, time_limit_ms=30000)
        except Refusal:  # confirmed, as was each one while the robot waited
            self.tally["shifts given up"] += 1
        else:
            judge.check_home(world)
            self.tally["shifts that end at home"] += 1

    def save(self, stem):
        stem.parent.mkdir(parents=True, exist_ok=True)
        for age, (route, body) in enumerate(reversed(self.requests[-3:])):
            request = {**body, "map_id": None, "map": self.charts[body["map_id"]]}
            Path(f"{stem}-{age}-{route[1:]}.json").write_text(json.dumps(request))


def main(count=1000, first=0, has_scanner=0):
    tally, faults = Tally(), 0
    with tempfile.TemporaryDirectory() as folder, Daemon(Path(folder)) as daemon:
        for seed in range(first, first + count):
            shift = Shift(daemon.port, seed, tally, bool(has_scanner))
            try:
                shift.run()
            except Fault as fault:
                faults += 1
                shift.save(BUILD / "shifts" / str(seed))
                print(f"seed {seed}:", *fault.args, flush=True)
    for name, value in sorted(tally.items()):
        print(f"{value:9.0f}  {name}")
    print(f"{tally.overdraw:9.3f}  m of overdraw at most, with a snap of {SNAP:.3f}")
    print(f"{count - faults} passed, {faults} failed")
    return faults > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
