import pytest

pytest.register_assert_rewrite("harness", "programs")

from harness import Daemon  # noqa: E402
from programs import Program  # noqa: E402


@pytest.fixture
def daemon(tmp_path):
    with Daemon(tmp_path) as running:
        yield running


@pytest.fixture
def start(tmp_path):
    """Starts a program. It is stopped after the test, and its output shown if that failed."""
    programs = []

    def run(*command, **env):
        programs.append(Program(tmp_path / f"output-{len(programs)}", command, **env))
        return programs[-1]

    yield run
    for program in reversed(programs):
        program.stop()
        print(program.process.args, *program.lines()[-15:], sep="\n")
