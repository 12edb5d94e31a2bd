"""The VDA 5050 master when things go wrong, and with AGVs of other dialects."""

import math
import signal
import subprocess
import time

import pytest
from brokers import BrokeredSite, pairs
from cable import Cable
from harness import eventually
from programs import free_port
from scripted_agv import ScriptedAgv, place
from solids import length, rectangle

ANCHOR, RACK = 1 + 1j, rectangle(12 + 8j, 1, 1, 0.02)
FLOOR = {"boundary": [[0, 0], [14, 0], [14, 10], [0, 10]], "obstacles": [pairs(RACK.corners)]}
GOALS = [9 + 1j, 9 + 7j]
TOUR = {"anchor": [1, 1], "tether_length": 25, "robot_radius": 0.3, "goals": pairs(GOALS)}
# The cable sweeps over this place on the way from either goal to the other.
PALLET = rectangle(6.5 + 2.8j, 0.8, 0.8, 0.1)


class Site(BrokeredSite):
    agv = None

    def run(self, *flags, tour=TOUR, env={}, **agv):
        self.agv = self.agv or ScriptedAgv(self.port, ANCHOR, **agv)
        self.master = self.start_master(FLOOR, tour, *flags, **env)
        return self.agv

    def wait_for_order(self, count=1):
        def has_come():
            assert self.master.process.poll() is None and not self.agv.faults, self.agv.faults
            return len(self.agv.orders) >= count

        eventually(has_come)

    def drive_to_a_goal(self):
        self.wait_for_order()
        self.agv.drive(lambda at: at in GOALS)
        self.master.wait_for("visited")

    def drive_on_and_announce(self):
        first = self.agv.track[-1]
        self.agv.drive(lambda at: at in GOALS and at != first)
        time.sleep(0.5)  # the master cannot order events that are closer than a message's delay
        self.announce(PALLET)

    def finish(self):
        def has_ended():
            assert not self.agv.faults
            self.agv.drive()
            return self.master.process.poll() is not None

        eventually(has_ended)
        assert (self.master.wait_for_exit(), self.master.lines()[-1]) == (0, "home")
        assert all(goal in self.agv.track for goal in GOALS) and self.agv.track[-1] == ANCHOR

    def last_words(self, orders):
        """The master must give up, having sent no more than so many orders."""
        def has_ended():
            assert len(self.agv.orders) <= orders
            return self.master.process.poll() is not None

        eventually(has_ended)
        assert self.master.wait_for_exit() == 1
        assert self.master.lines()[-1].startswith("vda5050_master: ")
        return self.master.lines()[-1]


@pytest.fixture
def open_site(start, daemon, tmp_path):
    sites = []

    def open_one(*settings):
        sites.append(Site(start, daemon, tmp_path, *settings))
        return sites[-1]

    yield open_one
    for site in sites:
        if site.agv:
            site.master.stop()
            site.agv.stop()


@pytest.fixture
def site(open_site):
    return open_site()


# ---- Gaps ----


@pytest.mark.parametrize("skew", [0, 3600, -3600])
def test_states_that_come_late_count_from_their_timestamps(site, skew):
    agv = site.run(skew=skew)
    site.drive_to_a_goal()
    agv.stall()
    site.drive_on_and_announce()
    before = list(agv.track)
    time.sleep(0.2)
    agv.resume()
    site.wait_for_order(2)
    way_home = [place(node) for node in agv.orders[1]["nodes"]]
    assert length(way_home) == pytest.approx(abs(before[-1] - ANCHOR))
    site.finish()
    assert Cable([RACK, PALLET], ANCHOR, agv.track[len(before) - 1:]).length < 1e-6


def test_an_obstacle_that_may_have_caught_the_cable_in_a_gap_stops_the_tour(site):
    agv = site.run()
    site.drive_to_a_goal()
    agv.connection("CONNECTIONBROKEN")
    site.drive_on_and_announce()
    agv.connection("ONLINE")
    assert "may lie on either side" in site.last_words(orders=1)
    assert "the AGV's connection is CONNECTIONBROKEN" in site.master.lines()
    assert agv.ahead == []


