/* The query handle: its arrays, and the account of its budget.
 *
 * Inside this folder a spent budget is always HF_LIMIT with spent.cut set. Traversals turn that
 * into HF_OK at their very end. */
#ifndef HF_QUERY_SCRATCH_H
#define HF_QUERY_SCRATCH_H

#include "graph/graph.h"
#include "query/heap.h"
#include "query/selection.h"
#include "query/slots.h"
#include "query/visited.h"

/* How a search for the lightest path has reached a node. */
typedef struct hf_step {
    double distance;
    uint32_t parent; /* a slot */
} hf_step;

/* One end of that search. Other queries borrow the slots and the heap of the first. */
typedef struct hf_front {
    hf_slots slots;
    HF_ARRAY_OF(hf_step) steps;
    hf_heap open;
} hf_front;

/* A node that hf_related has reached. */
typedef struct hf_candidate {
    double score, mass;
    uint64_t first; /* of its links, if they are kept */
    uint32_t degree;
    bool kept, excluded;
    bool odd; /* it was first reached by an odd number of arcs */
} hf_candidate;

/* Every member is an array that hf_query_reset must know of. */
typedef struct hf_query_arrays {
    hf_nodes spare; /* for sorting */
    hf_pairs spare_pairs;

    hf_nodes owners;     /* a sweep's nodes, as given */
    hf_pairs plan;       /* their positions and indices, by position */
    hf_nodes decoded[2]; /* one group's successors and predecessors */
    hf_nodes merged;     /* the union of two such lists */
    HF_ARRAY_OF(uint8_t) ways;
    hf_integers tables[2]; /* one list's, before and after each step */
    hf_nodes picks;
    hf_pairs ranks;

    hf_nodes result;
    HF_ARRAY_OF(size_t) starts; /* of a batch's pages in `result` */
    hf_visited visited[2];      /* a path is searched from both ends */
    hf_nodes parents[2];
    hf_nodes sample;
    hf_pairs found_arcs;
    HF_ARRAY_OF(hf_arc) arcs;
    HF_ARRAY_OF(hf_level) levels;
    /* Values: those of the result, and before that those of the found arcs, arc by arc. */
    hf_integers integers[2];
    HF_ARRAY_OF(bool) missing[2];

    hf_front fronts[2];
    HF_ARRAY_OF(hf_candidate) candidates; /* by slot */
    hf_nodes links;                       /* lists of slots */
    HF_ARRAY_OF(double) shares;           /* their weights, and at the end the scores */

    HF_ARRAY_OF(char) characters;
    HF_ARRAY_OF(hf_text) texts;
} hf_query_arrays;

/* A public struct keeps its size, so the rest of an answer lies behind it. */
typedef struct hf_whole_path {
    hf_path shown;
    double cost;
} hf_whole_path;

typedef struct hf_whole_neighborhood {
    hf_neighborhood shown;
    const hf_values *values;
} hf_whole_neighborhood;

struct hf_query {
    hf_cursor *cursors[2]; /* by direction, since each remembers only one stretch of a file */
    hf_cache *cache;
    hf_budget budget;

    const hf_graph *graph; /* only during a query */
    hf_spent spent;
    uint64_t started; /* in nanoseconds */
    hf_selection selection;

    hf_query_arrays arrays;
    hf_whole_path path;
    hf_whole_neighborhood neighborhood;
    hf_values arc_values[HF_MAX_VALUE_COLUMNS];
    hf_ranking ranking;
};

/* Opens a new account, and checks the direction and the budget. */
hf_status hf_query_begin(hf_query *query, const hf_graph *graph, hf_direction direction,
                         hf_error *error);

hf_status hf_check_direction(const hf_graph *graph, hf_direction direction, hf_error *error);
hf_status hf_check_nodes(const hf_graph *graph, const uint32_t *nodes, size_t count,
                         hf_error *error);
hf_status hf_check_reserved(const uint64_t *reserved, size_t count, hf_error *error);

HF_INLINE uint64_t hf_nodes_left(const hf_query *query) {
    return (query->budget.nodes ? query->budget.nodes : UINT64_MAX) - query->spent.nodes;
}

HF_INLINE uint64_t hf_arcs_left(const hf_query *query) {
    return (query->budget.arcs ? query->budget.arcs : UINT64_MAX) - query->spent.arcs;
}

/* Records why the query stops, and returns HF_LIMIT. */
hf_status hf_query_cut(hf_query *query, hf_cut cut, hf_error *error);

/* Each charges all or nothing. */
HF_INLINE hf_status hf_spend_nodes(hf_query *query, uint64_t nodes, hf_error *error) {
    if (nodes > hf_nodes_left(query)) return hf_query_cut(query, HF_CUT_NODES, error);
    query->spent.nodes += nodes;
    return HF_OK;
}

HF_INLINE hf_status hf_spend_arcs(hf_query *query, uint64_t arcs, hf_error *error) {
    if (arcs > hf_arcs_left(query)) return hf_query_cut(query, HF_CUT_ARCS, error);
    query->spent.arcs += arcs;
    return HF_OK;
}

/* Looks at the clock and asks the hook. */
hf_status hf_query_poll(hf_query *query, hf_error *error);

/* As hf_summary_of. The time that it takes is not counted. */
hf_status hf_query_summary(hf_query *query, hf_direction direction, size_t top,
                           const hf_summary **summary, hf_error *error);

hf_status hf_sort_nodes(hf_query *query, uint32_t *nodes, size_t count, hf_error *error);

/* How many of `total` items a page holds. */
HF_INLINE size_t hf_page_size(size_t total, size_t offset, size_t limit) {
    return hf_min(total - hf_min(offset, total), limit);
}

#endif
