/* The routes' own work. Each call makes the response, or fails with the call's error. */
#ifndef SERVER_API_ANSWERS_H
#define SERVER_API_ANSWERS_H

#include "api/exchange.h"

/* queries.c */
bool answer_query(exchange *self, call *work);

/* Runs a method as a plain GET would, but with no parameters and no ETag. */
bool answer_with_method(exchange *self, call *work, const method *chosen);

/* Decodes a method's request, or gives NULL. */
ProtobufCMessage *read_message(call *work, const method *chosen, const char *bytes, size_t size,
                               bool is_proto);

/* Appends a reply to the response's body, within `room` bytes in all. */
bool write_message(exchange *self, call *work, const ProtobufCMessage *reply, bool is_proto,
                   size_t room);

/* calls.c: a method by gRPC, or one of Connect's streams. It makes one piece at a time. */
bool answer_call(exchange *self, call *work, const method *chosen);

/* snapshots.c */

/* Opens the staging, unless the head alone shows that the upload would be refused. */
bool begin_upload(exchange *self, failure *error);

bool answer_upload(exchange *self, call *work);
bool answer_unload(exchange *self, call *work);
bool answer_rollback(exchange *self, call *work);
bool answer_pull(exchange *self, call *work);

/* Puts the next piece of the file in the response's body. Fails if the file has been overwritten.
 */
bool pull_next_piece(exchange *self);

/* status.c */
bool answer_health(exchange *self, call *work);
bool answer_ready(exchange *self, call *work);
bool answer_metrics(exchange *self, call *work);
bool answer_dashboard(exchange *self, call *work);

/* Sets the status to 200 and the body's type. */
static inline bool respond_as(exchange *self, const char *content_type) {
    self->response.status = HTTP_STATUS_OK;
    self->response.content_type = content_type;
    return true;
}

#endif
