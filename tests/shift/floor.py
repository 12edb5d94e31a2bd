"""Generates floors, and the obstacles that are set down on them."""

import cmath
import math
from typing import NamedTuple

from errors import LEAST_GAP, RADIUS, SENSING
from solids import Solid, is_clear, near, rectangle, regular

WALL = 0.25  # over twice as thick as a cable is ever misplaced, so its side is never in doubt
DOCK = 1.0  # the floor is kept clear this far around the anchor


def within(random, radius):
    return cmath.rect(radius * math.sqrt(random.random()), random.uniform(0, math.tau))


class Thing(NamedTuple):
    true: Solid
    drawn: Solid  # for a circle or cells, a polygon around all that the planner is given
    circle: tuple = ()


def pallet(random, centre):
    shape = random.uniform(0.3, 1.2), random.uniform(0.3, 0.8), random.uniform(0, math.pi)
    seen = centre + within(random, SENSING)
    return Thing(rectangle(centre, *shape),
                 rectangle(seen, shape[0] + 2 * SENSING, shape[1] + 2 * SENSING, shape[2]))


def drum(random, centre):
    radius, seen = random.uniform(0.15, 0.4), centre + within(random, SENSING)
    around = 1.01 * (radius + SENSING) / math.cos(math.pi / 16)
    return Thing(regular(centre, radius, 16, random.random()), regular(seen, around, 16),
                 (seen, radius + SENSING))


def has_room(solid, others):
    close = near(others, solid.corners, LEAST_GAP)
    return (all(is_clear(close, LEAST_GAP, *side) for side in solid.sides)
            and not any(solid.blocks(*other.sides[0]) for other in close))


class Floor:
    """A hall with partitions, pillars and racks. Some doors and gaps are too narrow."""

    def __init__(self, random):
        self.random = random
        self.size = complex(random.uniform(10, 18), random.uniform(8, 12))
        self.blocks = []
        corners = [0, self.size.real, self.size, self.size.imag * 1j]
        for a, b in zip(corners, corners[1:] + corners[:1]):
            self.add_wall(a - (b - a) / 20, b + (b - a) / 20)
        rooms = random.randint(1, 3)
        for index in range(1, rooms):
            self.add_partition(self.size.real * (index + random.uniform(-0.2, 0.2)) / rooms)
        for _ in range(random.randint(5, 14)):
            self.add_furniture()
        self.anchor = self.place_anchor()

    @property
    def solids(self):
        return [solid for solid, _ in self.blocks]

    def anywhere(self):
        return complex(self.random.random() * self.size.real, self.random.random() * self.size.imag)

    def free_place(self, clearance):
        solids = self.solids
        while not is_clear(solids, clearance, place := self.anywhere()):
            pass
        return place

    def add_wall(self, a, b):
        shape = (a + b) / 2, abs(b - a), WALL, cmath.phase(b - a) + self.random.uniform(-1, 1) / 500
        self.blocks.append((rectangle(*shape), shape))

    def add_partition(self, x):
        y, top = -0.1, self.size.imag
        for share in (0.3, 0.7):
            door = top * (share + self.random.uniform(-0.1, 0.1))
            half = self.random.uniform(0.2, 0.7)
            self.add_wall(complex(x, y), complex(x, door - half))
            y = door + half
        self.add_wall(complex(x, y), complex(x, top + 0.1))

    def add_furniture(self):
        width = self.random.choice([0.3, 0.5, self.random.uniform(1, 3)])
        depth = self.random.uniform(0.3, 0.8)
        shape = self.anywhere(), width, depth, self.random.uniform(0, math.pi)
        if has_room(rectangle(*shape), self.solids):
            self.blocks.append((rectangle(*shape), shape))

    def place_anchor(self):
        """On a bracket on the bottom wall, or out on the floor."""
        place = complex(self.anywhere().real, WALL / 2 + 0.08)
        if self.random.random() < 0.5 and is_clear(self.solids[1:], DOCK, place):
            return place
        return self.free_place(RADIUS + DOCK / 2)
