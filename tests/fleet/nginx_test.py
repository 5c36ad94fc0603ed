"""Following a real nginx, over HTTP and HTTPS."""
import base64
import random
import unittest

from ctl import FolderTest, compress, make_certificate, random_arcs
from daemon import wait_until
from following import Follower
from stores import Nginx

STALL_AT = 48 << 10
STALL = f"limit_rate_after {STALL_AT}; limit_rate 1;"
USER, PASSWORD = "reader", "pa55-of-the-store"
BASIC = base64.b64encode(f"{USER}:{PASSWORD}".encode())


def bulky_arcs(seed):
    """Long random names make a large file of a graph that is quick to compress."""
    chance = random.Random(seed)
    names = [chance.randbytes(400).hex() for _ in range(200 + seed)]
    return set(zip(names, names[1:]))


class NginxTest(FolderTest):
    tls = False

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.old, cls.new, cls.newer = (
            compress(cls.fixtures / f"{seed}.hfg", bulky_arcs(seed)).read_bytes()
            for seed in range(3))
        assert len(cls.new) > 1.5 * STALL_AT

    def setUp(self):
        super().setUp()
        self.store = self.enterContext(Nginx(self.folder / "store", tls=self.tls))
        self.store.publish(self.old)

    def follow(self, url=None, name="replica", **settings):
        if self.tls:
            settings.setdefault("follow_ca_file", self.store.certificate)
        return self.enterContext(
            Follower(self.folder / name, url or f"{self.store.url}/web.hfg", settings))

    def follow_old(self, **options):
        follower = self.follow(**options)
        follower.await_content(self.old)
        return follower


