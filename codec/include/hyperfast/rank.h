/* Part of hyperfast.h: queries that rank nodes. */
#ifndef HYPERFAST_RANK_H
#define HYPERFAST_RANK_H

/* ---- Degrees ----
 *
 * A large file stores its degrees' summary. For any other, and for more top nodes than are stored,
 * the first call reads the whole graph, and the open graph keeps the result. That call heeds no
 * part of its budget but the hook, and others wait for it.
 *
 * HF_IN needs no predecessors here. HF_BOTH does, and counts distinct neighbors. */

#define HF_MAX_TOP 10000

/* Whether hf_top with this limit, or hf_degrees for a limit of 0, would return at once. */
HF_API bool hf_degrees_ready(const hf_graph *graph, hf_direction direction, size_t limit);

/* The graph owns the arrays of both. */
typedef struct hf_top_nodes {
    const uint32_t *nodes, *degrees; /* highest first, and ties by node */
    size_t count;
} hf_top_nodes;

typedef struct hf_distribution {
    const uint32_t *degrees, *counts; /* each degree that occurs, ascending, and its nodes */
    size_t count;
} hf_distribution;

/* A limit above HF_MAX_TOP is lowered to it. */
HF_API hf_status hf_top(const hf_graph *graph, hf_query *query, hf_direction direction,
                        size_t limit, hf_top_nodes *top, hf_error *error);

HF_API hf_status hf_degrees(const hf_graph *graph, hf_query *query, hf_direction direction,
                            hf_distribution *distribution, hf_error *error);

/* ---- Related nodes ---- */

typedef enum hf_method {
    /* A node's score is the number of paths of two arcs to it. With a weight, each path counts as
     * the product of its two. */
    HF_METHOD_COMMON = 0,
    /* Personalised PageRank: the share of its time that a walk spends there, if it returns to a
     * seed at 15% of its steps, and at every dead end. */
    HF_METHOD_PAGERANK,
} hf_method;

/* In a graph of users and items: which of the two to rank. */
typedef enum hf_side {
    HF_SIDE_ANY = 0,
    HF_SIDE_SAME,  /* as the seeds: the nodes that were reached by an even number of arcs */
    HF_SIDE_OTHER, /* by an odd number */
} hf_side;

typedef struct hf_related_options {
    hf_method method;
    /* Where every arc leads from a user to an item, no walk gets anywhere in one direction. There
     * PageRank takes both, which needs predecessors. To find that out it may need the summary of
     * HF_IN, as hf_degrees does. */
    hf_direction direction;
    hf_side side;
    size_t limit;            /* 0: 10 */
    const hf_filter *filter; /* or NULL */
    /* Or NULL; see hf_path_options. Under HF_BOTH the weights of opposite arcs add up, unless the
     * graph is undirected, with the same values both ways. */
    const hf_column *weight;
    /* PageRank goes on until its error bound is this low. 0: until it is 1e-6, or a fixed amount of
     * work is done, about that of reading a million arcs. */
    double tolerance;
    uint64_t reserved[6];
} hf_related_options;

typedef struct hf_ranking {
    const uint32_t *nodes; /* best first, and ties by node */
    const double *scores;
    size_t count;
    /* For PageRank. No score is above the true one, and the shortfalls of all the graph's nodes,
     * ranked or not, add up to at most this. It holds after a cut too. */
    double error_bound;
    hf_direction direction; /* that was walked */
    hf_cut cut;
} hf_ranking;

/* Ranks the nodes near `count` seeds, but for the seeds and their neighbors in the direction
 * walked, whether or not the filter passes those. It is a traversal. `options` may be NULL. */
HF_API hf_status hf_related(const hf_graph *graph, hf_query *query, const uint32_t *seeds,
                            size_t count, const hf_related_options *options,
                            const hf_ranking **ranking, hf_error *error);

#endif
