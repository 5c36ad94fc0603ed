/* The methods of hyperfast.v1.GraphService and of gRPC's own services, and running one against the
 * catalog. */
#ifndef SERVER_SERVICE_SERVICE_H
#define SERVER_SERVICE_SERVICE_H

#include "service/handlers.h"

/* How often a call runs its method's handler. Each run gives one reply. */
typedef enum flow {
    FLOW_ONCE,
    FLOW_PAGES,    /* again with each reply's page token, on one snapshot */
    FLOW_WATCH,    /* again from time to time; only a reply that differs is sent */
    FLOW_DIALOGUE, /* once for each of any number of requests */
} flow;

typedef enum service_id { SERVICE_GRAPHS, SERVICE_HEALTH, SERVICE_REFLECTION } service_id;

typedef struct method {
    const char *name;
    const char *route; /* what follows /v1/graphs/GRAPH; NULL if it has no plain form */
    handler *handle;
    const ProtobufCMessageDescriptor *request, *reply;
    bool spans_versions; /* its reply is not made from one snapshot, and so has no ETag */
    flow flow;
    service_id service;
} method;

enum { METHOD_LIST_GRAPHS, METHOD_GET_GRAPH, MOST_METHODS = 32 };

/* A method's place is part of its ETags, so a new one goes last. */
extern const method service_methods[];
extern const unsigned service_method_count;

/* The `graph` field of a request, or NULL if the method names no graph. */
char **service_graph_of(const method *chosen, ProtobufCMessage *request);

/* The reply, in the call's arena, or NULL. It is never made from a file that changed meanwhile,
 * unless the call `checks_later`. */
ProtobufCMessage *service_run(call *self, const method *chosen, ProtobufCMessage *request);

/* A reference to a snapshot that is intact right now, or NULL. */
snapshot *service_acquire(call *self, const char *name);

#endif
