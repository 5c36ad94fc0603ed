/* One request and its response, with no socket in sight. One thread at a time may use it. */
#ifndef SERVER_API_EXCHANGE_H
#define SERVER_API_EXCHANGE_H

#include "api/api.h"
#include "catalog/staging.h"
#include "service/pager.h"

typedef struct exchange {
    api *shared;
    http_request request;
    http_response response; /* its status is 0 until there is an answer, and between pieces */
    route found;
    buffer body;
    size_t body_start;     /* of what a dialogue has not yet answered */
    uint64_t body_size;    /* received so far, less what a dialogue has answered */
    uint64_t arrived;      /* when the request could first be answered; 0 until then */
    uint64_t deadline;     /* the client's; 0: none */
    atomic_bool cancelled; /* any thread may set this, to stop exchange_answer soon */
    lane lane;             /* where exchange_answer runs next */
    failure_code code;
    bool truncated;
    bool complete; /* the whole request was read, so another may follow it */

    bool begun;           /* the response's head has been settled */
    bool counted;         /* in the metrics and the log */
    uint64_t took;        /* from `arrived` until it had begun */
    uint64_t bytes_given; /* of the response's body */

    snapshot *unchecked; /* what the response was made from, until exchange_confirm */

    staging *upload;  /* takes the body, in place of `body` */
    snapshot *pulled; /* gives the rest of the response */
    uint64_t pulled_offset;
    pager pages;
    uint64_t last_reply; /* a digest of what a watch has said */
} exchange;

typedef enum exchange_step {
    EXCHANGE_READ,     /* give it more of the request */
    EXCHANGE_CONTINUE, /* send "100 Continue", then give it more */
    EXCHANGE_ANSWER,   /* call exchange_answer */
    EXCHANGE_PAUSE,    /* call that after a while */
    EXCHANGE_RESPOND,  /* the response, or its next piece, is ready */
    EXCHANGE_ABORT,    /* the only way left to tell the client of a failure is to cut it off */
} exchange_step;

void exchange_init(exchange *self, api *shared);
void exchange_free(exchange *self);

/* Readies it for another request. */
void exchange_reset(exchange *self);

/* How its method runs. Any other route runs once. */
static inline flow exchange_flow(const exchange *self) {
    return self->found.id < MOST_METHODS ? service_methods[self->found.id].flow : FLOW_ONCE;
}

/* Takes what a reader has just put into `request`. */
exchange_step exchange_take(exchange *self, http_event event);

/* Makes the response or its next piece, or moves `lane` on and returns false. In the inline lane
 * that may be left `unchecked`, and must then not be sent before exchange_confirm. A dialogue stays
 * in that lane, as its request goes on arriving. */
bool exchange_answer(exchange *self, workspace *space);

/* Takes back each response whose file has changed, and moves its `lane` on. That costs a system
 * call, which neighbours that read the same snapshot share. */
void exchange_confirm(exchange *const *answered, size_t count);

/* Makes the error the response, or a stream's last piece. A status of 0 is the code's own. */
void exchange_fail(exchange *self, const failure *error, enum http_status status);

/* Call this before each piece is sent. It adds what every response has, and counts and logs the
 * exchange once its outcome is known. */
void exchange_finish(exchange *self, metrics_shard *shard, const char *peer);

/* Counts and logs a whole request that ends in this way before its outcome is known. */
void exchange_abandon(exchange *self, failure_code code, metrics_shard *shard, const char *peer);

/* Goes on after a piece that `continues` has been sent. */
exchange_step exchange_next(exchange *self);

#endif
