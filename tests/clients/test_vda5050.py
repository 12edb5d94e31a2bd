"""The VDA 5050 master, over mosquitto, against vda-5050-lib's virtual AGV.

The tests judge the track that the AGV itself prints, with the simulated shift's model of a cable.
"""

import json
from pathlib import Path

import pytest
from brokers import BrokeredSite, pairs
from cable import Cable
from harness import eventually
from programs import EXAMPLES
from solids import is_clear, length, rectangle, segments

RACK, PILLAR = rectangle(6 + 5j, 2, 3, 0.02), rectangle(10 + 2j, 1, 1, 0.3)
ANCHOR, RADIUS, LENGTH = 1 + 5j, 0.3, 12.5
GOALS = [6 + 8j, 9 + 5.5j, 7.6 + 3.4j]
SPEED = 10
HALFWAY = 10.8  # metres: past the second goal, with the cable the long way round the rack


class Site(BrokeredSite):
    def run(self, halt="Infinity", at=ANCHOR, program=EXAMPLES / "vda5050_master.py", **changes):
        self.agv = self.start("node", Path(__file__).with_name("virtual_agv.js"), self.port,
                              at.real, at.imag, SPEED, halt)
        self.agv.wait_for('"at"')
        floor = {"boundary": [[0, 0], [14, 0], [14, 10], [0, 10]],
                 "obstacles": [pairs(RACK.corners), pairs(PILLAR.corners)]}
        tour = {"anchor": pairs([ANCHOR])[0], "tether_length": LENGTH, "robot_radius": RADIUS,
                "goals": pairs(GOALS), **changes}
        return self.start_master(floor, tour, program=program)

    def printed(self, kind):
        events = map(json.loads, self.agv.lines())
        return [event[kind] for event in events if kind in event]

    def errors(self):
        """On a busy machine the master may repeat a cancellation that was only slow. And it first
        tries the standard's name for the list of actions, which this AGV does not know."""
        reported = [error for errors in self.printed("errors") for error in errors]
        return [error for error in reported if error["errorType"] != "noOrderToCancel"
                and "invalid instant actions" not in error["errorDescription"]]

    def track(self):
        return [complex(*point) for point in self.printed("at")]

    def orders(self):
        return [[complex(*point) for point in order] for order in self.printed("order")]


@pytest.fixture
def site(start, daemon, tmp_path):
    return Site(start, daemon, tmp_path)


def drive(cable, track):
    for point in track:
        assert is_clear(cable.solids, RADIUS - 1e-6, cable.end, point)
        cable.pull_to(point)
        assert cable.length <= LENGTH + 1e-6
    return cable


def visits(track, goal):
    return any(abs(point - goal) < 1e-6 for point in track)


def check_ends_at_home(master, cable):
    assert (master.wait_for_exit(), master.lines()[-1]) == (0, "home")
    assert cable.length < 1e-6


def test_the_agv_drives_the_tour(site):
    master = site.run(goals=pairs([*GOALS, 13.5 + 9.5j]))
    master.wait_for_exit()
    track, [order] = site.track(), site.orders()
    check_ends_at_home(master, drive(Cable([RACK, PILLAR], ANCHOR), track))
    assert all(visits(track, goal) for goal in GOALS)
    assert length(track) == pytest.approx(length(order))
    assert "cannot reach [13.5, 9.5]: tether_too_short" in master.lines()
    assert site.errors() == []


def halt_halfway(site, **options):
    master = site.run(halt=HALFWAY, **options)
    site.agv.wait_for("halted")
    return master, site.track()


def test_the_master_replans_around_an_obstacle(site):
    master, before = halt_halfway(site)
    # It stands on the way out and on the way back, but not on the cable.
    pallet = rectangle(3 + 6.35j, 0.8, 0.8, 0.36)
    for line in (before, site.orders()[0][-8:]):
        assert any(pallet.blocks(*move) for move in segments(line))
    site.announce(pallet)
    master.wait_for_exit()

    track, [_, second] = site.track(), site.orders()
    cable = drive(Cable([RACK, PILLAR], ANCHOR), before)
    assert cable.line[1].imag > 6 and abs(second[0] - cable.end) < 1e-6
    after = track[len(before):]
    check_ends_at_home(master, drive(cable.among([RACK, PILLAR, pallet]), after))
    assert [visits(before, goal) for goal in GOALS] == [True, True, False]
    assert [visits(after, goal) for goal in GOALS] == [False, False, True]
    assert site.errors() == []


def test_the_agv_waits_while_its_cable_is_trapped(site):
    master, before = halt_halfway(site)
    site.announce(rectangle(6 + 7.1j, 1, 0.6))
    master.wait_for("waiting for the obstacles to change: cable_trapped")
    assert (site.track(), len(site.orders())) == (before, 1)
    site.announce()
    master.wait_for_exit()
    check_ends_at_home(master, drive(Cable([RACK, PILLAR], ANCHOR), site.track()))
    assert visits(site.track(), GOALS[2])


def test_a_lost_order_and_a_lost_cancellation_are_sent_again(site):
    master, _ = halt_halfway(site, program=Path(__file__).with_name("lossy_master.py"))
    site.announce()
    master.wait_for_exit()
    check_ends_at_home(master, drive(Cable([RACK, PILLAR], ANCHOR), site.track()))
    assert sum(line.startswith("lost") for line in master.lines()) == 2
    assert len(site.orders()) == 2


def test_obstacles_announced_before_the_start_count(site):
    pallet = rectangle(3 + 6j, 0.8, 0.8, 0.2)
    site.announce(pallet)
    master = site.run()
    master.wait_for_exit()
    check_ends_at_home(master, drive(Cable([RACK, PILLAR, pallet], ANCHOR), site.track()))


@pytest.mark.parametrize("text, words", [("[[", "is not JSON"), ("[3]", "obstacles")])
def test_the_order_is_cancelled_if_the_obstacles_cannot_be_read(site, text, words):
    master, before = halt_halfway(site)
    site.announce(text=text)
    assert master.wait_for_exit() == 1
    assert master.lines()[-1].startswith("vda5050_master: ") and words in master.lines()[-1]
    eventually(lambda: site.printed("orderOver"))
    assert site.track() == before


def test_a_rejected_order_ends_the_tour(site, monkeypatch):
    monkeypatch.setenv("EMERGENCY_STOP", "1")
    master = site.run()
    assert master.wait_for_exit() == 1
    assert "rejects the order" in master.lines()[-1] and "emergency stop" in master.lines()[-1]


def test_an_agv_away_from_home_gets_no_order(site):
    master = site.run(at=9 + 5j)
    assert master.wait_for_exit() == 1
    assert "bring it home" in master.lines()[-1]
    assert site.orders() == []
