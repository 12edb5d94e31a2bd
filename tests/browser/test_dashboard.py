import csv
import json
import re

import pytest
from harness import ROOT, Daemon, eventually
from page import EXAMPLE, IMAGE, ROOM, YAML, Page, length_of
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.select import Select


def goal_position(page, number):
    return [float(page.labelled(f"{a} of goal {number}").get_property("value")) for a in "xy"]


def test_it_opens_on_a_drawn_plan_and_stores_nothing(page):
    assert page.settle() == length_of(page, "/ttsp")
    assert page["#proof"].text == "Proven optimal"
    assert page["#visited"].text == "5 of 6"
    assert page["#goals li:last-child .reason"].text.startswith("Needs 3")
    for canvas, colour in [("backdrop", "floor"), ("backdrop", "reach"), ("overlay", "path"),
                           ("overlay", "cable"), ("overlay", "bad"), ("plot", "cable")]:
        eventually(lambda: page.call("countPixels", canvas, colour) > 20)
    assert page.daemon.get("/maps").ok() == {"maps": []}
    loaded = page.browser.execute_script("return performance.getEntriesByType('resource')")
    assert {entry["name"].split("/")[2] for entry in loaded} == {f"127.0.0.1:{page.daemon.port}"}


def test_each_setting_replans(page):
    page.type(page["#cable"], 40)
    page.type(page["#radius"], 0.2)
    robot = {"tether_length": 40, "robot_radius": 0.2}
    assert page.settle() == length_of(page, "/ttsp", **robot)
    Select(page["#route"]).select_by_value("tmv")
    Select(page["#finish"]).select_by_value("last_goal")
    assert page.settle() == length_of(page, "/tmv", finish="last_goal", **robot)
    Select(page["#route"]).select_by_value("tp")
    page.labelled("Select goal 2").click()
    alone = {"goal": EXAMPLE["goals"][1], "goals": None, "on_unreachable": None}
    assert page.settle() == length_of(page, "/tp", **alone, **robot)


def test_a_ros_map_is_planned_on_with_the_pointer(page):
    page.open_files(YAML, IMAGE)
    page.wait_for("#notice", "where the cable is fixed")
    page.pointer(-300, 0).click().perform()
    page.pointer(-100, 0).click().perform()
    before = page.settle()
    anchor_x = float(page["#anchor-x"].get_property("value"))
    assert before == pytest.approx(2 * (goal_position(page, 1)[0] - anchor_x), abs=0.01)

    page.pointer(-100, 0).click_and_hold().move_by_offset(100, 0).perform()
    assert page.settle() == pytest.approx(1.5 * before, rel=0.02)  # while the button is down
    ActionChains(page.browser).release().perform()
    page.pointer(-300, 0).click_and_hold().move_by_offset(100, 0).release().perform()
    assert page.settle() == pytest.approx(before, rel=0.02)
    assert len(page.texts("#goals li")) == 1


def test_pan_and_zoom_move_the_map_under_the_pointer(page):
    def point_at(x, y):
        page["#clear-goals"].click()
        page.pointer(x, y).click().perform()
        return goal_position(page, 1)

    middle, aside = point_at(0, 0), point_at(100, 0)
    page.pointer(50, 60).click_and_hold().move_by_offset(-100, 0).release().perform()
    assert point_at(0, 0) == pytest.approx(aside, abs=0.1)
    origin = ScrollOrigin.from_element(page["#overlay"])
    ActionChains(page.browser).scroll_from_origin(origin, 0, -347).perform()  # to twice the size
    eventually(lambda: point_at(-200, 0) == pytest.approx(middle, abs=0.15))


def test_dropped_halves_json_and_stored_maps_open(page):
    page.call("dropFiles", {"a.yaml": list(YAML.read_bytes())})
    page.wait_for("#notice", "goes with a.yaml")
    page.call("dropFiles", {"a.pgm": list(IMAGE.read_bytes())})
    page.wait_for("#map-choice", "a.yaml")
    page.open_files(ROOM)
    page.wait_for("#map-choice", "maps.json")
    workshop = json.loads((ROOT / "examples/ttsp-workshop.json").read_text())["map_id"]
    Select(page["#map-choice"]).select_by_value(workshop)
    eventually(lambda: page.browser.current_url.endswith(workshop))
    page.browser.refresh()
    eventually(lambda: page["#map-choice"].get_property("value") == workshop)