class Http(NginxTest):
    def downloads(self):
        """Without the looks at a file's first bytes, by which the daemon confirms a 304."""
        return [request for request in self.store.requests()
                if request["bytes"] and not request["range"].startswith("0-")]

    def stall_a_download(self, follower):
        """Leaves the follower with the start of the new file."""
        self.store.restart(STALL)
        self.store.publish(self.new)

        def has_a_part():
            try:
                return any(STALL_AT // 2 <= path.stat().st_size <= STALL_AT + 1024
                           for path in follower.folder.rglob("*"))
            except FileNotFoundError:
                return False
        wait_until(has_a_part, "a part of the file")
        self.assertEqual(follower.content(), self.old)
        self.assertTrue(follower.is_ready())

    def test_an_unchanged_file_is_sent_once(self):
        self.follow_old().await_check()
        self.assertEqual([request["bytes"] for request in self.downloads()], [len(self.old)])
        self.assertIn(304, [request["status"] for request in self.store.requests()])

    def test_each_replacement_is_followed_even_by_an_older_file(self):
        follower = self.follow_old(keep_versions=2)
        for content, time in (self.new, None), (self.newer, None), (self.old, 1_000_000_000):
            self.store.publish(content, time=time)
            follower.await_content(content)

    def test_a_cut_download_resumes(self):
        follower = self.follow_old()
        self.stall_a_download(follower)
        self.store.restart()
        follower.await_content(self.new)
        follower.await_check()
        _, rest = self.downloads()
        self.assertEqual(rest["status"], 206)
        self.assertLessEqual(rest["bytes"], len(self.new) - STALL_AT // 2)

    def test_a_file_replaced_during_the_cut_is_not_joined_to_the_part(self):
        follower = self.follow_old()
        self.stall_a_download(follower)
        self.store.kill()
        self.store.publish(self.newer)
        self.store.restart()
        follower.await_content(self.newer)
        follower.await_check()
        _, whole = self.downloads()
        self.assertTrue(whole["range"])
        self.assertEqual((whole["status"], whole["bytes"]), (200, len(self.newer)))
        self.assertEqual(follower.metric("snapshots_refused_total"), 0)

    def test_a_stalled_download_does_not_hold_up_a_stop_or_spoil_the_next_start(self):
        follower = self.follow_old()
        self.stall_a_download(follower)
        follower.stop()
        self.store.kill()
        follower = self.follow()
        self.assertEqual(follower.content(), self.old)
        self.store.restart()
        follower.await_content(self.new)


class Https(Http):
    tls = True

    def test_an_untrusted_certificate_is_refused(self):
        strangers, _ = make_certificate(self.folder, self.store.host)
        for name, authority in ("system", None), ("stranger", strangers):
            follower = self.follow(name=name, follow_ca_file=authority)
            follower.await_failure("certificate")
            self.assertFalse(follower.is_ready())
        self.assertEqual(self.store.requests(), [])

    def test_a_certificate_for_another_name_is_refused(self):
        self.follow(f"https://localhost:{self.store.port}/web.hfg").await_failure("certificate")
        self.assertEqual(self.store.requests(), [])


class Contents(NginxTest):
    def test_bad_files_leave_the_graph_served_until_a_good_one_comes(self):
        middle = len(self.new) // 2
        flipped = self.new[:middle] + bytes([self.new[middle] ^ 1]) + self.new[middle + 1:]
        collapsed = compress(self.folder / "small.hfg", {(1, 2)}).read_bytes()
        follower = self.follow_old(guard_swaps=True)
        for content in self.new[:middle], flipped, b"<html>Sign in</html>", b"", collapsed:
            self.store.publish(content)
            follower.await_check()
            self.assertEqual(follower.content(), self.old)
            self.assertTrue(follower.is_ready())
        follower.await_failure("arcs")
        self.store.publish(self.new)
        follower.await_content(self.new)

    def test_a_file_deleted_from_the_store_is_still_served(self):
        follower = self.follow_old()
        (self.store.folder / "files" / "web.hfg").unlink()
        follower.await_failure("404")
        self.assertEqual(follower.content(), self.old)

    def test_replicas_convert_an_archive_to_one_version(self):
        archive = compress(self.folder / "archive.hfg", random_arcs(5, 300, 3000), "--archive")
        self.store.publish(archive.read_bytes())
        followers = [self.follow(name=f"replica{workers}", workers=workers) for workers in (1, 3)]
        wait_until(lambda: all(follower.is_ready() for follower in followers))
        first, second = (follower.get("/v1/graphs/web").json() for follower in followers)
        self.assertEqual(first["version"], second["version"])
        self.assertFalse(first["archive"])


class Credentials(NginxTest):
    def protect(self, directives=""):
        (self.store.folder / "users").write_text(f"{USER}:{{PLAIN}}{PASSWORD}\n")
        self.store.restart(f"auth_basic graphs; auth_basic_user_file users; {directives}")

    def url(self, password=PASSWORD):
        return f"http://{USER}:{password}@{self.store.address}/web.hfg?signature=51gned"

    def assert_discreet(self, follower):
        for secret in PASSWORD.encode(), BASIC[:-4], b"51gned":
            self.assertNotIn(secret, follower.disclosures())

    def test_a_password_works_and_is_never_shown(self):
        self.protect()
        follower = self.follow_old(url=self.url(), access_log=True)
        self.store.kill()
        follower.await_failure()
        self.assert_discreet(follower)

    def test_a_wrong_password_fails_and_is_never_shown(self):
        self.protect()
        follower = self.follow(self.url(PASSWORD + "x"))
        follower.await_failure("401")
        self.assert_discreet(follower)

    def test_a_password_is_not_sent_on_to_another_host(self):
        mirror = self.enterContext(Nginx(self.folder / "mirror", "127.0.0.2"))
        mirror.publish(self.new)
        self.store.restart(f"return 302 {mirror.url}/web.hfg?signature=51gned;")
        follower = self.follow(self.url())
        follower.await_content(self.new)
        follower.await_check()
        self.assertEqual(self.store.requests()[0]["authorization"], f"Basic {BASIC.decode()}")
        self.assertEqual({request["authorization"] for request in mirror.requests()}, {""})
        mirror.kill()
        follower.await_failure()
        self.assert_discreet(follower)


if __name__ == "__main__":
    unittest.main()
