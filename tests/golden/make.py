#!/usr/bin/python3
"""Writes the golden files, and the first inputs of the file fuzzers.

    tests/golden/make.py HYPERFAST

Every later release must read these files, so add to them and never replace them: a file that
exists is left alone. valid/GRAPH.VARIANT.hfg holds the graph of GRAPH.txt, or for a larger graph,
the one whose digest is in GRAPH.sha256.
"""
import ctypes
import random
import struct
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import rich
from expected import digest

HERE = Path(__file__).resolve().parent
CORPUS = HERE.parent / "fuzz" / "corpus"
HEADER_SIZE, SECTION_TYPES, REQUIRED = 48, 16, 1 << 15

FAST = "--model fast --embedder input"
VARIANTS = {
    "empty": {"tuned": "", "paper": "--model paper", "fast": FAST},
    "social": {
        "tuned": "",
        "tuned-archive": "--archive",
        "tuned-stride": "--stride 7",
        "paper": "--model paper",
        "paper-step0": "--model paper --steps 0 --stride 1",
        "paper-step5-archive": "--model paper --steps 5 --archive",
        "fast": FAST,
        "fast-stride": f"{FAST} --stride 7",
    },
    "web": {
        "tuned": "--predecessors",
        "tuned-archive": "--archive",
        "paper-archive": "--model paper --archive --predecessors",
        "paper-step3": "--model paper --steps 3",
        "fast": f"{FAST} --predecessors",
        "fast-archive": f"{FAST} --archive",
    },
    "names": {"tuned": "", "paper-stride": "--model paper --stride 4"},
}


