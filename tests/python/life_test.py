"""An open graph among threads, processes and signals, and what is left when it has gone."""
import contextlib
import ctypes
import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import tracemalloc
import unittest
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import numpy as np

import hyperfast
from package import PackageTest, arcs_in, random_ends

ENDS = random_ends(1, 400, 3000)

# AddressSanitizer's count, which has the library's memory too; or None.
SANITIZED_BYTES = getattr(ctypes.CDLL(None), "__sanitizer_get_current_allocated_bytes", None)


def draw(graph):
    return graph.sample(graph.ids[:50], [2])[0].tolist()


def mapped(path):
    with open("/proc/self/maps", "rb") as maps:
        return os.fsencode(path) in maps.read()


class Opening(PackageTest):
    def test_what_cannot_be_opened(self):
        self.assertRaises(FileNotFoundError, hyperfast.open, self.path)
        self.assertRaises(IsADirectoryError, hyperfast.open, self.folder)
        self.assertRaises(TypeError, hyperfast.open, 3)
        self.assertRaisesRegex(ValueError, "not a HyperFast file", hyperfast.open, __file__)
        hyperfast.compress(*ENDS, self.path)
        damaged = bytearray(self.path.read_bytes())
        damaged[len(damaged) // 2] ^= 1
        self.path.write_bytes(damaged)
        self.assertRaisesRegex(ValueError, "is damaged", hyperfast.open, self.path)

    def test_a_path_that_is_not_utf8(self):
        self.path = os.fsencode(self.folder) + b"/\xff.hfg"
        self.assertRaises(FileNotFoundError, hyperfast.open, self.path)
        graph = pickle.loads(pickle.dumps(self.graph([1], [2])))
        self.assertEqual(arcs_in(graph), [(1, 2)])
        self.assertRaisesRegex(ValueError, "predecessors", graph.predecessors, 2)

    def test_closing_unmaps_the_file_and_spares_the_arrays(self):
        graph = self.graph(["a", "a"], ["b", "c"], values={"w": [1, 2]})
        ids, values = graph.successors("a", values="w")
        chunks = graph.scan()
        self.assertTrue(mapped(self.path))
        graph.close()
        self.assertFalse(mapped(self.path))
        self.assertEqual((ids.tolist(), values["w"].tolist()), (["b", "c"], [1, 2]))
        for ask in graph.top, chunks.__next__, lambda: "a" in graph, lambda: pickle.dumps(graph):
            self.assertRaisesRegex(ValueError, "closed", ask)
        self.assertRegex(repr(graph), "3 nodes, 2 arcs, closed")
        self.assertEqual(len(hyperfast.open(self.path).ids), 3)
        self.assertFalse(mapped(self.path))

    def test_nothing_leaks(self):
        text = self.write_arcs("arcs.txt", [(1, 2)])

        def work():
            hyperfast.compress(text, self.path, model="fast")
            hyperfast.compress(["aa", "bb"], ["bb", "cc"], self.path, model="fast",
                               values={"w": [1.5, 2], "kind": ["xx", "yy"]})
            graph = hyperfast.open(self.path)
            graph.lists(["aa"], values=["w", "kind"]), graph.degree(), graph.has_arc("aa", "bb")
            graph.sample(["aa"], [1], values="w"), graph.path("aa", "cc"), graph.related("aa")
            graph.common(["aa"]), graph.search("a"), graph.top(), graph.degrees()
            list(graph.scan())
            for fail in (lambda: hyperfast.compress([1], [-1], self.path, values={"w": [1]}),
                         lambda: hyperfast.open(text), lambda: graph.lists(["aa"], where="x=1")):
                with contextlib.suppress(ValueError):
                    fail()

        def allocated_after(rounds):
            for _ in range(rounds):
                work()
            gc.collect()
            sys._clear_type_cache()
            return SANITIZED_BYTES() if SANITIZED_BYTES else tracemalloc.get_traced_memory()[0]

        if not SANITIZED_BYTES:
            tracemalloc.start()
            self.addCleanup(tracemalloc.stop)
        allocated_after(5)
        sizes = [allocated_after(10) for _ in range(5)]
        self.assertLess(min(np.diff(sizes)), 10 * 16)


class Threads(PackageTest):
    def test_they_get_the_same_answers_until_one_closes_the_graph(self):
        graph = self.graph(*ENDS)
        ids, expected = graph.ids, graph.lists(graph.ids).ids
        answers = threading.Semaphore(0)

        def ask_until_closed():
            with self.assertRaisesRegex(ValueError, "closed"):
                while True:
                    same = np.array_equal(graph.lists(ids).ids, expected) and graph.top(1)
                    answers.release()
                    self.assertTrue(same)

        with ThreadPoolExecutor(4) as pool, graph:
            tasks = [pool.submit(ask_until_closed) for _ in range(4)]
            self.assertTrue(all(answers.acquire(timeout=120) for _ in range(200)))
        for task in tasks:
            task.result()
        self.assertFalse(mapped(self.path))

    def test_a_query_releases_the_gil_and_outlives_close(self):
        """With no switch by the clock, the second thread runs only once the first lets it."""
        graph = self.graph(*ENDS)
        nodes, handle = np.zeros(1000, np.uint32), graph._handle
        expected = handle.has_arcs(nodes, nodes).tolist()
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        go = threading.Event()
        closer = threading.Thread(target=lambda: go.wait() and graph.close())
        closer.start()
        go.set()
        for _ in range(100000):
            self.assertEqual(handle.has_arcs(nodes, nodes).tolist(), expected)
            if "closed" in repr(graph):
                break
        self.assertIn("closed", repr(graph))
        closer.join()


class Signals(PackageTest):
    def test_ctrl_c_stops_a_query_before_its_end(self):
        hyperfast.compress(np.zeros(3000, int), np.arange(3000), self.path)
        graph = self.enterContext(hyperfast.open(self.path, cache=0))
        handle, nodes = graph._handle, np.zeros(1 << 24, np.uint32)
        nodes[-1] = len(graph)  # which would give KeyError

        def interrupt(_, frame):
            if frame.f_code is ask.__code__:
                signal.setitimer(signal.ITIMER_REAL, 0)
                raise KeyboardInterrupt

        def ask():
            handle.has_arcs(nodes, nodes)

        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, interrupt))
        signal.setitimer(signal.ITIMER_REAL, 0.05, 0.05)
        self.assertRaises(KeyboardInterrupt, ask)
        self.assertEqual(graph.degree(0), 3000)

    def test_ctrl_c_stops_reading_an_endless_file_and_keeps_the_old_graph(self):
        hyperfast.compress([1], [2], self.path)
        os.mkfifo(pipe := self.folder / "pipe")

        def feed():
            with contextlib.suppress(BrokenPipeError), open(pipe, "wb", 0) as file:
                file.write(b"1 2\n" * (1 << 18))
                os.kill(os.getpid(), signal.SIGINT)
                while True:
                    file.write(b"1 2\n" * 64)

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with ThreadPoolExecutor(1) as pool, mock.patch("hyperfast._compress._tell", len):
            pool.submit(feed)
            self.assertRaises(KeyboardInterrupt, hyperfast.compress, pipe, self.path)
        self.assertEqual(arcs_in(hyperfast.open(self.path)), [(1, 2)])


