"""The streaming methods, by gRPC and by Connect, against plain Python."""
import json
import random
import unittest

from google.protobuf import json_format

import valued
from daemon import wait_until
from rpc import envelope, envelopes, outcome
from serving import QUICK, SERVICE, DaemonTest, Plain, compress, ids, metrics, random_arcs, read_all


def arcs_in(pages):
    return [arc for page in pages for arc in zip(ids(page, "sources"), ids(page, "targets"),
                                                 strict=True)]


def rows_in(pages):
    replies = (json_format.MessageToDict(page, including_default_value_fields=True)
               for page in pages)
    for reply in replies:
        for column in reply["columns"]:
            if column["type"] == "decimal" and not column["integers"]:
                del column["integers"]
        yield from valued.rows(reply)


def sorted_arcs(plain):
    return [(node, target) for node in plain.nodes for target in plain.list(node)]


class Answers(DaemonTest):
    def test_pages_add_up_to_the_whole_and_resume_anywhere(self):
        tables = {"g": valued.random_table(1, 400, 500, hub=300),
                  "n": valued.random_table(2, 40, 200, hub=20, name="é{}".format)}
        for name, table in tables.items():
            table.compress(self.data / f"{name}.hfg", "--predecessors")
        self.serve()
        channel, draw = self.channel(), random.Random(1)
        for name, table in tables.items():
            for where in valued.FILTERS:
                asked = {"graph": name, "where": where, "limit": draw.choice([0, 3, 17, 100, 301]),
                         "values": draw.sample(list(valued.TYPES), 2)}
                passing = table.passing(where)
                arcs = sorted(passing, key=lambda arc: tuple(map(table.key, arc)))
                pages = self.check_pages(channel, "StreamArcs", asked)
                self.assertEqual(arcs_in(pages), arcs)
                self.assertEqual(list(rows_in(pages)), [{key: passing[arc][key] for key
                                                         in asked["values"]} for arc in arcs])
                way, order = draw.choice(["out", "in"]), draw.choice(["", "n", "-at"])
                rpc = "StreamSuccessors" if way == "out" else "StreamPredecessors"
                pages = self.check_pages(channel, rpc, {**asked, "node": table.nodes[0],
                                                        "order": order})
                self.assertEqual([node for page in pages for node in ids(page)],
                                 table.ordered(table.lists(way, where)[table.nodes[0]], order))

    def check_pages(self, channel, rpc, asked):
        pages = list(channel.call(rpc, **asked))
        field = "targets" if rpc == "StreamArcs" else "nodes"
        self.assertLessEqual(max(len(ids(page, field)) for page in pages), asked["limit"] or 10000)
        tokens = [page.next_page_token for page in pages]
        self.assertEqual(list(map(bool, tokens)), [True] * (len(pages) - 1) + [False])
        if cut := len(pages) // 2:
            self.assertEqual(list(channel.call(rpc, page_token=tokens[cut - 1], **asked)),
                             pages[cut:])
            other = {**asked, "where": ["n!=5"], "page_token": tokens[0]}
            self.assertEqual(outcome(lambda: channel.call(rpc, **other))[0], "INVALID_ARGUMENT")
        return pages

    def test_short_lists_need_no_worker(self):
        self.put("g", compress(random_arcs(1, 9, 9)))
        self.serve(workers=1, max_queue=0)
        link = self.dial_http2()
        numbers = [link.call("StreamSuccessors", flush=False, graph="g", node="1")
                   for _ in range(99)]
        self.assertEqual({link.result(number).headers["grpc-status"] for number in numbers}, {"0"})

    def test_errors(self):
        self.put("g", compress(random_arcs(1, 9, 9)))
        self.serve()
        channel = self.channel()
        for code, rpc, fields in [("INVALID_ARGUMENT", "StreamArcs", {}),
                                  ("NOT_FOUND", "StreamArcs", {"graph": "h"}),
                                  ("NOT_FOUND", "StreamSuccessors", {"graph": "g", "node": "x"}),
                                  ("INVALID_ARGUMENT", "StreamArcs", {"graph": "g", "values": "w"}),
                                  *(("INVALID_ARGUMENT", "StreamArcs",
                                     {"graph": "g", "page_token": "g" * n}) for n in (1, 40))]:
            self.assertEqual(outcome(lambda: channel.call(rpc, **fields))[0], code, fields)

    def test_pages_shrink_to_fit_a_client_and_the_servers_limits(self):
        arcs = [("hub", f"{leaf:04}" + "x" * 2000) for leaf in range(2500)]
        self.put("g", compress(arcs, *QUICK))
        for limits, most in ({}, 2 << 20), ({"max_reply_bytes": 1 << 16}, 1 << 16):
            self.serve(**limits)
            channel = self.channel()
            pages = list(channel.call("StreamArcs", graph="g"))
            self.assertEqual(arcs_in(pages), arcs)
            pages += channel.call("StreamSuccessors", graph="g", node="hub", limit=10**6)
            self.assertLessEqual(max(page.ByteSize() for page in pages), most)
            self.assertEqual(sum(len(getattr(page, "nodes", [])) for page in pages), len(arcs))

    def test_connect_streams_over_http1(self):
        arcs = random_arcs(1, 3000, 3000)
        self.put("g", compress(arcs, *QUICK))
        self.serve()
        path, headers = SERVICE + "StreamArcs", {"Content-Type": "application/connect+json"}
        body = envelope(b'{"graph": "g", "limit": 1000}')
        link = self.daemon.connect()
        self.addCleanup(link.close)
        reply = self.daemon.request("POST", path, body, headers, connection=link)
        *pages, end = envelopes(reply.body)
        self.assertEqual(reply.headers["Content-Type"], headers["Content-Type"])
        self.assertEqual(end, (2, b"{}"))
        pages = [json.loads(page) for _, page in pages]
        self.assertEqual([arc for page in pages for arc in zip(page["sources"], page["targets"])],
                         sorted_arcs(Plain(arcs)))
        old = self.dial(f"POST {path} HTTP/1.0\r\nContent-Type: {headers['Content-Type']}\r\n"
                        f"Connection: keep-alive\r\nContent-Length: {len(body)}\r\n\r\n".encode() +
                        body)
        self.assertEqual(read_all(old).partition(b"\r\n\r\n")[2], reply.body)
        for sent, code in ((envelope(b'{"graph": "h"}'), "not_found"), (b"", "unimplemented"),
                           (envelope(b"{}", 2), "invalid_argument"),
                           (body[:-1], "invalid_argument")):
            (flags, text), = envelopes(self.daemon.request("POST", path, sent, headers,
                                                           connection=link).body)
            self.assertEqual((flags, json.loads(text)["error"]["code"]), (2, code))
        unary = self.daemon.request("POST", path, "{}", {"Content-Type": "application/json"})
        self.assert_error(unary, 415, "unimplemented", "streams")
        self.assert_error(self.daemon.get(path), 405, "unimplemented", "POST")


