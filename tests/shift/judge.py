"""Holds each of the planner's answers against the world, and confirms each refusal.

A refusal rests on the solids as they are drawn, since the planner knows no others. How the cable
lies among them is taken from the true cable, never from an answer.
"""

import cmath
import math

import scanner
from cable import Cable
from errors import DRIFT, OUTLINE, RADIUS, SNAP, TOLERANCE
from reach import BAR, bar, least_cable, narrow_gaps
from solids import cross, distance, is_clear, segments
from world import Fault

ROOM = RADIUS + TOLERANCE  # with this clearance the planner must let the robot pass
ROUNDING = 1e-5
SAMPLES = 12  # places across a gap that holds the cable


def check_state(world, state):
    """Pulled taut among the true solids, the planner's cable must be the true one."""
    line = [world.survey.to_floor(point) for point in state["tether"]]
    cable = Cable(world.cable.solids, world.floor.anchor, [*line[1:], world.cable.end])
    if cable.line != world.cable.line:
        raise Fault("the cable lies another way", cable.line, world.cable.line)


def check_end(world, request, plan):
    end = world.survey.to_floor(plan["path"][-1])
    if "goal" in request and abs(end - world.survey.to_floor(request["goal"])) > request["snap"]:
        raise Fault("the plan ends elsewhere", end)


def check_home(world):
    if world.cable.length > RADIUS + SNAP:
        raise Fault("not home", world.cable.line)


def longest_as_drawn(cable):
    """Thickening solids by d lengthens a cable by about d for each radian that it turns. The 1
    allows for corners that it only just misses."""
    return cable.length + OUTLINE * (cable.turning + 1)


class Hearing:
    """What the simulation can say by itself about the robot's plight."""

    def __init__(self, world):
        self.world = world
        self.drawn = [scanner.as_seen(thing.true) if world.has_scanner else thing.drawn
                      for thing in world.things]
        self.gaps = narrow_gaps(self.drawn, 2 * ROOM)

    def confirms(self, request, problem):
        code, world = problem["code"], self.world
        if code == "unreachable":
            return self.is_out_of_reach(request)
        if code == "cable_trapped":
            return (self.is_trapped_at(world.survey.to_floor(problem["position"]))
                    and ("goal" not in request or self.is_out_of_reach(request)))
        if code == "start_blocked":
            return self.is_wedged(request["snap"])
        if code == "invalid_tether":
            return (longest_as_drawn(world.cable) + DRIFT > world.tether_length + request["snap"]
                    or self.is_wedged(request["snap"]))
        return False

    def places_near(self, point, snap):
        rings = [cmath.rect(snap * r / 4, math.tau * i / 24) for r in (1, 2, 3) for i in range(24)]
        return (point + step for step in [0, *rings] if is_clear(self.drawn, ROOM, point + step))

    def is_wedged(self, snap):
        return next(self.places_near(self.world.believed, snap), None) is None

    def crossings(self):
        """For each narrow gap on the true cable, in order: its trail and heading, and the pair."""
        solids, found = self.world.cable.solids, {}
        line = [self.world.floor.anchor, *self.world.cable.trail]
        for i, j in self.gaps:
            c, d = solids[i].gap_to(solids[j])
            for index, (a, b) in enumerate(segments(line)):
                if bar(c, d).blocks(a, b):
                    share = cross(c - a, d - c) / cross(b - a, d - c)
                    trail = [*line[1:index + 1], a + (b - a) * share]
                    found[index + share] = trail, b - a, (i, j)
        return [found[along] for along in sorted(found)]

    def is_trapped_at(self, position):
        """The position must be where two solids that hold the cable, or the robot itself, are too
        close together. That may be anywhere along a narrow passage."""
        holding = [pair for *_, pair in self.crossings()]
        holding += [p for p, gap in self.gaps.items() if distance(*gap, self.world.believed) < SNAP]
        return any(sum(min(distance(*side, position) for side in self.drawn[i].sides) for i in pair)
                   < 2 * ROOM + ROUNDING for pair in holding)

    def sources(self):
        """A cable starts at the anchor, or else just past the last gap that holds it."""
        world = self.world
        for trail, heading, pair in self.crossings()[-1:]:
            c, d = self.gaps[pair]
            onward = (d - c) * 1j / abs(d - c) * math.copysign(2 * BAR, cross(d - c, heading))
            places = [c + (d - c) * (i + 0.5) / SAMPLES + onward for i in range(SAMPLES)]
            cables = [Cable(world.cable.solids, world.floor.anchor, [*trail, p]) for p in places]
            return [(cable.end, longest_as_drawn(cable)) for cable in cables]
        return [(world.floor.anchor, 0)]

    def is_out_of_reach(self, request):
        """A blocked goal moves by up to `snap`, and the planner chooses where."""
        goal, snap = self.world.survey.to_floor(request["goal"]), request["snap"]
        place = next(self.places_near(goal, snap), None)
        if place is None:
            return True
        limit = self.world.tether_length - ROUNDING - (0 if place == goal else 2 * snap)
        return least_cable(self.drawn, self.gaps, self.sources(), place, limit) == math.inf
