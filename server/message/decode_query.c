#include "base/text.h"
#include "message/decode.h"
#include "message/url.h"

/* The path gives the graph, and text gives every id. */
static bool is_parameter(const field *member) {
    return strcmp(member->name, "graph") != 0 && !text_after(member->name, "integer_");
}

/* A repeated field goes by its singular, which is its name less any closing s. */
static size_t singular_length(const field *member) {
    size_t length = strlen(member->name);
    return length - (field_is_repeated(member) && member->name[length - 1] == 's');
}

/* The other of two fields such as `direction` and `directions`, or NULL. Both go by their names,
 * and repeating the first fills the second. */
static const field *find_partner(const ProtobufCMessageDescriptor *type, const field *member) {
    size_t length = singular_length(member);
    for (const field *other = type->fields; other < type->fields + type->n_fields; other++)
        if (other != member && singular_length(other) == length &&
            memcmp(other->name, member->name, length) == 0)
            return other;
    return NULL;
}

static const field *find_parameter(const ProtobufCMessageDescriptor *type, const char *key) {
    size_t length = strlen(key);
    for (unsigned i = 0; i < type->n_fields; i++) {
        const field *member = &type->fields[i];
        if (length == singular_length(member) && memcmp(key, member->name, length) == 0)
            return member;
    }
    const field *member = field_find(type, key);
    return member && (!field_is_repeated(member) || find_partner(type, member)) ? member : NULL;
}

static bool fail_unknown(const ProtobufCMessageDescriptor *type, const char *key, failure *error) {
    buffer known = {0};
    for (unsigned i = 0; i < type->n_fields; i++) {
        const field *member = &type->fields[i];
        if (!is_parameter(member)) continue;
        buffer_add_text(&known, known.size ? ", " : "");
        buffer_add(&known, member->name,
                   find_partner(type, member) ? strlen(member->name) : singular_length(member));
    }
    failure_set(error, CODE_INVALID_ARGUMENT,
                "unknown parameter \"%.100s\"; this route takes %s%.*s", key,
                known.size ? "" : "none", (int)known.size, known.size ? known.bytes : "");
    buffer_clear(&known, 0);
    return false;
}

/* The field that takes a second value for `member`, and by then holds its first; or NULL. */
static const field *repeat(ProtobufCMessage *message, const field *member, const char *key,
                           arena *memory, failure *error) {
    if (field_is_repeated(member)) return member;
    const field *plural = find_partner(message->descriptor, member);
    if (!plural) {
        failure_set(error, CODE_INVALID_ARGUMENT, "give \"%s\" only once on this route", key);
        return NULL;
    }
    if (field_count(message, plural)) return plural;
    void *first = field_next_item(message, plural, memory);
    if (!first) return (void)FAIL_MEMORY(error), NULL;
    memcpy(first, field_item(message, member, 0), field_item_size(member));
    return plural;
}

/* Bit i of `seen` says that field i was given. */
static bool read_pair(ProtobufCMessage *message, const url_pair *pair, uint64_t *seen,
                      arena *memory, failure *error) {
    const field *member = find_parameter(message->descriptor, pair->key);
    if (!member || !is_parameter(member))
        return fail_unknown(message->descriptor, pair->key, error);
    uint64_t bit = UINT64_C(1) << (member - message->descriptor->fields);
    if (*seen & bit) member = repeat(message, member, pair->key, memory, error);
    if (!member) return false;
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
