"""Real stores on the loopback address: nginx, and MinIO for S3. Both can go down and come back."""
import http.client
import itertools
import json
import os
import socket
import subprocess
from contextlib import closing
from urllib.parse import quote

from ctl import make_certificate, program, run
from daemon import PATIENCE, wait_until


def keep_port(host="127.0.0.1", port=0):
    """A socket that keeps its port from strangers, while a server of ours comes and goes on it."""
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind((host, port))
    return holder


class Store:
    """A subclass gives `command`, `variables` and `is_ready`."""
    variables = {}

    def __init__(self, folder, host="127.0.0.1"):
        self.folder, self.process = folder, None
        folder.mkdir()
        self._holder = keep_port(host)
        self.host, self.port = self._holder.getsockname()
        self.address = f"{self.host}:{self.port}"

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *exception):
        self.kill()
        self._holder.close()

    def start(self):
        output = self.folder / "output"
        with output.open("ab") as log:
            self.process = subprocess.Popen(self.command(), env=self.variables, cwd=self.folder,
                                            stdout=log, stderr=log)

        def is_up():
            assert self.process.poll() is None, f"the store ended:\n{output.read_text()}"
            try:
                return self.is_ready()
            except ConnectionError:
                return False
        wait_until(is_up, "the store")

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()


NGINX_SETTINGS = """
daemon off; master_process off; pid pid;
events {}
http {
    client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
    uwsgi_temp_path temp; scgi_temp_path temp;
    log_format requests escape=json '{"status": $status, "bytes": $body_bytes_sent, '
        '"range": "$http_range", "authorization": "$http_authorization", '
        '"token": "$http_x_amz_security_token"}';
    access_log requests requests;
    server { root files; %s %s }
}
"""


class Nginx(Store):
    """`directives` are added to its `server` block at the next start."""

    def __init__(self, folder, host="127.0.0.1", tls=False, directives=""):
        super().__init__(folder, host)
        (folder / "files").mkdir()
        self.directives, self._times = directives, itertools.count(1_700_000_000)
        self.url = f"{'https' if tls else 'http'}://{self.address}"
        self._listen, self.certificate = f"listen {self.address};", None
        if tls:
            self.certificate, key = make_certificate(folder, host)
            self._listen = (f"listen {self.address} ssl; ssl_certificate {self.certificate}; "
                            f"ssl_certificate_key {key};")

    def command(self):
        (self.folder / "nginx.conf").write_text(NGINX_SETTINGS % (self._listen, self.directives))
        return [program("nginx"), "-p", self.folder, "-c", "nginx.conf", "-e", "stderr"]

    def is_ready(self):
        socket.create_connection((self.host, self.port), PATIENCE).close()
        return True

    def restart(self, directives=""):
        self.kill()
        self.directives = directives
        self.start()

    def publish(self, content, name="web.hfg", time=None):
        """Nginx tells files apart by size and second alone, so each gets a second of its own."""
        staged = self.folder / "staged"
        staged.write_bytes(content)
        os.utime(staged, (time or next(self._times),) * 2)
        staged.rename(self.folder / "files" / name)

    def requests(self):
        """Those that were answered to their end, oldest first."""
        return [json.loads(line)
                for line in (self.folder / "requests").read_text().split("\n")[:-1]]


class Minio(Store):
    """Has one private bucket, `graphs`."""
    KEY, SECRET, REGION = "follower-key", "s3cr3t/of+the-store", "eu-west-1"

    def __init__(self, folder):
        super().__init__(folder)
        self.url = f"http://{self.address}"
        # With these switches off it opens no connection of its own.
        self.variables = {"MINIO_UPDATE": "off", "MINIO_CALLHOME_ENABLE": "off",
                          "MINIO_BROWSER": "off", "HOME": str(folder),
                          "MINIO_ROOT_USER": self.KEY, "MINIO_ROOT_PASSWORD": self.SECRET,
                          "MINIO_SITE_REGION": self.REGION}
        (folder / "data" / "graphs").mkdir(parents=True)

    def command(self):
        return [program("minio"), "server", "--address", self.address, "data"]

    def is_ready(self):
        with closing(http.client.HTTPConnection(self.address, timeout=PATIENCE)) as connection:
            connection.request("GET", "/minio/health/cluster")
            return connection.getresponse().status == 200

    def call(self, path, *words, service="s3", **options):
        return run(["curl", "--disable", "--silent", "--show-error", "--fail-with-body",
                    "--aws-sigv4", f"aws:amz:{self.REGION}:{service}",
                    "--user", f"{self.KEY}:{self.SECRET}", *words, self.url + path],
                   text=False, **options).stdout

    def publish(self, content, name="web.hfg"):
        self.call(f"/graphs/{quote(name)}", "--request", "PUT", "--data-binary", "@-",
                  "--header", "x-amz-content-sha256: UNSIGNED-PAYLOAD",
                  "--header", "Content-Type: application/octet-stream", input=content)