def test_an_obstacle_out_of_the_cables_way_in_a_gap_does_no_harm(site):
    agv = site.run()
    site.drive_to_a_goal()
    agv.connection("CONNECTIONBROKEN")
    site.announce(rectangle(3 + 8j, 1, 1))
    agv.drive(lambda at: all(goal in agv.track for goal in GOALS))
    agv.connection("ONLINE")
    site.wait_for_order(2)
    site.finish()


def test_an_agv_that_is_offline_is_waited_for(site):
    site.agv = ScriptedAgv(site.port, ANCHOR)
    site.agv.connection("OFFLINE")
    site.run()
    site.master.wait_for("connection is OFFLINE")
    site.agv.connection("ONLINE")
    site.finish()


# ---- Other people ----


@pytest.mark.parametrize("state, position, words", [
    ({"operatingMode": "MANUAL"}, {}, "operatingMode is MANUAL"),
    ({"operatingMode": "SERVICE"}, {}, "operatingMode is SERVICE"),
    ({}, {"positionInitialized": False}, "no longer has a position"),
    ({}, {"mapId": "upstairs"}, "no longer has a position"),
    ({}, {"x": 13, "y": 9}, "off its way"),
], ids=["manual", "service", "not localised", "another map", "astray"])
def test_an_unknown_trail_stops_the_tour(site, state, position, words):
    agv = site.run()
    site.drive_to_a_goal()
    with agv.lock:
        agv.state.update(state)
        agv.position.update(position)
        agv.report()
    site.announce()
    last = site.last_words(orders=1)
    assert "the cable is unknown" in last and words in last
    assert agv.ahead == []


def test_driving_by_hand_while_the_master_waits_stops_the_tour(site):
    agv = site.run()
    site.drive_to_a_goal()
    site.announce(rectangle((ANCHOR + agv.track[-1]) / 2, 0.8, 0.8))  # on the cable
    site.master.wait_for("waiting for the obstacles to change")
    with agv.lock:
        agv.state["operatingMode"] = "MANUAL"
        agv.report()
        agv.track += [13 + 6j, 13 + 9j, 10 + 9j]  # round the rack
        agv.state["operatingMode"] = "AUTOMATIC"
        agv.report()
    site.announce()
    assert "the cable is unknown" in site.last_words(orders=1)


def test_an_agv_in_manual_mode_gets_its_order_once_it_is_automatic(site):
    agv = site.run(operatingMode="MANUAL")
    eventually(lambda: agv.orders or "it is MANUAL" in str(site.master.lines()))
    assert agv.orders == []
    agv.state["operatingMode"] = "SEMIAUTOMATIC"
    site.finish()


@pytest.mark.parametrize("at, words", [(1, "somebody else's order theirs"), (5, "bring it home")])
def test_a_refusal_to_start_cancels_nothing(site, at, words):
    site.agv = agv = ScriptedAgv(site.port, at + 1j, orderId="theirs")
    if at == 1:
        agv.ahead = [{"nodeId": "dock"}]
    site.run()
    assert words in site.last_words(orders=0)
    site.broker.wait_for("disconnected")
    time.sleep(0.2)  # for what the broker may still have on its way
    assert "cancelOrder" not in agv.actions


def test_an_order_that_has_replaced_ours_is_left_alone(site):
    agv = site.run()
    site.drive_to_a_goal()
    with agv.lock:
        agv.state["orderId"], agv.ahead = "theirs", [{"nodeId": "dock"}]
    assert "somebody else's order theirs" in site.last_words(orders=1)
    assert agv.ahead and "cancelOrder" not in agv.actions


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
def test_a_signal_cancels_the_order(site, number):
    agv = site.run()
    site.drive_to_a_goal()
    site.master.process.send_signal(number)
    site.master.wait_for_exit()
    assert site.master.lines()[-1] == f"vda5050_master: stopped by {number.name}"
    eventually(lambda: agv.ahead == [])


# ---- Rejections and dialects ----


def test_a_rejection_without_references_ends_the_tour(site):
    site.agv = ScriptedAgv(site.port, ANCHOR)
    site.agv.answer_to_orders = [{"errorType": "orderError", "errorLevel": "WARNING"}]
    site.run()
    assert "rejects the order: orderError" in site.last_words(orders=5)


