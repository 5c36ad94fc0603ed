"""Following a private bucket of MinIO, which checks every signature."""
import re
import unittest

from ctl import FolderTest, compress, random_arcs
from following import Follower
from stores import Minio, Nginx


class S3(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.store = cls.enterClassContext(Minio(cls.fixtures / "store"))
        cls.old, cls.new = (
            compress(cls.fixtures / f"{seed}.hfg", random_arcs(seed, 100, 1000)).read_bytes()
            for seed in range(2))

    def setUp(self):
        super().setUp()
        self.store.publish(self.old)

    def follow(self, name="web.hfg", **changes):
        """A variable that is changed to None is not set."""
        variables = {"AWS_ENDPOINT_URL": self.store.url, "AWS_REGION": Minio.REGION,
                     "AWS_ACCESS_KEY_ID": Minio.KEY, "AWS_SECRET_ACCESS_KEY": Minio.SECRET,
                     **changes}
        return self.enterContext(Follower(
            self.folder / "replica", f"s3://graphs/{name}", {"access_log": True},
            {key: value for key, value in variables.items() if value}))

    def assert_discreet(self, follower, *secrets):
        for secret in Minio.SECRET, "Signature=", *secrets:
            self.assertNotIn(secret.encode(), follower.disclosures())

    def test_each_upload_is_followed(self):
        follower = self.follow()
        for content in self.old, self.new, self.old:
            self.store.publish(content)
            follower.await_content(content)
        self.assertEqual(follower.events("follow_failed"), [])
        self.assert_discreet(follower)

    def test_awkward_names_are_signed_as_the_store_expects(self):
        for name, content in ("day=2026-01-02/a b+c.hfg", self.new), ("é~(1),@:&$.hfg", self.old):
            self.store.publish(content, name)
            with self.subTest(name), self.follow(name) as follower:
                follower.await_content(content)

    def test_wrong_or_missing_keys_fail(self):
        for changes in [{"AWS_SECRET_ACCESS_KEY": Minio.SECRET + "x"},
                        {"AWS_ACCESS_KEY_ID": "nobody"},
                        {"AWS_ACCESS_KEY_ID": None, "AWS_SECRET_ACCESS_KEY": None}]:
            with self.subTest(changes), self.follow(**changes) as follower:
                follower.await_failure("403")
                self.assertFalse(follower.is_ready())
                self.assert_discreet(follower)

    def test_a_missing_object_is_awaited(self):
        follower = self.follow("later.hfg")
        follower.await_failure("404")
        self.store.publish(self.new, "later.hfg")
        follower.await_content(self.new)

    def test_temporary_credentials_work(self):
        reply = self.store.call("/", "--data", "Action=AssumeRole&Version=2011-06-15",
                                service="sts").decode()
        key, secret, token = (re.search(f"<{name}>(.*?)<", reply)[1]
                              for name in ["AccessKeyId", "SecretAccessKey", "SessionToken"])
        follower = self.follow(AWS_ACCESS_KEY_ID=key, AWS_SECRET_ACCESS_KEY=secret,
                               AWS_SESSION_TOKEN=token)
        follower.await_content(self.old)
        self.assert_discreet(follower, secret, token)

    def test_a_credentials_file_is_read_again_when_its_key_is_replaced(self):
        def write(secret):
            (self.folder / "staged").write_text(
                f"[default]\naws_access_key_id = {Minio.KEY}\naws_secret_access_key = {secret}\n")
            (self.folder / "staged").rename(self.folder / "credentials")
        write("expired-secret")
        follower = self.follow(AWS_ACCESS_KEY_ID=None, AWS_SECRET_ACCESS_KEY=None,
                               AWS_SHARED_CREDENTIALS_FILE=str(self.folder / "credentials"))
        follower.await_failure("403")
        write(Minio.SECRET)
        follower.await_content(self.old)
        self.assert_discreet(follower, "expired-secret")

    def test_an_outage_does_not_disturb_serving(self):
        follower = self.follow()
        follower.await_content(self.old)
        self.store.kill()
        try:
            follower.await_failure()
            self.assertEqual(follower.content(), self.old)
            self.assertTrue(follower.is_ready())
        finally:
            self.store.start()
        self.store.publish(self.new)
        follower.await_content(self.new)
        self.assert_discreet(follower)

    def test_keys_are_not_sent_on_to_another_host(self):
        mirror = self.enterContext(Nginx(self.folder / "mirror", "127.0.0.2"))
        mirror.publish(self.new)
        front = self.enterContext(
            Nginx(self.folder / "front", directives=f"return 307 {mirror.url}/web.hfg;"))
        follower = self.follow(AWS_ENDPOINT_URL=front.url, AWS_SESSION_TOKEN="t0ken")
        follower.await_content(self.new)
        follower.await_check()
        self.assertEqual(front.requests()[0]["token"], "t0ken")
        self.assertEqual({request["authorization"] + request["token"]
                          for request in mirror.requests()}, {""})


if __name__ == "__main__":
    unittest.main()
