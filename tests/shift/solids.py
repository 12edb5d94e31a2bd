"""Convex solids, in plain floating point. A point is a complex number."""

import cmath
import math

TOUCH = 1e-9  # a segment may go this deep into a solid and still count as passing it


def cross(a, b):
    return a.real * b.imag - a.imag * b.real


def nearest_on(a, b, point):
    share = ((point - a) / (b - a)).real if a != b else 0
    return a + (b - a) * min(1, max(0, share))


def distance(a, b, point):
    return abs(nearest_on(a, b, point) - point)


def segments(line):
    return list(zip(line, line[1:]))


def length(line):
    return sum(abs(b - a) for a, b in segments(line))


class Solid:
    """Its corners run counter-clockwise, and none is acute."""

    def __init__(self, corners):
        self.corners = corners
        self.sides = segments(corners + corners[:1])
        self.inward = [(a, (b - a).conjugate() / abs(b - a)) for a, b in self.sides]
        xs, ys = [c.real for c in corners], [c.imag for c in corners]
        self.box = min(xs), min(ys), max(xs), max(ys)

    def blocks(self, a, b):
        """Whether the segment enters it."""
        enter, leave = 0, 1
        for corner, turn in self.inward:
            depth_a, depth_b = ((a - corner) * turn).imag, ((b - corner) * turn).imag
            if depth_a <= TOUCH and depth_b <= TOUCH:
                return False
            if depth_a <= TOUCH:
                enter = max(enter, (TOUCH - depth_a) / (depth_b - depth_a))
            elif depth_b <= TOUCH:
                leave = min(leave, (TOUCH - depth_a) / (depth_b - depth_a))
        return enter < leave

    def is_within(self, reach, a, b):
        """Whether the segment comes nearer to it than `reach`."""
        for corner, turn in self.inward:
            if ((a - corner) * turn).imag <= -reach and ((b - corner) * turn).imag <= -reach:
                return False
        return (self.blocks(a, b)
                or any(distance(a, b, corner) < reach for corner in self.corners)
                or any(distance(*side, end) < reach for side in self.sides for end in (a, b)))

    def gap_to(self, other):
        """The shortest segment from it to the other, or None if they overlap."""
        if any(self.blocks(*s) for s in other.sides) or any(other.blocks(*s) for s in self.sides):
            return None
        pairs = [(c, nearest_on(*side, c)) for c in self.corners for side in other.sides]
        pairs += [(nearest_on(*side, c), c) for c in other.corners for side in self.sides]
        return min(pairs, key=lambda pair: abs(pair[1] - pair[0]))


def rectangle(centre, width, depth, angle=0):
    turn = cmath.rect(0.5, angle)
    signs = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    return Solid([centre + complex(x * width, y * depth) * turn for x, y in signs])


def regular(centre, radius, count, angle=0):
    return Solid([centre + cmath.rect(radius, angle + math.tau * i / count) for i in range(count)])


def near(solids, points, reach=0):
    """The solids that may be within `reach` of the box around the points."""
    xs, ys = [p.real for p in points], [p.imag for p in points]
    left, bottom, right, top = min(xs) - reach, min(ys) - reach, max(xs) + reach, max(ys) + reach
    return [s for s in solids
            if s.box[0] <= right and s.box[2] >= left and s.box[1] <= top and s.box[3] >= bottom]


def is_clear(solids, reach, a, b=None):
    """Whether a disc can stand at a, or drive from there to b."""
    b = a if b is None else b
    return not any(s.is_within(reach, a, b) for s in near(solids, (a, b), reach))


def in_sight(solids, a, b):
    return not any(s.blocks(a, b) for s in near(solids, (a, b)))
