/* The degrees of a graph in one direction, in short: their distribution and the top nodes. */
#ifndef HF_FORMAT_SUMMARY_H
#define HF_FORMAT_SUMMARY_H

#include "format/container.h"
#include "source/list_source.h"

/* Starts as {0}, which is none. */
typedef struct hf_summary {
    uint32_t *degrees, *counts; /* each degree that occurs, ascending, and its nodes */
    uint32_t *top_nodes, *top_degrees;
    size_t distinct, top;
    bool has_ways_through; /* for HF_IN: some node has both a predecessor and a successor */
} hf_summary;

void hf_summary_free(hf_summary *summary);

/* Makes room for it, in one block that `degrees` starts. */
hf_status hf_summary_init(hf_summary *summary, size_t distinct, size_t top, hf_error *error);

/* Sets the top degrees from the distribution. */
void hf_summary_complete(hf_summary *summary);

/* A symmetric graph has one for all directions. Others have two, and one for HF_BOTH if they store
 * their transpose. */
static inline unsigned hf_summary_count(const hf_header *header) {
    return header->flags & HF_FLAG_SYMMETRIC ? 1 : header->flags & HF_FLAG_TRANSPOSE ? 3 : 2;
}

/* By direction. Without the section they stay none. Free them even after a failure. */
hf_status hf_summaries_open(hf_summary summaries[3], const hf_container *container,
                            hf_error *error);

/* ---- Making them ---- */

typedef struct hf_summary_request {
    const hf_list_source *listings; /* by direction; HF_BOTH alone reads the second */
    const uint32_t *node_at;        /* their order, or NULL if they are by node */
    size_t top;
    bool (*cancelled)(void *context); /* or NULL; it gives HF_LIMIT */
    void *context;
} hf_summary_request;

hf_status hf_summarise(const hf_summary_request *request, hf_direction direction,
                       hf_summary *summary, hf_error *error);

/* Fills the section of a draft that has its lists, unless the graph is so small that a reader works
 * it out in no time. */
hf_status hf_summaries_write(const hf_list_source *listings, const uint32_t *node_at,
                             hf_draft *draft, hf_error *error);

#endif
