"""This build keeps what every release promised, and the comparison notices when one does not."""
import unittest

import abi
import promises
import schema
from ctl import FolderTest, run
from hftest import BUILD, SOURCE

HEADER = """
#define HF_MOST 10
enum { HF_FLAG = 1 };
typedef enum hf_kind { HF_RED, HF_BLUE } hf_kind;
typedef int hf_handler(void *context);
typedef struct hf_box { int width; int height; long reserved[2]; } hf_box;
int hf_fill(hf_box *box, hf_kind kind);
int hf_drain(hf_box *box);
"""
PROTO = """
syntax = "proto3";
package shop;
service Till { rpc Pay(Bill) returns (Bill); rpc Undo(Bill) returns (Bill); }
enum Coin { GOLD = 0; TIN = 1; }
message Bill { uint32 sum = 1; repeated uint64 items = 2; }
"""


class Releases(unittest.TestCase):
    def test_every_promise_is_kept(self):
        facts, releases = promises.describe(SOURCE, BUILD), promises.releases()
        self.assertLessEqual({"1.0", "1.1", "1.2"}, releases.keys())
        for number, promised in releases.items():
            with self.subTest(release=number):
                self.assertTrue(promised)
                if faults := promises.broken(promised, facts):
                    self.fail("\n".join(faults))


class Comparison(FolderTest):
    def library_facts(self, header, exported=("hf_fill", "hf_drain"), soname="libbox.so.1"):
        (self.folder / "box.h").write_text(header)
        run(["cc", "-shared", "-fPIC", f"-Wl,-soname,{soname}", "-o", self.folder / "libbox.so",
             "-xc", "-"], input="".join(f"void {name}(void) {{}}" for name in exported))
        return abi.describe(self.folder / "box.h", self.folder / "libbox.so")

    def proto_facts(self, text):
        (self.folder / "shop.proto").write_text(text)
        return schema.describe(self.folder, "shop.proto")

    def check_changes(self, describe, text, changes):
        """A change is a text, its replacement, and the fact that this breaks, if any."""
        promised = describe(text)
        for old, new, fact in changes:
            with self.subTest(old=old, new=new):
                self.assertIn(old, text)
                faults = promises.broken(promised, describe(text.replace(old, new)))
                names = [fault.partition(" was ")[0] for fault in faults]
                self.assertEqual(names[:1], [fact] if fact else [])

    def test_changes_to_a_header(self):
        self.check_changes(self.library_facts, HEADER, [
            ("reserved[2]", "reserved[3]", "size hf_box"),
            ("width; int height", "height; int width", "member hf_box.width"),
            ("int height", "float height", "member hf_box.height"),
            ("HF_RED,", "HF_RED, HF_GREEN,", "constant HF_BLUE"),
            ("HF_FLAG = 1", "HF_FLAG = 2", "constant HF_FLAG"),
            ("HF_MOST 10", "HF_MOST 11", "constant HF_MOST"),
            ("hf_kind kind", "long kind", "symbol hf_fill"),
            ("int hf_drain", "void hf_drain", "symbol hf_drain"),
            ("void *context", "void *context, int more", "typedef hf_handler"),
            ("HF_BLUE }", "HF_BLUE, HF_GREEN }", None),
            ("long reserved[2]", "char *label; long reserved[1]", None),
            ("int height;", "union { int height; int depth; };", None),
            ("HF_MOST 10", "HF_MOST (2 * 5)\n#define HF_VERSION_MAJOR 1", None),
        ])

    def test_changes_to_what_a_library_exports(self):
        promised = self.library_facts(HEADER)
        self.assertEqual(promises.broken(promised, self.library_facts(HEADER, ["hf_fill"])),
                         ["symbol hf_drain was int(hf_box*), and is gone"])
        self.assertEqual(promises.broken(promised, self.library_facts(HEADER, soname="other")),
                         ["soname libbox was libbox.so.1, and is other"])
        more = self.library_facts(HEADER + "int hf_new(void);", ["hf_fill", "hf_drain", "hf_new"])
        self.assertEqual(promises.broken(promised, more), [])

    def test_changes_to_a_proto_file(self):
        self.check_changes(self.proto_facts, PROTO, [
            ("sum = 1", "sum = 3", "field Bill.sum"),
            ("uint32 sum", "sint32 sum", "field Bill.sum"),
            ("sum = 1", "total = 1", "field Bill.sum"),
            ("sum = 1", 'sum = 1 [json_name = "total"]', "field Bill.sum"),
            ("repeated uint64", "uint64", "field Bill.items"),
            ("TIN = 1", "TIN = 2", "enum Coin.TIN"),
            ("rpc Undo(Bill) returns (Bill);", "", "method shop.Till/Undo"),
            ("Undo(Bill) returns (Bill)", "Undo(Bill) returns (stream Bill)",
             "method shop.Till/Undo"),
            ("package shop", "package store", "method shop.Till/Pay"),
            ("rpc Undo", "rpc List(Bill) returns (stream Bill); rpc Undo", None),
            ("uint32 sum", "Coin coin = 3; uint32 sum", None),
        ])


if __name__ == "__main__":
    unittest.main()
