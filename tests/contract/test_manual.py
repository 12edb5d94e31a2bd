"""Replays the curl commands of each page on a fresh daemon, and follows its links and paths."""

import re
import shlex
import subprocess

import pytest
from examples import EXAMPLES
from harness import ROOT, clean_environment
from pages import anchors_of, prose_of

MANUAL = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
TOPS = ("api", "docker", "examples", "include", "src", "tests")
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
    return [c for c in commands if re.match(r"jq |(\w+=\$\()?curl .*:8080", c, re.DOTALL)]


PAGES = [page for page in MANUAL[1:] if curl_commands(page)]


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_the_commands_of_a_page_succeed(api, tmp_path, page):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    commands = curl_commands(page)
    assert commands
    script = PREAMBLE + "".join(commands).replace(":8080", f":{api.port}")
    run = subprocess.run(["bash", "-xc", script], cwd=tmp_path, env=clean_environment(),
                         capture_output=True, text=True)
    assert run.returncode == 0, run.stderr[-1000:] + run.stdout[-1000:]


def links_of(page):
    links = re.findall(r"]\((?!https?:)([^)#]*)#?([^)]*)\)", prose_of(page))
    return [((page.parent / (path or page.name)).resolve(), anchor) for path, anchor in links]


def test_every_link_leads_somewhere():
    broken = [f"{page.name}: {target.name}#{anchor}" for page in MANUAL
              for target, anchor in links_of(page)
              if not target.exists() or (anchor and anchor not in anchors_of(target))]
    assert broken == []


def test_the_readme_links_to_every_page():
    readme, *pages = MANUAL
    assert {page.resolve() for page in pages} <= {target for target, _ in links_of(readme)}


def test_every_source_that_a_page_names_exists():
    """A page may leave out the first folders of a path, as in `plan/tour` or `store.js`."""
    paths = [f"{path}/" for top in TOPS for path in (ROOT / top, *(ROOT / top).rglob("*"))]
    folders = {*TOPS, *(path.name for path in (ROOT / "src").rglob("*") if path.is_dir())}
    source = re.compile(rf".*\.(c|h|js)|({'|'.join(folders)})/.*")
    # A word with a capital, such as `tests/NAME.mk`, is a pattern.
    named = [(page.name, word) for page in MANUAL
             for word in re.findall(r"`([a-z][a-z\d_./-]*)`", prose_of(page))
             if source.fullmatch(word) and word != "test_name.c"]
    missing = [(page, word) for page, word in named
               if not any(path.endswith(f"/{word.rstrip('/')}/") for path in paths)]
    assert named and missing == []


def test_every_page_that_a_source_names_exists():
    files = [file for top in TOPS for file in (ROOT / top).rglob("*")
             if file.suffix in (".c", ".h", ".py", ".js", ".html", ".yaml")]
    named = [(file.name, page) for file in files
             for page in re.findall(r"\bdocs/[\w/-]+\.md", file.read_text(errors="replace"))]
    assert named and [(file, page) for file, page in named if not (ROOT / page).exists()] == []
