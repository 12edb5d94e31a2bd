"""GeoJSON sites, whose points are longitude and latitude."""

import json
import math

import pytest
from harness import ROOT, eventually
from selenium.webdriver.support.select import Select

GARDEN = ROOT / "examples/garden.geojson"


def square(west, south, side):
    """About `side` metres each way."""
    north = south + side / 111500
    east = west + side / 111600 / math.cos(math.radians(south))
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return {"type": "Polygon", "coordinates": [ring]}


def test_a_site_has_its_true_shape_far_north_and_across_the_date_line(page, tmp_path):
    page.call("dropFiles", {"a.geojson": list(json.dumps(square(179.9996, 70, 30)).encode())})
    length = page.place_trip(-100, 100)
    x, y = page.call("topLeftOf", "backdrop", "floor")
    assert x == pytest.approx(y, abs=3)
    assert length == pytest.approx(2 * 30 * 200 / (-2 * x), rel=0.02)
    assert page["#peak"].text in page["#readout"].text
    request = page.request()
    assert request["anchor"][0] > 179.999 and request["goals"][0][0] < -179.999
    assert float(page["#anchor-x"].get_property("value")) == request["anchor"][0]
    path = json.loads(page.download("#download-geojson", tmp_path / "plan.geojson"))["features"][0]
    assert all(179.999 < x < 180.001 for x, _ in path["geometry"]["coordinates"])


def test_a_garden_shows_its_zones_and_its_plan_downloads_as_the_daemons(page, tmp_path):
    page.open_files(GARDEN)
    page.place_trip(-240, 180)
    assert {"Keep-out", "Protected"} <= set(page.texts("#legend li"))
    for colour in ("keep_out-edge", "protected-edge"):
        assert page.call("countPixels", "backdrop", colour) > 100
    page["#tool-ring"].click()
    page.drag((-180, -20), (-150, 40))
    page.type(page["#spacing"], 0)
    Select(page["#finish"]).select_by_value("last_goal")
    page.settle()
    assert page["#wrap"].text != "0°"
    assert page["#readout"].text.endswith(f"{page['#peak'].text} · wrap {page['#wrap'].text}")

    saved = json.loads(page.download("#download-geojson", tmp_path / "plan.geojson"))
    given = page.daemon.post("/ttsp", page.request(), {"Accept": "application/geo+json"}).json
    for ours, theirs in zip(saved["features"], given["features"], strict=True):
        assert ours["geometry"] == theirs["geometry"]
        assert ours["properties"].items() <= theirs["properties"].items()

    end = page.run_copied_curl()["end"]
    page["#continue"].click()
    assert page.request()["start"] == end


def test_a_sites_region_is_what_is_covered(page):
    features = [{"type": "Feature", "properties": {"role": role}, "geometry": square(5, 52, side)}
                for role, side in [(None, 20), ("region", 10)]]
    site = {"type": "FeatureCollection", "features": features}
    page.call("dropFiles", {"a.geojson": list(json.dumps(site).encode())})
    page.place_trip(-100, 100)
    page["#job-cover"].click()
    page.type(page["#width"], 2)
    page.settle()
    assert page["#clear-region"].text == "The site's regions"
    assert float(page["#covered"].text.split()[0]) == pytest.approx(100, rel=0.03)
    _, top = eventually(lambda: page.call("topLeftOf", "sweep", "swept"))
    assert top == pytest.approx(0, abs=4)
