"""What `make install` and `make deb` deliver works away from the checkout."""

import re
import shlex
import subprocess

import pytest
from harness import BUILD, ROOT, clean_environment
from scenes import TRIP_LENGTH, trip

UBUNTU_22_04 = {"libc6": "2.35", "libcjson1": "1.7.15", "libmicrohttpd12": "0.9.75",
                "libnettle8": "3.7.3", "libpng16-16": "1.6.37", "libuv1": "1.43.0",
                "libyaml-0-2": "0.2.2", "zlib1g": "1:1.2.11"}


def output(*command, **env):
    return subprocess.check_output(command, text=True, env=clean_environment(**env))


def make(*arguments):
    output("make", "-C", ROOT, f"BUILD={BUILD}", *arguments, MAKEFLAGS="")


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    make("install", f"PREFIX={folder}")
    return folder


def test_the_installed_daemon_plans(start, prefix):
    daemon = start(program=prefix / "bin/tetherd")
    assert daemon.post("/tp", trip()).ok()["length"] == TRIP_LENGTH
    assert daemon.get("/").status == 200
    assert r".B \-\-max\-goals N" in (prefix / "share/man/man1/tetherd.1").read_text()


@pytest.mark.parametrize("static", [False, True])
def test_a_program_links_through_pkg_config(prefix, tmp_path, static):
    flags = output("pkg-config", "--cflags", "--libs", *["--static"] * static, "tether",
                   PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig")
    flags = flags.replace("-ltether", "-l:libtether.a") if static else flags
    output("cc", ROOT / "examples/plan.c", *shlex.split(flags), "-o", tmp_path / "plan")
    assert output(tmp_path / "plan").startswith(f"length {2 * TRIP_LENGTH}, optimal\n")


@pytest.mark.parametrize("library, table", [("libtether.so", "-D"), ("libtether.a", "-g")])
def test_the_library_exports_its_header_and_no_more(prefix, library, table):
    symbols = output("nm", table, "--defined-only", prefix / "lib" / library)
    header = (prefix / "include/tether.h").read_text()
    declared = re.findall(r"^(?!typedef)\w[\w *]*?\b(tether_\w+)\(", header, re.M)
    assert sorted(re.findall(r"^\w+ \w (\S+)", symbols, re.M)) == sorted(declared)


def test_uninstall_removes_all_that_was_staged(tmp_path):
    make("install", f"DESTDIR={tmp_path}")
    assert "prefix=/usr/local\n" in (tmp_path / "usr/local/lib/pkgconfig/tether.pc").read_text()
    make("uninstall", f"DESTDIR={tmp_path}")
    assert [path for path in tmp_path.rglob("*") if not path.is_dir()] == []


def test_the_debian_package(start, tmp_path):
    make("deb")
    package = max(BUILD.glob("tetherd_*.deb"), key=lambda file: file.stat().st_mtime)
    depends = output("dpkg-deb", "--field", package, "Depends").strip().split(", ")
    # Each least version is that of the newest symbol that the programs use.
    for name, _, least in (entry.rstrip(")").partition(" (>= ") for entry in depends):
        offered = UBUNTU_22_04[name.removesuffix("t64")]
        output("dpkg", "--compare-versions", least or "0", "le", offered)
    assert len(depends) == len(UBUNTU_22_04)
    output("dpkg-deb", "--extract", package, tmp_path / "root")
    unit = (tmp_path / "root/lib/systemd/system/tetherd.service").read_text()
    daemon = start(program=tmp_path / "root" / re.search(r"ExecStart=/(\S+)", unit)[1])
    assert daemon.post("/tp", trip()).ok()["length"] == TRIP_LENGTH
