#!/usr/bin/env python3
"""Prints a C table of each .proto file's descriptor, with its comments, for reflection.

    describe.py PROTOC ROOT FILE...
"""
import subprocess
import sys
import tempfile
from pathlib import Path

BYTES_PER_LINE = 24


def describe(protoc: str, root: str, file: Path) -> bytes:
    with tempfile.NamedTemporaryFile() as out:
        subprocess.run([protoc, "--proto_path", root, "--include_source_info",
                        "--descriptor_set_out", out.name, file], check=True)
        whole = out.read()
    # A set of one file is a tag, a varint of the length, and that file.
    return whole[next(at for at in range(1, len(whole)) if whole[at] < 0x80) + 1:]


def main() -> None:
    protoc, root, *paths = sys.argv[1:]
    for path in paths:
        file = Path(path).resolve().relative_to(Path(root).resolve())
        content = describe(protoc, root, file)
        print(f"static const uint8_t {file.stem}_descriptor[] = {{")
        for start in range(0, len(content), BYTES_PER_LINE):
            print("".join(f"{byte}," for byte in content[start:start + BYTES_PER_LINE]))
        print("};")


if __name__ == "__main__":
    main()
