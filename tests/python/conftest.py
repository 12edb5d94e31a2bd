import pytest

pytest.register_assert_rewrite("harness")

from harness import Daemon  # noqa: E402
from tetherd import Planner  # noqa: E402


@pytest.fixture
def planner(tmp_path):
    with Daemon(tmp_path) as daemon:
        yield Planner(f"http://127.0.0.1:{daemon.port}")
