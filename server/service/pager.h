/* Turns a method's pages into a stream: it runs the method again with each reply's token. */
#ifndef SERVER_SERVICE_PAGER_H
#define SERVER_SERVICE_PAGER_H

#include "service/pages.h"
#include "service/service.h"

/* Start from {0}. */
typedef struct pager {
    snapshot *source;            /* a reference, from the first page to the last */
    char token[PAGE_TOKEN_SIZE]; /* of the next page; empty before the first */
    uint32_t size;               /* that the last run asked for */
    uint32_t most;               /* that may fit a message; 0: not known */
    uint64_t cost;               /* in arcs read, of the last page */
} pager;

/* The next page, as service_run gives it. It changes the request's limit and token. */
ProtobufCMessage *pager_run(pager *self, call *work, const method *chosen,
                            ProtobufCMessage *request);

/* Moves past the page that pager_run has just given, and says whether another follows. */
bool pager_advance(pager *self, const call *work, const ProtobufCMessage *reply);

/* Halves the pages from now on, unless they are as small as can be. */
bool pager_shrink(pager *self);

void pager_free(pager *self);

#endif
