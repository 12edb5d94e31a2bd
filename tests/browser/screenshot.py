"""Writes the manual's pictures, dashboard.png and coverage.png: screenshot.py FOLDER"""

import io
import json
import re
import sys
import tempfile
from pathlib import Path

from harness import ROOT, Daemon, eventually
from page import Page, open_browser
from PIL import Image, ImageChops

# The pictures show what the README's command plans.
REQUEST = json.loads(re.search(r"/coverage -d '(.*?)'", (ROOT / "README.md").read_text(), re.S)[1])
FIELDS = {
    "#cable": REQUEST["tether_length"], "#radius": REQUEST["robot_radius"],
    "#width": REQUEST["width"], "#anchor-x": REQUEST["anchor"][0],
    "#anchor-y": REQUEST["anchor"][1],
}
HIDE_CONTROLS = "document.querySelectorAll('#tools, #zoom').forEach((e) => (e.hidden = true))"
MARGIN = 16


def opened(png):
    return Image.open(io.BytesIO(png)).convert("RGB")


def cropped_to_floor(picture):
    red, green, blue = picture.split()
    bluish = ImageChops.subtract(blue, red).point(lambda excess: 255 * (excess > 30))
    left, top, right, bottom = bluish.getbbox()
    return picture.crop((max(left - MARGIN, 0), max(top - MARGIN, 0),
                         min(right + MARGIN, picture.width), min(bottom + MARGIN, picture.height)))


def save(picture, name, colours):
    """With a palette, which takes a third of the bytes."""
    few = picture.quantize(colours, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
    few.save(Path(sys.argv[1]) / name, optimize=True)


with tempfile.TemporaryDirectory() as folder, Daemon(Path(folder)) as daemon:
    with open_browser("--force-device-scale-factor=1.5") as browser:
        page = Page(browser, daemon)
        page.settle()
        page["#map-name"].send_keys(REQUEST["map_id"])
        page.open_files(ROOT / "examples/office.yaml", ROOT / "examples/office.png")
        page.wait_for("#notice", "where the cable is fixed")
        page["#job-cover"].click()
        for selector, value in FIELDS.items():
            page.type(page[selector], value)
        page.settle()
        browser.execute_script("document.activeElement.blur()")
        eventually(lambda: page.call("countPixels", "sweep", "swept"))
        save(opened(browser.get_screenshot_as_png()), "dashboard.png", 256)
        browser.execute_script(HIDE_CONTROLS)
        save(cropped_to_floor(opened(page["#stage"].screenshot_as_png)), "coverage.png", 64)
