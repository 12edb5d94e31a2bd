"""What `make install` and `make deb` deliver works away from the checkout."""

import base64
import re
import shlex
import subprocess
import sys

import pytest
from harness import BUILD, ROOT, clean_environment
from pages import anchors_of, prose_of
from scenes import TRIP_LENGTH, room_image, trip

UBUNTU_22_04 = {"libc6": "2.35", "libcjson1": "1.7.15", "libmicrohttpd12": "0.9.75",
                "libnettle8": "3.7.3", "libpng16-16": "1.6.37", "libuv1": "1.43.0",
                "libyaml-0-2": "0.2.2", "zlib1g": "1:1.2.11"}

FIRST_RELEASE = ROOT / "tests/http/release-1.0.0"
# What its program prints with the library of that release.
FIRST_ANSWERS = """\
20 wide, 0 warnings
ok length 14, goal 0 with 14
ok length 28, goal 0 with 14, goal -1 with 0
unreachable length 0, 2 in_obstacle, 3 tether_too_short
ok length 14, goal -1 with 14
ok length 0, 1 states from 14
ok length 4, collision at x 8
ok length 0, 1 holes
ok length 19.21, goal 1 with 3, goal 0 with 14, 2 in_obstacle
ok length 0, goal 1 with 3, 0 tether_too_short, assumed_shortest_tether
ok length 0, 0 holes
invalid_tether
anchor_blocked
"""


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


def test_a_program_of_the_first_release_runs_unchanged(prefix, tmp_path):
    output("cc", FIRST_RELEASE / "program.c", prefix / "lib/libtether.so.1", "-o", tmp_path / "old")
    assert output(tmp_path / "old", LD_LIBRARY_PATH=f"{prefix}/lib") == FIRST_ANSWERS


def layout_expressions(header):
    """C expressions for each constant, and for the place and size of each member."""
    header = re.sub(r"/\*.*?\*/", "", header, flags=re.S)
    yield from (f"TETHER_{name}" for name in re.findall(r"\bX\((\w+),", header))
    for body in re.findall(r"typedef enum \w+ {([^#}]*)}", header):
        yield from re.findall(r"\w+", body)
    for name, body in re.findall(r"typedef struct (\w+) {(.*?)}", header, re.S):
        for member in re.findall(r"(\w+)(?:\[\d+]|\)\(.*\))?[,;]", body):
            yield f"offsetof({name}, {member})"
            yield f"sizeof(({name} *)0)->{member}"
    # Callers allocate these, or step through arrays of them, so they cannot grow.
    for name in "point", "line", "polygon", "error", "warning", "pose":
        yield f"sizeof(tether_{name})"


def test_the_header_keeps_the_layout_of_the_first_release(prefix, tmp_path):
    expressions = list(layout_expressions((FIRST_RELEASE / "tether.h").read_text()))
    assert {"TETHER_INTERNAL", "offsetof(tether_request, cancelled)"} <= set(expressions)
    prints = "".join(f'printf("{e} %zu\\n", (size_t){e});\n' for e in expressions)
    source = tmp_path / "layout.c"
    source.write_text(f"#include <stdio.h>\n#include <tether.h>\nint main(void) {{\n{prints}}}\n")

    def layout(headers):
        output("cc", f"-I{headers}", source, "-o", tmp_path / "layout")
        return output(tmp_path / "layout").splitlines()

    assert layout(prefix / "include") == layout(FIRST_RELEASE)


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


# What Nettle 4 changed in the calls that we make, on top of the headers of Nettle 3.
NETTLE_4 = {
    "version.h": "#undef NETTLE_VERSION_MAJOR\n#define NETTLE_VERSION_MAJOR 4",
    "sha2.h": """#undef sha256_digest
        #define sha256_digest(hash, out) nettle_sha256_digest(hash, SHA256_DIGEST_SIZE, out)""",
    "base64.h": """#undef base64_decode_update
        #define base64_decode_update(decoder, room, ...) ({ size_t given = *(room); \\
            nettle_base64_decode_update(decoder, room, __VA_ARGS__) && *(room) <= given; })""",
}


def test_a_build_against_nettle_4_gives_the_same_ids_and_checks_tokens(start, prefix, tmp_path):
    if int(output("pkg-config", "--modversion", "nettle").split(".")[0]) >= 4:
        pytest.skip("every other test has built against it")
    (tmp_path / "nettle").mkdir()
    for name, change in NETTLE_4.items():
        (tmp_path / "nettle" / name).write_text(f"#include_next <nettle/{name}>\n{change}\n")
    make("-j2", f"BUILD={tmp_path}/build", f"CPPFLAGS=-I{tmp_path}", "CFLAGS=-O0", "all")
    daemon = start(program=tmp_path / "build/tetherd", env={"TETHERD_TOKEN": "right"})
    chart = {"image": base64.b64encode(room_image()).decode()}
    daemon.post("/maps", chart, {"Authorization": "Bearer wrong"}).refused(401, "unauthorized")
    stored = daemon.post("/maps", chart, {"Authorization": "Bearer right"}).ok(201)
    assert stored == start(program=prefix / "bin/tetherd").post("/maps", chart).ok(200)


@pytest.fixture(scope="module")
def package():
    make("deb")
    return max(BUILD.glob("tetherd_*.deb"), key=lambda file: file.stat().st_mtime)


def test_every_link_in_the_packaged_manual_leads_somewhere(package, tmp_path):
    output("dpkg-deb", "--extract", package, tmp_path)
    pages = list((tmp_path / "usr/share/doc/tetherd").rglob("*.md"))
    assert {page.name for page in pages} >= {page.name for page in ROOT.glob("docs/**/*.md")}
    broken, reached = [], set()
    for page in pages:
        for path, anchor in re.findall(r"]\((?!https?:)([^)#]*)#?([^)]*)\)", prose_of(page)):
            target = page.parent / (path or page.name)
            reached.add(target.name)
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert broken == [] and reached >= {"openapi.yaml", "dashboard.png", "cover.svg"}


def test_the_packaged_examples_find_the_python_package(package, tmp_path):
    output("dpkg-deb", "--extract", package, tmp_path)
    script = tmp_path / "usr/share/doc/tetherd/examples/vda5050_master.py"
    run = subprocess.run([sys.executable, "-S", script], capture_output=True, text=True)
    assert "install python3-paho-mqtt" in run.stderr


def test_the_debian_package(start, package, tmp_path):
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
