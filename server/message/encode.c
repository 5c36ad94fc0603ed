#include "message/encode.h"

#include <math.h>

#include "base/text.h"

void encode_proto(const ProtobufCMessage *message, buffer *out) {
    char *end = buffer_reserve(out, protobuf_c_message_get_packed_size(message));
    if (end) out->size += protobuf_c_message_pack(message, (uint8_t *)end);
}

static void add_value(const field *member, const void *item, buffer *out) {
    switch (member->type) {
    case PROTOBUF_C_TYPE_STRING:
        text_add_json(out, *(char *const *)item);
        break;
    case PROTOBUF_C_TYPE_MESSAGE:
        encode_json(*(ProtobufCMessage *const *)item, out);
        break;
    case PROTOBUF_C_TYPE_BOOL:
        buffer_add_text(out, *(const protobuf_c_boolean *)item ? "true" : "false");
        break;
    case PROTOBUF_C_TYPE_DOUBLE:
        if (isfinite(*(const double *)item))
            buffer_format(out, "%.17g", *(const double *)item);
        else
            buffer_add_text(out, "\"NaN\"");
        break;
    case PROTOBUF_C_TYPE_UINT64:
        buffer_add_number(out, *(const uint64_t *)item);
        break;
    default:
        buffer_add_number(out, *(const uint32_t *)item);
    }
}

static void add_integer_ids(const uint64_t *ids, size_t count, buffer *out) {
    for (size_t i = 0; i < count; i++) {
        buffer_add(out, i ? ",\"" : "\"", i ? 2 : 1);
        buffer_add_number(out, ids[i]);
        buffer_add_byte(out, '"');
    }
}

/* `twin` may be NULL. A handler fills at most one of the two. */
static void add_field(const ProtobufCMessage *message, const field *member, const field *twin,
                      buffer *out) {
    char name[FIELD_NAME_SIZE];
    buffer_add_byte(out, '"');
    buffer_add(out, name, field_json_name(member, name));
    buffer_add_text(out, field_is_repeated(member) ? "\":[" : "\":");
    for (size_t i = 0, count = field_count(message, member); i < count && !out->failed; i++) {
        if (i) buffer_add_byte(out, ',');
        add_value(member, field_item(message, member, i), out);
    }
    if (twin && field_count(message, twin))
        add_integer_ids(field_item(message, twin, 0), field_count(message, twin), out);
    if (field_is_repeated(member)) buffer_add_byte(out, ']');
}

static bool is_twin_of(const field *twin, const field *member) {
    const char *name = field_is_repeated(twin) ? text_after(twin->name, "integer_") : NULL;
    return name && strcmp(name, member->name) == 0;
}

static bool is_absent(const ProtobufCMessage *message, const field *member) {
    bool is_message = member->type == PROTOBUF_C_TYPE_MESSAGE;
    if (!field_is_repeated(member))
        return is_message && !*(void *const *)field_item(message, member, 0);
    bool of_numbers = !is_message && member->type != PROTOBUF_C_TYPE_STRING;
    return of_numbers && !field_count(message, member);
}

void encode_json(const ProtobufCMessage *message, buffer *out) {
    const field *member = message->descriptor->fields;
    const field *end = member + message->descriptor->n_fields;
    buffer_add_byte(out, '{');
    for (bool first = true; member < end; member++) {
        if (is_absent(message, member)) continue;
        bool has_twin = member + 1 < end && is_twin_of(member + 1, member);
        if (!first) buffer_add_byte(out, ',');
        add_field(message, member, has_twin ? member + 1 : NULL, out);
        member += has_twin;
        first = false;
    }
    buffer_add_byte(out, '}');
}
