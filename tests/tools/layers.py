"""Checks that the folders of src include one way, and that each source has its own header."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

INCLUDE = re.compile(r'^\s*#\s*include\s+"([^"]+)"', re.MULTILINE)
COMMENT = re.compile(r"/\*.*?\*/|//[^\n]*", re.DOTALL)
# clang-format starts a definition in the first column, and nothing inside one.
EXTERNAL_FUNCTION = re.compile(r"^(?!static\b)\w[\w \t*]*?\b(\w+)\([^;{}]*\)\s*\{", re.MULTILINE)


def code_of(file: Path) -> str:
    return COMMENT.sub("", file.read_text()) if file.exists() else ""


def include_faults(file: Path, src: Path, layers: list[str]) -> Iterator[str]:
    folder = file.parent.relative_to(src).as_posix()
    if folder not in layers:
        yield f"its folder {folder} is missing from src/layers.txt"
        return
    allowed = layers[:layers.index(folder) + 1]
    for name in INCLUDE.findall(code_of(file)):
        other = name.rpartition("/")[0]
        if name == "tether.h" or other in allowed:
            continue
        if other in layers:
            yield f"includes {name}, but {other} comes after {folder} in src/layers.txt"
        else:
            yield f"includes {name}, which is not a path from src into a folder of src/layers.txt"


def header_faults(source: Path, src: Path, public: str) -> Iterator[str]:
    header = source.with_suffix(".h")
    code = code_of(source)
    if header.exists() and header.relative_to(src).as_posix() not in INCLUDE.findall(code):
        yield f"does not include {header.name}"
    declared = {"main", *re.findall(r"(\w+)\(", public + code_of(header))}
    for name in EXTERNAL_FUNCTION.findall(code):
        if name not in declared:
            yield f"defines {name}(), which belongs in its own header {header.name}"


def faults(root: Path) -> Iterator[str]:
    src = root / "src"
    layers = re.sub(r"#.*", "", (src / "layers.txt").read_text()).split()
    public = code_of(root / "include/tether.h")
    for file in sorted(src.rglob("*.[ch]")):
        if "node_modules" in file.parts:
            continue
        found = list(include_faults(file, src, layers))
        if file.suffix == ".c":
            found += header_faults(file, src, public)
        yield from (f"{file.relative_to(root)}: {fault}" for fault in found)


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
