"""Kept versions, rollbacks and the guard, also through crashes and on a full disk."""
import contextlib
import http.client
import random
import resource
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

import valued
from daemon import wait_until
from serving import Plain, call, route
from versioned import VersionedTest, arcs, collapsed, damaged, file, version_of


class HistoryTest(VersionedTest):
    def setUp(self):
        super().setUp()
        self.state = self.data / ".hyperfastd-state" / "g"

    def assert_kept(self, *numbers):
        expected = [version_of(file(number)) for number in numbers]
        wait_until(lambda: self.versions() == expected, f"the versions {numbers}")
        wait_until(lambda: {path.stem for path in self.state.glob("*.hfg")} == set(expected))


class History(HistoryTest):
    def test_every_way_in_is_kept(self):
        self.put("g", file(1))
        self.follow(keep_versions=3)
        self.upload(file(2))
        self.put("g", file(3))
        self.assert_kept(3, 2, 1)
        (self.data / "g.hfg").write_bytes(file(4))
        self.assert_kept(4, 3, 2, 1)
        self.store.put(file(5))
        self.assert_kept(5, 4, 3, 2)
        self.assertEqual(len(self.daemon.get("/v1/graphs").json()["graphs"]), 1)
        listed = call(self.daemon, "Versions", graph="g").versions
        self.assertEqual([(each.served, each.bytes, each.arcs) for each in listed],
                         [(n == 5, len(file(n)), len(set(arcs(n)))) for n in (5, 4, 3, 2)])
        for number in 4, 3, 2:
            self.assertEqual(self.roll_back().json()["version"], version_of(file(number)))
            self.assertEqual((self.data / "g.hfg").read_bytes(), file(number))
        self.assert_error(self.roll_back(), 400, "failed_precondition", "no earlier version")

    def test_a_rollback_skips_what_was_rolled_back_from(self):
        self.start(keep_versions=3)
        for number in 1, 2, 3:
            self.upload(file(number))
        self.roll_back()
        self.restart()
        self.assert_serves(file(2))
        self.assert_kept(3, 2, 1)
        self.upload(file(4))
        self.assert_kept(4, 2, 1, 3)
        self.roll_back(version=version_of(file(3)))
        self.daemon.stop()
        self.start(keep_versions=1)
        self.assert_serves(file(3))
        self.assert_kept(4, 3)
        self.daemon.stop()
        self.put("g", file(5))
        self.start(keep_versions=1)
        self.assert_kept(5, 3)

    def test_refused_rollbacks_change_nothing(self):
        self.start(keep_versions=2)
        self.assert_error(self.roll_back(), 404, "not_found", "no graph")
        for number in 1, 2:
            self.upload(file(number))
        path = route("g", "rollback")
        self.assert_error(self.daemon.request("POST", path), 401, "unauthenticated")
        self.assert_error(self.daemon.get(path, token="t"), 405, "unimplemented", "POST")
        self.assert_error(self.roll_back(version="../g"), 404, "not_found", "/versions")
        self.assert_error(self.roll_back(version=""), 404, "not_found")
        self.assert_error(self.roll_back(verison="1"), 400, "invalid_argument", "version")
        self.assert_error(self.daemon.request("POST", path, '{"version": "1"}', token="t"), 400,
                          "invalid_argument", "body")
        self.assert_error(self.daemon.request("POST", path, None, {"If-Match": '"0"'}, "t"), 412,
                          "failed_precondition")
        (self.state / f"{version_of(file(1))}.hfg").write_bytes(damaged(file(1)))
        self.assert_error(self.roll_back(), 400, "failed_precondition", "damaged")
        self.assert_serves(file(2))

    def test_a_deleted_file_can_be_brought_back_but_an_unload_is_final(self):
        self.start(keep_versions=2)
        self.upload(file(1))
        (self.data / "g.hfg").unlink()
        self.daemon.wait_for("unloaded")
        self.assertEqual(self.roll_back().json()["version"], version_of(file(1)))
        self.daemon.request("DELETE", route("g", "snapshot"), token="t")
        self.assertEqual(list(self.data.iterdir()), [])

    def test_both_are_off_by_default(self):
        self.start()
        for content in file(1, "--predecessors"), collapsed():
            self.assertEqual(self.upload(content).status, 200)
        self.assertEqual(self.versions(), [version_of(collapsed())])
        self.assert_error(self.roll_back(), 400, "failed_precondition", "keep_versions")
        self.assertEqual([path.name for path in self.data.iterdir()], ["g.hfg"])

    def test_a_folder_with_no_room_for_state_still_serves(self):
        (self.data / ".hyperfastd-state").write_text("")
        self.put("g", file(1))
        self.start(keep_versions=2, guard_swaps=True)
        self.daemon.wait_for("keep_failed")
        self.put("g", file(2))
        self.await_served(file(2))

    def test_rollbacks_fail_no_request(self):
        self.start(keep_versions=1)
        for number in 1, 2:
            self.upload(file(number))
        answers, seen, done = [Plain(arcs(n)).list("7") for n in (1, 2)], [], threading.Event()

        def query():
            with contextlib.closing(self.daemon.connect()) as link:
                while not done.is_set():
                    reply = self.daemon.get(route("g", "successors", node=7), connection=link)
                    seen.append(answers.index(reply.json()["nodes"]))
                    self.assertEqual(len(self.versions()), 2)

        with ThreadPoolExecutor(3) as pool:
            clients = [pool.submit(query) for _ in range(3)]
            try:
                for turn in range(20):
                    self.assertEqual(self.roll_back(version=version_of(file(1 + turn % 2))).status,
                                     200)
                    wait_until(lambda: seen[-1:] == [turn % 2] or any(c.done() for c in clients))
            finally:
                done.set()
        for client in clients:
            client.result()


