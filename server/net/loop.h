/* An event loop on a thread of its own, and the connections it serves. */
#ifndef SERVER_NET_LOOP_H
#define SERVER_NET_LOOP_H

#include <pthread.h>

#include "api/api.h"
#include "net/pool.h"

typedef struct connection connection;

typedef struct loop {
    /* Fixed. */
    api *shared;
    pool *const *pools; /* by lane */
    metrics_shard *shard;
    pthread_t thread;
    int wake;

    /* The loop's own thread alone uses these. */
    struct event_base *base;
    struct event *mail_event, *sweep_event;
    workspace space;
    LIST_HEAD(, connection) connections;

    /* Other threads write these. */
    connection *_Atomic mail; /* newest first */
    atomic_bool draining, crowded;
} loop;

/* NULL if descriptors, threads or memory are lacking. */
loop *loop_start(api *shared, pool *const *pools, metrics_shard *shard);

/* The rest is for other threads. */

/* Hands over a new connection, or one that a worker is done with. */
void loop_post(loop *self, connection *client);

/* Has it close a connection that has long waited for a request, if there is one. */
void loop_make_room(loop *self);

/* Has it finish the requests it has, and end once its connections are closed. */
void loop_drain(loop *self);

/* Waits for the end that loop_drain asked for. */
void loop_join(loop *self);
void loop_free(loop *self);

#endif
