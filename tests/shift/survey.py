"""A floor as the robot's map shows it."""

import cmath
import math

from errors import CELL, SHIFT, SURVEY
from floor import Thing, within
from solids import rectangle


class Survey:
    """One registration of a floor: its solids as drawn, and the frame that they are given in."""

    def __init__(self, floor, before=None):
        random = floor.random
        self.things = []
        for solid, (centre, width, depth, angle) in floor.blocks:
            extra = 2 * self.margin(random)
            self.things.append(Thing(solid, rectangle(centre, width + extra, depth + extra, angle)))
        self.middle, self.size = floor.size / 2, floor.size
        if before:  # a step and a turn, which together move no place by more than SHIFT
            share = random.random()
            angle = random.choice([-1, 1]) * (1 - share) * SHIFT / abs(self.middle)
            self.origin = before.origin + cmath.rect(share * SHIFT, random.uniform(0, math.tau))
            self.turn = before.turn * cmath.rect(1, angle)
        else:
            self.origin, self.turn = within(random, 50), cmath.rect(1, random.uniform(0, math.tau))

    def margin(self, random):
        return random.uniform(0, SURVEY)

    def to_map(self, place):
        point = self.origin + (place - self.middle) * self.turn
        return [point.real, point.imag]

    def to_floor(self, point):
        return (complex(*point) - self.origin) / self.turn + self.middle

    def shape(self, thing):
        if thing.circle:
            return {"center": self.to_map(thing.circle[0]), "radius": thing.circle[1]}
        return [self.to_map(corner) for corner in thing.drawn.corners]

    def chart(self):
        boundary = rectangle(self.middle, self.size.real, self.size.imag)
        return {"boundary": [self.to_map(corner) for corner in boundary.corners],
                "obstacles": [self.shape(thing) for thing in self.things]}


class GridSurvey(Survey):
    """Its cells are a little askew to the floor, and fall differently each time."""

    def __init__(self, floor, before=None):
        super().__init__(floor, before)
        self.corner = within(floor.random, 0.05) - (0.05 + 0.05j)
        self.cell = cmath.rect(CELL, floor.random.uniform(-1, 1) / 300)

    def margin(self, random):
        return CELL * math.sqrt(2)

    def chart(self):
        width, height = (math.ceil(side / CELL) + 6 for side in (self.size.real, self.size.imag))
        rows = [bytearray(b"." * width) for _ in range(height)]
        for thing in self.things:
            sides = [[(end - self.corner) / self.cell for end in side] for side in thing.true.sides]
            for y, (left, right) in spans(sides).items():
                left, right = max(0, math.floor(left)), min(width, math.floor(right) + 1)
                if 0 <= y < height and left < right:
                    rows[y][left:right] = b"#" * (right - left)
        return {"rows": [row.decode() for row in reversed(rows)], "resolution": CELL,
                "origin": [*self.to_map(self.corner), cmath.phase(self.turn * self.cell)]}


def spans(sides):
    """The least and greatest x of a convex polygon in each row of unit height."""
    found = {}
    for side in sides:
        low, high = sorted(side, key=lambda end: end.imag)
        slope = (high - low).real / (high - low).imag
        for y in range(math.floor(low.imag), math.floor(high.imag) + 1):
            ends = max(y, low.imag), min(y + 1, high.imag)
            xs = [*found.get(y, ()), *(low.real + slope * (end - low.imag) for end in ends)]
            found[y] = min(xs), max(xs)
    return found
