"""What the Makefile checks, prints and defines. Only one small file is ever compiled."""

import json
import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
VERSIONS = (ROOT / "src/packaging/least-versions.txt").read_text()
LEAST = [line.split() for line in VERSIONS.splitlines() if not line.startswith("#")]
UBUNTU_22_04 = {"libpng": "1.6.37", "libcjson": "1.7.15", "yaml-0.1": "0.2.2", "nettle": "3.7.3",
                "libmicrohttpd": "0.9.75", "libuv": "1.43.0", "zlib": "1.2.11"}


@pytest.fixture
def make(tmp_path):
    def run(*arguments, **env):
        inherited = {k: v for k, v in os.environ.items() if k not in ("MAKEFLAGS", "V", "CHECKED")}
        command = ["make", "--no-print-directory", "-C", ROOT, f"BUILD={tmp_path}",
                   "NEED=echo need", *arguments]
        return subprocess.run(command, capture_output=True, text=True, env={**inherited, **env})

    return run


@pytest.fixture
def one_object(tmp_path):
    return tmp_path / "obj/src/base/status.o"


def libraries(folder, versions):
    """The environment in which pkg-config finds just these."""
    for module, version in versions.items():
        (folder / f"{module}.pc").write_text(f"Name: x\nDescription: x\nVersion: {version}\n")
    return {"PKG_CONFIG_LIBDIR": str(folder), "PKG_CONFIG_PATH": ""}


def test_the_versions_of_ubuntu_22_04_are_accepted(make, tmp_path, one_object):
    result = make(one_object, **libraries(tmp_path, UBUNTU_22_04))
    assert result.returncode == 0, result.stderr


def test_old_and_missing_libraries_are_named_before_compiling(make, tmp_path, one_object):
    versions = {**UBUNTU_22_04, "nettle": "3.5.1"}
    del versions["libuv"]
    result = make(one_object, **libraries(tmp_path, versions))
    assert result.returncode != 0 and not one_object.exists()
    assert "nettle 3.7 or later, but this machine has 3.5.1" in result.stderr
    assert "Install libuv1-dev" in result.stderr
    assert re.match("need .* libuv1-dev", result.stdout), "it tries to install them first"


def test_a_32_bit_compiler_is_refused(make, one_object):
    result = make(one_object, "CPPFLAGS=-U__SIZEOF_INT128__")
    assert result.returncode != 0 and "64-bit processor" in result.stderr


def test_every_linked_library_has_its_least_version_in_the_manual(make):
    modules = make("--eval=modules:; @echo $(SERVER_MODULES)", "modules").stdout.split()
    assert sorted(modules) == sorted(module for module, _, _ in LEAST)
    manual = (ROOT / "docs/deployment.md").read_text()
    for _, version, package in LEAST:
        assert f"| {version} | `{package}` |" in manual


def test_one_short_line_for_a_file_unless_verbose(make, one_object):
    assert make(one_object).stdout == f"CC {one_object}\n"
    assert "-std=c17" in make("-B", "V=1", one_object).stdout


def test_assertions_are_on_in_unit_tests_and_off_in_what_ships(make, tmp_path):
    def checked(*arguments):
        commands = make("-n", "V=1", *arguments).stdout.splitlines()
        return {line.split()[-1] for line in commands if "-DTETHER_CHECKED" in line}

    # A header among these would fail the test, since make looks for assertions only in sources.
    asserting = {str(file.relative_to(ROOT)) for file in ROOT.glob("src/**/*.[ch]")
                 if re.search(r"\b(ASSERT|TETHER_CHECKED)\b", file.read_text())}
    asserting.remove("src/base/scope.h")
    assert asserting and checked("unit-programs") == asserting < checked("CHECKED=1", "all")
    assert checked("installables", tmp_path / "bench") == set()


def test_the_compilation_database_compiles(make):
    assert make("compile_commands.json").returncode == 0
    entries = {e["file"]: e for e in json.loads((ROOT / "compile_commands.json").read_text())}
    assert {str(file.relative_to(ROOT)) for file in ROOT.glob("src/plan/**/*.c")} < set(entries)
    entry = entries["src/base/status.c"]
    subprocess.run([*entry["command"].split(), "-fsyntax-only"], cwd=entry["directory"], check=True)
