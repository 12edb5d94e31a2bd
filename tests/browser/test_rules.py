"""Zones drawn on the page, and the limits on wrap and twist."""

import math
import re

import pytest
from harness import eventually
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select


def draw(page, role):
    """Across the straight way to the goal."""
    Select(page["#role"]).select_by_value(role)
    page["#tool-ring"].click()
    page.drag((-30, -60), (30, 60))
    return page.settle()


def test_the_cable_passes_over_a_keep_out_zone(room):
    straight, cable = room.settle(), room["#peak"].text
    assert draw(room, "keep_out") > straight
    assert (room["#peak"].text, room["#wrap"].text) == (cable, "0°")
    assert room["#readout"].text.endswith(f"cable out {cable} · wrap 0°")
    assert "Keep-out" in room.texts("#legend li")
    assert room.call("countPixels", "overlay", "keep_out-edge") > 100
    room.drag((220, 0), (0, 0))
    room.wait_for("#goals .reason", "keep-out zone")


def test_the_cable_may_not_bend_around_a_protected_zone(room):
    draw(room, "protected")
    assert "bend around a protected zone" in room["#goals .reason"].text
    assert room.call("countPixels", "overlay", "protected-edge") > 100


def test_the_wrap_that_a_goal_is_said_to_need_is_enough(room):
    around = draw(room, "obstacles")
    assert room["#wrap"].text in room["#readout"].text
    assert room.call("countPixels", "plot", "wrap") > 20
    room.type(room["#wrap-limit"], 10)
    room.settle()
    assert room.request()["wrap_limit"] == pytest.approx(math.radians(10))
    room.type(room["#wrap-limit"], re.search(r"(\d+)° of wrap", room["#goals .reason"].text)[1])
    assert room.settle() == around
    room.type(room["#wrap-limit"], Keys.DELETE)
    assert "wrap_limit" not in room.request()


def test_twist_is_limited_plotted_and_carried_into_the_next_plan(page):
    page.type(page["#twist-limit"], 180)
    Select(page["#finish"]).select_by_value("last_goal")
    page.settle()
    poses = page.run_copied_curl()["poses"]
    assert page.request()["twist_limit"] == math.pi
    eventually(lambda: page.call("countPixels", "plot", "twist") > 20)
    page["#continue"].click()
    assert page.request()["twist"] == poses[-1]["twist"]
    page.type(page["#twist-limit"], 90)
    assert page["#twist-limit"].get_attribute("aria-invalid") == "true"


def test_a_cable_left_around_an_obstacle_is_warned_of(room):
    draw(room, "obstacles")
    room.type(room["#cable"], 60)
    room.type(room["#radius"], 0.5)
    Select(room["#route"]).select_by_value("tmv")
    Select(room["#finish"]).select_by_value("last_goal")
    room.drag((220, 0), (0, -120))
    for pixel in [(120, 0), (0, 120), (-180, 40)]:
        room.pointer(*pixel).click().perform()
    room.drag((-180, 40), (-215, 0))
    room.wait_for("#warnings", "The cable is still out")
