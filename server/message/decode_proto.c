#include "base/text.h"
#include "message/decode.h"

static void *allocate(void *memory, size_t size) {
    return arena_allocate(memory, 1, size);
}

static void leave_to_arena(void *memory, void *pointer) {
    (void)memory;
    (void)pointer;
}

static bool take_varint(const char **at, const char *end, uint64_t *value) {
    *value = 0;
    for (unsigned shift = 0; *at < end && shift < 64; shift += 7) {
        unsigned char byte = (unsigned char)*(*at)++;
        *value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80) return true;
    }
    return false;
}

/* Moves past a field's tag and length, or its whole varint, and gives the bytes that remain. */
static bool take_field_head(const char **at, const char *end, uint64_t *tag, uint64_t *length) {
    uint64_t value;
    *length = 0;
    if (!take_varint(at, end, tag) || *tag > UINT32_MAX) return false;
    switch (*tag & 7) {
    case PROTOBUF_C_WIRE_TYPE_VARINT:
        return take_varint(at, end, &value);
    case PROTOBUF_C_WIRE_TYPE_64BIT:
        *length = 8;
        return true;
    case PROTOBUF_C_WIRE_TYPE_32BIT:
        *length = 4;
        return true;
    case PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED:
        return take_varint(at, end, length);
    default:
        return false;
    }
}

static bool fail_malformed(const ProtobufCMessageDescriptor *type, failure *error) {
    return FAIL(error, CODE_INVALID_ARGUMENT,
                "the request is not a protobuf %s; send the bare message, with no length prefix",
                type->name);
}

/* protobuf-c takes any bytes for a string, and a NUL would turn one id into another. */
static bool check_strings(const ProtobufCMessageDescriptor *type, const char *at, const char *end,
                          failure *error) {
    for (uint64_t tag, length; at < end; at += length) {
        if (!take_field_head(&at, end, &tag, &length) || length > (uint64_t)(end - at))
            return fail_malformed(type, error);
        const field *member = protobuf_c_message_descriptor_get_field(type, (unsigned)(tag >> 3));
        if (member && member->type == PROTOBUF_C_TYPE_STRING && !text_is_valid(at, length))
            return FAIL(error, CODE_INVALID_ARGUMENT, "\"%s\" must be UTF-8 without NUL",
                        member->name);
    }
    return true;
}

static bool check_enums(const ProtobufCMessage *message, failure *error) {
    for (unsigned i = 0; i < message->descriptor->n_fields; i++) {
        const field *member = &message->descriptor->fields[i];
        if (member->type != PROTOBUF_C_TYPE_ENUM) continue;
        for (size_t k = 0; k < field_count(message, member); k++) {
            int value = *(const int *)field_item(message, member, k);
            if (value < 0 || !protobuf_c_enum_descriptor_get_value(member->descriptor, value))
                return FAIL(error, CODE_INVALID_ARGUMENT, "\"%s\" has the unknown value %d",
                            member->name, value);
        }
    }
    return true;
}

ProtobufCMessage *decode_proto(const ProtobufCMessageDescriptor *type, const char *bytes,
                               size_t size, arena *memory, failure *error) {
    if (!check_strings(type, bytes, bytes + size, error)) return NULL;
    ProtobufCAllocator allocator = {allocate, leave_to_arena, memory};
    ProtobufCMessage *message =
        protobuf_c_message_unpack(type, &allocator, size, (const uint8_t *)bytes);
    return (message ? check_enums(message, error) : fail_malformed(type, error)) ? message : NULL;
}
