"""What a client relies on in a .proto file, on the wire and in JSON, as facts."""
import subprocess

from google.protobuf.descriptor_pb2 import FieldDescriptorProto, FileDescriptorSet, MethodOptions


def field_fact(message, field):
    kind = field.type_name or FieldDescriptorProto.Type.Name(field.type).removeprefix("TYPE_")
    words = [str(field.number), "repeated" * (field.label == field.LABEL_REPEATED),
             "optional" * field.proto3_optional,
             kind.rpartition(".")[2] if field.type_name else kind.lower(),
             f"as {field.json_name}"]
    if field.HasField("oneof_index") and not field.proto3_optional:
        words.append(f"in {message.oneof_decl[field.oneof_index].name}")
    if field.options.HasField("packed") and not field.options.packed:
        words.append("unpacked")
    return " ".join(filter(None, words))


def type_facts(messages, enums, scope):
    for enum in enums:
        for value in enum.value:
            yield f"enum {scope}{enum.name}.{value.name}", str(value.number)
    for message in messages:
        for field in message.field:
            yield f"field {scope}{message.name}.{field.name}", field_fact(message, field)
        yield from type_facts(message.nested_type, message.enum_type, f"{scope}{message.name}.")


def method_fact(method):
    """Only a method without side effects may be called with GET."""
    request, reply = ("stream " * streams + name.rpartition(".")[2] for streams, name in
                      [(method.client_streaming, method.input_type),
                       (method.server_streaming, method.output_type)])
    effects = MethodOptions.IdempotencyLevel.Name(method.options.idempotency_level)
    return f"{request} to {reply}, {effects}"


def describe(root, name):
    compiled = subprocess.check_output(["protoc", f"-I{root}", "-o/dev/stdout", name])
    file, = FileDescriptorSet.FromString(compiled).file
    facts = dict(type_facts(file.message_type, file.enum_type, ""))
    for service in file.service:
        for method in service.method:
            facts[f"method {file.package}.{service.name}/{method.name}"] = method_fact(method)
    return facts
