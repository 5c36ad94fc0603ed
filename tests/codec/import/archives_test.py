"""Every container, cut and damaged at each byte, against the tool that is made for it."""
import io
import random
import shutil
import subprocess
import tarfile
import unittest
import zipfile

import outcomes
from hftest import THINNING

PARTS = [b"1 2\n2 3\n", b"4 5\n", b"6 7\n7 8\n"]
MEMBERS = {f"{name}.txt": part for name, part in zip("abc", PARTS)}


def arcs_in(content):
    return {tuple(line.split()) for line in content.decode().splitlines()}


def tool(*words, **options):
    if not shutil.which(words[0]):
        raise unittest.SkipTest(f"{words[0]} is not installed")
    return subprocess.run(words, capture_output=True, **options)


class Pipe(io.RawIOBase):
    """Cannot seek, so that zipfile puts each member's sizes after it."""
    content = b""

    def write(self, more):
        self.content += more
        return len(more)


def zipped(members, method=zipfile.ZIP_STORED, piped=False, zip64=False):
    packed = Pipe() if piped else io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            with archive.open(name, "w", force_zip64=zip64) as member:
                member.write(content)
    return packed.content if piped else packed.getvalue()


def tarred(members, form=tarfile.GNU_FORMAT):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=form) as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


def faults(whole, places):
    bits = random.Random(1)
    for place in places[::THINNING]:
        yield f"cut at {place}", whole[:place]
        yield f"flip at {place}", (whole[:place] + bytes([whole[place] ^ 1 << bits.randrange(8)])
                                   + whole[place + 1:])


class ArchivesTest(outcomes.OutcomeTest):
    def piped(self, content):
        return self.outcome("-", input=content)

    def check_compressor(self, program):
        streams = [tool(program, "-c", input=part, check=True).stdout for part in PARTS]
        whole = b"".join(streams)
        self.assert_graph(self.piped(whole), arcs_in(b"".join(PARTS)))
        boundaries = {whole[:len(streams[0])], whole[:-len(streams[2])]}
        zeroed = streams[0] + bytes(len(streams[1])) + streams[2]
        for what, content in [*faults(whole, range(10, len(whole))), ("zeroed", zeroed)]:
            found = self.piped(content)
            if isinstance(found, str):
                self.assertNotIn(content, boundaries, found)
                continue
            with self.subTest(what):
                theirs = tool(program, "-dc", input=content)
                self.assertEqual((theirs.returncode, theirs.stderr), (0, b""))
                self.assert_graph(found, arcs_in(theirs.stdout))
                # The padding that xz allows cannot be told from a stream that was zeroed.
                if content not in boundaries and (program, what) != ("xz", "zeroed"):
                    self.assert_graph(found, arcs_in(b"".join(PARTS)))

    def test_gzip(self):
        self.check_compressor("gzip")

    def test_bzip2(self):
        self.check_compressor("bzip2")

    def test_xz(self):
        self.check_compressor("xz")

    def test_zstd(self):
        self.check_compressor("zstd")

    def test_lz4(self):
        self.check_compressor("lz4")

    def check_archive(self, whole, places, *test):
        """No fault loses an arc, and so none that the tool minds is passed over at a cost."""
        self.write({"whole": whole})
        self.assertEqual(tool(*test, self.folder / "whole").returncode, 0)
        self.assert_graph(self.piped(whole), arcs_in(b"".join(PARTS)))
        for what, content in faults(whole, places):
            if isinstance(found := self.piped(content), set):
                with self.subTest(what):
                    self.assert_graph(found, arcs_in(b"".join(PARTS)))

    def test_zip(self):
        for whole in (zipped(MEMBERS), zipped(MEMBERS, zipfile.ZIP_DEFLATED, piped=True)):
            self.check_archive(whole, range(4, len(whole)), "unzip", "-t")

    def test_tar(self):
        whole = tarred(MEMBERS)
        places = [block + at for block in range(512, 4096, 512) for at in (0, 124, 156, 511)]
        # tar has no checksum of a member's content.
        self.check_archive(whole, [place for place in places if place % 1024 != 512], "tar", "-tf")
        self.assertIn("damaged", self.piped(whole[:1024] + bytes(512) + whole[1536:]))
        self.assertIn("damaged", self.piped(whole + whole))

    def test_many_and_large_members(self):
        rows = random.Random(2)
        members = {f"part-{i}": "".join(f"{rows.getrandbits(60)} {i}\n"
                                        for _ in range(1 if i % 1000 else 30000)).encode()
                   for i in range(3000)}
        for whole in (zipped(members), zipped(members, zip64=True), tarred(members)):
            self.assert_graph(self.piped(whole), arcs_in(b"".join(members.values())))

    def test_the_rules_for_names_hold_in_any_script(self):
        members = {"données/辺.txt": PARTS[0], "données/_vieux/辺.txt": PARTS[1],
                   "données/README é": b"x", "données/.é": b"\0"}
        for whole in (zipped(members), tarred(members), tarred(members, tarfile.PAX_FORMAT)):
            self.assert_graph(self.piped(whole), arcs_in(PARTS[0]))

    def test_a_long_window_is_read(self):
        packed = tool("zstd", "--long=28", "-c", input=PARTS[0], check=True).stdout
        self.assert_graph(self.piped(packed), arcs_in(PARTS[0]))

    def test_a_header_after_its_rows(self):
        members = {"knows.csv": b"1,7,2\n1,8,3\n", "knows_header.csv": b":START_ID,w,:END_ID\n"}
        self.write({"g.zip": zipped(members)})
        self.assert_advised(["g.zip"], "--columns 1,3", [(1, 2), (1, 3)])

    def test_a_member_as_the_table_of_nodes(self):
        self.write({"g.zip": zipped({"follows": PARTS[0], "people": b"1 a\n2 b\n3 c\n"})})
        self.assert_advised(["g.zip", "--labels"], "--nodes g.zip/people", [("a", "b"), ("b", "c")])

    def test_japanese_text_keeps_its_signs(self):
        arcs = [("東京都~1", "大阪\\2")]
        self.assertIn("cp932", self.piped("東京都~1 大阪\\2\n".encode("cp932")))
        self.assert_graph(self.outcome("-", "--encoding", "cp932",
                                       input="東京都~1 大阪\\2\n".encode("cp932")), arcs)


if __name__ == "__main__":
    unittest.main()
