"""Runs library_test.c's program beside the servers and files that it expects."""
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ctl import ENVIRONMENT, address_of, compress, reserve_port
from daemon import Daemon
from mock_server import MockServer, reply

STAR = {(0, leaf) for leaf in range(1, 101)}


def verify_slowly(handler):
    time.sleep(4.5)
    reply()(handler)


with tempfile.TemporaryDirectory() as scratch, reserve_port() as silent, reserve_port() as closed:
    folder = Path(scratch)
    (folder / "served").mkdir()
    compress(folder / "served" / "star.hfg", STAR, "--predecessors")
    compress(folder / "served" / "names.hfg", {("a", "b")}, "--no-header")
    compress(folder / "served" / "rated.hfg",
             {(0, f"{n}\t{'' if n == 3 else n % 4}\tk{n % 2}") for n in range(1, 10)},
             "--predecessors", "--no-header", "--values", "rating=3,kind=4")
    compress(folder / "star.hfg", STAR)
    compress(folder / "other.hfg", STAR | {(1, 2)})
    silent.listen()
    with Daemon([folder / "served"], admin_token="secret") as daemon, \
            MockServer(verify_slowly) as slow:
        servers = {"DAEMON_URL": daemon.url, "SILENT_URL": address_of(silent),
                   "CLOSED_URL": address_of(closed), "SLOW_URL": slow.url}
        status = subprocess.call(Path(sys.argv[1]).resolve(), cwd=folder,
                                 env={**ENVIRONMENT, **servers})
sys.exit(status)