def test_a_link_to_a_removed_map_leaves_the_example_to_pick(page):
    page.browser.get(f"{page.browser.current_url}#{'0' * 64}")
    page.browser.refresh()
    page.wait_for("#problem", "There is no such map")
    page.wait_for("#map-choice", "Example")
    Select(page["#map-choice"]).select_by_index(0)
    assert page.settle() == length_of(page, "/ttsp")


def test_errors_are_readable_and_lose_nothing(page):
    length = page.settle()
    page.call("dropFiles", {"bad.json": list(b'{"rows":\n[}')})
    page.wait_for("#problem", "line 2, column 2")
    assert page.settle() == length
    page.type(page["#anchor-x"], -50)
    page.wait_for("#problem", "The anchor is blocked")
    page.type(page["#anchor-x"], EXAMPLE["anchor"][0])
    assert page.settle() == length
    assert not page["#problem"].is_displayed()


def test_scrubbing_and_playing_move_the_robot(page):
    length = page["#length"].text
    drawn = eventually(lambda: page.call("countPixels", "overlay", "cable"))
    page["#scrub"].send_keys(Keys.END)
    eventually(lambda: page.call("countPixels", "overlay", "cable") < drawn / 10)
    assert page["#readout"].text == f"Travelled {length} m · cable out 0.00 m · wrap 0°"
    page["#scrub"].send_keys(Keys.HOME)
    assert page["#readout"].text.startswith("Travelled 0.00")
    page["#play"].send_keys(Keys.SPACE)
    eventually(lambda: int(page["#scrub"].get_property("value")) > 5)


def test_a_selected_goal_shows_its_cable_states(page):
    request = {**EXAMPLE, "goals": EXAMPLE["goals"][4:5], "limit": 12}
    del request["on_unreachable"]
    [goal] = page.daemon.post("/configurations", request).ok()["goals"]
    page.labelled("Select goal 5").send_keys(Keys.ENTER)
    page.wait_for("#states-note", f"{goal['count']} ways at goal 5")
    shown = [text.split()[0] for text in page.texts("#states li")]
    assert shown == [f"{state['paid_out']:.2f}" for state in goal["configurations"]]


def test_continuing_copying_and_downloading(page, tmp_path):
    Select(page["#finish"]).select_by_value("last_goal")
    page.settle()
    plan = json.loads(page.download("#download", tmp_path / "plan.json"))
    assert plan["legs"] == page.run_copied_curl()["legs"]
    page["#continue"].click()
    page.settle()
    assert page.run_copied_curl()["start"] == plan["end"] != plan["start"]


def test_a_goals_name_stays_text(page):
    name = "<b>x</b> it's $(false)"
    page.type(page.labelled("Name of goal 1"), name)
    page.settle()
    assert name in [leg.get("id") for leg in page.run_copied_curl()["legs"]]
    page.call("dropFiles", {"<b>y</b>.json": list(b'{"rows": ["."], "<b>z</b>": 1}')})
    page.wait_for("#problem", "<b>z</b>")
    assert page.texts("b") == []


def test_the_map_works_by_keyboard(page):
    page["#overlay"].send_keys(Keys.ENTER)
    x, y = goal_position(page, 7)
    page["#overlay"].send_keys(Keys.ENTER, Keys.SHIFT, Keys.ARROW_UP)
    moved = goal_position(page, 7)
    assert moved[0] == x and moved[1] > y
    page["#overlay"].send_keys(Keys.DELETE)
    assert page.settle() == length_of(page, "/ttsp")


def test_a_gap_is_shown_when_the_plan_is_not_proven(page):
    script = "return import('/words.js').then((words) => words.describeProof(arguments[0]))"
    plan = {"optimal": False, "length": 200, "lower_bound": 194.9}
    assert page.browser.execute_script(script, plan) == "Gap at most 2.6%"


def test_a_token_can_be_entered(browser, tmp_path):
    with Daemon(tmp_path, env={"TETHERD_TOKEN": "sesame"}) as daemon:
        page = Page(browser, daemon)
        page.wait_for("#problem", "token")
        page["#token"].send_keys("sesame", Keys.ENTER)
        length = page.settle()
        copied = page.run_copied_curl(TETHERD_TOKEN="sesame")
        assert copied["length"] == pytest.approx(length, abs=0.006)
        assert "sesame" not in page["#curl"].get_property("value")


