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

/* A field as an array, which has one item unless the field is repeated. */
size_t field_count(const ProtobufCMessage *message, const field *member);
const void *field_item(const ProtobufCMessage *message, const field *member, size_t index);

/* Sets a request's field from text, or appends to it. A string field keeps the pointer. */
bool field_parse(ProtobufCMessage *message, const field *member, char *text, arena *memory,
                 failure *error);

#endif
