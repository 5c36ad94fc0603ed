"""Runs examples/recommend.py on a free port."""
import contextlib
import subprocess
import sys

from hftest import SOURCE


@contextlib.contextmanager
def recommender(daemon_address, *words):
    """Gives the line that the service prints once it listens."""
    with subprocess.Popen([sys.executable, SOURCE / "examples" / "recommend.py", *words,
                           "--daemon", daemon_address, "--port", "0"],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield process.stdout.readline()
        finally:
            process.terminate()


def address_in(text):
    return text.strip().rpartition("http://")[2]
