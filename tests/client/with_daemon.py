"""Runs library_test.c's program beside the servers and files that it expects."""
import subprocess
import sys
import tempfile
from pathlib import Path

from ctl import ENVIRONMENT, address_of, compress, reserve_port
from daemon import Daemon

STAR = {(0, leaf) for leaf in range(1, 101)}

with tempfile.TemporaryDirectory() as scratch, reserve_port() as silent, reserve_port() as closed:
    folder = Path(scratch)
    (folder / "served").mkdir()
    compress(folder / "served" / "star.hfg", STAR, "--predecessors")
    compress(folder / "served" / "names.hfg", {("a", "b")}, "--no-header")
    compress(folder / "star.hfg", STAR)
    compress(folder / "other.hfg", STAR | {(1, 2)})
    silent.listen()
    with Daemon([folder / "served"], admin_token="secret") as daemon:
        servers = {"DAEMON_URL": daemon.url, "SILENT_URL": address_of(silent),
                   "CLOSED_URL": address_of(closed)}
        status = subprocess.call(Path(sys.argv[1]).resolve(), cwd=folder,
                                 env={**ENVIRONMENT, **servers})
sys.exit(status)
