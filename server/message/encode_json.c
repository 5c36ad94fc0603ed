#include <float.h>
#include <math.h>
#include <openssl/evp.h>

#include "base/text.h"
#include "message/encode.h"
#include "message/number.h"

/* ---- Values ---- */

static void add_integer(uint64_t magnitude, bool negative, buffer *out) {
    bool quoted = magnitude >> DBL_MANT_DIG;
    if (quoted) buffer_add_byte(out, '"');
    if (negative) buffer_add_byte(out, '-');
    buffer_add_number(out, magnitude);
    if (quoted) buffer_add_byte(out, '"');
}

static void add_signed(int64_t number, buffer *out) {
    add_integer(number < 0 ? -(uint64_t)number : (uint64_t)number, number < 0, out);
}

static void add_real(double number, bool all_digits, buffer *out) {
    if (!isfinite(number))
        text_add_json(out, isnan(number) ? "NaN" : number < 0 ? "-Infinity" : "Infinity");
    else if (all_digits)
        buffer_format(out, "%.17g", number);
    else
        number_add_real(out, number);
}

static void add_enum(const ProtobufCEnumDescriptor *type, int number, buffer *out) {
    const ProtobufCEnumValue *value = protobuf_c_enum_descriptor_get_value(type, number);
    if (value)
        text_add_json(out, value->name);
    else
        add_signed(number, out);
}

static void add_base64(const ProtobufCBinaryData *bytes, buffer *out) {
    buffer_add_byte(out, '"');
    /* A reply's limit keeps a length that finds room within an int. */
    char *end = buffer_reserve(out, (bytes->len + 2) / 3 * 4 + 1);
    if (end) out->size += (size_t)EVP_EncodeBlock((uint8_t *)end, bytes->data, (int)bytes->len);
    buffer_add_byte(out, '"');
}

/* With no default, so that the compiler names a type that is left out. */
static void add_value(const field *member, bool all_digits, const void *item, buffer *out) {
    switch (member->type) {
    case PROTOBUF_C_TYPE_STRING:
        text_add_json(out, *(char *const *)item);
        break;
    case PROTOBUF_C_TYPE_MESSAGE:
        break; /* add_messages takes a field's all at once */
    case PROTOBUF_C_TYPE_BOOL:
        buffer_add_text(out, *(const protobuf_c_boolean *)item ? "true" : "false");
        break;
    case PROTOBUF_C_TYPE_UINT32:
    case PROTOBUF_C_TYPE_FIXED32:
        buffer_add_number(out, *(const uint32_t *)item);
        break;
    case PROTOBUF_C_TYPE_UINT64:
    case PROTOBUF_C_TYPE_FIXED64:
        add_integer(*(const uint64_t *)item, false, out);
        break;
    case PROTOBUF_C_TYPE_INT32:
    case PROTOBUF_C_TYPE_SINT32:
    case PROTOBUF_C_TYPE_SFIXED32:
        add_signed(*(const int32_t *)item, out);
        break;
    case PROTOBUF_C_TYPE_INT64:
    case PROTOBUF_C_TYPE_SINT64:
    case PROTOBUF_C_TYPE_SFIXED64:
        add_signed(*(const int64_t *)item, out);
        break;
    case PROTOBUF_C_TYPE_FLOAT:
        add_real(*(const float *)item, all_digits, out);
        break;
    case PROTOBUF_C_TYPE_DOUBLE:
        add_real(*(const double *)item, all_digits, out);
        break;
    case PROTOBUF_C_TYPE_ENUM:
        add_enum(member->descriptor, *(const int *)item, out);
        break;
    case PROTOBUF_C_TYPE_BYTES:
        add_base64(item, out);
        break;
    }
}

/* ---- Fields ---- */

static void add_integer_ids(const uint64_t *ids, size_t count, buffer *out) {
    for (size_t i = 0; i < count; i++) {
        char *at = buffer_reserve(out, strlen(",\"\"") + TEXT_NUMBER_SIZE);
        if (!at) return;
        if (i) *at++ = ',';
        *at++ = '"';
        at += text_from_number(ids[i], at);
        *at++ = '"';
        out->size = (size_t)(at - out->bytes);
    }
}

