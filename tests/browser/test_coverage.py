"""A coverage depends on the clock, so these compare the page with the plan that it was given."""

import csv
import json

import pytest
from harness import eventually
from selenium.webdriver import ActionChains, Keys


@pytest.fixture
def covering(page):
    page.type(page["#time-limit"], 400)
    page["#job-cover"].click()
    page.type(page["#width"], 2)
    page.settle()
    return page


def number(page, selector):
    return float(page[selector].text.split()[0])


def test_all_in_reach_is_swept_and_the_rest_is_shown_as_missed(covering, tmp_path):
    page = covering
    assert page.request()["width"] == 2 and "region" not in page.request()
    plan = json.loads(page.download("#download", tmp_path / "plan.json"))
    areas = plan["coverage"]
    beyond = areas["region"] - areas["reachable"]
    assert page.settle() == pytest.approx(plan["length"], abs=0.006)
    assert number(page, "#covered") == pytest.approx(areas["covered"], abs=0.006)
    assert number(page, "#beyond") == pytest.approx(beyond, abs=0.006)
    assert {"Tool on", "Swept", "Out of reach"} <= set(page.texts("#legend li"))
    swept, missed = (page.call("countPixels", "sweep", name) for name in ("swept", "beyond"))
    # Lines and edges hide some of each.
    assert missed / swept == pytest.approx(beyond / areas["covered"], rel=0.3)

    text = page.download("#download-poses", tmp_path / "poses.csv").decode()
    working = [row["working"] == "1" for row in csv.DictReader(text.splitlines())]
    assert working == [pose["working"] for pose in plan["poses"]]

    page.pointer(0, 0).click().perform()
    page["#job-visit"].click()
    page.wait_for("#figures", "5 of 6")
    assert not page["#sweep"].is_displayed()


def test_a_drawn_region_is_swept_after_a_transit(covering):
    page = covering
    page.type(page["#anchor-y"], 2)  # so that no straight way leads to the region
    page["#draw-region"].click()
    page.drag((40, -60), (240, 120))
    page.settle()
    assert len(page.request()["region"]) == 1 and "obstacles" not in page.request()
    assert page.call("topLeftOf", "sweep", "swept") == pytest.approx([40, -60], abs=4)
    assert page.call("countPixels", "sweep", "transit") > 20
    assert page.call("countPixels", "sweep", "path") > 200

    page["#scrub"].send_keys(Keys.HOME)
    at_home = page.call("countPixels", "overlay", "cable")
    page["#play"].click()
    eventually(lambda: page.call("countPixels", "overlay", "cable") > at_home + 200)
    page.wait_for("#readout", "tool on")

    page["#clear-region"].click()
    assert "region" not in page.request()


def test_a_dragged_anchor_is_planned_for_once(covering):
    page = covering
    x, y = page.call("topLeftOf", "overlay", "ink")  # of the anchor's marker
    before = page.request()["anchor"]
    page.call("recordRoutes")
    page.pointer(x + 10, y + 10).click_and_hold().perform()
    for _ in range(5):
        ActionChains(page.browser, duration=0).move_by_offset(8, 0).perform()
    ActionChains(page.browser).release().perform()
    page.settle()
    assert page.request()["anchor"][0] > before[0] + 1
    routes = page.browser.execute_script("return window.routes")
    assert routes.count("coverage") == 1 and "reach" in routes


def test_a_width_in_the_wrong_unit_is_explained(covering):
    covering.type(covering["#width"], 500)
    covering.wait_for("#problem", "width")
    eventually(lambda: not covering["#sweep"].is_displayed())
