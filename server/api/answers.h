/* The routes' own work. Each call makes the response, or fails with the call's error. */
#ifndef SERVER_API_ANSWERS_H
#define SERVER_API_ANSWERS_H

#include "api/exchange.h"

/* queries.c */
bool answer_query(exchange *self, call *work);

/* Runs a method as a plain GET would, but with no parameters and no ETag. */
bool answer_with_method(exchange *self, call *work, const method *chosen);

/* snapshots.c */

/* Opens the staging, unless the head alone shows that the upload would be refused. */
bool begin_upload(exchange *self, failure *error);

bool answer_upload(exchange *self, call *work);
bool answer_unload(exchange *self, call *work);
bool answer_rollback(exchange *self, call *work);
bool answer_pull(exchange *self, call *work);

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
