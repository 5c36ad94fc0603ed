/* Replies, as bytes. Both calls append, and leave any lack of room in the buffer. */
#ifndef SERVER_MESSAGE_ENCODE_H
#define SERVER_MESSAGE_ENCODE_H

#include "base/buffer.h"
#include "message/fields.h"

void encode_proto(const ProtobufCMessage *message, buffer *out);

/* A form that every protobuf JSON parser reads: integers are numbers unless a double would round
 * them, and the ids of a field `integer_X` appear as strings under `X`. Defaults are written out,
 * but for a message or a list whose pointer is NULL. So an empty list appears if its handler gave
 * it an array, and a list of ids always does. Fails for maps and Google's well-known types, which
 * have forms of their own. */
bool encode_json(const ProtobufCMessage *message, buffer *out, failure *error);

#endif
