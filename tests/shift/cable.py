"""The true cable, as a stack of the corners that it is bent round.

As the robot moves, the last stretch sweeps the floor. It catches on the first corner that it
meets, and leaves a corner when it comes into line with the stretch before. There is no mesh and no
funnel. No three corners may be in line, which holds on a random floor.
"""

import cmath
from typing import NamedTuple

from solids import cross, length, near, segments

LIFT = 1e-6  # how far off its corners a cable is laid again


class Bend(NamedTuple):
    at: complex
    side: int  # 1 for a left turn, -1 for a right one
    outward: complex


class Cable:
    def __init__(self, solids, anchor, trail=()):
        self.solids = solids
        self.bends = [Bend(anchor, 0, 0)]
        self.end = anchor
        for point in trail:
            self.pull_to(point)

    @property
    def line(self):
        return [bend.at for bend in self.bends] + [self.end]

    @property
    def length(self):
        return length(self.line)

    @property
    def turning(self):
        """The sum of its bends, in radians."""
        headings = [b - a for a, b in segments(self.line) if a != b]
        return sum(abs(cmath.phase(after / before)) for before, after in segments(headings))

    @property
    def trail(self):
        """A way to lay it that touches no corner."""
        return [bend.at + LIFT * bend.outward for bend in self.bends[1:]] + [self.end]

    def among(self, solids):
        """The cable after solids have gone, or have come without touching it."""
        return Cable(solids, self.bends[0].at, self.trail)

    def pull_to(self, goal):
        while events := [*self.releases(goal), *self.catches(goal)]:
            share, bend = min(events, key=lambda event: event[0])
            self.end += (goal - self.end) * share
            if bend:
                self.bends.append(bend)
            else:
                self.bends.pop()
        self.end = goal

    def releases(self, goal):
        if len(self.bends) > 1:
            last = self.bends[-1]
            heading = (last.at - self.bends[-2].at) * last.side
            now, then = cross(heading, self.end - last.at), cross(heading, goal - last.at)
            if then < 0:
                yield (now / (now - then) if now > 0 else 0), None

    def catches(self, goal):
        pivot = self.bends[-1].at
        start, finish = self.end - pivot, goal - pivot
        side = 1 if cross(start, finish) > 0 else -1
        for solid in near(self.solids, (pivot, self.end, goal)):
            for index, corner in enumerate(solid.corners):
                ray = corner - pivot
                now, then = side * cross(ray, start), side * cross(ray, finish)
                if not now <= 0 < then:
                    continue
                share = now / (now - then)
                beside = solid.corners[index - 1], solid.corners[(index + 1) % len(solid.corners)]
                is_reached = ((start + (finish - start) * share) / ray).real > 1
                if is_reached and all(side * cross(ray, c - pivot) >= 0 for c in beside):
                    outward = sum((corner - c) / abs(corner - c) for c in beside)
                    yield share, Bend(corner, side, outward / abs(outward))
