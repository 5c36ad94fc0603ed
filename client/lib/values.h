/* Selections in requests, and columns of values in replies. */
#ifndef HF_CLIENT_VALUES_H
#define HF_CLIENT_VALUES_H

#include "reply.h"

/* Puts a selection, which may be NULL, into the request's fields of the same names. Fails for a
 * member that the request has no field for. Sets the caller's reply to NULL. */
hf_client_code hf_request_select(ProtobufCMessage *request, const hf_client_selection *selection,
                                 void *reply, hf_client_error *error);

/* False unless each column has `entries` entries, or if memory ran out. */
bool hf_reply_columns(void *reply, Hyperfast__V1__Column *const *messages, size_t count,
                      size_t entries, hf_client_columns *columns);
#define HF_REPLY_COLUMNS(reply, message, entries, result)                                          \
    hf_reply_columns((reply), (message)->columns, (message)->n_columns, (entries), (result))

/* The ids that `skip_unknown` left out. */
#define HF_REPLY_UNKNOWN(reply, message)                                                           \
    hf_reply_ids((reply), (message)->unknown, (message)->n_unknown, NULL, 0)

#endif
