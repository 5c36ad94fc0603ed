#!/usr/bin/python3
"""Records what a release promises: its libraries' ABI, its .proto and its golden files.

    tests/compatibility/promises.py RELEASE SOURCE BUILD

RELEASE is a number such as 1.3, SOURCE that release's tree, and BUILD a build of it. This writes
released/RELEASE.txt: a line "NAME = VALUE" for each fact that no earlier release has.
"""
import hashlib
import sys
from pathlib import Path

import abi
import schema

RELEASED = Path(__file__).resolve().parent / "released"
LIBRARIES = {"codec/include/hyperfast.h": "codec/libhyperfast.so",
             "client/include/hyperfast-client.h": "client/libhyperfast-client.so"}
PROTO = "hyperfast/v1/graph.proto"


def describe_golden(folder):
    """The files, and those that say what they hold."""
    return {f"golden {path.relative_to(folder)}": hashlib.sha256(path.read_bytes()).hexdigest()[:16]
            for path in folder.rglob("*") if path.suffix in (".hfg", ".sha256", ".tsv", ".txt")}


def describe(source, build):
    facts = schema.describe(source / "proto", PROTO) | describe_golden(source / "tests" / "golden")
    for header, library in LIBRARIES.items():
        facts |= abi.describe(source / header, build / library)
    return facts


def number_of(release):
    return [int(part) for part in release.split(".")]


def releases():
    """Oldest first, each with the facts that it added."""
    paths = sorted(RELEASED.glob("*.txt"), key=lambda path: number_of(path.stem))
    return {path.stem: dict(line.split(" = ") for line in path.read_text().splitlines())
            for path in paths}


def broken(promised, facts):
    """A sentence for each fact that is gone or different. New ones break nothing."""
    return [f"{name} was {value}, and is {facts.get(name, 'gone')}"
            for name, value in promised.items() if facts.get(name) != value]


def record(release, source, build):
    facts = describe(source, build)
    earlier = {name: value for number, added in releases().items() for name, value in added.items()
               if number_of(number) < number_of(release)}
    if faults := broken(earlier, facts):
        sys.exit("\n".join(faults))
    lines = (f"{name} = {facts[name]}\n" for name in sorted(facts.keys() - earlier.keys()))
    (RELEASED / f"{release}.txt").write_text("".join(lines))


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    record(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
