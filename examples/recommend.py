#!/usr/bin/env python3
"""A recommendation service over hyperfastd.

The graph has an arc from a user to each item that they rated, with the columns `stars` and `at`,
and its predecessors. The service keeps nothing, so a new snapshot needs no restart.

    GET /for-you?user=ID     items that the user has not rated, and the latest that they liked
    GET /similar?item=ID     items that the same people like
"""
import argparse
import http.client
import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlsplit

Json = dict[str, Any]

LIKED = "stars>=4"
SHOWN = 3


class GraphError(Exception):
    """A failed call, with one of the daemon's codes."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Graph:
    address: str
    name: str
    timeout_ms: int
    token: str | None

    def call(self, method: str, /, **request: object) -> Json:
        """Calls a method of graph.proto in JSON. A query is safe to try a second time."""
        try:
            return self._post(method, request)
        except GraphError as error:
            if error.code != "unavailable":
                raise
        return self._post(method, request)

    def _post(self, method: str, request: Json) -> Json:
        # The daemon gets half of the time, so that a ranking that it cuts short still arrives.
        headers = {"Content-Type": "application/json",
                   "Connect-Timeout-Ms": str(self.timeout_ms // 2 + 1)}
        if self.token:
            headers["Authorization"] = f"Bearer {self.token}"
        link = http.client.HTTPConnection(self.address, timeout=self.timeout_ms / 1000)
        try:
            link.request("POST", f"/hyperfast.v1.GraphService/{method}",
                         json.dumps({"graph": self.name, **request}), headers)
            response = link.getresponse()
            reply: Json = json.load(response)
        except TimeoutError as error:
            raise GraphError("deadline_exceeded", f"no reply in {self.timeout_ms} ms") from error
        except (OSError, http.client.HTTPException, ValueError) as error:
            raise GraphError("unavailable", f"{self.address}: {error}") from error
        finally:
            link.close()
        if response.status != HTTPStatus.OK:
            raise GraphError(reply.get("code", "unknown"), reply.get("message", response.reason))
        return reply


def rank(graph: Graph, node: str, side: str) -> Json:
    """Walks back and forth along the likes. An unknown node gives no nodes, and is no error."""
    return graph.call("Related", nodes=[node], method="METHOD_PAGERANK", direction="DIRECTION_BOTH",
                      side=side, where=[LIKED], weight="stars", limit=SHOWN, skipUnknown=True)


def for_you(graph: Graph, user: str) -> Json:
    ranking = rank(graph, user, "SIDE_OTHER")
    if ranking.get("unknown"):
        most_rated = graph.call("Top", direction="DIRECTION_IN", limit=SHOWN)
        return {"items": most_rated["nodes"], "liked": {}}
    latest = graph.call("Successors", node=user, where=[LIKED], order="-at", values=["stars"],
                        limit=SHOWN)
    column = latest["columns"][0]
    stars = column["integers" if column["type"] == "integer" else "numbers"]
    return {"items": ranking["nodes"], "liked": dict(zip(latest["nodes"], stars))}


def similar(graph: Graph, item: str) -> Json:
    return {"items": rank(graph, item, "SIDE_SAME")["nodes"]}


ROUTES: dict[str, tuple[Callable[[Graph, str], Json], str]] = {
    "/for-you": (for_you, "user"),
    "/similar": (similar, "item"),
}

# Any other failure, such as a missing graph or a wrong token, is no fault of our caller's either.
STATUSES = {"unavailable": HTTPStatus.SERVICE_UNAVAILABLE,
            "deadline_exceeded": HTTPStatus.GATEWAY_TIMEOUT}


def answer(graph: Graph, target: str) -> tuple[HTTPStatus, Json]:
    url = urlsplit(target)
    if url.path not in ROUTES:
        return HTTPStatus.NOT_FOUND, {"error": f"the routes are {' and '.join(ROUTES)}"}
    route, parameter = ROUTES[url.path]
    node = dict(parse_qsl(url.query)).get(parameter)
    if not node:
        return HTTPStatus.BAD_REQUEST, {"error": f"add ?{parameter}=ID"}
    try:
        return HTTPStatus.OK, route(graph, node)
    except GraphError as error:
        print(f"{url.path}: {error.code}: {error}", file=sys.stderr)
        return STATUSES.get(error.code, HTTPStatus.BAD_GATEWAY), {"error": error.code}


def serve(graph: Graph, port: int) -> None:
    class Handler(BaseHTTPRequestHandler):
        timeout = 10  # seconds, for a client that stalls

        def do_GET(self) -> None:
            status, reply = answer(graph, self.path)
            body = json.dumps(reply).encode() + b"\n"
            self.send_response(status)
            self.send_header("Content-Type", "application/json")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

    with ThreadingHTTPServer(("127.0.0.1", port), Handler) as server:
        print(f"listening on http://127.0.0.1:{server.server_port}", flush=True)
        server.serve_forever()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("graph", help="the graph's name in the daemon")
    parser.add_argument("--daemon", default="127.0.0.1:7470", metavar="HOST:PORT")
    parser.add_argument("--port", type=int, default=8080, help="to listen on; 0 picks a free one")
    parser.add_argument("--timeout-ms", type=int, default=2000, help="for each call to the daemon")
    parser.add_argument("--token-file", type=Path, help="if the daemon has a read token")
    given = parser.parse_args()
    token = given.token_file.read_text().strip() if given.token_file else None
    serve(Graph(given.daemon, given.graph, given.timeout_ms, token), given.port)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        pass
    except OSError as failure:
        sys.exit(f"recommend.py: {failure}")
