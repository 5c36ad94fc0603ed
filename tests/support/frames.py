"""A client of HTTP/2 over python3-h2, which reads and opens its windows only when told to."""
import json
import socket
from collections import defaultdict

from h2 import events
from h2.config import H2Configuration
from h2.connection import H2Connection

from daemon import PATIENCE
from rpc import GRAPHS, envelope, envelopes, types


class Response:
    def __init__(self):
        self.status, self.headers, self.body, self.interim = None, {}, b"", []
        self.ended, self.reset = False, None

    def json(self):
        return json.loads(self.body)


class Link:
    def __init__(self, port, wrap=lambda link: link):
        self.socket = wrap(socket.create_connection(("127.0.0.1", port), PATIENCE))
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.frames = H2Connection(H2Configuration(header_encoding="utf-8",
                                                   validate_outbound_headers=False))
        self.frames.initiate_connection()
        self.frames.increment_flow_control_window(1 << 30)
        self.responses, self.stalled, self.goaways = defaultdict(Response), set(), []
        self.settings, self.closed, self.unparsed = {}, False, b""

    def close(self):
        self.socket.close()

    def flush(self):
        if data := self.frames.data_to_send():
            self.socket.sendall(data)

    def open(self, verb, path, headers=None, body=None, end=True, flush=True):
        """Starts a request, and gives its stream's number."""
        number = self.frames.get_next_available_stream_id()
        head = {":method": verb, ":scheme": "http", ":authority": "test", ":path": path}
        self.frames.send_headers(number, [*head.items(), *(headers or {}).items()],
                                 end_stream=end and body is None)
        if body is not None:
            self.send(number, body, end)
        if flush:
            self.flush()
        return number

    def send(self, number, body, end=True):
        for start in range(0, len(body), 16384):
            self.wait(lambda: self.frames.local_flow_control_window(number) >= 16384)
            self.frames.send_data(number, body[start:start + 16384])
        if end:
            self.frames.end_stream(number)

    def call(self, rpc, headers=None, flush=True, **fields):
        return self.open("POST", f"/{GRAPHS}/{rpc}",
                         {"content-type": "application/grpc", **(headers or {})},
                         envelope(types(rpc)[0](**fields).SerializeToString()), flush=flush)

    @staticmethod
    def replies(rpc, response):
        return [types(rpc)[1].FromString(message) for _, message in envelopes(response.body)]

    def take(self, event):
        response = self.responses[getattr(event, "stream_id", 0)]
        if isinstance(event, (events.ResponseReceived, events.TrailersReceived)):
            response.headers.update(event.headers)
            response.status = int(response.headers[":status"])
        elif isinstance(event, events.InformationalResponseReceived):
            response.interim.append(dict(event.headers)[":status"])
        elif isinstance(event, events.DataReceived):
            response.body += event.data
            if event.stream_id not in self.stalled:
                self.frames.acknowledge_received_data(len(event.data), event.stream_id)
        elif isinstance(event, events.StreamEnded):
            response.ended = True
        elif isinstance(event, events.StreamReset):
            response.reset = event.error_code.name
        elif isinstance(event, events.RemoteSettingsChanged):
            self.settings = {int(key): each.new_value
                             for key, each in event.changed_settings.items()}

    def read(self):
        """GOAWAY is kept from h2, which would take no frame after it."""
        try:
            self.flush()
            data = self.socket.recv(1 << 16)
        except (ConnectionResetError, BrokenPipeError):
            data = b""
        self.closed, rest = not data, self.unparsed + data
        while len(rest) >= (end := 9 + int.from_bytes(rest[:3], "big")):
            frame, rest = rest[:end], rest[end:]
            if frame[3] == 7:
                last, code = (int.from_bytes(frame[at:at + 4], "big") for at in (9, 13))
                self.goaways.append((last, code, frame[17:].decode()))
            else:
                for event in self.frames.receive_data(frame):
                    self.take(event)
        self.unparsed = rest

    def wait(self, condition):
        while not condition():
            assert not self.closed, f"the connection closed, after {self.goaways}"
            self.read()

    def result(self, number):
        response = self.responses[number]
        self.wait(lambda: response.ended or response.reset)
        return response

    def request(self, *words, **options):
        return self.result(self.open(*words, **options))