/* protobuf-c shows a map as a list of messages, which protoc names after the field. */
static bool has_own_form(const field *member) {
    if (member->type != PROTOBUF_C_TYPE_MESSAGE) return false;
    const ProtobufCMessageDescriptor *type = member->descriptor;
    bool is_map = type->n_fields == 2 && strcmp(type->fields[0].name, "key") == 0 &&
                  strstr(type->short_name, "Entry");
    return is_map || text_after(type->name, "google.protobuf.");
}

/* Coordinates have always had 17 digits, and a reply must not change under its ETag. */
static bool keeps_all_digits(const ProtobufCMessage *message) {
    return strcmp(message->descriptor->name, "hyperfast.v1.Level") == 0;
}

static bool is_twin_of(const field *twin, const field *member) {
    const char *name = field_is_repeated(twin) ? text_after(twin->name, "integer_") : NULL;
    return name && strcmp(name, member->name) == 0;
}

/* What all messages of a type share about a field. */
typedef struct json_key {
    const field *member, *twin; /* `twin` may be NULL. A handler fills at most one of the two. */
    size_t length;              /* 0 if the field has no such form */
    char text[FIELD_NAME_SIZE + sizeof "\"\":["];
} json_key;

/* Returns how many there are. */
static size_t make_keys(const ProtobufCMessageDescriptor *type, json_key *keys) {
    json_key *key = keys;
    for (const field *member = type->fields, *end = member + type->n_fields; member < end;
         member++, key++) {
        size_t length = field_json_name(member, key->text + 1);
        key->text[0] = '"';
        memcpy(key->text + 1 + length, "\":[", sizeof "\":[");
        bool writable = !has_own_form(member) && length < FIELD_NAME_SIZE - 1;
        key->length = writable ? length + strlen("\"\":") + field_is_repeated(member) : 0;
        key->member = member;
        key->twin = member + 1 < end && is_twin_of(member + 1, member) ? ++member : NULL;
    }
    return (size_t)(key - keys);
}

static bool add_messages(const ProtobufCMessage *const *messages, size_t count, buffer *out,
                         failure *error);

static bool add_field(const ProtobufCMessage *message, const json_key *key, buffer *out,
                      failure *error) {
    const field *member = key->member;
    if (!key->length)
        return FAIL(error, CODE_INTERNAL, "\"%s\" cannot be written as JSON; ask for protobuf",
                    member->name);
    buffer_add(out, key->text, key->length);
    size_t count = field_count(message, member);
    if (count && member->type == PROTOBUF_C_TYPE_MESSAGE) {
        if (!add_messages(field_item(message, member, 0), count, out, error)) return false;
    } else {
        bool all_digits = member->type == PROTOBUF_C_TYPE_DOUBLE && keeps_all_digits(message);
        for (size_t i = 0; i < count && !out->failed; i++) {
            if (i) buffer_add_byte(out, ',');
            add_value(member, all_digits, field_item(message, member, i), out);
        }
    }
    if (key->twin && field_count(message, key->twin))
        add_integer_ids(field_item(message, key->twin, 0), field_count(message, key->twin), out);
    if (field_is_repeated(member)) buffer_add_byte(out, ']');
    return true;
}

static bool is_absent(const ProtobufCMessage *message, const json_key *key) {
    const field *member = key->member;
    if (member->flags & PROTOBUF_C_FIELD_FLAG_ONEOF) return !field_is_chosen(message, member);
    bool is_pointer = field_is_repeated(member) || member->type == PROTOBUF_C_TYPE_MESSAGE;
    return is_pointer && !key->twin && key->length &&
           !*(void *const *)((const char *)message + member->offset);
}

/* One or more, of one type, with commas between them. */
static bool add_messages(const ProtobufCMessage *const *messages, size_t count, buffer *out,
                         failure *error) {
    json_key keys[messages[0]->descriptor->n_fields + 1];
    size_t key_count = make_keys(messages[0]->descriptor, keys);
    for (size_t i = 0; i < count && !out->failed; i++) {
        if (i) buffer_add_byte(out, ',');
        buffer_add_byte(out, '{');
        for (size_t k = 0, written = 0; k < key_count; k++) {
            if (is_absent(messages[i], &keys[k])) continue;
            if (written++) buffer_add_byte(out, ',');
            if (!add_field(messages[i], &keys[k], out, error)) return false;
        }
        buffer_add_byte(out, '}');
    }
    return true;
}

bool encode_json(const ProtobufCMessage *message, buffer *out, failure *error) {
    return add_messages(&message, 1, out, error);
}
