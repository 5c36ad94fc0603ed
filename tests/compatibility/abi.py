"""What a compiled program relies on in a library, as facts.

The names are those that the built library exports. Their types come from the debug information of
a probe that includes the library's header, so the library itself may be built in any way.
"""
import ctypes
import re
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

SPARE = {"reserved", "unused"}  # members that a later release may replace


def output(*words, **options):
    return subprocess.check_output(words, text=True, **options)


class Types:
    """Those of a probe, as abidw lists them."""

    def __init__(self, probe):
        self.root = ElementTree.fromstring(output("abidw", "--load-all-types", probe))
        self.by_id = {node.get("id"): node for node in self.root.iter()}

    def target(self, node):
        return self.by_id[node.get("type-id")]

    def spell(self, node):
        """Reads from right to left, as in `char const*`."""
        if node.tag == "pointer-type-def":
            return self.spell(self.target(node)) + "*"
        if node.tag == "qualified-type-def":
            return self.spell(self.target(node)) + (" const" if node.get("const") else "")
        if node.tag == "array-type-def":
            return self.spell(self.target(node)) + "".join(f"[{n.get('length')}]" for n in node)
        if node.tag == "function-type":
            *taken, given = ("..." if each.get("is-variadic") else self.spell(self.target(each))
                             for each in node)
            return f"{given}({', '.join(taken)})"
        return node.get("name")

    def members(self, record, prefix, start=0):
        """A struct or union without a name of its own is taken apart."""
        for member in record.findall("data-member"):
            variable = member.find("var-decl")
            name, kind = variable.get("name"), self.target(variable)
            offset = start + int(member.get("layout-offset-in-bits", 0))
            if kind.get("is-anonymous") and kind.tag != "enum-decl":
                yield from self.members(kind, f"{prefix}.{name}" if name else prefix, offset)
            elif name not in SPARE:
                yield f"member {prefix}.{name}", f"{self.spell(kind)} at byte {offset / 8:g}"

    def facts(self):
        for node in self.root.find("abi-instr"):
            name, bits = node.get("name", ""), node.get("size-in-bits")
            if node.tag == "enum-decl":
                yield from ((f"constant {each.get('name')}", each.get("value"))
                            for each in node if each.get("name", "").startswith("HF_"))
                bits = self.target(node.find("underlying-type")).get("size-in-bits")
            if name.startswith("symbol_"):
                yield f"symbol {name.partition('_')[2]}", self.spell(self.target(self.target(node)))
            elif name.startswith("hf_") and bits:
                yield f"size {name}", str(int(bits) // 8)
                yield from self.members(node, name)
            elif name.startswith("hf_") and node.tag == "typedef-decl":
                if (meaning := self.spell(self.target(node))) != name:
                    yield f"typedef {name}", meaning


def describe(header, library):
    symbols = re.findall(r" (hf_\w+)$", output("nm", "-D", "--defined-only", library), re.MULTILINE)
    compiler = ["cc", f"-I{header.parent}", "-include", header, "-xc", "-"]
    macros = re.findall(r'^#define (HF_(?!\w*(?:VERSION|API))\w+) [^"]',
                        output(*compiler, "-E", "-dM", input=""), re.MULTILINE)
    lines = [f"__typeof__({name}) *symbol_{name};" for name in symbols]
    lines += [f"const long long value_{name} = {name};" for name in macros]
    with tempfile.TemporaryDirectory() as scratch:
        probe = Path(scratch) / "probe.so"
        output(*compiler, "-g", "-fno-eliminate-unused-debug-types", "-shared", "-fPIC", "-o",
               probe, input="\n".join(lines))
        facts, loaded = dict(Types(probe).facts()), ctypes.CDLL(probe)
    for name in macros:
        facts[f"constant {name}"] = str(ctypes.c_longlong.in_dll(loaded, f"value_{name}").value)
    soname = re.search(r"SONAME +(\S+)", output("objdump", "-p", library))[1]
    return facts | {f"soname {library.stem}": soname}