class Processes(PackageTest):
    def test_forked_children_draw_anew_and_keep_a_replaced_file(self):
        graph = self.graph(*ENDS)
        draws, expected = [draw(graph)], arcs_in(graph)
        hyperfast.compress([1], [2], self.path)
        context = multiprocessing.get_context("fork")
        results = context.Queue()

        def keep_busy():
            with contextlib.suppress(ValueError):
                while True:
                    graph.lists(graph.ids)

        with ThreadPoolExecutor(1) as pool, graph:
            if not SANITIZED_BYTES:  # a fork can leave ASan's allocator locked
                pool.submit(keep_busy)
            for _ in range(3):
                child = context.Process(target=lambda: results.put((draw(graph), arcs_in(graph))),
                                        daemon=True)
                child.start()
                drawn, arcs = results.get(timeout=120)
                child.join()
                self.assertEqual(arcs, expected)
                self.assertNotIn(drawn, draws)
                draws.append(drawn)

    def test_a_spawned_worker_finds_the_file_and_reports_its_replacement(self):
        hyperfast.compress(*ENDS, self.path)
        (self.folder / "link").symlink_to("g.hfg")
        with contextlib.chdir(self.folder):
            graph = self.enterContext(hyperfast.open("link"))
        (self.folder / "link").unlink()
        self.assertLess(len(pickle.dumps(graph)), 1000)
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            self.assertEqual(pool.apply_async(arcs_in, [graph]).get(120), arcs_in(graph))
            hyperfast.compress([1], [2], self.path)
            self.assertRaisesRegex(ValueError, "has been replaced",
                                   pool.apply_async(arcs_in, [graph]).get, 120)
            self.path.unlink()
            self.assertRaises(FileNotFoundError, pool.apply_async(arcs_in, [graph]).get, 120)


if __name__ == "__main__":
    unittest.main()
