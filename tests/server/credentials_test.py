"""What a store is asked with, where that goes, and that it shows nowhere else."""
import base64
import json
import unittest

from ctl import make_certificate, run
from daemon import HYPERFASTD, wait_until
from mock_store import Handler, Store, is_signed, reply
from versioned import VersionedTest, file


class Credentials(VersionedTest):
    def setUp(self):
        super().setUp()
        self.store.put(file(1))

    def require(self, passes):
        """The store's refusal quotes the request, as S3's does."""
        def behave(handler):
            if passes(handler.entry):
                return handler.send_file()
            quote = f"<Code>AccessDenied</Code>{handler.path}{handler.headers}"
            return handler.answer(403, quote.encode())
        self.store.behaviour = behave

    def write(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / "incoming").write_text(text)
        return (self.folder / "incoming").replace(self.folder / name)

    def assert_nothing_shows(self):
        texts = [self.daemon.get(path).body for path in
                 ("/metrics", "/readyz", "/v1/graphs", "/v1/graphs/g", "/v1/graphs/g/versions")]
        texts += [path.read_bytes() for path in self.data.rglob("*.json")]
        self.assertNotIn(b"SECRET", b"".join(texts) + self.daemon.log().encode())

    def test_a_bearer_token_is_read_again(self):
        self.require(lambda request: request.headers["Authorization"] == "Bearer SECRET-2")
        token = self.write("token", "SECRET-1\n")
        self.follow(follow_token_file=token)
        self.await_error("denied")
        self.assert_nothing_shows()
        self.write("token", "SECRET\nlines\n")
        self.await_error("credentials")
        self.write("token", "SECRET-2\n")
        self.await_served(file(1))
        self.assert_nothing_shows()

    def test_secrets_in_a_url(self):
        basic = "Basic " + base64.b64encode(b"SECRET-user:SECRET/word").decode()
        for url, header in ((self.store.url.replace("//", "//SECRET-user:SECRET%2Fword@"), basic),
                            (self.store.url + "?X-Amz-Signature=SECRET%2F+@SECRET", None)):
            self.require(lambda request: False)
            self.follow(url, follow_token_file=self.write("token", "unused"))
            self.await_error("denied")
            self.assert_nothing_shows()
            self.require(lambda request: request.headers["Authorization"] == header)
            wait_until(lambda: self.metric("follow_up"))
            self.assert_nothing_shows()
            self.daemon.stop()
        self.assertEqual(self.store.requests[-1].path, "/g.hfg?X-Amz-Signature=SECRET%2F+@SECRET")

    def test_s3_with_variables(self):
        self.require(lambda request: is_signed(request, "id", "SECRET/key", "eu-north-1"))
        self.store.script = [lambda handler: handler.send_file(5000)]
        self.follow("s3://bucket/a b/é+(1)?.hfg", env={
            "AWS_ACCESS_KEY_ID": "id", "AWS_SECRET_ACCESS_KEY": "SECRET/key",
            "AWS_SESSION_TOKEN": "SECRET-session", "AWS_REGION": "eu-north-1",
            "AWS_ENDPOINT_URL_S3": self.store.origin + "/", "AWS_ENDPOINT_URL": "unused"})
        self.await_checks()
        self.assert_serves(file(1))
        self.assertEqual([each.status for each in self.store.requests[:3]], [200, 206, 304])
        request = self.store.requests[-1]
        self.assertEqual(request.path, "/bucket/a%20b/%C3%A9%2B%281%29%3F.hfg")
        self.assertEqual(request.headers["x-amz-security-token"], "SECRET-session")
        self.assert_nothing_shows()

    def test_s3_with_files(self):
        self.require(lambda request: is_signed(request, "id", "SECRET-2", "us-west-2"))
        self.write(".aws/config", "[default]\nregion = x\n[profile work]\nregion = us-west-2\n")
        self.follow("s3://bucket/g.hfg", follow_s3_endpoint=self.store.origin,
                    env={"AWS_PROFILE": "work"})
        self.await_error("denied")
        self.assertIsNone(self.store.requests[0].headers["Authorization"])
        self.assertIn("403 AccessDenied", self.refusal())
        self.write(".aws/credentials", "[work]\naws_access_key_id = id\n")
        self.await_error("credentials")
        self.write(".aws/credentials", "[work]\r\naws_access_key_id=id\r\n"
                   "aws_secret_access_key = SECRET-2\r\n[default]\r\naws_access_key_id=other\r\n")
        self.await_served(file(1))
        self.assert_nothing_shows()

    def test_credentials_follow_a_redirect_only_within_their_origin(self):
        other = self.enterContext(Store())
        other.put(file(2))
        target = "/a%2Fb?key=SECRET%2F+%3D"
        self.store.behaviour = lambda handler: reply(
            307, Location=other.origin + target if "moved" in handler.path else "moved")(handler)
        keys = {"AWS_ACCESS_KEY_ID": "id", "AWS_SECRET_ACCESS_KEY": "SECRET",
                "AWS_SESSION_TOKEN": "SECRET", "AWS_ENDPOINT_URL": self.store.origin}
        for url in None, self.store.url.replace("//", "//user:SECRET@"), "s3://bucket/key":
            self.follow(url, follow_token_file=self.write("token", "SECRET"), env=keys)
            wait_until(lambda: self.metric("follow_up"))
            self.assert_serves(file(2))
            self.assert_nothing_shows()
            self.daemon.stop()
        self.assertTrue(all(each.headers["Authorization"] for each in self.store.requests))
        self.assertEqual({each.path for each in other.requests}, {target})
        self.assertLessEqual({name for each in other.requests for name in each.headers},
                             {"Host", "User-Agent", "Accept", "If-None-Match"})

    def test_redirects_that_are_not_followed(self):
        local = self.folder / "local.hfg"
        local.write_bytes(file(2))
        self.follow()
        self.await_served(file(1))
        for target, reason in (local.as_uri(), "not an http"), (self.store.url, "more than 5"):
            self.store.behaviour = reply(302, Location=target)
            wait_until(lambda: reason in self.daemon.log())
        self.assert_serves(file(1))

    def test_https(self):
        certificate = make_certificate(self.folder, "127.0.0.1")
        secure = self.enterContext(Store(certificate))
        secure.put(file(2))
        self.follow(secure.url)
        self.await_error("tls")
        self.daemon.stop()
        secure.behaviour = reply(302, Location=self.store.url)
        self.follow(secure.url, follow_ca_file=certificate[0])
        wait_until(lambda: "https to http" in self.refusal())
        secure.behaviour = Handler.send_file
        self.await_served(file(2))
        self.assertEqual(self.store.requests, [])

    def test_bad_settings_stop_the_start(self):
        def check(*words, status=1):
            complaint = run([HYPERFASTD, "--check", *words], status).stderr
            self.assertNotIn("SECRET", complaint)
            return complaint

        good = f"g={self.store.url}"
        check("--follow", good, self.data, status=0)
        self.assertIn("GRAPH=URL", check("--follow", "http://u:SECRET@127.0.0.1/", status=2))
        self.assertIn("folder", check("--follow", good))
        for pair, reason in (("g=file:///SECRET", "s3://"), ("g=s3://bucket", "s3://BUCKET/KEY"),
                             ("g=s3://id:SECRET@bucket/key", "no keys"),
                             ("g=http://u:SECRET word@[", "malformed"),
                             ("http://u:SECRET@127.0.0.1/?a=b", "GRAPH=URL")):
            self.assertIn(reason, check("--follow", pair, self.data))
        for settings, reason in (({"follow": ["g"]}, "object"), ({"follow": {"g": 1}}, "strings"),
                                 ({"follow_token_file": "none"}, "follow_token_file"),
                                 ({"follow_ca_file": "none"}, "CA file")):
            config = self.write("settings.json", json.dumps(settings))
            self.assertIn(reason, check("--config", config, "--follow", good, self.data))
        config = self.write("settings.json", '{"follow": {"g" "http://:SECRET@h"}}')
        self.assertIn("not valid JSON", check("--config", config))
        self.assertEqual(self.store.requests, [])


if __name__ == "__main__":
    unittest.main()