def test_an_order_that_is_ignored_is_not_sent_for_ever(site):
    site.agv = ScriptedAgv(site.port, ANCHOR)
    site.agv.answer_to_orders = [{"errorType": "E17", "errorLevel": "WARNING"}]
    site.run()
    assert "in 5 attempts; it reports: E17" in site.last_words(orders=5)


def test_an_old_error_is_no_rejection(site):
    site.run(errors=[{"errorType": "orderError", "errorLevel": "WARNING"}])
    site.finish()


@pytest.mark.parametrize("dialect", [{"version": "2.1.0"}, {"is_strict": True}], ids=str)
def test_the_agvs_dialect_is_spoken(site, dialect):
    site.run(**dialect)
    site.drive_to_a_goal()
    site.announce()
    site.wait_for_order(2)
    site.finish()


def test_an_agv_that_lists_no_actions_is_stopped_all_the_same(site):
    agv = site.run(lists_actions=False)
    eventually(lambda: agv.orders)
    site.announce()
    eventually(lambda: len(agv.orders) == 2)


def test_another_topic_prefix(site):
    site.run("--topic-prefix", "uagv/v1", prefix="uagv/v1")
    site.finish()


def test_only_a_goals_heading_binds(site):
    goals = [{"x": 9, "y": 1, "yaw": math.pi}, [9, 7]]
    agv = site.run(tour={**TOUR, "goals": goals})
    site.wait_for_order()
    places = [node["nodePosition"] for node in agv.orders[0]["nodes"]]
    [bound] = [p for p in places if "allowedDeviationTheta" not in p]
    assert (bound["x"], bound["y"], abs(bound["theta"])) == pytest.approx((9, 1, math.pi))
    assert all(abs(p["theta"]) <= math.pi for p in places)


@pytest.mark.parametrize("most", [2, 7])
def test_an_order_keeps_to_the_factsheets_limit(site, most):
    agv = site.run(factsheet={"protocolLimits": {"maxArrayLens": {"order.nodes": most}}})
    site.finish()
    assert len({order["orderId"] for order in agv.orders}) == 1
    assert max(len(order["nodes"]) for order in agv.orders) == most


# ---- The broker ----


@pytest.fixture
def guarded(open_site, tmp_path):
    """A login everywhere, and TLS on a second port."""
    key, certificate, users = (tmp_path / name for name in ("key", "certificate", "users"))
    subprocess.run(["mosquitto_passwd", "-c", "-b", users, "fleet", "sesame"], check=True)
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=broker", "-addext",
                    "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate],
                   check=True, capture_output=True)
    port = free_port()
    site = open_site(f"password_file {users}\nlistener {port} 127.0.0.1\nkeyfile {key}\n"
                     f"certfile {certificate}\ncafile {certificate}\nrequire_certificate true")
    site.agv = ScriptedAgv(site.port, ANCHOR, login=("fleet", "sesame"))
    site.tls_port, site.key, site.certificate = port, key, certificate
    return site


def test_a_login_over_tls(guarded):
    guarded.run("--port", guarded.tls_port, "--username", "fleet", "--key-file", guarded.key,
                "--ca-file", guarded.certificate, "--cert-file", guarded.certificate,
                env={"MQTT_PASSWORD": "sesame"})
    guarded.finish()


@pytest.mark.parametrize("flags", [[], ["--username", "fleet"]], ids=["none", "wrong"])
def test_a_refused_login_is_reported(guarded, flags):
    guarded.run(*flags, env={"MQTT_PASSWORD": "barley"})
    assert "refuses the login" in guarded.last_words(orders=0)


def test_a_broker_that_is_not_trusted_is_refused(guarded):
    guarded.run("--port", guarded.tls_port, "--tls")
    assert "CERTIFICATE_VERIFY_FAILED" in guarded.last_words(orders=0)


def test_plain_mqtt_on_the_tls_port_is_reported(guarded):
    guarded.run("--port", guarded.tls_port)
    assert "--tls" in guarded.last_words(orders=0)
