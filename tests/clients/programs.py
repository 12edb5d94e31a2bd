"""Runs other people's servers and the example clients, none for longer than a test can last."""

import socket
import subprocess

import pytest
from harness import PATIENCE, ROOT, Daemon, clean_environment, eventually

EXAMPLES = ROOT / "examples"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Program:
    def __init__(self, log, command, **env):
        self.log = log
        limit = ["timeout", "--kill-after=10", 5 * PATIENCE]
        with log.open("wb") as output:
            self.process = subprocess.Popen(
                [*map(str, [*limit, *command])], stdout=output, stderr=subprocess.STDOUT,
                env=clean_environment(PYTHONUNBUFFERED="1", **env))

    def lines(self):
        return self.log.read_text().split("\n")[:-1]

    def wait_for(self, words):
        def seen():
            has_ended = self.process.poll() is not None
            found = any(words in line for line in self.lines())
            assert found or not has_ended, self.lines()
            return found

        eventually(seen)

    def wait_for_exit(self):
        return self.process.wait(PATIENCE)

    def stop(self):
        self.process.terminate()
        self.wait_for_exit()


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
