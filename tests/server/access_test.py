"""Tokens and TLS."""
import contextlib
import shutil
import signal
import subprocess
import unittest

from daemon import wait_until
from serving import (QUICK, SERVICE, DaemonTest, compress, metrics, random_arcs, read_all,
                     read_reply, route)

SNAPSHOT = route("g", "snapshot")


class Access(DaemonTest):
    @classmethod
    def setUpClass(cls):
        cls.file = compress(random_arcs(1, 15000, 0), *QUICK)

    def setUp(self):
        super().setUp()
        self.put("g", self.file)

    def changes(self, token):
        return [self.daemon.request(verb, SNAPSHOT, self.file, token=token)
                for verb in ("PUT", "DELETE")]

    def test_changes_are_off_without_an_admin_token(self):
        self.serve()
        for reply in self.changes(None) + self.changes("") + self.changes("guess"):
            self.assert_error(reply, 403, "permission_denied", "--admin-token-file")
        self.assertEqual(self.daemon.get(SNAPSHOT).body, self.file)

    def test_changes_need_the_admin_token(self):
        self.serve(admin_token="admin", read_token="reader")
        for token in None, "", "admi", "adminx":
            for reply in self.changes(token):
                self.assert_error(reply, 401, "unauthenticated", "Bearer")
        for reply in self.changes("reader"):
            self.assert_error(reply, 403, "permission_denied", "admin")
        link = self.dial(f"PUT {SNAPSHOT} HTTP/1.1\r\nExpect: 100-continue\r\n"
                         f"Content-Length: {1 << 40}\r\n\r\n".encode())
        self.assert_error(read_reply(link), 401, "unauthenticated")
        self.assertEqual([reply.status for reply in self.changes("admin")], [200, 200])

    def test_the_read_token_guards_all_data(self):
        self.serve(admin_token="admin-secret", read_token="read-secret", access_log=True)
        for path in ("/v1/graphs", route("g"), route("g", "degree", node=1), SNAPSHOT, "/metrics",
                     SERVICE + "ListGraphs?encoding=json&message={}"):
            for token in None, "wrong":
                reply = self.daemon.get(path, token=token)
                self.assert_error(reply, 401, "unauthenticated")
                self.assertEqual(reply.headers["WWW-Authenticate"], "Bearer")
            for token in "read-secret", "admin-secret":
                self.assertEqual(self.daemon.get(path, token=token).status, 200)
        self.assertEqual(self.daemon.get(route("unknown")).status, 401)
        for path in "/healthz", "/readyz", "/":
            self.assertEqual(self.daemon.get(path).status, 200)
        self.assertNotIn("secret", self.daemon.log())

    def test_sighup_renews_the_tokens(self):
        file = self.folder / "token"
        file.write_text("old")
        self.serve(read_token_file=file)
        for count, text in enumerate(["new", ""], 1):
            file.write_text(text)
            self.daemon.process.send_signal(signal.SIGHUP)
            self.daemon.wait_for("reloaded", count)
            self.assertEqual([self.daemon.get("/v1/graphs", token=token).status
                              for token in ("old", "new", "", None)], [401, 200, 401, 401])
        self.assertIn("read_token_file", self.daemon.wait_for("reload_failed")["reason"])

    def accepted(self, *tokens):
        return [token for token in tokens
                if self.daemon.get("/v1/graphs", token=token).status == 200]

    def mount_secret(self, name, token):
        """As the kubelet does it: a new folder, and one link that moves to it."""
        (self.folder / name).mkdir()
        (self.folder / name / "token").write_text(token)
        (self.folder / "..data_tmp").symlink_to(name)
        (self.folder / "..data_tmp").replace(self.folder / "..data")

    def test_a_token_follows_its_secret(self):
        self.mount_secret("..1", "old")
        (self.folder / "token").symlink_to("..data/token")
        self.serve(read_token_file=self.folder / "token")
        self.mount_secret("..2", "new")
        shutil.rmtree(self.folder / "..1")
        self.daemon.wait_for("renewed")
        self.assertEqual(self.accepted("old", "new", None), ["new"])

    def test_half_a_token_is_never_used(self):
        path = self.folder / "token"
        path.write_text("old")
        self.serve(read_token_file=path)
        with path.open("wb", buffering=0) as file:
            file.write(b"n")
            self.assertIn("being written", self.daemon.wait_for("reload_failed")["reason"])
            self.assertEqual(self.accepted("old", "n", "", None), ["old"])
            file.write(b"ew")
        self.daemon.wait_for("renewed")
        self.assertEqual(self.accepted("old", "n", "new"), ["new"])

    def test_a_missing_token_keeps_its_door_shut_and_holds_up_no_other(self):
        read, admin = self.folder / "read", self.folder / "admin"
        read.write_text("reader")
        admin.write_text("old")
        self.serve(read_token_file=read, admin_token_file=admin)
        read.unlink()
        admin.write_text("new")
        self.daemon.wait_for("renewed")
        self.assertEqual(self.accepted("reader", "old", "new", "", None), ["reader", "new"])
        wait_until(lambda: metrics(self.daemon, token="new")["stale_credentials"] == 1)
        read.write_text("back")
        wait_until(lambda: metrics(self.daemon, token="new")["stale_credentials"] == 0)
        self.assertEqual(self.accepted("reader", "back"), ["back"])

    def test_tls_carries_everything(self):
        self.serve(admin_token="admin", **self.make_certificate())
        with contextlib.closing(self.daemon.connect()) as link:
            reply = self.daemon.request("PUT", SNAPSHOT, self.file, token="admin", connection=link)
            self.assertEqual(reply.status, 200)
            self.assertEqual(self.daemon.get(SNAPSHOT, connection=link).body, self.file)
            reply = self.daemon.get(route("g", "neighborhood", node=0, depth=99999),
                                    connection=link)
            self.assertEqual(reply.json()["nodeCount"], 15000)
        self.assertNotIn(b"HTTP", read_all(self.dial_get("/healthz")))

    def test_a_stalled_handshake_is_closed(self):
        self.serve(request_timeout_ms=200, **self.make_certificate())
        self.assertEqual(read_all(self.dial(b"\x16\x03\x01\x02")), b"")

    def test_sighup_renews_the_certificate(self):
        self.serve(**self.make_certificate())
        self.make_certificate()
        self.daemon.process.send_signal(signal.SIGHUP)
        self.daemon.wait_for("reloaded")
        self.assertEqual(self.daemon.get("/healthz").status, 200)
        (self.folder / "key.pem").write_text("broken")
        self.daemon.process.send_signal(signal.SIGHUP)
        self.assertIn("tls_key_file", self.daemon.wait_for("reload_failed")["reason"])
        self.assertEqual(self.daemon.get("/healthz").status, 200)

    def test_a_certificate_is_renewed_once_it_is_fit_to_use(self):
        files = self.make_certificate()
        self.serve(**files)
        trust = self.daemon.settings
        trust["tls_certificate_file"] = shutil.copy(self.folder / "cert.pem", self.folder / "old")
        self.make_certificate("new-")
        subprocess.run(["openssl", "x509", "-in", "new-cert.pem", "-key", "new-key.pem", "-days",
                        "-1", "-out", "cert.pem"], cwd=self.folder, check=True)
        self.assertIn("tls_key_file", self.daemon.wait_for("reload_failed")["reason"])
        (self.folder / "new-key.pem").replace(files["tls_key_file"])
        wait_until(lambda: "expired" in self.daemon.log(), "the second refusal")
        self.assertEqual(self.daemon.get("/healthz").status, 200)
        trust["tls_certificate_file"] = (self.folder / "new-cert.pem").replace(
            files["tls_certificate_file"])
        self.daemon.wait_for("renewed")
        self.assertEqual(self.daemon.get("/healthz").status, 200)


if __name__ == "__main__":
    unittest.main()