class Guard(HistoryTest):
    def test_what_it_refuses(self):
        self.start(guard_swaps=True)
        table = valued.random_table(1, 20, 100).compress(self.folder / "t.hfg").read_bytes()
        for old, new, reason in ((file(1), collapsed(), "under half"), (table, file(1), "column"),
                                 (file(1, "--predecessors"), file(2), "predecessors")):
            self.upload(old, force="true")
            self.assert_error(self.upload(new, force="false"), 400, "failed_precondition", reason)
            self.assert_serves(old)
            self.assertEqual(self.upload(new, force="true").status, 200)
            self.restart()
            self.assert_serves(new)
        self.assertEqual(self.upload(file(3, "--undirected")).status, 200)

    def test_it_holds_against_files_in_the_folder_and_across_a_restart(self):
        self.put("g", file(1))
        self.start(guard_swaps=True, keep_versions=1)
        for bring in (self.data / "g.hfg").write_bytes, lambda content: self.put("g", content):
            bring(collapsed())
            wait_until(lambda: "under half" in self.refusal())
            self.assert_serves(file(1))
            self.restart()
            self.assert_serves(file(1))
            self.assertIn("under half", self.refusal())
            self.assertEqual(self.roll_back(version=version_of(file(1))).status, 200)
            self.assertEqual(self.refusal(), "")

    def test_a_rollback_passes_it_also_on_a_replica_that_shares_the_folder(self):
        self.put("g", collapsed())
        other = self.start(guard_swaps=True, keep_versions=1)
        self.start(guard_swaps=True, keep_versions=1)
        self.upload(file(1))
        other.wait_for("loaded", 2)
        self.assertEqual(self.roll_back().status, 200)
        self.assertEqual(other.wait_for("loaded", 3)["version"], version_of(collapsed()))


class Accidents(HistoryTest):
    def test_a_kill_leaves_the_old_version_or_the_new(self):
        chance = random.Random(13)
        self.store.put(file(1))
        self.follow(keep_versions=2, guard_swaps=True, follow_interval_ms=2)
        self.await_served(file(1))
        for turn in range(24):
            self.await_checks(2)
            kept, old, new = self.versions(), self.served(), file(2 + turn % 5)
            back = chance.choice(kept)
            change, goal = [(lambda: self.store.put(new), version_of(new)),
                            (lambda: self.upload(new), version_of(new)),
                            (lambda: self.put("g", new), version_of(new)),
                            (lambda: self.roll_back(version=back), back)][turn % 4]
            with ThreadPoolExecutor(1) as pool:
                outcome = pool.submit(change)
                time.sleep(chance.uniform(0, 0.03))
                self.daemon.kill()
            self.assertIsInstance(outcome.exception() or OSError(),
                                  (OSError, http.client.HTTPException))
            self.assertIn(version_of((self.data / "g.hfg").read_bytes()), (old, goal))
            self.restart()
            self.assertIn(self.served(), (old, goal))
            self.await_checks(2)
            self.assertIn(old, self.versions())
            names = {f"{version}.hfg" for version in self.versions()}
            self.assertEqual({path.name for path in self.state.iterdir()},
                             names | {"versions.json", "served", "store.json"})
            self.assertEqual((self.staged(), self.refusal()), ([], ""))

    def test_a_full_disk_leaves_the_old_version_and_allows_a_rollback(self):
        self.follow(keep_versions=2)
        for number in 1, 2:
            self.store.put(file(number))
            self.await_served(file(number))
        self.await_checks()
        limits = resource.prlimit(self.daemon.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(self.daemon.process.pid, resource.RLIMIT_FSIZE, (6000, limits[1]))
        self.store.put(file(3))
        self.await_error("local")
        self.assert_serves(file(2))
        self.assertEqual(self.roll_back().json()["version"], version_of(file(1)))
        self.put("g", file(4))
        self.daemon.wait_for("keep_failed")
        self.assert_serves(file(4))
        resource.prlimit(self.daemon.process.pid, resource.RLIMIT_FSIZE, limits)
        self.assert_kept(3, 4, 1)


if __name__ == "__main__":
    unittest.main()
