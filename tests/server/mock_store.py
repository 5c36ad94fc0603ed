"""A store on loopback that holds one file, and can be made to misbehave."""
import hashlib
import hmac
import http.server
import re
import ssl
import threading
import time
from email.utils import formatdate
from types import SimpleNamespace


class Handler(http.server.BaseHTTPRequestHandler):
    def log_message(self, *ignored):
        pass

    def answer(self, status, body=b"", headers=None, sent=None):
        self.entry.status = status
        self.server.requests.append(self.entry)
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **(headers or {})}.items():
            if value is not None:
                self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body[:sent])

    def send_file(self, sent=None, headers=None, heeds_conditions=True):
        """As a web server would, but only `sent` bytes of the body."""
        content, tags = self.server.file
        asked = self.headers if heeds_conditions else {}
        headers = {**tags, **(headers or {})}
        known = asked.get("If-None-Match") or asked.get("If-Modified-Since")
        span = re.fullmatch(r"bytes=(\d+)-(\d*)", self.headers.get("Range", ""))
        if content is None:
            self.answer(404)
        elif known in tags.values():
            self.answer(304, headers=tags)
        elif not span or asked.get("If-Range") not in (None, *tags.values()):
            self.answer(200, content, headers, sent)
        elif (start := int(span[1])) >= len(content):
            self.answer(416)
        else:
            body = content[start:int(span[2] or len(content)) + 1]
            headers["Content-Range"] = f"bytes {start}-{start + len(body) - 1}/{len(content)}"
            self.answer(206, body, headers, sent)

    def do_GET(self):
        store = self.server
        self.entry = SimpleNamespace(path=self.path, headers=self.headers, time=time.monotonic())
        try:
            (store.script.pop(0) if store.script else store.behaviour)(self)
        except OSError:
            pass  # the daemon has seen enough


class Store(http.server.ThreadingHTTPServer):
    """A request is handled by the next function of `script`, or else by `behaviour`."""

    def __init__(self, certificate=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(*certificate)
            self.socket = context.wrap_socket(self.socket, server_side=True)
        self.origin = f"http{'s' if certificate else ''}://127.0.0.1:{self.server_port}"
        self.url = self.origin + "/g.hfg"
        self.file, self.requests, self.script = (None, {}), [], []
        self.behaviour, self.closing = Handler.send_file, threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def __exit__(self, *exception):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def put(self, content, etag=True, modified=None):
        """An ETag of True is the content's digest."""
        etag = hashlib.md5(content).hexdigest() if etag is True else etag
        tags = {"ETag": etag and f'"{etag}"',
                "Last-Modified": modified and formatdate(modified, usegmt=True)}
        self.file = content, {name: value for name, value in tags.items() if value}

    def count(self, status):
        return sum(request.status == status for request in self.requests)


def cut(after):
    return lambda handler: handler.send_file(after)


def stall(after):
    def behave(handler):
        handler.send_file(after)
        handler.server.closing.wait()
    return behave


def reply(status, body=b"", **headers):
    return lambda handler: handler.answer(status, body, headers)


def is_signed(request, key_id, secret, region):
    """Checks Signature Version 4 as S3 does, for a path that is in its canonical form."""
    found = re.fullmatch(rf"AWS4-HMAC-SHA256 Credential={key_id}/(\d+/{region}/s3/aws4_request), ?"
                         r"SignedHeaders=(\S+), ?Signature=(\w+)",
                         request.headers.get("Authorization", ""))
    if not found:
        return False
    scope, names, signature = found.groups()
    needed = {name.lower() for name in request.headers if name.lower().startswith("x-amz-")}
    lines = "".join(f"{name}:{request.headers[name]}\n" for name in sorted(names.split(";")))
    canonical = "\n".join(["GET", request.path, "", lines, names,
                           request.headers.get("x-amz-content-sha256", "")])
    text = "\n".join(["AWS4-HMAC-SHA256", request.headers["x-amz-date"], scope,
                      hashlib.sha256(canonical.encode()).hexdigest()])
    key = f"AWS4{secret}".encode()
    for part in *scope.split("/"), text:
        key = hmac.digest(key, part.encode(), "sha256")
    return key.hex() == signature and needed <= set(names.split(";"))
