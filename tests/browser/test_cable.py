"""The dashboard works out the moving cable itself; the daemon's /check says if it is right."""

import itertools
import math
import random

import pytest

PLANS = 8
STOPS = 12


def lattice(rng):
    """Full of collinear corners, and of cells that touch only at one."""
    rows = ["".join(rng.choices(".#", [6, 1], k=16)) for _ in range(16)]
    return {"rows": rows}, lambda x, y: [round(2 * x) / 2, round(2 * y) / 2]


def turned_far_away(rng):
    chart = {**lattice(rng)[0], "origin": [512345.678, 5572094.155, 0.7]}
    east, north, yaw = chart["origin"]
    cos, sin = math.cos(yaw), math.sin(yaw)
    return chart, lambda x, y: [east + x * cos - y * sin, north + x * sin + y * cos]


def shards(rng):
    centres = [(rng.uniform(0, 16), rng.uniform(0, 16)) for _ in range(24)]
    rings = [[[c + rng.uniform(-2, 2) for c in centre] for _ in range(3)] for centre in centres]
    return {"boundary": [[0, 0], [16, 0], [16, 16], [0, 16]], "obstacles": rings}, lambda *p: p


def walls(rng):
    chart, at = shards(rng)
    return {**chart, "obstacles": [{"line": ring} for ring in chart["obstacles"][:14]]}, at


def nothing(rng):
    return []


def drawn_shapes(rng):
    """As the page holds them: rings wound either way or crossing themselves, lines and circles."""
    def near(count):
        centre = rng.uniform(0, 16), rng.uniform(0, 16)
        return [[c + rng.uniform(-1.5, 1.5) for c in centre] for _ in range(count)]

    x, y = rng.uniform(0, 16), rng.uniform(0, 16)
    kinds = [("ring", 4)] * 4 + [("line", 2), ("line", 3)] * 3
    return [{"kind": kind, "points": near(count)} for kind, count in kinds] + [
        {"kind": "circle", "points": [[x, y], [x + 1.5, y]]}]


def as_shape(drawn):
    kind, points = drawn["kind"], drawn["points"]
    if kind == "circle":
        return {"center": points[0], "radius": math.dist(*points)}
    return {"line": points} if kind == "line" else points


def wound_tours(daemon, rng, make, draw, radius):
    """Each starts where another tour ended, with its cable around things."""
    while True:
        chart, at = make(rng)
        obstacles = draw(rng)
        anchor, *goals = (at(rng.uniform(0, 16), rng.uniform(0, 16)) for _ in range(11))
        scene = {"map_id": daemon.store(chart), "anchor": anchor, "tether_length": 24,
                 "robot_radius": radius, "obstacles": [*map(as_shape, obstacles)]}
        tour = {"finish": "last_goal", "on_unreachable": "skip", "time_limit_ms": 30}
        first = daemon.post("/tmv", {**scene, **tour, "goals": goals[:4]})
        if first.status != 422:
            scene["start"] = first.ok()["end"]
            plan = daemon.post("/tmv", {**scene, **tour, "goals": goals[4:]}).ok()
            if plan["length"] > 0:
                yield scene, obstacles, plan


def prefix(path, travelled):
    for count, (a, b) in enumerate(zip(path, path[1:]), 1):
        if travelled <= math.dist(a, b):
            share = travelled / math.dist(a, b) if travelled else 0
            return path[:count] + [[p + share * (q - p) for p, q in zip(a, b)]]
        travelled -= math.dist(a, b)
    return path


def assert_same_cable(drawn, state, slack):
    assert drawn["paid_out"] == pytest.approx(state["paid_out"], abs=1e-5 + slack)
    assert drawn["wrap"] == pytest.approx(state["wrap"], abs=1e-3 + 4 * slack)
    for share in range(21):
        a, b = (prefix(s["tether"], s["paid_out"] * share / 20)[-1] for s in (drawn, state))
        assert math.dist(a, b) < 1e-3 + slack


@pytest.mark.parametrize("radius", [0, 0.3])
@pytest.mark.parametrize("make, draw", [
    (lattice, nothing), (turned_far_away, nothing), (shards, nothing), (walls, nothing),
    (lattice, drawn_shapes),
])
def test_the_drawn_cable_is_the_daemons(page, make, draw, radius):
    rng, daemon, bends = random.Random(6), page.daemon, 0
    # The page wraps the cable around a circle, and the daemon around a polygon up to 1% larger.
    slack = 0.01 * math.tau * 1.5 if draw is drawn_shapes else 0
    tours = wound_tours(daemon, rng, make, draw, radius)
    for scene, obstacles, plan in itertools.islice(tours, PLANS):
        chart = daemon.get(f"/maps/{scene['map_id']}").ok()
        ends = list(itertools.accumulate(leg["length"] for leg in plan["legs"]))
        stops = [rng.uniform(0, plan["length"]) for _ in range(STOPS)]
        states = [leg["end"] for leg in plan["legs"]]
        for stop in stops:
            check = daemon.post("/check", {**scene, "path": prefix(plan["path"], stop)}).ok()
            assert check["valid"], check["violation"]
            states.append(check["end"])
        cables = page.call("cablesAlong", chart, obstacles, plan, ends + stops)
        for drawn, state in zip(cables, states, strict=True):
            assert_same_cable(drawn, state, slack)
            bends += len(state["tether"]) - 2
    assert bends > PLANS * STOPS
