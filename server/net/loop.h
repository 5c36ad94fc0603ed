/* An event loop on a thread of its own, and the connections it serves. */
#ifndef SERVER_NET_LOOP_H
#define SERVER_NET_LOOP_H

#include <pthread.h>

#include "api/api.h"
#include "net/pool.h"

typedef struct connection connection;
typedef struct errand errand;

/* What another thread hands to a loop. It lies within the one that it names. */
typedef struct letter {
    struct letter *next;
    connection *newcomer;
    errand *finished; /* by a worker */
} letter;

enum { LOOP_MOST_HELD = 8 };

typedef struct loop {
    /* Fixed. */
    api *shared;
    pool *const *pools; /* by lane */
    metrics_shard *shard;
    pthread_t thread;
    int wake;

    /* The loop's own thread alone uses these. */
    struct event_base *base;
    struct event *mail_event, *sweep_event, *release_event;
    workspace space;
    LIST_HEAD(, connection) connections;
    errand *held[LOOP_MOST_HELD];
    size_t held_count;
    errand *spares; /* for the next requests, with their buffers */
    size_t spare_count;
    size_t working; /* errands that a pool has, with or without their connection */

    /* Other threads write these. */
    letter *_Atomic mail; /* newest first */
    atomic_bool crowded;
} loop;

/* NULL if descriptors, threads or memory are lacking. */
loop *loop_start(api *shared, pool *const *pools, metrics_shard *shard);

/* Keeps an errand with an unchecked response until a few have gathered, or until no connection is
 * ready. They then share one check, and resume. Fails if there is no room. */
bool loop_hold(loop *self, errand *answered);

/* Resumes them now, or only if they are enough or have waited long enough. */
void loop_release(loop *self);
void loop_release_if_due(loop *self);

/* The rest is for other threads. */

void loop_post(loop *self, letter *item);

/* Has it close a connection that has long waited for a request, if there is one. */
void loop_make_room(loop *self);

/* Once the daemon is draining, has it finish its requests and then end. */
void loop_drain(loop *self);

/* Waits for the end that loop_drain asked for. */
void loop_join(loop *self);
void loop_free(loop *self);

#endif
