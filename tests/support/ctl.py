"""Helpers for tests of the clients and the deployment files."""
import os
import random
import re
import shutil
import socket
import subprocess
import tempfile
import unittest
from pathlib import Path

from hftest import BUILD, HYPERFAST, SOURCE

HYPERFASTCTL = BUILD / "client" / "hyperfastctl"

# The caller's own server, token, keys and proxy must not reach the tests.
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if not name.startswith(("HYPERFAST_", "AWS_"))
               and not name.lower().endswith("_proxy")}


def program(name):
    """The path of another project's program. Skips the test if it is not installed."""
    folders = [SOURCE / "build-programs" / name / "bin", os.environ["PATH"], "/usr/sbin"]
    path = shutil.which(name, path=":".join(map(str, folders)))
    if not path:
        raise unittest.SkipTest(f"{name} is not installed")
    return path


def run(words, status=0, env=None, **options):
    """Runs a program and checks its exit status. Options go to subprocess.run."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    done = subprocess.run([str(word) for word in words], env={**ENVIRONMENT, **(env or {})},
                          timeout=300, **options)
    assert done.returncode == status, f"{words}: status {done.returncode}\n{done.stderr}"
    return done


def ctl(url, *words, **options):
    return run([HYPERFASTCTL, "--server", url, *words], **options)


def random_arcs(seed, nodes, arcs):
    """Directed arcs between sparse integer ids, among which 0 points to all."""
    chance = random.Random(seed)
    ids = [0] + [7 * i + 3 for i in range(1, nodes)]
    return ({(0, node) for node in ids[1:]}
            | {(chance.choice(ids), chance.choice(ids)) for _ in range(arcs)})


def successors(arcs, node):
    return [str(target) for source, target in sorted(arcs) if source == node]


def compress(path, arcs, *options):
    text = "".join(f"{source}\t{target}\n" for source, target in sorted(arcs))
    run([HYPERFAST, "compress", "-", "-o", path, *options], input=text)
    return path


def make_certificate(folder, address):
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    run(["openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=test",
         "-addext", f"subjectAltName=IP:{address}", "-out", certificate, "-keyout", key])
    return certificate, key


def reserve_port():
    """A socket on a free port. Until it listens, connections to it are refused."""
    holder = socket.socket()
    holder.bind(("127.0.0.1", 0))
    return holder


def address_of(holder):
    return "127.0.0.1:%d" % holder.getsockname()[1]


def documented(pattern):
    """The part of docs/client.md that the pattern's group matches."""
    text = (SOURCE / "docs" / "client.md").read_text()
    return re.search(pattern, text, re.MULTILINE | re.DOTALL)[1]


def documented_program(language):
    return documented(rf"^```{language}\n(.*?)^```")


class FolderTest(unittest.TestCase):
    """Gives the class a folder for its fixtures, and each test an empty one."""

    @classmethod
    def setUpClass(cls):
        cls.fixtures = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())
