/* What the two methods of hf_related share: the nodes that they have reached, and their scores. */
#ifndef HF_QUERY_RELATED_H
#define HF_QUERY_RELATED_H

#include "query/sweep.h"

/* The seeds have the first slots. */
typedef struct hf_scoring {
    hf_query *query;
    const hf_related_options *options;
    hf_direction direction;
    hf_slots *slots;
    size_t seeds;
    double error_bound;
} hf_scoring;

HF_INLINE hf_candidate *hf_candidate_at(const hf_scoring *scoring, uint32_t slot) {
    return &scoring->query->arrays.candidates.items[slot];
}

/* Pays for a list, and appends the slots of its nodes to the query's `links`, and their weights, if
 * any, to its `shares`. A failure leaves both counts as they were. */
hf_status hf_link_list(hf_scoring *scoring, const hf_node_list *list, hf_error *error);

hf_status hf_score_pagerank(hf_scoring *scoring, hf_error *error);

#endif
