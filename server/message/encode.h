/* Replies, as bytes. Both calls append, and leave any failure in the buffer. */
#ifndef SERVER_MESSAGE_ENCODE_H
#define SERVER_MESSAGE_ENCODE_H

#include "base/buffer.h"
#include "message/fields.h"

void encode_proto(const ProtobufCMessage *message, buffer *out);

/* A form that every protobuf JSON parser reads: counts are numbers, defaults are written out but
 * for absent messages and empty lists of numbers, and the ids of a field `integer_X` appear as
 * strings under `X`. */
void encode_json(const ProtobufCMessage *message, buffer *out);

#endif
