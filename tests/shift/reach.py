"""The least cable with which a disc gets to a point, to confirm refusals.

A disc can go every way that a point can, except between two solids that are closer together than
its width. So each such gap is barred, and the rest is A* on the visibility graph of the corners.
"""

import cmath
import heapq
import math

from solids import cross, in_sight, near, rectangle

BAR = 1e-4  # a bar's thickness, and how far it reaches into the solids at its ends


def narrow_gaps(solids, width):
    """Maps each pair of indices to the gap between those solids, if that is under `width`."""
    gaps = {}
    for j, solid in enumerate(solids):
        for other in near(solids[:j], solid.corners, width):
            if any(other.is_within(width, *side) for side in solid.sides):
                if gap := other.gap_to(solid):
                    gaps[solids.index(other), j] = gap
    return gaps


def bar(a, b):
    return rectangle((a + b) / 2, abs(b - a) + 2 * BAR, BAR, cmath.phase(b - a))


def touches_only(solid, index, point):
    """Whether the line from the point through this corner stays outside the solid."""
    before, corner = solid.corners[index - 1], solid.corners[index]
    after = solid.corners[(index + 1) % len(solid.corners)]
    return cross(corner - point, before - point) * cross(corner - point, after - point) >= 0


def least_cable(solids, gaps, sources, goal, limit):
    """Each source is a point with the cable used up to it. Infinite if over the limit."""
    walls = solids + [bar(*gap) for gap in gaps.values()]
    queue, done = [], set()

    def offer(used, a, b):
        used += abs(b - a)
        if used + abs(goal - b) <= limit and b not in done:
            heapq.heappush(queue, (used + abs(goal - b), used, a.real, a.imag, b.real, b.imag))

    for point, used in sources:
        offer(used, point, point)
    while queue:
        _, used, *ends = heapq.heappop(queue)
        before, here = complex(*ends[:2]), complex(*ends[2:])
        if here in done or not in_sight(walls, before, here):
            continue
        if here == goal:
            return used
        done.add(here)
        offer(used, here, goal)
        for solid in solids:
            for index, corner in enumerate(solid.corners):
                if touches_only(solid, index, here):
                    offer(used, here, corner)
    return math.inf
