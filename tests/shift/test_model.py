"""The simulation's own geometry, against answers worked out on paper."""

import math
from random import Random

import pytest
from cable import Cable
from errors import SHIFT
from floor import Floor, drum, pallet
from reach import least_cable, narrow_gaps
from solids import in_sight, is_clear, rectangle, segments
from survey import GridSurvey, Survey

BLOCK = rectangle(5.5 + 5j, 3, 4)  # from (4, 3) to (7, 7)
ANCHOR = 4j
LAP = [3 + 8j, 8 + 8.5j, 9 + 2j, 2 + 1j]


def test_a_disc_is_clear_by_its_distance_from_sides_and_corners():
    assert is_clear([BLOCK], 0.99, 3, 3 + 9j) and not is_clear([BLOCK], 1.01, 3, 3 + 9j)
    assert is_clear([BLOCK], 4.99, 10 + 11j) and not is_clear([BLOCK], 5.01, 10 + 11j)
    assert not is_clear([BLOCK], 0.1, 5j, 10 + 5j) and not is_clear([BLOCK], 0.1, 5 + 5j)


def test_the_cable_winds_and_unwinds():
    cable = Cable([BLOCK], ANCHOR, [*LAP, 3 + 9j, 10 + 11j])
    assert cable.line == [ANCHOR, 4 + 7j, 7 + 7j, 7 + 3j, 4 + 3j, 4 + 7j, 10 + 11j]
    assert cable.length == pytest.approx(5 + 14 + math.sqrt(52))
    assert cable.turning == pytest.approx(math.tau + math.atan(3 / 4) - math.atan(4 / 6))
    for point in [3 + 9j, *reversed(LAP)]:
        cable.pull_to(point)
    assert cable.line == [ANCHOR, 3 + 8j]


def test_the_cable_tightens_onto_what_a_solid_hid():
    post = rectangle(2 + 4.5j, 0.2, 0.2)
    cable = Cable([BLOCK, post], ANCHOR, [3 + 8j, 8 + 8.5j, 9 + 2j])
    assert cable.among([BLOCK, post]).line == cable.line == [ANCHOR, 4 + 7j, 7 + 7j, 9 + 2j]
    assert cable.among([post]).line == [ANCHOR, 1.9 + 4.6j, 2.1 + 4.6j, 9 + 2j]


@pytest.mark.parametrize("seed", range(10))
def test_a_random_walk_leaves_a_free_cable_and_walking_back_undoes_it(seed):
    floor = Floor(Random(seed))
    trail = [floor.anchor]
    while len(trail) < 40:
        if in_sight(floor.solids, trail[-1], place := floor.free_place(0.01)):
            trail.append(place)
    cable = Cable(floor.solids, floor.anchor, trail)
    assert all(in_sight(floor.solids, *part) for part in segments(cable.line))
    assert cable.among(floor.solids).line == cable.line
    for point in reversed(trail):
        cable.pull_to(point)
    assert cable.length == 0


@pytest.mark.parametrize("width, limit, need", [
    (0.4, 20, 17 ** 0.5 + 3 + 10 ** 0.5), (0.6, 20, 5 + 3 + 18 ** 0.5), (0.6, 12, math.inf)])
def test_a_narrow_gap_bars_the_shorter_way(width, limit, need):
    solids = [BLOCK, rectangle(5 - 7.5j, 1, 20)]  # leaves 0.5 under the block
    gaps = narrow_gaps(solids, width)
    assert least_cable(solids, gaps, [(ANCHOR, 0)], 10 + 4j, limit) == pytest.approx(need)


@pytest.mark.parametrize("seed", range(10))
def test_what_the_robot_is_told_is_within_the_stated_errors(seed):
    random = Random(seed)
    floor = Floor(random)
    first = Survey(floor)
    second = Survey(floor, first)
    for place in (0, floor.size, floor.size.real, floor.size.imag * 1j):
        assert 0 < math.dist(first.to_map(place), second.to_map(place)) <= SHIFT
    for thing in [*second.things, pallet(random, 0), drum(random, 0)]:
        assert all(thing.drawn.blocks(corner, corner) for corner in thing.true.corners)


def test_a_grid_covers_the_true_solids_and_stays_within_the_drawn_ones():
    floor = Floor(Random(1))
    survey = GridSurvey(floor)
    rows = survey.chart()["rows"][::-1]
    drawn = [thing.drawn for thing in survey.things]
    for place in (floor.anywhere() for _ in range(5000)):
        cell = (place - survey.corner) / survey.cell
        if rows[int(cell.imag)][int(cell.real)] == "#":
            assert not in_sight(drawn, place, place)
        else:
            assert in_sight(floor.solids, place, place)
