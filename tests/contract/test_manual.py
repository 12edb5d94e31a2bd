"""Replays the curl commands in the `sh` blocks of each page, in order, on a fresh daemon."""

import re
import shlex
import subprocess

import pytest
from examples import EXAMPLES
from harness import ROOT, clean_environment

PREAMBLE = """set -eo pipefail
curl() { command curl --silent --show-error --fail-with-body --noproxy '*' "$@"; }
"""


def commands_in(block):
    command = ""
    for line in block.splitlines(keepends=True):
        command += line
        try:
            shlex.split(command, comments=True)
        except ValueError:  # within quotes
            continue
        if not command.rstrip().endswith(("\\", "|")):
            yield command
            command = ""


def curl_commands(page):
    blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)
    commands = [command for block in blocks for command in commands_in(block)]
    return [c for c in commands if re.match(r"(\w+=\$\()?(curl|jq) ", c) and ":8080" in c]


PAGES = [page for page in sorted(ROOT.glob("docs/*.md")) if curl_commands(page)]


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_the_commands_of_a_page_succeed(api, tmp_path, page):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    for ending in ("yaml", "pgm"):  # what the pages call the reader's own map
        (tmp_path / f"map.{ending}").symlink_to(EXAMPLES / f"workshop.{ending}")
    commands = curl_commands(page)
    assert commands
    script = PREAMBLE + "".join(commands).replace(":8080", f":{api.port}")
    run = subprocess.run(["bash", "-xc", script], cwd=tmp_path, env=clean_environment(),
                         capture_output=True, text=True)
    assert run.returncode == 0, run.stderr[-1000:] + run.stdout[-1000:]
