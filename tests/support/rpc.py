"""Calls through python3-grpcio. Health and reflection use gRPC's own definitions, from Debian."""
import functools
import subprocess
import tempfile

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

from daemon import PATIENCE
from hftest import SOURCE

GRAPHS, HEALTH = "hyperfast.v1.GraphService", "grpc.health.v1.Health"
REFLECTIONS = [f"grpc.reflection.{version}.ServerReflection" for version in ("v1", "v1alpha")]


@functools.cache
def factory():
    with tempfile.NamedTemporaryFile() as out:
        subprocess.run(["protoc", "-I", SOURCE / "proto" / "hyperfast", "-o", out.name,
                        "-I", "/usr/share/grpc-proto", "v1/graph.proto",
                        "grpc/health/v1/health.proto", "grpc/reflection/v1/reflection.proto",
                        "grpc/reflection/v1alpha/reflection.proto"], check=True)
        files = descriptor_pb2.FileDescriptorSet.FromString(out.read()).file
    pool = descriptor_pool.DescriptorPool()
    for file in files:
        pool.Add(file)
    streams = {method.name for file in files for service in file.service
               for method in service.method if method.server_streaming}
    return message_factory.MessageFactory(pool), streams


def types(rpc, service=GRAPHS):
    """The classes of a method's request and reply."""
    method = factory()[0].pool.FindServiceByName(service).methods_by_name[rpc]
    return [factory()[0].GetPrototype(each) for each in (method.input_type, method.output_type)]


class Channel:
    """One connection, which never retries."""

    def __init__(self, address, certificate=None):
        options = [("grpc.enable_retries", 0), ("grpc.use_local_subchannel_pool", 1),
                   ("grpc.enable_http_proxy", 0)]
        trust = certificate and grpc.ssl_channel_credentials(certificate.read_bytes())
        self.raw = (grpc.secure_channel(address, trust, options) if trust
                    else grpc.insecure_channel(address, options))

    def close(self):
        self.raw.close()

    def method(self, rpc, service=GRAPHS):
        request, reply = types(rpc, service)
        kind = (self.raw.stream_stream if service in REFLECTIONS else
                self.raw.unary_stream if rpc in factory()[1] else self.raw.unary_unary)
        return kind(f"/{service}/{rpc}", request.SerializeToString, reply.FromString)

    def call(self, rpc, of=GRAPHS, timeout=PATIENCE, token=None, **fields):
        """The reply, or an iterator over a stream's."""
        metadata = [("authorization", f"Bearer {token}")] if token else None
        return self.method(rpc, of)(types(rpc, of)[0](**fields), timeout, metadata)

    def start(self, rpc, **fields):
        return self.method(rpc).future(types(rpc)[0](**fields))


def outcome(action):
    """The code and the message with which a call or a whole stream fails."""
    try:
        result = action()
        if isinstance(result, grpc.Call):
            list(result)
    except grpc.RpcError as error:
        return error.code().name, error.details()
    return "OK", ""


def envelope(message, flags=0):
    return bytes([flags]) + len(message).to_bytes(4, "big") + message


def envelopes(body):
    """The flags and the message of each."""
    found = []
    while body:
        end = 5 + int.from_bytes(body[1:5], "big")
        assert len(body) >= end
        found.append((body[0], body[5:end]))
        body = body[end:]
    return found