class LongStreams(DaemonTest):
    """These are far longer than a client's window, so they wait for it."""

    @classmethod
    def setUpClass(cls):
        arcs = [(f"{source:090}", f"{target:090}") for source, target in random_arcs(1, 500, 9000)]
        cls.arcs, cls.file = sorted(set(arcs)), compress(arcs, *QUICK)

    def start(self, headers=None, **settings):
        self.path = self.put("g", self.file)
        self.serve(**settings)
        self.link = self.dial_http2()
        self.number = self.link.call("StreamArcs", headers, graph="g", limit=100)
        self.link.stalled.add(self.number)
        self.response = self.link.responses[self.number]
        self.link.wait(lambda: len(self.response.body) == 65535)

    def finish(self):
        self.link.frames.increment_flow_control_window(1 << 30, self.number)
        self.link.result(self.number)
        return arcs_in(self.link.replies("StreamArcs", self.response))

    def test_a_stream_holds_one_page_and_keeps_its_version_through_a_swap(self):
        self.start()
        self.assertLess(metrics(self.daemon)["buffered_bytes"], 50000)
        self.put("g", compress([("a", "b")]))
        wait_until(lambda: self.ask("g")["arcs"] == 1, "the swap")
        self.assertEqual(self.finish(), self.arcs)
        self.assertEqual(self.response.headers["grpc-status"], "0")
        maps = f"/proc/{self.daemon.process.pid}/maps"
        with open(maps) as file:
            self.assertNotIn("g.hfg (deleted)", file.read())

    def test_an_overwrite_ends_it_with_no_wrong_arc(self):
        self.start()
        self.path.write_bytes(compress([("a", "b")]))
        found = self.finish()
        self.assertEqual(found, self.arcs[:len(found)])
        self.assertEqual(self.response.headers["grpc-status"], "14")

    def test_a_slow_stream_holds_up_no_other_and_is_reset_alone(self):
        self.start(request_timeout_ms=2000, idle_timeout_ms=2000)
        other = self.link.result(self.link.call("StreamArcs", graph="g"))
        self.assertEqual(arcs_in(self.link.replies("StreamArcs", other)), self.arcs)
        self.assertEqual(self.link.result(self.number).reset, "CANCEL")
        self.assertEqual(self.link.request("GET", "/healthz").status, 200)
        self.assertEqual(metrics(self.daemon)["buffered_bytes"], 0)

    def test_a_deadline_ends_one_that_is_not_read(self):
        self.start({"grpc-timeout": "2S"}, idle_timeout_ms=600000)
        self.assertEqual(self.link.result(self.number).reset, "CANCEL")
        name = 'requests_total{method="StreamArcs",code="deadline_exceeded"}'
        self.assertEqual(metrics(self.daemon)[name], 1)

    def test_a_stop_says_goaway_and_lets_it_finish(self):
        self.start(stop_timeout_ms=600000)
        self.daemon.process.terminate()
        self.link.wait(lambda: len(self.link.goaways) == 2)
        self.assertEqual(self.link.goaways, [(2**31 - 1, 0, ""), (self.number, 0, "")])
        self.assertEqual(self.finish(), self.arcs)
        self.link.wait(lambda: self.link.closed)
        self.assertEqual(self.daemon.wait_for("stopped")["connections_cut"], 0)

    def test_streams_that_have_begun_take_no_place_in_the_queue(self):
        self.start(workers=1, max_queue=0)
        numbers = [self.number]
        for _ in range(4):
            numbers.append(self.link.call("StreamArcs", graph="g", limit=100))
            self.link.wait(lambda: self.link.responses[numbers[-1]].status)
        self.link.frames.increment_flow_control_window(1 << 30, self.number)
        self.assertEqual({self.link.result(each).headers["grpc-status"] for each in numbers}, {"0"})


if __name__ == "__main__":
    unittest.main()
