"""Runs deploy/haproxy/haproxy.cfg, unchanged, and a name server for it on the loopback address."""
import socket
import socketserver
import subprocess
import threading
from contextlib import contextmanager

from ctl import ENVIRONMENT, address_of, program, reserve_port
from hftest import SOURCE


class _Lookup(socketserver.BaseRequestHandler):
    def handle(self):
        query, link = self.request
        question = query[12:query.index(0, 12) + 5]
        addresses = self.server.addresses if question[-4:-2] == b"\0\1" else []
        head = query[:2] + bytes([0x85, 0x80, 0, 1, 0, len(addresses), 0, 0, 0, 0])
        records = b"".join(b"\xc0\x0c\0\1\0\1\0\0\0\1\0\4" + socket.inet_aton(address)
                           for address in addresses)
        link.sendto(head + question + records, self.client_address)


@contextmanager
def name_server(*addresses):
    """Gives every name the server's `addresses`, which may be changed while it runs."""
    with socketserver.UDPServer(("127.0.0.1", 0), _Lookup) as server:
        server.addresses, server.address = addresses, address_of(server.socket)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@contextmanager
def haproxy(log, **variables):
    """Gives the proxy's address, and writes its log to the path `log`."""
    with reserve_port() as listener, log.open("w") as output:
        listener.listen()
        address = address_of(listener)
        process = subprocess.Popen(
            [program("haproxy"), "-db", "-f", SOURCE / "deploy" / "haproxy" / "haproxy.cfg"],
            env={**ENVIRONMENT, **variables, "HYPERFAST_BIND": f"fd@{listener.fileno()}"},
            pass_fds=[listener.fileno()], stderr=output)
    with process:
        try:
            yield address
        finally:
            process.terminate()
