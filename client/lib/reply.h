/* Replies: a public struct at the head of an arena that holds all it points to. A public struct
 * keeps its size, so the rest of an answer lies behind it. */
#ifndef HF_CLIENT_REPLY_H
#define HF_CLIENT_REPLY_H

#include "http.h"
#include "hyperfast/v1/graph.pb-c.h"

/* A reply of `size` zeroed bytes, or NULL if out of memory. */
void *hf_reply_new(size_t size);

/* Zeroed memory that goes with the reply. A failure gives NULL, and the reply remembers it. */
void *hf_reply_allocate(void *reply, size_t count, size_t size);

/* `count` zeroed items, into the pointer that `items` points to. Returns an array of pointers to
 * them, or NULL. Callers get at the items through it, since more may lie behind each. */
void *hf_reply_table(void *reply, size_t count, size_t size, void *items);

/* Unpacks a message into the reply. NULL if it is malformed or memory ran out. */
void *hf_reply_unpack(void *reply, const ProtobufCMessageDescriptor *type, const void *bytes,
                      size_t size);

/* Ids from a message's twin fields, of which the server fills one. */
hf_client_ids hf_reply_ids(void *reply, char **texts, size_t text_count, const uint64_t *integers,
                           size_t integer_count);
#define HF_REPLY_IDS(reply, message, field)                                                        \
    hf_reply_ids((reply), (message)->field, (message)->n_##field, (message)->integer_##field,      \
                 (message)->n_integer_##field)

/* Turns a message of the server's into the public struct `reply`. False if the message contradicts
 * itself, so that a caller who trusted its counts would read out of bounds. */
typedef bool hf_reply_filler(void *reply, const void *message);

typedef struct hf_reply_kind {
    const ProtobufCMessageDescriptor *message;
    size_t size; /* of the public struct and what lies behind it */
    hf_reply_filler *fill;
} hf_reply_kind;

/* Sends a request whose answer is a message of this kind. `reply` points to the caller's pointer.
 */
hf_client_code hf_reply_fetch(hf_client *client, hf_http_request *request,
                              const hf_reply_kind *kind, void *reply, hf_client_error *error);

/* The same for a method of GraphService. */
hf_client_code hf_reply_call(hf_client *client, const char *method, const ProtobufCMessage *request,
                             const hf_reply_kind *kind, void *reply, hf_client_error *error);

/* What GetGraph and an upload answer. */
extern const hf_reply_kind hf_graph_reply;

/* Options from a later release must not be ignored in silence. Sets the caller's reply to NULL. */
hf_client_code hf_reply_check_reserved(const uint64_t *reserved, size_t size, void *reply,
                                       hf_client_error *error);

#endif
