#include <jansson.h>
#include <stdio.h>
#include <string.h>

#include "message/decode.h"

/* The value as the text that field_parse reads, or NULL if the field takes no such value. */
static const char *as_text(const field *member, const json_t *value, char spare[32]) {
    if (member->type == PROTOBUF_C_TYPE_BOOL)
        return json_is_true(value) ? "true" : json_is_false(value) ? "false" : NULL;
    if (member->type == PROTOBUF_C_TYPE_STRING || !json_is_number(value))
        return json_string_value(value);
    if (json_is_integer(value))
        snprintf(spare, 32, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else
        snprintf(spare, 32, "%.17g", json_real_value(value)); /* 1e3 is a whole number too */
    return spare;
}

static const char *expected_kind(const field *member) {
    switch (member->type) {
    case PROTOBUF_C_TYPE_BOOL:
        return "true or false";
    case PROTOBUF_C_TYPE_STRING:
    case PROTOBUF_C_TYPE_ENUM:
        return "a string, in quotes";
    default:
        return "a whole number";
    }
}

static bool read_value(ProtobufCMessage *message, const field *member, const json_t *value,
                       arena *memory, failure *error) {
    char spare[32];
    const char *text = as_text(member, value, spare);
    if (!text)
        return FAIL(error, CODE_INVALID_ARGUMENT, "%s\"%s\" must be %s",
                    field_is_repeated(member) ? "each of " : "", member->name,
                    expected_kind(member));
    char *copy = arena_copy(memory, text, strlen(text));
    return copy ? field_parse(message, member, copy, memory, error) : FAIL_MEMORY(error);
}

static bool read_field(ProtobufCMessage *message, const field *member, const json_t *value,
                       arena *memory, failure *error) {
    if (!field_is_repeated(member)) return read_value(message, member, value, memory, error);
    if (!json_is_array(value))
        return FAIL(error, CODE_INVALID_ARGUMENT, "\"%s\" must be a list", member->name);
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!read_value(message, member, json_array_get(value, i), memory, error)) return false;
    return true;
}

static bool read_object(ProtobufCMessage *message, json_t *object, arena *memory, failure *error) {
    if (!json_is_object(object))
        return FAIL(error, CODE_INVALID_ARGUMENT, "the request must be a JSON object");
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const field *member = field_find(message->descriptor, json_object_iter_key(at));
        const json_t *value = json_object_iter_value(at);
        if (member && !json_is_null(value) && !read_field(message, member, value, memory, error))
            return false;
    }
    return true;
}

ProtobufCMessage *decode_json(const ProtobufCMessageDescriptor *type, const char *bytes,
                              size_t size, arena *memory, failure *error) {
    ProtobufCMessage *message = message_new(type, memory);
    if (!message) return (void)FAIL_MEMORY(error), NULL;
    if (!size) return message;
    json_error_t cause;
    json_t *root = json_loadb(bytes, size, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &cause);
    bool ok =
        root ? read_object(message, root, memory, error)
             : FAIL(error, CODE_INVALID_ARGUMENT, "the request is not valid JSON at byte %d: %s",
                    cause.position, cause.text);
    json_decref(root);
    return ok ? message : NULL;
}
