#!/usr/bin/env python3
"""Prints the C table of the dashboard's files, for assets.c.

    embed.py FILE...
"""
import sys
from pathlib import Path

CONTENT_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
}
BYTES_PER_LINE = 24


def main() -> None:
    files = [Path(name) for name in sys.argv[1:]]
    for number, file in enumerate(files):
        content = file.read_bytes()
        print(f"static const unsigned char file{number}[] = {{")
        for start in range(0, len(content), BYTES_PER_LINE):
            print("".join(f"{byte}," for byte in content[start:start + BYTES_PER_LINE]))
        print("};")
    print("static const dashboard_asset assets[] = {")
    for number, file in enumerate(files):
        path = "/" if file.name == "index.html" else f"/dashboard/{file.name}"
        print(f'{{"{path}", "{CONTENT_TYPES[file.suffix]}", file{number}, sizeof file{number}}},')
    print("};")


if __name__ == "__main__":
    main()
