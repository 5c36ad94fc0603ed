"""The recommendation service, over a real daemon and over ones that fail."""
import http.client
import json
import threading
import unittest

from ctl import FolderTest, address_of, reserve_port, run
from daemon import PATIENCE, Daemon
from hftest import HYPERFAST
from service import address_in, recommender

# Bob shares Ann's taste. She has seen `bad`, and only a dislike leads to `far`.
RATINGS = """user,item,stars,at
ann,old,5,2020-01-01
ann,new & good,4.5,2024-01-01
ann,bad,1,2025-01-01
bob,old,5,2021-01-01
bob,bad,5,2021-01-01
bob,best,5,2021-01-01
bob,fine,4,2021-01-01
cy,old,2,2022-01-01
cy,far,5,2022-01-01
dee,bad,1,2022-01-01
"""
ANN = {"items": ["best", "fine"], "liked": {"new & good": 4.5, "old": 5}}


class Recommend(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        graph = cls.fixtures / "films.hfg"
        run([HYPERFAST, "compress", "-", "--values", "stars,at", "--predecessors", "-o", graph],
            input=RATINGS)
        cls.daemon = address_in(cls.enterClassContext(Daemon([graph], read_token="t")).url)
        cls.token = cls.fixtures / "token"
        cls.token.write_text("t\n")

    def serve(self, daemon, *words, timeout_ms=1000 * PATIENCE):
        self.address = address_in(self.enterContext(
            recommender(daemon, "films", "--timeout-ms", str(timeout_ms), *words)))

    def get(self, target):
        link = http.client.HTTPConnection(self.address, timeout=PATIENCE)
        self.addCleanup(link.close)
        link.request("GET", target)
        response = link.getresponse()
        return response.status, json.load(response)

    def test_it_follows_likes_and_leaves_out_all_that_was_rated(self):
        self.serve(self.daemon, "--token-file", self.token)
        status, reply = self.get("/for-you?user=ann")
        self.assertEqual((status, reply), (200, ANN))
        self.assertEqual(list(reply["liked"]), ["new & good", "old"])
        self.assertEqual(self.get("/similar?item=new+%26+good"),
                         (200, {"items": ["old", "bad", "best"]}))
        self.assertEqual(self.get("/for-you?user=dee"), (200, {"items": [], "liked": {}}))
        self.assertEqual(self.get("/for-you?user=nobody")[1]["items"], ["bad", "old", "best"])
        self.assertEqual(self.get("/similar?item=nothing"), (200, {"items": []}))
        self.assertEqual(self.get("/for-you"), (400, {"error": "add ?user=ID"}))
        self.assertEqual(self.get("/")[0], 404)

    def test_a_refusal_is_502(self):
        self.serve(self.daemon)
        self.assertEqual(self.get("/similar?item=old"), (502, {"error": "unauthenticated"}))

    def test_an_absent_daemon_is_503_and_a_silent_one_504(self):
        port = self.enterContext(reserve_port())
        self.serve(address_of(port), timeout_ms=200)
        self.assertEqual(self.get("/similar?item=old"), (503, {"error": "unavailable"}))
        port.listen()
        self.assertEqual(self.get("/similar?item=old"), (504, {"error": "deadline_exceeded"}))

    def test_a_dropped_call_is_repeated(self):
        port = self.enterContext(reserve_port())
        port.listen()
        port.settimeout(PATIENCE)

        def drop_and_answer():
            port.accept()[0].close()
            with port.accept()[0] as link:
                link.sendall(b'HTTP/1.1 200 OK\r\nContent-Length: 15\r\n\r\n{"nodes":["x"]}')
                while link.recv(4096):
                    pass
        mock = threading.Thread(target=drop_and_answer)
        mock.start()
        self.addCleanup(mock.join)
        self.serve(address_of(port))
        self.assertEqual(self.get("/similar?item=old"), (200, {"items": ["x"]}))


if __name__ == "__main__":
    unittest.main()
