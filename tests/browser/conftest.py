import pytest

pytest.register_assert_rewrite("harness")

from harness import Daemon  # noqa: E402
from page import EMPTY_ROOM, Page, open_browser  # noqa: E402


@pytest.fixture(scope="session")
def one_browser():
    with open_browser() as browser:
        yield browser


@pytest.fixture
def browser(one_browser):
    """Fails the test if a script threw, or broke the content security policy."""
    yield one_browser
    log = one_browser.get_log("browser")
    one_browser.get("about:blank")
    assert [line for line in log if line["level"] == "SEVERE" and line["source"] != "network"] == []


@pytest.fixture
def page(browser, tmp_path):
    with Daemon(tmp_path) as daemon:
        opened = Page(browser, daemon)
        opened.settle()
        yield opened


@pytest.fixture
def room(page):
    page.call("dropFiles", {"room.json": list(EMPTY_ROOM)})
    page.place_trip(-220, 220)
    return page
