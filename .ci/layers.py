"""Checks every #include between folders against the tables in docs/architecture.md."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = "docs/architecture.md"
HEADINGS = {"The codec": "codec", "The daemon": "server"}
PUBLIC = {"include", "hyperfast", "grpc"}  # the library's headers, and the code made from proto/
# The programs have the codec on their include path for its cli/, and may use no other part of it.
PROGRAMS = ["codec/cli", "codec/tool", "client/ctl", "server"]


def read_layers(section: str) -> dict[str, set[str]]:
    """Each folder, lowest first, with those that it may use. All may use the first."""
    rows = re.findall(r"^\| `(\w+)/` \|.*\|(.*)\|$", section, re.MULTILINE)
    return {folder: {rows[0][0], *re.findall(r"`(\w+)/`", uses)} - {folder}
            for folder, uses in rows}


def includes(path: Path) -> set[str]:
    """The folders that a file takes headers from."""
    return set(re.findall(r'^#include "([\w.]+)/', path.read_text(), re.MULTILINE))


def intrusions() -> Iterator[str]:
    inner = {path.name for path in (ROOT / "codec").iterdir() if path.is_dir()} - PUBLIC - {"cli"}
    for folder in PROGRAMS:
        for path in sorted((ROOT / folder).glob("*.[ch]")):
            for used in sorted(includes(path) & inner):
                yield f"{path.relative_to(ROOT)} includes {used}/, which is inside the library"


def faults(top: Path, layers: dict[str, set[str]]) -> Iterator[str]:
    folders = {path.name for path in top.iterdir() if path.is_dir()} - PUBLIC
    for folder in sorted(folders ^ layers.keys()):
        yield f"{PAGE} and the tree disagree on whether there is a {top.name}/{folder}"
    for rank, (folder, allowed) in enumerate(layers.items()):
        for used in sorted(allowed - set(list(layers)[:rank])):
            yield f"{PAGE}: {folder}/ may use {used}/, which is not listed before it"
        for path in sorted((top / folder).rglob("*.[ch]")):
            for used in sorted(includes(path) - allowed - PUBLIC - {folder}):
                yield f"{path.relative_to(ROOT)} includes {used}/, which {PAGE} does not allow"


def main() -> int:
    sections = {text.partition("\n")[0]: text for text in (ROOT / PAGE).read_text().split("\n## ")}
    found = [fault for heading, top in HEADINGS.items()
             for fault in faults(ROOT / top, read_layers(sections[heading]))]
    found += intrusions()
    for fault in found:
        print(fault)
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
