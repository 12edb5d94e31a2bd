"""A noisy scanner. It sees the true solids, so most of its points repeat what the map has."""

import cmath
import math

from solids import Solid, near

RAYS, RANGE = 360, 6
NOISE = 0.015  # the most by which a range is off
HIT_RADIUS = 0.01
OVERHANG = 0.045  # covers the noise, the disc and its thickening, and any solid as it is drawn


def entry(solid, start, end):
    """The share of the way at which a ray from outside enters the solid; 1 if it does not."""
    enter, leave = 0, 1
    for corner, turn in solid.inward:
        before, after = ((start - corner) * turn).imag, ((end - corner) * turn).imag
        if before < 0 and after < 0:
            return 1
        if before < 0:
            enter = max(enter, before / (before - after))
        elif after < 0:
            leave = min(leave, before / (before - after))
    return enter if enter < leave else 1


def scan(world):
    """As a shape in the map's frame, to which localisation has matched it."""
    start, points = world.cable.end, []
    for ray in range(RAYS):
        heading = cmath.rect(1, math.tau * ray / RAYS)
        end = start + RANGE * heading
        solids = near(world.cable.solids, (start, end))
        share = min((entry(solid, start, end) for solid in solids), default=1)
        if share < 1:
            error = world.random.uniform(-NOISE, NOISE)
            points.append(world.survey.to_map(start + (share * RANGE + error) * heading))
    world.tally["scan points"] += len(points)
    return {"points": points, "radius": HIT_RADIUS}


def as_seen(solid):
    """The most that the solid may become in a request with a scan."""
    normals = [-1j / turn for _, turn in solid.inward]
    pairs = zip(solid.corners, normals[-1:] + normals, normals)
    return Solid([corner + OVERHANG * (a + b) / (1 + (a / b).real) for corner, a, b in pairs])
