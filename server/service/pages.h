/* Page tokens. One holds the graph's version, a digest of the query, and an offset, so that the
 * daemon remembers nothing and any replica can continue. */
#ifndef SERVER_SERVICE_PAGES_H
#define SERVER_SERVICE_PAGES_H

#include "service/call.h"

typedef enum page_kind { PAGE_LIST, PAGE_COMMON, PAGE_SEARCH } page_kind;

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

#endif
