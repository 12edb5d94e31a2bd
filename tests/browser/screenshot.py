"""Writes the manual's picture of the dashboard: screenshot.py FILE"""

import sys
import tempfile
from pathlib import Path

from harness import Daemon, eventually
from page import Page, open_browser

OBSTACLES = [("ring", (-250, 40), (-215, 75)), ("circle", (110, 30), (110, 52))]

with tempfile.TemporaryDirectory() as folder, Daemon(Path(folder)) as daemon:
    with open_browser("--force-device-scale-factor=1.5") as browser:
        page = Page(browser, daemon)
        page.settle()
        for kind, start, end in OBSTACLES:
            page[f"#tool-{kind}"].click()
            page.drag(start, end)
        page.labelled("Select goal 5").click()
        page.wait_for("#states-note", "goal 5")
        page.settle()
        eventually(lambda: page.call("countPixels", "backdrop", "reach"))
        browser.save_screenshot(sys.argv[1])
