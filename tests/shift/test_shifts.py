"""A few dozen shifts must pass, and clients that are broken on purpose must not."""

from dataclasses import replace

import judge
import pytest
from errors import BODY
from shift import Shift, Tally
from tetherd_client import Robot
from world import Fault

EXPECTED = [
    "obstacles ahead", "obstacles behind", "obstacles beside the cable", "obstacles taken away",
    "registrations", "plans with snapped", "plans with tether_overdrawn", "refused: cable_trapped",
    "refused: unreachable tether_too_short", "refused: unreachable in_obstacle"]


def test_shifts_end_without_a_fault(daemon):
    tally = Tally()
    for seed in range(40):
        print("seed", seed)
        Shift(daemon.port, seed, tally).run()
    assert tally["shifts that end at home"] == 40
    assert tally["plans"] > 3 * tally["jobs done"] > 3 * 80
    assert [event for event in EXPECTED if not tally[event]] == []


def test_a_noisy_scan_of_the_walls_ends_no_shift(daemon):
    tally = Tally()
    for seed in range(12):
        print("seed", seed)
        Shift(daemon.port, seed, tally, has_scanner=True).run()
    assert tally["shifts that end at home"] == 12
    assert tally["scan points"] > 100 * tally["plans"] > 10000


def test_a_way_back_beside_the_taut_cable_is_not_taken_for_strays(daemon):
    tally = Tally()
    Shift(daemon.port, 505, tally).run()
    assert tally["shifts that end at home"] == 1


class LeavesItsTrailSlack(Robot):
    def tighten(self):
        pass


class IgnoresObstacles(Robot):
    def change_site(self, site):
        super().change_site(replace(site, obstacles=[]))


class GuessesItsCable(Robot):
    def plan(self, route, **task):
        return super().plan(route, start=self.cable[-1], **task)


def misjudges(radius=0, length=0):
    return lambda planner, site, true_length, true_radius, snap: Robot(
        planner, site, true_length + length, true_radius + radius, snap)


def has_only_its_body(planner, site, length, _, snap):
    return Robot(planner, site, length, BODY, snap)


def is_caught(daemon, robot, *words):
    for seed in range(300):
        try:
            Shift(daemon.port, seed, Tally()).run(robot)
        except Fault as fault:
            if all(word in str(fault) for word in words):
                return True
    return False


@pytest.mark.parametrize("robot, words", [
    (GuessesItsCable, ["the cable lies another way"]),
    (LeavesItsTrailSlack, ["the cable lies another way"]),
    (IgnoresObstacles, ["collision"]),
    (has_only_its_body, ["collision"]),
    (misjudges(length=0.3), ["overdraw"]),
    (misjudges(length=-0.1), ["unconfirmed refusal", "tether_too_short"]),
    (misjudges(radius=0.1), ["unconfirmed refusal", "cable_trapped"]),
], ids=["guesses", "slack", "blind", "no margin", "long cable", "short cable", "too wide"])
def test_a_broken_client_is_caught(daemon, robot, words):
    assert is_caught(daemon, robot, *words)


def test_a_guessed_cable_ends_in_a_true_overdraw(daemon, monkeypatch):
    monkeypatch.setattr(judge, "check_state", lambda world, state: None)
    assert is_caught(daemon, GuessesItsCable, "overdraw")
