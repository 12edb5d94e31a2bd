"""The dashboard in headless Chromium, as its user sees it."""

import json
import os
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from harness import ROOT, clean_environment, eventually
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

EXAMPLE = json.loads((ROOT / "src/web/example.json").read_text())
YAML, IMAGE, ROOM = (ROOT / "examples" / n for n in ("workshop.yaml", "workshop.pgm", "maps.json"))
EMPTY_ROOM = b'{"boundary": [[0, 0], [20, 0], [20, 14], [0, 14]]}'

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --disable-dev-shm-usage --no-proxy-server
--window-size=1440,1130 --lang=en-US""".split()


def open_browser(*flags):
    options = webdriver.ChromeOptions()
    options.binary_location = os.environ.get("CHROMIUM") or shutil.which("chromium")
    for flag in [*FLAGS, *flags] + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


def length_of(page, route, **changes):
    """Of the example's plan with these changes, as exactly as the page shows it."""
    request = {key: value for key, value in {**EXAMPLE, **changes}.items() if value is not None}
    return pytest.approx(page.daemon.post(route, request).ok()["length"], abs=0.006)


class Page:
    def __init__(self, browser, daemon):
        self.browser, self.daemon = browser, daemon
        browser.get(f"http://127.0.0.1:{daemon.port}/")

    def __getitem__(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def labelled(self, label):
        return self[f'[aria-label="{label}"]']

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.innerText)"
        return self.browser.execute_script(script, selector)

    def wait_for(self, selector, words):
        eventually(lambda: words in self[selector].text)

    def settle(self):
        """Waits for the plan of what has been entered, and returns its length."""
        eventually(lambda: self["#busy"].get_property("hidden") and self["#length"].text)
        return float(self["#length"].text)

    def type(self, field, text):
        field.send_keys(Keys.CONTROL, "a", Keys.NULL, str(text), Keys.TAB)

    def open_files(self, *paths):
        self["#map-files"].send_keys("\n".join(map(str, paths)))

    def pointer(self, x, y):
        """At this many pixels from the middle of the map."""
        actions = ActionChains(self.browser, duration=0)
        return actions.move_to_element_with_offset(self["#overlay"], x, y)

    def drag(self, start, end):
        self.pointer(*start).click_and_hold().perform()
        self.pointer(*end).release().perform()

    def place_trip(self, anchor_x, goal_x):
        """Left to right along the middle of a map that is being opened. Returns the length."""
        self.wait_for("#notice", "where the cable is fixed")
        self.pointer(anchor_x, 0).click().perform()
        self.pointer(goal_x, 0).click().perform()
        return self.settle()

    def copied_curl(self):
        self["#copy-curl"].click()
        return self["#curl"].get_property("value")

    def request(self):
        return json.loads(shlex.split(self.copied_curl())[-1])

    def run_copied_curl(self, **environment):
        env = clean_environment(no_proxy="*", **environment)
        return json.loads(subprocess.check_output(["sh", "-c", self.copied_curl()], env=env))

    def download(self, selector, path):
        """Clicks, and returns the bytes that arrive at `path`."""
        self.browser.execute_cdp_cmd(
            "Page.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(path.parent)})
        self[selector].click()
        return eventually(lambda: path.exists() and path.read_bytes())

    def call(self, name, *arguments):
        """Runs a function of probes.js in the page."""
        probes = Path(__file__).with_name("probes.js").read_text()
        return self.browser.execute_script(f"{probes}\nreturn {name}(...arguments)", *arguments)
