/* Page tokens. One holds the graph's version, a digest of the query, and an offset, so that the
 * daemon remembers nothing and any replica can continue. */
#ifndef SERVER_SERVICE_PAGES_H
#define SERVER_SERVICE_PAGES_H

#include "service/call.h"

typedef enum page_kind { PAGE_LIST, PAGE_COMMON, PAGE_SEARCH, PAGE_ARCS } page_kind;

enum { PAGE_TOKEN_SIZE = 41 }; /* of the longest, with its NUL */

/* What makes two requests the same query. */
typedef struct page_subject {
    page_kind kind;
    hf_direction direction;
    const void *bytes; /* its nodes or its prefix */
    size_t size;
    uint64_t terms; /* a digest of whatever else decides the list; 0 if nothing does */
} page_subject;

/* The `terms` of a filter and an order. The order of the conditions makes no difference. */
uint64_t page_terms(const hf_list_options *options);

/* The `terms` of a direction for each node. */
uint64_t page_direction_terms(const hf_direction *directions, size_t count);

/* The nodes in a page, for a request's `limit`. */
size_t page_limit(const call *self, uint32_t asked);

/* The empty token gives 0. */
bool page_read_token(call *self, page_subject subject, const char *token, size_t *offset);

/* Sets `token` if nodes remain after `page`, which began at `offset`. */
bool page_write_token(call *self, page_subject subject, size_t offset, const hf_page *page,
                      char **token);

/* A place among all arcs: a source, and an offset in its list. */
typedef struct arc_place {
    uint32_t node;
    size_t offset;
} arc_place;

/* The same two for the arcs that pass a filter with these `terms`. */
bool page_read_place(call *self, uint64_t terms, const char *token, arc_place *place);
bool page_write_place(call *self, uint64_t terms, arc_place place, char **token);

#endif
