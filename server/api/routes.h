/* Which route a request is for. */
#ifndef SERVER_API_ROUTES_H
#define SERVER_API_ROUTES_H

#include "http/envelope.h"
#include "service/service.h"

/* The routes below MOST_METHODS are kept for the service's methods. */
typedef enum route_id {
    ROUTE_UPLOAD = MOST_METHODS,
    ROUTE_UNLOAD,
    ROUTE_ROLLBACK,
    ROUTE_PULL,
    ROUTE_HEALTH,
    ROUTE_READY,
    ROUTE_METRICS,
    ROUTE_DASHBOARD,
    ROUTE_OTHER,
    ROUTE_COUNT,
} route_id;

typedef struct route {
    unsigned id;
    bool connect;              /* a method by its own name, and not by its plain route */
    const envelope_form *form; /* if its messages and its outcome travel so; else NULL */
    const char *allowed; /* if the path takes other verbs than the request's, those; else NULL */
    char graph[GRAPH_NAME_MAX + 1]; /* if the path names one */
} route;

/* Fills `found` even when it fails. */
bool route_find(const http_request *request, route *found, failure *error);

/* Whether it changes what is served. */
static inline bool route_changes(unsigned id) {
    return id == ROUTE_UPLOAD || id == ROUTE_UNLOAD || id == ROUTE_ROLLBACK;
}

/* Whether it tells nothing of the graphs, and so needs no token. */
bool route_is_public(unsigned id);

/* As metrics and logs show it, such as "Successors". */
const char *route_name(unsigned id);

#endif
