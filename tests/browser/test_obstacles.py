"""Obstacles drawn on the page, and what they can do to a cable that is already out."""

import pytest
from harness import eventually
from page import EMPTY_ROOM, IMAGE, YAML
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select


def kind_of(shape):
    return "ring" if isinstance(shape, list) else "line" if "line" in shape else "circle"


@pytest.mark.parametrize("kind, start, end", [
    ("ring", (-220, -20), (-180, 20)), ("line", (-200, -20), (-200, 20)),
    ("circle", (-200, 0), (-200, 20)),
])
@pytest.mark.parametrize("form", ["ROS", "polygons"])
def test_an_obstacle_is_dragged_out_moved_and_removed(page, form, kind, start, end):
    if form == "ROS":
        page.open_files(YAML, IMAGE)
    else:
        page.call("dropFiles", {"room.json": list(EMPTY_ROOM)})
    straight = page.place_trip(-300, -100)
    page[f"#tool-{kind}"].click()
    page.drag(start, end)
    around = page.settle()
    assert around > straight + 0.05
    assert [*map(kind_of, page.request()["obstacles"])] == [kind]
    assert page.run_copied_curl()["length"] == pytest.approx(around, abs=0.006)

    page.pointer(-200, 0).click_and_hold().move_by_offset(0, 120).perform()
    assert page.settle() == straight  # while the button is down
    ActionChains(page.browser).move_by_offset(0, -120).release().perform()
    assert page.settle() == around
    page.labelled("Remove shape 1").click()
    assert page.settle() == straight
    assert "obstacles" not in page.request()


@pytest.mark.parametrize("kind, clicks, listed", [
    ("ring", [(-40, -60), (40, -60), (0, 60), (-40, -60)], "polygon of 3 points"),
    ("line", [(-40, -60), (0, -60), (0, 60), (0, 60)], "line of 3 points"),
    ("circle", [(0, 0), (0, 0), (0, 60)], "circle of radius"),
])
def test_an_obstacle_is_drawn_click_by_click(room, kind, clicks, listed):
    straight = room.settle()
    room[f"#tool-{kind}"].click()
    for pixel in clicks:
        assert room.texts("#shapes li") == []
        room.pointer(*pixel).click().perform()
    assert room["#shapes li"].text.startswith(f"Obstacle: {listed}")
    assert room.settle() > straight
    assert len(room.texts("#goals li")) == 1
    room["#overlay"].send_keys(Keys.ESCAPE)
    colour = "obstacles-edge" if kind == "line" else "obstacles"
    eventually(lambda: room.call("countPixels", "overlay", colour))


def test_obstacles_work_by_keyboard_and_delete_spares_the_selected_goal(room):
    room.labelled("Select goal 1").click()
    room["#tool-circle"].click()
    room["#overlay"].send_keys(Keys.ENTER, Keys.ESCAPE, Keys.ARROW_UP, Keys.ENTER)
    assert room.texts("#shapes li") == []
    room.labelled("Select goal 1").click()
    room["#overlay"].send_keys(Keys.ARROW_UP, Keys.ENTER)
    [before] = room.request()["obstacles"]
    room["#overlay"].send_keys(Keys.SHIFT, Keys.ARROW_RIGHT)
    [after] = room.request()["obstacles"]
    assert after["center"][0] > before["center"][0] and after["radius"] == before["radius"]
    room["#overlay"].send_keys(Keys.DELETE)
    assert (len(room.texts("#shapes li")), len(room.texts("#goals li"))) == (0, 1)


def test_another_map_opens_without_the_obstacles(room):
    room["#tool-line"].click()
    room.drag((0, -50), (0, 50))
    Select(room["#map-choice"]).select_by_index(0)
    room.wait_for("#visited", "5 of 6")
    assert "obstacles" not in room.request()


def drive_out(page):
    """Leaves the robot at the goal, with a plan to go home."""
    page.type(page["#radius"], 0.5)
    Select(page["#finish"]).select_by_value("last_goal")
    page.settle()
    page["#continue"].click()
    Select(page["#finish"]).select_by_value("home")
    page.settle()
    assert page.call("countPixels", "overlay", "bad") == 0


def test_a_trapped_cable_is_marked_at_its_gap(room):
    drive_out(room)
    for edge in (-8, 8):
        room["#tool-ring"].click()
        room.drag((90, edge), (110, 10 * edge))
    room.wait_for("#problem", "cannot follow")
    x, y = eventually(lambda: room.call("topLeftOf", "overlay", "bad"))
    assert 50 < x < 120 and -30 < y < 0
    room["#cure"].click()
    room.settle()
    assert 0 < room.request()["robot_radius"] < 0.5
    room["#clear-shapes"].click()
    room.settle()
    eventually(lambda: room.call("countPixels", "overlay", "bad") == 0)


def test_a_cable_under_an_obstacle_is_marked_and_a_snap_is_offered(room):
    drive_out(room)
    room["#tool-circle"].click()
    room.drag((-100, 40), (-100, -10))
    room.wait_for("#problem", "cannot lie")
    x, y = eventually(lambda: room.call("topLeftOf", "overlay", "bad"))
    assert -160 < x < -70 and -30 < y < 0
    room["#cure"].click()
    room.settle()
    assert [warning["code"] for warning in room.run_copied_curl()["warnings"]] == ["snapped"]


def test_a_cable_that_could_pass_either_side_is_marked(room):
    drive_out(room)
    room.type(room["#snap"], 1.5)
    room["#tool-circle"].click()
    room.drag((-100, 2), (-100, 14))
    room.wait_for("#warnings", "The cable could lie another way")
    x, y = eventually(lambda: room.call("topLeftOf", "overlay", "doubt"))
    assert -160 < x < -70 and -40 < y < 10
