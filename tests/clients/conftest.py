import pytest

pytest.register_assert_rewrite("harness", "programs")

from programs import daemon, start  # noqa: E402, F401