def graphs() -> dict[str, str]:
    rng = random.Random(1)
    edges = {(u, v) for u in range(200) for v in range(u - u % 8, u) if rng.random() < 0.8}
    edges |= {(u, int(200 * rng.random() ** 4)) for u in range(200)}
    sites = [rng.sample(range(150), rng.randrange(14)) for _ in range(10)]
    links = {(u, v) for u in range(150) for v in [u, *sites[u // 15]] if rng.random() < 0.8}
    words = [first + last for first in ("Ab", "Åb", "東") for last in ("bey", "bot", "el", "le")]
    arcs: dict[str, list[tuple[object, object]]] = {
        "empty": [],
        "social": [*sorted(edges | {(v, u) for u, v in edges})],
        "web": [(u**8 + 3, v**8 + 3) for u, v in sorted(links)],
        "names": [(u, v) for u in words for v in words if rng.random() < 0.3],
    }
    return {name: "".join(f"{u}\t{v}\n" for u, v in pairs) for name, pairs in arcs.items()}


def rich_graphs() -> dict[tuple[str, str], rich.Arcs]:
    """By name and variant. Between them they use every term of the tuned model, and every kind of
    token of the fast one."""
    return {
        ("crawl", "tuned-archive"): rich.crawl(2000, 32, seed=6),
        ("groups", "tuned-archive"): rich.groups(2100, 10, seed=2),
        ("sparse", "tuned"): rich.sparse(18000, 0.4, seed=3),
        ("drift", "fast"): rich.drift(1500, seed=4),
    }


def checksum(data: bytes) -> bytes:
    xxh3 = ctypes.CDLL("libxxhash.so.0").XXH3_64bits
    xxh3.restype = ctypes.c_uint64
    return struct.pack("<Q", xxh3(data, ctypes.c_size_t(len(data))))


@dataclass
class Container:
    """A file taken apart, so that it can be altered and given valid checksums again."""

    header: bytearray
    sections: dict[int, bytes]  # by type, with the flag of a required one

    @staticmethod
    def parse(data: bytes) -> "Container":
        count = struct.unpack_from("<H", data, 18)[0]
        sections, at = {}, HEADER_SIZE + 16 * count
        for word, _ in struct.iter_unpack("<QQ", data[HEADER_SIZE:at]):
            size = word >> 16
            sections[word & 0xFFFF] = data[at:at + size]
            at += size + -size % 8
        return Container(bytearray(data[:HEADER_SIZE]), sections)

    def pack(self) -> bytes:
        struct.pack_into("<H", self.header, 18, len(self.sections))
        covered, body, magic = bytes(self.header[16:]), b"", bytes(self.header[:8])
        for kind, section in self.sections.items():
            padded = section + bytes(-len(section) % 8)
            covered += struct.pack("<Q", len(section) << 16 | kind) + checksum(padded)
            body += padded
        return magic + checksum(covered) + covered + body + magic

    def fuzz_input(self) -> bytes:
        """The form that tests/fuzz/file/sections.c reads."""
        flags, index, arcs, nodes, degree, stride = struct.unpack_from("<HxBQIII", self.header, 20)
        fields = struct.pack("<IHHHBB", arcs, nodes, degree, stride, flags, index)
        sections = [self.sections.get(REQUIRED | kind, b"") for kind in range(SECTION_TYPES)]
        return b"\xffSEC".join([fields, *sections])


def with_field(data: bytes, at: int, form: str, value: int) -> bytes:
    file = Container.parse(data)
    struct.pack_into(form, file.header, at, value)
    return file.pack()


def with_section(data: bytes, kind: int, section: bytes) -> bytes:
    file = Container.parse(data)
    file.sections[kind] = section
    return file.pack()


def invalid_files(good: bytes) -> dict[str, bytes]:
    """A name starts with the kind of error that the file must give."""
    arcs, middle = struct.unpack_from("<Q", good, 24)[0], len(good) // 2
    return {
        "foreign-empty": b"",
        "foreign-text": b"1\t2\n",
        "foreign-line-ends-converted": good.replace(b"\r\n", b"\n"),
        "newer-version": with_field(good, 16, "<H", 0xFFFF),
        "newer-flag": with_field(good, 20, "<H", 0x8000),
        "newer-model": with_field(good, 22, "<B", 0xFF),
        "newer-section": with_section(good, REQUIRED | 0x7FFF, b"needed"),
        "damaged-truncated": good[:-8],
        "damaged-stray-bytes": good + bytes(8),
        "damaged-flipped-bit": good[:middle] + bytes([good[middle] ^ 4]) + good[middle + 1:],
        "damaged-forged-arc-count": with_field(good, 24, "<Q", arcs + 1),
        "damaged-forged-node-count": with_field(good, 32, "<I", 2**32 - 2),
    }


def write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.exists():
        path.write_bytes(data)


def compress(tool: str, text: str, options: str) -> bytes:
    command = [tool, "compress", "-q", "-", "-o", "-", *options.split()]
    return subprocess.run(command, check=True, input=text.encode(), stdout=subprocess.PIPE).stdout


def write_relabelled(tool: str) -> None:
    """Its digest comes from the map, and not from decoding the file."""
    with tempfile.NamedTemporaryFile() as ids:
        data = compress(tool, graphs()["web"], f"--relabel --map {ids.name} --predecessors")
        node = {name: i for i, name in enumerate(Path(ids.name).read_text().split())}
    arcs = [tuple(node[name] for name in line.split()) for line in graphs()["web"].splitlines()]
    write(HERE / "positions.sha256", f"{digest(arcs)}\n".encode())
    write(HERE / "valid" / "positions.relabelled.hfg", data)


def update(tool: str, old: bytes, added: str) -> bytes:
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(old)
        command = [tool, "update", "-q", file.name, "--add", "-", "-o", "-"]
        return subprocess.check_output(command, input=added.encode())


def main(tool: str) -> None:
    for name, text in graphs().items():
        write(HERE / f"{name}.txt", text.encode())
        for variant, options in VARIANTS[name].items():
            data = compress(tool, text, options)
            write(HERE / "valid" / f"{name}.{variant}.hfg", data)
            seed = f"golden-{name}-{variant}"
            write(CORPUS / "open" / seed, data)
            write(CORPUS / variant.split("-")[0] / seed, Container.parse(data).fuzz_input())
    for (name, variant), arcs in rich_graphs().items():
        text = "".join(f"{u}\t{v}\n" for u, v in sorted(arcs))
        options = f"--model {variant.replace('-', ' --')} --embedder input"
        write(HERE / f"{name}.sha256", f"{digest(arcs)}\n".encode())
        write(HERE / "valid" / f"{name}.{variant}.hfg", compress(tool, text, options))
    mesh = rich.mesh(600, seed=5)
    data = compress(tool, "".join(f"{u}\t{v}\n" for u, v in mesh), "--archive --predecessors")
    write(HERE / "mesh.sha256", f"{digest(mesh)}\n".encode())
    write(HERE / "valid" / "mesh.linear-archive.hfg", data)
    write(CORPUS / "linear" / "golden-mesh", Container.parse(data).fuzz_input())
    empty = (HERE / "valid" / "empty.tuned.hfg").read_bytes()
    write(HERE / "valid" / "web.updated.hfg", update(tool, empty, graphs()["web"]))
    write_relabelled(tool)
    good = (HERE / "valid" / "names.tuned.hfg").read_bytes()
    write(HERE / "valid" / "names.optional-section.hfg", with_section(good, 0x7FFF, b"skip me"))
    for name, data in invalid_files(good).items():
        write(HERE / "invalid" / f"{name}.hfg", data)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
