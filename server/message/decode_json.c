/* jansson checks the syntax and gives the structure, with keys in their order. It has no exact
 * value for every number, so each is read from the text, in step with the walk over the values. */
#include <jansson.h>

#include "base/text.h"
#include "message/decode.h"
#include "message/number.h"

typedef struct reader {
    ProtobufCMessage *message;
    const char *at, *end; /* the text after the last number that the walk has passed */
    arena *memory;
    failure *error;
} reader;

/* While a thread reads a request, jansson's many small values come from here and go all at once. */
static _Thread_local arena *values;

static void *allocate_value(size_t size) {
    return values ? arena_allocate(values, 1, size) : malloc(size);
}

static void free_value(void *value) {
    if (!values) free(value);
}

void decode_json_prepare(void) {
    json_object_seed(0);
    json_set_alloc_funcs(allocate_value, free_value);
}

static void skip_value(reader *self, json_t *value) {
    if (json_is_number(value)) number_find(&self->at, self->end);
    for (size_t i = 0; i < json_array_size(value); i++) skip_value(self, json_array_get(value, i));
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        skip_value(self, json_object_iter_value(at));
}

/* The value as it was written, less any quotes, or NULL if the field takes no such value. */
static const char *text_of(reader *self, const field *member, const json_t *value, size_t *size) {
    const char *text = json_string_value(value);
    if (member->type == PROTOBUF_C_TYPE_BOOL) {
        text = json_is_true(value) ? "true" : json_is_false(value) ? "false" : NULL;
    } else if (member->type != PROTOBUF_C_TYPE_STRING && json_is_number(value)) {
        text = number_find(&self->at, self->end);
        *size = (size_t)(self->at - text);
        return text;
    }
    *size = text ? strlen(text) : 0;
    return text;
}

static const char *expected_kind(const field *member) {
    switch (member->type) {
    case PROTOBUF_C_TYPE_BOOL:
        return "true or false";
    case PROTOBUF_C_TYPE_STRING:
    case PROTOBUF_C_TYPE_ENUM:
        return "a string, in quotes";
    case PROTOBUF_C_TYPE_DOUBLE:
        return "a number";
    default:
        return "a whole number";
    }
}

static bool read_value(reader *self, const field *member, const json_t *value) {
    size_t size;
    const char *text = text_of(self, member, value, &size);
    if (!text)
        return FAIL(self->error, CODE_INVALID_ARGUMENT, "%s\"%s\" must be %s",
                    field_is_repeated(member) ? "each of " : "", member->name,
                    expected_kind(member));
    char *copy = arena_copy(self->memory, text, size), digits[TEXT_NUMBER_SIZE];
    if (!copy) return FAIL_MEMORY(self->error);
    /* field_parse reads an integer's digits alone. What is not whole goes on as it is. */
    uint64_t number;
    bool respelt = member->type != PROTOBUF_C_TYPE_STRING && strpbrk(copy, "-.eE") &&
                   number_read_whole(text, size, &number);
    if (respelt) text_from_number(number, digits);
    return field_parse(self->message, member, respelt ? digits : copy, self->memory, self->error);
}

static bool read_field(reader *self, const field *member, const json_t *value) {
    if (!field_is_repeated(member)) return read_value(self, member, value);
    if (!json_is_array(value))
        return FAIL(self->error, CODE_INVALID_ARGUMENT, "\"%s\" must be a list", member->name);
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!read_value(self, member, json_array_get(value, i))) return false;
    return true;
}

static bool read_object(reader *self, json_t *object) {
    if (!json_is_object(object))
        return FAIL(self->error, CODE_INVALID_ARGUMENT, "the request must be a JSON object");
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const field *member = field_find(self->message->descriptor, json_object_iter_key(at));
        json_t *value = json_object_iter_value(at);
        if (!member || json_is_null(value))
            skip_value(self, value);
        else if (!read_field(self, member, value))
            return false;
    }
    return true;
}

ProtobufCMessage *decode_json(const ProtobufCMessageDescriptor *type, const char *bytes,
                              size_t size, arena *memory, failure *error) {
    reader self = {message_new(type, memory), bytes, bytes + size, memory, error};
    if (!self.message) return (void)FAIL_MEMORY(error), NULL;
    if (!size) return self.message;
    arena scratch = {0};
    arena_reset(&scratch, SIZE_MAX);
    values = &scratch;
    json_error_t cause;
    json_t *root = json_loadb(
        bytes, size, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, &cause);
    bool ok =
        root ? read_object(&self, root)
             : FAIL(error, CODE_INVALID_ARGUMENT, "the request is not valid JSON at byte %d: %s",
                    cause.position,
                    json_error_code(&cause) == json_error_null_character ? "a string holds a NUL"
                                                                         : cause.text);
    json_decref(root);
    values = NULL;
    arena_free(&scratch);
    return ok ? self.message : NULL;
}
