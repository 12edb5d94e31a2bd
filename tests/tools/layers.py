"""Checks the layout of src: small folders, includes that go one way, and a header for each source
that explains it."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

MOST_SOURCES = 16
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


def comment_faults(file: Path) -> Iterator[str]:
    has_header = file.suffix == ".c" and file.with_suffix(".h").exists()
    if file.read_text().startswith("/*") == has_header:
        yield ("opens with a comment, which belongs in its header" if has_header
               else "does not open with a comment that says what it is for")


def circle_faults(files: list[Path], src: Path) -> Iterator[str]:
    """A source and its header count as one."""
    order: TopologicalSorter[str] = TopologicalSorter()
    for file in files:
        own = file.relative_to(src).with_suffix("").as_posix()
        order.add(own, *{name[:-2] for name in INCLUDE.findall(code_of(file))} - {own})
    try:
        order.prepare()
    except CycleError as error:
        yield "src/" + ", which includes ".join(reversed(error.args[1])) + ": a circle"


def faults(root: Path) -> Iterator[str]:
    src = root / "src"
    layers = re.sub(r"#.*", "", (src / "layers.txt").read_text()).split()
    public = code_of(root / "include/tether.h")
    files = [file for file in sorted(src.rglob("*.[ch]")) if "node_modules" not in file.parts]
    yield from circle_faults(files, src)
    for folder in layers:
        if len(list((src / folder).glob("*.c"))) > MOST_SOURCES:
            yield f"src/{folder}: has over {MOST_SOURCES} sources, so give each job a folder"
    for file in files:
        found = [*include_faults(file, src, layers), *comment_faults(file)]
        if file.suffix == ".c":
            found += header_faults(file, src, public)
        yield from (f"{file.relative_to(root)}: {fault}" for fault in found)


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
