import contextlib
import fcntl

import pytest

pytest.register_assert_rewrite("harness")

from harness import Daemon  # noqa: E402


@pytest.fixture
def start(tmp_path):
    """Starts daemons that share a data folder. Each must exit cleanly after the test."""
    with contextlib.ExitStack() as daemons:
        yield lambda *flags, **options: daemons.enter_context(Daemon(tmp_path, *flags, **options))


@pytest.fixture
def daemon(start):
    return start()


@pytest.fixture
def store_lock(start, tmp_path):
    """Uploads stay on their threads until this is closed: work that lasts as long as we like."""
    (tmp_path / "data").mkdir(exist_ok=True)
    with (tmp_path / "data" / ".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield lock
