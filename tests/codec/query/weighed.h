/* A compressed graph with values beside its plain matrix, and random questions about them. */
#ifndef TESTS_QUERY_WEIGHED_H
#define TESTS_QUERY_WEIGHED_H

#include "fixture.h"
#include "valued.h"

typedef struct weighed {
    valued_graph plain;
    hf_graph *graph;
    hf_cache *cache;
    hf_query *query;
    const hf_column *columns[VALUED_COLUMNS];
    uint64_t random;

    /* The present question. */
    hf_direction direction;
    uint32_t node;
    hf_condition conditions[2];
    hf_filter filter;
} weighed;

/* Runs `check` so often on each of graphs of all shapes, with a new question each time. */
void weighed_for_each(unsigned questions, void (*check)(weighed *test));

/* The arc from `node` to `other`, for HF_OUT, or back, if the question walks and passes it. */
const valued_arc *weighed_arc(const weighed *test, hf_direction way, uint32_t node, uint32_t other);

/* The first of the two. */
const valued_arc *weighed_either(const weighed *test, uint32_t node, uint32_t other);

/* That of such an arc, or -1 if there is none or it has no finite weight. */
double weighed_weight(const weighed *test, const hf_column *weight, hf_direction way, uint32_t node,
                      uint32_t other);

#endif
