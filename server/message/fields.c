#include "message/fields.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "base/text.h"

void *message_new(const ProtobufCMessageDescriptor *type, arena *memory) {
    ProtobufCMessage *message = arena_allocate(memory, 1, type->sizeof_message);
    if (message) protobuf_c_message_init(type, message);
    return message;
}

size_t field_json_name(const field *member, char name[FIELD_NAME_SIZE]) {
    size_t length = 0;
    for (const char *at = member->name; *at && length < FIELD_NAME_SIZE - 1; at++) {
        if (*at == '_' && at[1])
            name[length++] = (char)toupper((unsigned char)*++at);
        else
            name[length++] = *at;
    }
    name[length] = '\0';
    return length;
}

const field *field_find(const ProtobufCMessageDescriptor *type, const char *name) {
    const field *member = protobuf_c_message_descriptor_get_field_by_name(type, name);
    for (unsigned i = 0; !member && i < type->n_fields; i++) {
        char json_name[FIELD_NAME_SIZE];
        field_json_name(&type->fields[i], json_name);
        if (strcmp(json_name, name) == 0) member = &type->fields[i];
    }
    return member;
}

/* An array's capacity is its count, rounded up to a power of two. */
void *field_next_item(ProtobufCMessage *message, const field *member, arena *memory) {
    void *place = (char *)message + member->offset;
    void *quantifier = (char *)message + member->quantifier_offset;
    if (member->flags & PROTOBUF_C_FIELD_FLAG_ONEOF) *(uint32_t *)quantifier = member->id;
    if (!field_is_repeated(member)) return place;
    size_t *count = quantifier, size = field_item_size(member);
    char **items = place;
    if ((*count & (*count - 1)) == 0) {
        char *larger = arena_allocate(memory, *count ? *count * 2 : 1, size);
        if (!larger) return NULL;
        if (*count) memcpy(larger, *items, *count * size);
        *items = larger;
    }
    return *items + (*count)++ * size;
}

/* "DIRECTION_IN", "in" or "1". */
static bool parse_enum(const ProtobufCEnumDescriptor *type, const char *text, int *value) {
    uint64_t number = UINT64_MAX;
    text_to_number(text, INT32_MAX, &number);
    for (unsigned i = 0; i < type->n_values; i++) {
        const char *name = type->values[i].name, *word = strrchr(name, '_');
        *value = type->values[i].value;
        if (strcmp(text, name) == 0 || (word && strcasecmp(text, word + 1) == 0) ||
            number == (uint64_t)*value)
            return true;
    }
    return false;
}

static bool fail_enum(const field *member, const char *text, failure *error) {
    const ProtobufCEnumDescriptor *type = member->descriptor;
    buffer words = {0};
    for (unsigned i = 0; i < type->n_values; i++) {
        buffer_add_text(&words, i ? ", " : "");
        for (const char *at = strrchr(type->values[i].name, '_'); at && *++at;)
            buffer_add_byte(&words, (char)tolower((unsigned char)*at));
    }
    failure_set(error, CODE_INVALID_ARGUMENT, "\"%s\" must be one of %.*s, not \"%.100s\"",
                member->name, (int)words.size, words.size ? words.bytes : "", text);
    buffer_clear(&words, 0);
    return false;
}

static bool parse_flag(const field *member, const char *text, protobuf_c_boolean *flag,
                       failure *error) {
    *flag = strcasecmp(text, "true") == 0 || strcmp(text, "1") == 0;
    return *flag || strcasecmp(text, "false") == 0 || strcmp(text, "0") == 0 ||
           FAIL(error, CODE_INVALID_ARGUMENT, "\"%s\" must be true or false, not \"%.100s\"",
                member->name, text);
}

static bool parse_number(const field *member, const char *text, void *item, failure *error) {
    bool narrow = member->type == PROTOBUF_C_TYPE_UINT32;
    uint64_t number, max = narrow ? UINT32_MAX : UINT64_MAX;
    if (!text_to_number(text, max, &number))
        return FAIL(error, CODE_INVALID_ARGUMENT,
                    "\"%s\" must be a whole number from 0 to %" PRIu64 ", not \"%.100s\"",
                    member->name, max, text);
    if (narrow)
        *(uint32_t *)item = (uint32_t)number;
    else
        *(uint64_t *)item = number;
    return true;
}

static bool parse_real(const field *member, const char *text, double *number, failure *error) {
    char *end;
    *number = strtod(text, &end);
    return (end > text && !*end && isfinite(*number)) ||
           FAIL(error, CODE_INVALID_ARGUMENT,
                "\"%s\" must be a number, such as 0.001 or 1e-6, not \"%.100s\"", member->name,
                text);
}

bool field_parse(ProtobufCMessage *message, const field *member, char *text, arena *memory,
                 failure *error) {
    void *item = field_next_item(message, member, memory);
    if (!item) return FAIL_MEMORY(error);
    switch (member->type) {
    case PROTOBUF_C_TYPE_STRING:
        *(char **)item = text;
        return true;
    case PROTOBUF_C_TYPE_BOOL:
        return parse_flag(member, text, item, error);
    case PROTOBUF_C_TYPE_ENUM:
        return parse_enum(member->descriptor, text, item) || fail_enum(member, text, error);
    case PROTOBUF_C_TYPE_UINT32:
    case PROTOBUF_C_TYPE_UINT64:
        return parse_number(member, text, item, error);
    case PROTOBUF_C_TYPE_DOUBLE:
        return parse_real(member, text, item, error);
    default:
        return FAIL(error, CODE_INTERNAL, "\"%s\" has a type that no request may have",
                    member->name);
    }
}
