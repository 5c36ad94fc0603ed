/* One attempt at one query: what a handler works with. Nothing here knows HTTP. */
#ifndef SERVER_SERVICE_CALL_H
#define SERVER_SERVICE_CALL_H

#include "catalog/catalog.h"
#include "hyperfast/v1/graph.pb-c.h"

/* A query's cost is not known until it runs. So it starts in the first lane, under a small budget,
 * and starts again in the next whenever it outgrows one. Each lane has threads of its own. */
typedef enum lane {
    LANE_INLINE, /* the event loop itself */
    LANE_MEDIUM,
    LANE_LONG,
    LANE_SURVEY, /* queries that must first read a large graph whole, or wait while another does */
    LANE_ADMIN,  /* uploads, unloads and rollbacks, which no query reaches */
    LANE_COUNT,
} lane;

/* One thread's scratch space. */
typedef struct workspace {
    hf_query *query;
    arena memory;
} workspace;

bool workspace_init(workspace *space, hf_cache *cache);
void workspace_free(workspace *space);

/* Forgets the last call, and frees what only a large one needs. */
void workspace_clear(workspace *space);

typedef struct call {
    /* Given by the transport. */
    const settings *config;
    catalog *graphs;
    workspace *space;
    lane lane;
    uint64_t deadline;      /* the client's; 0: none */
    atomic_bool *stopping;  /* the daemon's */
    atomic_bool *cancelled; /* set when the client has gone; or NULL */
    snapshot *pinned;       /* to read in place of the one that is served; or NULL */
    bool checks_later;      /* it takes over `unchecked` */

    /* Set while it runs. */
    const snapshot *source;
    const hf_graph *graph;
    hf_budget allowed; /* before the lane lowers it */

    /* The outcome. */
    bool outgrown; /* it failed only because this lane is too small */
    bool surveys;  /* and the lane that it needs is LANE_SURVEY */
    bool oversize; /* it failed for the size of its reply */
    bool truncated;
    snapshot *unchecked;        /* a reference; the outcome counts only if this is still intact */
    char version[VERSION_SIZE]; /* of the graph that answered; empty if none did */
    failure error;
} call;

/* What a lane may spend on one request's messages, and again on its reply's bytes. */
size_t lane_reply_bytes(lane current, const settings *config);

/* `asked`, or `usual` for 0, and at most `most`. */
static inline uint64_t call_limit(uint64_t asked, uint64_t usual, uint64_t most) {
    uint64_t limit = asked ? asked : usual;
    return limit < most ? limit : most;
}

/* The budget of a query that cannot be cut, and gives `columns` values with each node. */
void call_budget_lists(call *self, size_t columns);

/* That of a traversal, where 0 asks for the most. */
void call_budget_traversal(call *self, uint64_t nodes, uint64_t arcs, uint64_t time_ms);

/* No limit but the daemon's stop, for reading the whole graph. That is kept for later calls, so it
 * goes on without its client. Fails in a lane too small for it. */
bool call_budget_survey(call *self);

/* Whether the daemon wants requests. */
bool call_check_ready(call *self);

/* Turns a library call's outcome into the call's. */
bool call_check(call *self, hf_status status, const hf_error *cause);

/* The same for a traversal's cut, which is no failure if the request's own budget made it. */
bool call_check_cut(call *self, hf_cut cut, protobuf_c_boolean *truncated, char **truncated_by);

/* Fails for a reply that is too large for this lane. */
bool call_fail_size(call *self);

/* From the arena, or NULL with the call failed. */
void *call_allocate(call *self, size_t count, size_t size);
void *call_new(call *self, const ProtobufCMessageDescriptor *type);
char *call_copy(call *self, const char *text);

/* Fails if the graph lacks the lists that the direction needs. */
bool call_direction(call *self, Hyperfast__V1__Direction asked, hf_direction *direction);

#endif
