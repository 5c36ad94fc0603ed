"""Following a store that works, fails and misleads. CI also runs this under ThreadSanitizer."""
import shutil
import signal
import time
import unittest

from ctl import address_of, reserve_port
from daemon import wait_until
from mock_store import Handler, Store, cut, reply, stall
from serving import QUICK, compress, random_arcs, route
from versioned import VersionedTest, collapsed, damaged, file, version_of


class Following(VersionedTest):
    def test_it_is_ready_only_with_a_copy(self):
        self.follow()
        self.await_error("missing")
        self.assert_error(self.daemon.get("/readyz"), 503, "unavailable", "no copy yet")
        self.assert_error(self.daemon.get(route("g")), 503, "unavailable", "404")
        self.assertIn(self.store.url, self.refusal())
        for number in 1, 2, 1:
            self.store.put(file(number))
            self.await_served(file(number))
        self.await_checks()
        self.assertEqual(self.daemon.get("/readyz").status, 200)
        self.assertEqual((self.data / "g.hfg").read_bytes(), file(1))
        self.assertEqual((self.store.count(200), self.metric("follow_up"), self.refusal()),
                         (3, 1, ""))
        self.assertEqual(len(self.daemon.events("follow_failed")), 1)

    def test_a_restart_serves_its_copy_and_downloads_nothing(self):
        self.store.put(file(1))
        self.follow()
        self.await_checks()
        self.restart()
        self.await_checks()
        self.assertEqual(self.store.count(200), 1)
        self.daemon.stop()
        with reserve_port() as closed:
            self.follow(f"http://{address_of(closed)}/g.hfg")
            self.assert_serves(file(1))
            self.await_error("unreachable")
        self.assertEqual((self.daemon.get("/readyz").status, self.refusal()), (200, ""))

    def test_a_store_with_only_times_or_no_validators(self):
        self.follow()
        for number, modified in (1, 1000), (2, 2000), (3, None), (4, None):
            self.store.put(file(number), None, modified)
            self.await_served(file(number))
            self.await_checks()
        self.assertGreater(self.store.count(304), 0)
        self.assertEqual(len(self.daemon.events("loaded")), 4)

    def test_a_file_that_changes_under_the_same_validators_is_noticed(self):
        for first in file(1), damaged(file(2)):
            self.store.put(first, "same", time.time() + 60)
            self.follow()
            self.await_checks(1)
            self.store.put(file(2), "same", time.time() + 60)
            self.await_served(file(2))
            self.daemon.stop()
            (self.data / "g.hfg").unlink()

    def test_a_download_resumes(self):
        self.follow()
        for number, tags in (1, [True]), (2, [None, 1000]):
            before = self.metric("follow_bytes_total")
            self.store.behaviour = reply(500)
            self.await_checks(2)
            self.store.put(file(number), *tags)
            self.store.script = [cut(5000), reply(503), cut(1)]
            self.store.behaviour = Handler.send_file
            self.await_served(file(number))
            self.await_checks(1)
            self.assertEqual(self.metric("follow_bytes_total") - before, len(file(number)))
        ranges = [each.headers["Range"] for each in self.store.requests if each.headers["If-Range"]]
        self.assertEqual(ranges, ["bytes=5000-", "bytes=5000-", "bytes=5001-"] * 2)

    def test_a_download_never_mixes_two_versions(self):
        size = min(len(file(1)), len(file(2)))
        for heeds, first, tag in ((True, file(1), True), (False, file(1), True),
                                  (True, file(1)[:size].ljust(len(file(2))), "same")):
            def change(handler):
                self.store.put(file(2), tag)
                handler.send_file(heeds_conditions=heeds)
            self.store.put(first, tag)
            self.store.script = [cut(5000), change]
            self.follow()
            self.await_served(file(2))
            self.assertEqual({each["kind"] for each in self.daemon.events("follow_failed")},
                             {"unreachable"})
            self.daemon.stop()
            (self.data / "g.hfg").unlink()

    def test_bad_files_are_refused_once(self):
        self.put("g", file(1))
        self.follow(guard_swaps=True)
        for bad in damaged(file(2)), file(2)[:6000], b"", b"<html>" * 9000, collapsed():
            before = self.store.count(200)
            self.store.put(bad)
            self.await_checks(4)
            self.assertEqual(self.store.count(200), before + 1)
            self.assertEqual([self.metric("graph_refused"), self.metric("follow_up")], [1, 0])
            self.assertEqual((self.daemon.get("/readyz").status, self.staged()), (200, []))
            self.assert_serves(file(1))
        self.restart()
        self.await_checks()
        self.assertIn("load --force", self.refusal())
        self.assertEqual(self.store.count(200), before + 1)
        self.daemon.process.send_signal(signal.SIGHUP)
        wait_until(lambda: self.store.count(200) == before + 2)
        self.assertEqual(self.upload(collapsed(), force="true").status, 200)
        wait_until(lambda: self.metric("follow_up") and not self.refusal())

    def test_a_cut_that_looks_like_the_end_is_tried_again(self):
        self.store.put(file(1))
        self.store.script = [lambda handler: handler.send_file(5000, {"Content-Length": None})]
        self.follow()
        self.await_served(file(1))

    def test_limits(self):
        self.put("g", collapsed())
        self.store.put(file(1))
        self.store.behaviour = stall(100)
        self.follow(follow_timeout_ms=200, max_upload_bytes=len(file(1)))
        self.await_error("timeout")
        self.store.put(file(1) + b"more")
        self.store.behaviour = Handler.send_file
        self.await_error("too_large")
        self.store.behaviour = lambda handler: handler.send_file(None, {"Content-Length": None})
        wait_until(lambda: "max_upload_bytes" in self.refusal())
        self.assert_serves(collapsed())

    def test_a_stalled_store_holds_up_neither_another_graph_nor_a_stop(self):
        other = self.enterContext(Store())
        self.store.put(file(1))
        self.store.behaviour = stall(5000)
        self.follow(follow={"g": self.store.url, "h": other.url}, follow_timeout_ms=10 ** 7)
        wait_until(self.staged)
        other.put(file(2))
        self.await_served(file(2), "h")
        self.daemon.stop()
        self.assertEqual((self.daemon.process.returncode, self.staged()), (0, []))

    def test_checks_back_off(self):
        self.store.behaviour = reply(500)
        self.follow(follow_interval_ms=10, follow_max_backoff_ms=10 ** 6)
        wait_until(lambda: len(self.store.requests) >= 8)
        times = [each.time for each in self.store.requests]
        for doublings in range(7):  # only the least pause is certain
            self.assertGreaterEqual(times[doublings + 1] - times[doublings], 0.005 * 2 ** doublings)

    def test_a_rollback_or_an_upload_holds_until_the_store_has_news(self):
        self.follow(keep_versions=2)
        for number in 1, 2:
            self.store.put(file(number))
            self.await_served(file(number))
        for change, held in (self.roll_back, file(1)), (lambda: self.upload(file(3)), file(3)):
            self.await_checks(1)
            self.assertEqual(change().status, 200)
            self.restart()
            for content, tag in (file(2), "touched"), (b"bad", True), (file(2), True):
                self.store.put(content, tag)
                self.await_checks()
                self.assert_serves(held)
            self.assertEqual(self.metric("follow_held"), 1)
        self.store.put(file(4))
        self.await_served(file(4))
        self.await_checks(1)
        self.assertEqual(self.metric("follow_held"), 0)

    def test_a_followed_graph_cannot_be_unloaded_and_its_file_comes_back(self):
        self.store.put(file(1))
        self.follow()
        self.await_served(file(1))
        self.assert_error(self.daemon.request("DELETE", route("g", "snapshot"), token="t"), 400,
                          "failed_precondition", "follow")
        (self.data / "g.hfg").unlink()
        self.daemon.wait_for("loaded", 2)
        self.assert_serves(file(1))

    def test_a_converted_archive_keeps_the_version_that_replicas_share(self):
        archive = compress(random_arcs(1, 100, 800), *QUICK, "--archive")
        self.store.put(archive)
        pages = []
        for settings in {"workers": 1}, {"convert_memory_bytes": 24 << 20, "keep_versions": 1}:
            shutil.rmtree(self.data)
            self.data.mkdir()
            self.follow(**settings)
            self.await_served(archive)
            self.assertFalse(self.ask("g")["archive"])
            pages.append(self.ask("g", "successors", node=5, limit=1))
            self.await_checks(1)
            self.restart()
            self.assert_serves(archive)
            self.upload(file(2))
            self.assertEqual(self.roll_back().json().get("version"),
                             version_of(archive) if "keep_versions" in settings else None)
            self.daemon.stop()
        self.assertTrue(pages[0]["nextPageToken"])
        self.assertEqual(*pages)


if __name__ == "__main__":
    unittest.main()
