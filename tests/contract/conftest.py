import pytest

pytest.register_assert_rewrite("harness", "openapi")

from harness import Daemon  # noqa: E402
from openapi import CheckedClient  # noqa: E402


@pytest.fixture
def api(tmp_path):
    """A client of a fresh daemon that holds each exchange against api/openapi.yaml."""
    with Daemon(tmp_path) as daemon:
        yield CheckedClient(daemon.port)