def test_an_upload_can_be_named_and_the_name_moves_with_the_next(page):
    page["#map-name"].send_keys("floor-2")
    page.open_files(ROOM)
    page.wait_for("#map-choice", "floor-2")
    assert page.browser.current_url.endswith("#floor-2")
    assert page["#map-name"].get_property("value") == ""
    first = page.daemon.get("/maps/floor-2").ok()["id"]
    page["#map-name"].send_keys("floor-2")
    page.open_files(YAML, IMAGE)
    page.wait_for("#map-choice", f"maps.json · {first[:8]}")
    assert page["#map-choice"].get_property("value") == "floor-2"
    assert page.daemon.get("/maps/floor-2").ok()["id"] != first
    page["#map-name"].send_keys("floor 2&x")
    page.open_files(ROOM)
    page.wait_for("#problem", "name")


def test_maps_are_listed_and_opened_by_name(page):
    for name in ("floor-10", "floor-2"):
        map_id = page.daemon.post(f"/maps?name={name}", ROOM.read_bytes()).json["id"]
    page.browser.refresh()
    page.wait_for("#map-choice", "floor-2")
    assert page.texts("#map-choice option")[1:] == ["floor-2", "floor-10"]
    Select(page["#map-choice"]).select_by_value("floor-2")
    page.wait_for("#notice", "where the cable is fixed")
    page.daemon.post("/maps?name=floor-2", {"rows": ["."]}).ok(201)
    page.pointer(0, 0).click().perform()
    page.pointer(0, 50).click().perform()
    page.settle()
    assert page.request()["map_id"] == map_id  # the one that is drawn


@pytest.mark.parametrize("files, radius, unit", [
    ((YAML, IMAGE), "0.2", "m"), ((ROOM,), "0", "units")])
def test_only_a_scanned_map_opens_with_a_radius_and_in_metres(page, files, radius, unit):
    page.open_files(*files)
    page.wait_for("#notice", "where the cable is fixed")
    assert page["#radius"].get_property("value") == radius
    assert page["#radius + .unit"].text == unit


def test_a_preferred_clearance_lengthens_the_plan(page):
    shortest = page.settle()
    page.type(page["#clearance"], 1)
    assert shortest < page.settle() == length_of(page, "/ttsp", preferred_clearance=1)
    assert page["#proof"].text == "With clearance"
    extra = re.search(r"at most (\S+) m longer", page["#proof-reason"].text)[1]
    assert float(extra) == pytest.approx(page.settle() - shortest, abs=0.03)


def test_the_legend_names_what_is_on_the_map(page):
    page.wait_for("#legend", "Within reach")
    assert page.texts("#legend li") == ["Path", "Cable", "Within reach"]
    assert page["#peak"].text in page["#readout"].text  # the cable shows without playing
    page.labelled("Select goal 5").click()
    page.wait_for("#legend", "Ways the cable can lie")
    page["#clear-goals"].click()
    eventually(lambda: page.texts("#legend li") == ["Within reach"])


def test_a_phone_shows_the_cables_length_and_the_map_without_scrolling(page):
    screen = {"width": 390, "height": 760, "deviceScaleFactor": 1, "mobile": True}
    page.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
    try:
        for selector in ("#cable", "#overlay", "#tool-circle"):
            box = page[selector].rect
            assert box["y"] + box["height"] <= 760 and box["x"] + box["width"] <= 390
        assert page["html"].get_property("scrollWidth") == 390
    finally:
        page.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_the_poses_download_as_csv_in_which_names_stay_text(page, tmp_path):
    names = {"=1+1": "'=1+1", " @a": "' @a", "a;-2": "a;'-2", 'say "é", then': 'say "é", then',
             "a-b": "a-b"}
    for number, name in enumerate(names, 1):
        page.type(page.labelled(f"Name of goal {number}"), name)
    page.type(page["#spacing"], 2)
    page.settle()
    text = page.download("#download-poses", tmp_path / "poses.csv").decode("utf-8-sig")
    rows, poses = list(csv.DictReader(text.splitlines())), page.run_copied_curl()["poses"]
    assert page.request()["spacing"] == 2 and len(rows) == len(poses) > 50
    for row, pose in zip(rows, poses):
        assert row.pop("id") == names.get(pose.pop("id", None), "")
        assert {key: float(cell) for key, cell in row.items() if cell} == pose
    page.type(page["#spacing"], 0)
    page.settle()
    assert not page["#download-poses"].is_enabled()
