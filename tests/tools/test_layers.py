"""The layer check passes a sound tree, and names each kind of fault."""

import subprocess
import sys
from pathlib import Path

import pytest

SOUND = {
    "include/tether.h": "int tether_version(void);",
    "src/layers.txt": "# lowest first\nlow\nhigh/first\nhigh/second\n",
    "src/low/sum.h": "int sum(int a,\n        int b);",
    "src/low/sum.c": '#include "low/sum.h"\nstatic int same(int a) {\n    return a;\n}\n'
                     "int sum(int a,\n        int b) {\n    return same(a) + b;\n}\n",
    "src/high/first/version.c": '#include "tether.h"\nint tether_version(void) {\n}\n',
    "src/high/second/top.h": '#include "low/sum.h"\n/* twice() is only mentioned. */\n',
    "src/high/second/main.c": '#include "high/second/top.h"\nint main(void) {\n}\n',
}


def check(root, changes):
    for name, text in {**SOUND, **changes}.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        is_explained = name.endswith((".h", "main.c", "version.c", "bare.c"))
        (root / name).write_text(("/* What for. */\n" if is_explained else "") + text)
    command = [sys.executable, Path(__file__).with_name("layers.py"), root]
    return subprocess.run(command, capture_output=True, text=True)


def test_a_sound_tree_passes(tmp_path):
    result = check(tmp_path, {})
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("name, text, complaint", [
    ("src/low/up.h", '#include "high/second/top.h"', "high/second comes after low"),
    ("src/high/first/up.h", '#include "high/second/top.h"', "comes after high/first"),
    ("src/low/up.h", '#include "low/../high/second/top.h"', "not a path from src"),
    ("src/stray/file.h", "", "stray is missing"),
    ("src/low/bare.c", "const int *bare(int a,\n    int b) {\n}", "own header bare.h"),
    ("src/low/sum.c", "int sum(int a, int b) {\n}", "does not include sum.h"),
    ("src/high/second/top.c", '#include "high/second/top.h"\nint twice(int a) {\n}', "twice()"),
    ("src/low/mute.c", "", "does not open with a comment"),
    ("src/low/sum.c", '/* Sums. */\n#include "low/sum.h"', "belongs in its header"),
])
def test_a_fault_is_named(tmp_path, name, text, complaint):
    result = check(tmp_path, {name: text})
    [line] = result.stderr.splitlines()
    assert result.returncode == 1 and line.startswith(name) and complaint in line


def test_files_that_include_each_other_are_named(tmp_path):
    result = check(tmp_path, {"src/low/mean.h": '#include "low/sum.h"',
                              "src/low/sum.c": '#include "low/sum.h"\n#include "low/mean.h"'})
    [line] = result.stderr.splitlines()
    assert result.returncode == 1 and all(word in line for word in ["/mean", "/sum", "circle"])


@pytest.mark.parametrize("more, returncode", [(15, 0), (16, 1)])
def test_a_folder_has_at_most_16_sources(tmp_path, more, returncode):
    result = check(tmp_path, {f"src/low/{i}_bare.c": "" for i in range(more)})
    assert (result.returncode, "src/low: has over 16" in result.stderr) == (returncode, returncode)
