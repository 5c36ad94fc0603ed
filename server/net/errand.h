/* An exchange on its way through a loop and the workers, within the limits on time and memory. It
 * knows no protocol: its connection feeds it, and looks at its state after each call.
 *
 *     RECEIVING -> READY -> (WORKING | HELD)* -> SENDING -> released
 *         ^          ^                             |
 *         |          +------- PAUSED <-------------+   a response that continues
 *         +----------+-----------------------------+
 *
 * Everything here is for the loop's thread. */
#ifndef SERVER_NET_ERRAND_H
#define SERVER_NET_ERRAND_H

#include "api/exchange.h"
#include "net/address.h"
#include "net/loop.h"

typedef enum errand_state {
    ERRAND_RECEIVING,
    ERRAND_READY,   /* for errand_answer */
    ERRAND_WORKING, /* a pool has the exchange, and the loop may read only what is fixed in it */
    ERRAND_HELD,    /* answered, and among its loop's `held` */
    ERRAND_SENDING, /* the response, or a piece of it */
    ERRAND_PAUSED,
    ERRAND_BROKEN, /* it can only be cut off */
} errand_state;

struct errand {
    loop *home;
    connection *owner; /* NULL if it was released while working */
    void *context;     /* the protocol's */
    errand_state state;
    uint64_t deadline; /* 0 from a change of state to the next check */
    uint64_t progress; /* bytes of body moved since the deadline was set */
    uint64_t spared;   /* bytes that it holds of its connection's allowance */
    uint64_t charged;  /* the rest, against max_buffered_bytes */
    job task;
    lane queued_in;
    letter finished;
    errand *next_spare;
    char peer[ADDRESS_SIZE]; /* once it has no owner */
    exchange current;
};

/* NULL without the memory. */
errand *errand_new(connection *owner);

/* Ends it in any state but HELD. Its query stops, though a change of snapshots is still made. */
void errand_release(errand *self);

/* Frees what a loop keeps for its next errands. */
void errand_free_spares(loop *home);

/* Takes what a reader has put into the request. Says whether to send "100 Continue". */
bool errand_take(errand *self, http_event event);

/* From WORKING or HELD it goes on through its connection's `resume`. */
void errand_answer(errand *self, bool may_hold);

/* For the loop, when a worker is done with it or it has been held. */
void errand_resume(errand *self);

/* Counts bytes of a body that have been sent. */
void errand_note_progress(errand *self, size_t bytes);

/* Goes on after a piece that `continues` has been sent. */
void errand_continue(errand *self);

/* Applies the limits on time, and says whether its state has changed. */
bool errand_check(errand *self, uint64_t now);

/* Whether ending it would throw no work away. */
bool errand_is_dispensable(const errand *self);

#endif
