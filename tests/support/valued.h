/* Seeded graphs with a column of each type, beside a plain matrix of what they hold. */
#ifndef HF_TESTS_VALUED_H
#define HF_TESTS_VALUED_H

#include "hyperfast.h"

enum {
    COLUMN_WEIGHT, /* small integers from 0, with runs, and often missing */
    COLUMN_WIDE,   /* integers of all 64 bits */
    COLUMN_PRICE,  /* decimals of either sign, with two places */
    COLUMN_SCORE,  /* floats: short decimals, their neighbors, and any others */
    COLUMN_AT,     /* times, in clusters */
    COLUMN_KIND,   /* labels */
    COLUMN_COUNT,  /* how often the arc was added */
    VALUED_COLUMNS,
};

typedef enum valued_shape {
    VALUED_DIRECTED,
    VALUED_UNDIRECTED,
    VALUED_MUTUAL, /* every arc has its reverse, with other values */
    VALUED_SHAPES,
} valued_shape;

typedef struct valued_arc {
    bool exists, missing[VALUED_COLUMNS];
    int64_t values[VALUED_COLUMNS]; /* as hyperfast/values.h has them */
} valued_arc;

/* Ids are the nodes. Node 0 is joined both ways to most others. */
typedef struct valued_graph {
    uint32_t nodes;
    valued_shape shape;
    valued_arc *arcs;
    hf_input *input;
} valued_graph;

/* A repeated arc keeps its last values. Free the graph even after a failure. */
hf_status valued_make(valued_graph *graph, uint32_t nodes, valued_shape shape, uint64_t seed,
                      hf_error *error);
void valued_free(valued_graph *graph);

static inline valued_arc *valued_at(const valued_graph *graph, uint32_t from, uint32_t to) {
    return &graph->arcs[(size_t)from * graph->nodes + to];
}

/* Aborts unless the file holds just these arcs and values, in each direction that it has.
 * `original` is NULL, or the node of `graph` for each of the file's. */
void valued_require_equal(const valued_graph *graph, const hf_graph *file,
                          const uint32_t *original);

#endif
