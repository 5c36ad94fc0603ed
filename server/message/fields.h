/* The fields of any message, reached through its descriptor. */
#ifndef SERVER_MESSAGE_FIELDS_H
#define SERVER_MESSAGE_FIELDS_H

#include <protobuf-c/protobuf-c.h>

#include "base/arena.h"
#include "base/failure.h"

typedef ProtobufCFieldDescriptor field;

enum { FIELD_NAME_SIZE = 32 };

/* A message with every field at its default, or NULL. */
void *message_new(const ProtobufCMessageDescriptor *type, arena *memory);

/* The name in lowerCamelCase. Returns its length. */
size_t field_json_name(const field *member, char name[FIELD_NAME_SIZE]);

/* By its name in the .proto or in JSON, or NULL. */
const field *field_find(const ProtobufCMessageDescriptor *type, const char *name);

static inline bool field_is_repeated(const field *member) {
    return member->label == PROTOBUF_C_LABEL_REPEATED;
}

/* For a member of a oneof. */
static inline bool field_is_chosen(const ProtobufCMessage *message, const field *member) {
    return *(const uint32_t *)((const char *)message + member->quantifier_offset) == member->id;
}

static inline size_t field_item_size(const field *member) {
    switch (member->type) {
    case PROTOBUF_C_TYPE_INT64:
    case PROTOBUF_C_TYPE_SINT64:
    case PROTOBUF_C_TYPE_SFIXED64:
    case PROTOBUF_C_TYPE_UINT64:
    case PROTOBUF_C_TYPE_FIXED64:
    case PROTOBUF_C_TYPE_DOUBLE:
        return sizeof(uint64_t);
    case PROTOBUF_C_TYPE_STRING:
    case PROTOBUF_C_TYPE_MESSAGE:
        return sizeof(void *);
    case PROTOBUF_C_TYPE_BYTES:
        return sizeof(ProtobufCBinaryData);
    default:
        return sizeof(uint32_t);
    }
}

/* A field as an array, which has one item unless the field is repeated. */
static inline size_t field_count(const ProtobufCMessage *message, const field *member) {
    const char *quantifier = (const char *)message + member->quantifier_offset;
    return field_is_repeated(member) ? *(const size_t *)quantifier : 1;
}

static inline const void *field_item(const ProtobufCMessage *message, const field *member,
                                     size_t index) {
    const char *place = (const char *)message + member->offset;
    return field_is_repeated(member) ? *(char *const *)place + index * field_item_size(member)
                                     : place;
}

/* Where the next value goes in a field that only this call has filled, or NULL. */
void *field_next_item(ProtobufCMessage *message, const field *member, arena *memory);

/* Sets a request's field from text, or appends to it. A string field keeps the pointer. */
bool field_parse(ProtobufCMessage *message, const field *member, char *text, arena *memory,
                 failure *error);

#endif
