"""A simulated robot covers a floor. It is stopped on the way, finds a new pallet, and resumes."""

import cmath
import math
from collections import defaultdict
from random import Random

import judge
import pytest
from errors import DRIFT, RADIUS, SNAP, TRACKING
from floor import pallet
from shift import Shift, Tally
from solids import distance, is_clear, length, segments
from tetherd_client import Robot, Site
from world import STEP

WIDTH = 1.0
ERROR = DRIFT + TRACKING


class Job:
    def __init__(self, daemon, seed):
        self.shift = Shift(daemon.port, seed, Tally())
        self.world = self.shift.world
        self.robot = Robot(self.shift, self.world.site, self.world.tether_length, RADIUS, SNAP)
        self.covered, self.truly_swept = [], []

    def plan(self):
        for event in self.world.events():
            (self.robot.change_site if isinstance(event, Site) else self.robot.moved_to)(event)
        return self.robot.plan("/coverage", width=WIDTH, overlap=2 * ERROR, covered=self.covered,
                               time_limit_ms=0)  # the first valid plan, which no clock changes

    def drive(self, plan, most):
        """The world fails on a collision or an overdraw."""
        world, driven = self.world, 0
        for leg in plan["legs"]:
            believed = [world.survey.to_map(world.believed)]
            self.covered += [believed] * leg["working"]
            for a, b in segments([world.survey.to_floor(point) for point in leg["path"]]):
                count = math.ceil(abs(b - a) / STEP)
                for i in range(count):
                    before = world.cable.end
                    world.drive_to(a + (b - a) * (i + 1) / count)
                    believed.append(world.survey.to_map(world.believed))
                    self.truly_swept += [(before, world.cable.end)] * leg["working"]
                    driven += abs(b - a) / count
                    if driven > most:
                        return

    def set_down_a_pallet(self, plan):
        """On the way ahead, but not where it would trap the cable."""
        world = self.world
        world.ahead = [world.survey.to_floor(point) for point in plan["path"][-20:]]
        for _ in range(200):
            thing = world.propose("ahead", pallet)
            leaves_room = all(is_clear([thing.drawn], 2 * (RADIUS + SNAP), *part)
                              for part in segments(world.cable.line))
            if leaves_room and world.may_set_down(thing.true):
                world.obstacles.append(thing)
                return world.changed("obstacles ahead")
        pytest.fail("there is no room for a pallet")

    def share_truly_swept(self, plan):
        """Of random places in the open that the plan does not call out of reach."""
        cells = defaultdict(list)
        for step in self.truly_swept:
            cells[round(step[0].real), round(step[0].imag)].append(step)
        beyond = [[[self.world.survey.to_floor(point) for point in ring]
                   for ring in (polygon["boundary"], *polygon["holes"])]
                  for polygon in plan["missed"] if polygon["reason"] == "out_of_reach"]
        random, size = Random(1), self.world.floor.size
        places = [complex(random.random() * size.real, random.random() * size.imag)
                  for _ in range(400)]
        places = [p for p in places if is_clear(self.world.cable.solids, SNAP, p)
                  and not any(sum(winding(ring, p) for ring in rings) for rings in beyond)]
        swept = [any(distance(*step, p) <= WIDTH / 2 for dx in (-1, 0, 1) for dy in (-1, 0, 1)
                     for step in cells[round(p.real) + dx, round(p.imag) + dy]) for p in places]
        return sum(swept) / len(swept)


def winding(ring, point):
    turns = sum(cmath.phase((b - point) / (a - point)) for a, b in segments(ring + ring[:1]))
    return round(turns / math.tau)


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_a_job_is_resumed_past_a_new_pallet(daemon, seed):
    job = Job(daemon, seed)
    whole = job.plan()
    job.drive(whole, whole["length"] * 0.6)
    job.set_down_a_pallet(whole)
    rest = job.plan()
    assert rest["length"] < 0.75 * whole["length"]
    assert rest["length"] == pytest.approx(length([complex(*point) for point in rest["path"]]))
    job.drive(rest, math.inf)
    judge.check_home(job.world)
    assert job.share_truly_swept(rest) > 0.97
