#include "base/text.h"
#include "message/decode.h"
#include "message/url.h"

/* The path gives the graph, and text gives every id. */
static bool is_parameter(const field *member) {
    return strcmp(member->name, "graph") != 0 && !text_after(member->name, "integer_");
}

/* A repeated field goes by its singular, which is its name less the last letter. */
static size_t parameter_length(const field *member) {
    return strlen(member->name) - field_is_repeated(member);
}

static const field *find_parameter(const ProtobufCMessageDescriptor *type, const char *key) {
    size_t length = strlen(key);
    for (unsigned i = 0; i < type->n_fields; i++) {
        const field *member = &type->fields[i];
        if (length == parameter_length(member) && memcmp(key, member->name, length) == 0)
            return member;
    }
    const field *member = field_find(type, key);
    return member && !field_is_repeated(member) ? member : NULL;
}

static bool fail_unknown(const ProtobufCMessageDescriptor *type, const char *key, failure *error) {
    buffer known = {0};
    for (unsigned i = 0; i < type->n_fields; i++) {
        const field *member = &type->fields[i];
        if (!is_parameter(member)) continue;
        buffer_add_text(&known, known.size ? ", " : "");
        buffer_add(&known, member->name, parameter_length(member));
    }
    failure_set(error, CODE_INVALID_ARGUMENT,
                "unknown parameter \"%.100s\"; this route takes %s%.*s", key,
                known.size ? "" : "none", (int)known.size, known.size ? known.bytes : "");
    buffer_clear(&known, 0);
    return false;
}

/* Bit i of `seen` says that field i was given. */
static bool read_pair(ProtobufCMessage *message, const url_pair *pair, uint64_t *seen,
                      arena *memory, failure *error) {
    const field *member = find_parameter(message->descriptor, pair->key);
    if (!member || !is_parameter(member))
        return fail_unknown(message->descriptor, pair->key, error);
    uint64_t bit = UINT64_C(1) << (member - message->descriptor->fields);
    if (*seen & bit && !field_is_repeated(member))
        return FAIL(error, CODE_INVALID_ARGUMENT, "give \"%s\" only once on this route", pair->key);
    *seen |= bit;
    if (!text_is_valid(pair->value, pair->value_size))
        return FAIL(error, CODE_INVALID_ARGUMENT, "\"%s\" must be UTF-8 without NUL", pair->key);
    return field_parse(message, member, pair->value, memory, error);
}

ProtobufCMessage *decode_query(const ProtobufCMessageDescriptor *type, const char *query,
                               arena *memory, failure *error) {
    ProtobufCMessage *message = message_new(type, memory);
    if (!message) return (void)FAIL_MEMORY(error), NULL;
    url_pair pair;
    for (uint64_t seen = 0; url_has_pair(&query);)
        if (!url_take_pair(&query, memory, &pair, error) ||
            !read_pair(message, &pair, &seen, memory, error))
            return NULL;
    return message;
}
