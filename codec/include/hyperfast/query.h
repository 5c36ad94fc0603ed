/* Part of hyperfast.h: ids, and queries in the user's own order.
 *
 * Queries take and give nodes. hf_find turns an id into a node, and the hf_id functions turn nodes
 * back into ids:
 *
 *     hf_find(graph, "alice", 5, &node, &error);
 *     hf_neighbors(graph, query, HF_OUT, node, 0, HF_ALL, &page, &error);
 *     hf_id_texts(graph, query, page.nodes, page.count, &texts, &error);
 *
 * A query's time and memory follow the lists it reads, never the size of the graph.
 */
#ifndef HYPERFAST_QUERY_H
#define HYPERFAST_QUERY_H

#define HF_ALL 4294967295u /* as a limit or a depth: no bound */

/* ---- Ids ---- */

/* The node with this id, or HF_NOT_FOUND. Text finds integer ids too. */
HF_API hf_status hf_find(const hf_graph *graph, const char *id, size_t length, uint32_t *node,
                         hf_error *error);
HF_API hf_status hf_find_integer(const hf_graph *graph, uint64_t id, uint32_t *node,
                                 hf_error *error);

/* In the calls from here to the next heading, a node or position that the graph does not have
 * gives 0, the empty text or HF_NO_NODE. */

/* A node's id, in a graph of integer ids. */
HF_API uint64_t hf_id_integer(const hf_graph *graph, uint32_t node);

/* A node's id as text, in any graph. Returns its length; `text` also gets a closing NUL. */
HF_API size_t hf_id_text(const hf_graph *graph, uint32_t node, char text[HF_MAX_NAME + 1]);

HF_API uint32_t hf_position_of(const hf_graph *graph, uint32_t node);
HF_API uint32_t hf_node_at(const hf_graph *graph, uint32_t position);

/* The same for `count` at once, which is faster. The last two may work in place. */
HF_API void hf_id_integers(const hf_graph *graph, const uint32_t *nodes, size_t count,
                           uint64_t *ids);
HF_API void hf_positions_of(const hf_graph *graph, const uint32_t *nodes, size_t count,
                            uint32_t *positions);
HF_API void hf_nodes_at(const hf_graph *graph, const uint32_t *positions, size_t count,
                        uint32_t *nodes);

/* ---- The cache of hubs ---- */

/* Keeps the long lists used last, decoded and sorted, so that a hub's pages, degree, arcs and
 * samples cost what they return. Any number of threads and graphs may share one cache. */
typedef struct hf_cache hf_cache;

typedef struct hf_cache_usage {
    uint64_t bytes, lists;
    uint64_t hits, misses; /* a miss is a long list that had to be decoded */
    uint64_t reserved[4];
} hf_cache_usage;

/* Holds at most `bytes`, at about 4 an arc and 9 a value, and besides that the last list that was
 * larger than `bytes` by itself. It must outlive the hf_query handles that use it. */
HF_API hf_status hf_cache_new(size_t bytes, hf_cache **cache, hf_error *error);
HF_API void hf_cache_free(hf_cache *cache);

/* Drops a graph's lists now. Otherwise those of a closed graph, never used again, age out. */
HF_API void hf_cache_forget(hf_cache *cache, const hf_graph *graph);

HF_API void hf_cache_get_usage(hf_cache *cache, hf_cache_usage *usage);

/* ---- Scratch space and budgets ---- */

/* One thread's scratch space for queries. It serves any number of graphs and keeps none of them
 * open. It owns each result until its next query, which may take that result as an argument.
 * hf_id_texts does not count as a query. */
typedef struct hf_query hf_query;

/* What one query may spend. 0 is no limit. */
typedef struct hf_budget {
    uint64_t nodes;       /* visited by a traversal, or returned by another query */
    uint64_t arcs;        /* decoded, even on the way to another list, or read from the cache */
    uint64_t nanoseconds; /* checked between lists, like the hook */
    bool (*cancelled)(void *context);
    void *context;
    uint64_t reserved[4];
} hf_budget;

/* Which part of its budget stopped a query. A traversal that is cut gives HF_OK and what it found
 * so far. Any other query has no use for half an answer, and gives HF_LIMIT. */
typedef enum hf_cut {
    HF_CUT_NONE = 0,
    HF_CUT_NODES,
    HF_CUT_ARCS,
    HF_CUT_TIME,
    HF_CUT_CANCELLED,
} hf_cut;

typedef struct hf_spent {
    hf_cut cut;
    uint64_t nodes, arcs;
} hf_spent;

/* `cache` may be NULL. */
HF_API hf_status hf_query_new(hf_cache *cache, hf_query **query, hf_error *error);
HF_API void hf_query_free(hf_query *query);

/* Each later query gets the whole of this budget. NULL, the default, is no limit. */
HF_API void hf_query_set_budget(hf_query *query, const hf_budget *budget);

/* What the last query spent. The handle owns it. */
HF_API const hf_spent *hf_query_spent(const hf_query *query);

/* Drops the last result, and frees the scratch space if it is above `keep_bytes`. */
HF_API void hf_query_reset(hf_query *query, size_t keep_bytes);

/* Only a damaged file that was not verified gives a name that is not UTF-8. */
typedef struct hf_text {
    const char *bytes; /* with a closing NUL */
    size_t length;
} hf_text;

/* The ids of `count` nodes as text, fastest when the nodes ascend. The handle owns them until its
 * next hf_id_texts or hf_query_reset. */
HF_API hf_status hf_id_texts(const hf_graph *graph, hf_query *query, const uint32_t *nodes,
                             size_t count, const hf_text **texts, hf_error *error);

/* ---- Sorted lists ----
 *
 * HF_OUT gives successors, HF_IN predecessors and HF_BOTH their union. The last two give
 * HF_NOT_STORED on a graph without predecessors. A node that the graph does not have gives
 * HF_NOT_FOUND. */

/* At most `limit` nodes of an ascending list, after skipping `offset`. */
typedef struct hf_page {
    const uint32_t *nodes;
    size_t count;
    size_t total; /* in the whole list */
} hf_page;

HF_API hf_status hf_neighbors(const hf_graph *graph, hf_query *query, hf_direction direction,
                              uint32_t node, size_t offset, size_t limit, hf_page *page,
                              hf_error *error);

/* The first page of each of `count` nodes, into pages[0 .. count). HF_NO_NODE gets an empty page,
 * so that an unknown id can keep its place. A limit of 0 gives the degrees alone, as `total`. */
HF_API hf_status hf_neighbors_batch(const hf_graph *graph, hf_query *query, hf_direction direction,
                                    const uint32_t *nodes, size_t count, size_t limit,
                                    hf_page *pages, hf_error *error);

typedef struct hf_list_options {
    hf_direction direction;
    bool descending;
    size_t offset, limit;
    const hf_filter *filter;         /* or NULL */
    const hf_column *order;          /* with ties by node and missing values last; NULL: by node */
    const hf_column *const *columns; /* whose values to give */
    size_t column_count;             /* at most HF_MAX_VALUE_COLUMNS */
    uint64_t reserved[6];
} hf_list_options;

/* The general form of the two above: pages of the arcs that pass a filter, in any order. `total`
 * counts those that pass. values[i * column_count + c] gets column c of page i, and may be NULL
 * without columns. Under HF_BOTH a neighbor that is joined both ways has the values of the arc to
 * it, if that passes. Without a filter, a page of a cached hub costs what it returns. */
HF_API hf_status hf_select(const hf_graph *graph, hf_query *query, const uint32_t *nodes,
                           size_t count, const hf_list_options *options, hf_page *pages,
                           hf_values *values, hf_error *error);

HF_API hf_status hf_degree(const hf_graph *graph, hf_query *query, hf_direction direction,
                           uint32_t node, size_t *degree, hf_error *error);

HF_API hf_status hf_has_arc(const hf_graph *graph, hf_query *query, uint32_t from, uint32_t to,
                            bool *exists, hf_error *error);

/* The nodes that are in the list of each of `count` nodes, which is at least 1. */
HF_API hf_status hf_common_neighbors(const hf_graph *graph, hf_query *query, hf_direction direction,
                                     const uint32_t *nodes, size_t count, size_t offset,
                                     size_t limit, hf_page *page, hf_error *error);

/* The same with a direction for each node, and over the arcs that pass `filter`, which may be NULL.
 * A with HF_OUT and B with HF_IN give the stops between A and B. */
HF_API hf_status hf_intersect(const hf_graph *graph, hf_query *query, const uint32_t *nodes,
                              const hf_direction *directions, size_t count, const hf_filter *filter,
                              size_t offset, size_t limit, hf_page *page, hf_error *error);

/* The nodes whose id, as text, starts with `prefix`: "12" finds 12, 120 and 1234. */
HF_API hf_status hf_search(const hf_graph *graph, hf_query *query, const char *prefix,
                           size_t length, size_t offset, size_t limit, hf_page *page,
                           hf_error *error);

/* ---- Traversals ---- */

typedef struct hf_path_options {
    hf_direction direction;  /* HF_IN walks arcs backwards, and HF_BOTH either way */
    uint32_t max_length;     /* in arcs; 0: any. Finding none that short is not a cut. */
    const hf_filter *filter; /* or NULL */
    /* A column of numbers, for the path of the least sum, which takes no `max_length`; or NULL.
     * Arcs that lack a finite weight are left out. If the column has negative values, and the
     * filter's own conditions on it let them pass, the query gives HF_BAD_ARGUMENT. */
    const hf_column *weight;
    uint64_t reserved[2];
} hf_path_options;

typedef struct hf_path {
    const uint32_t *nodes; /* `from` first and `to` last */
    size_t count;          /* 0 if there is no path, or if the search was cut */
    hf_cut cut;
} hf_path;

/* The sum of its weights, or else its arcs. It takes the library's pointer, not a copy's. */
HF_API double hf_path_cost(const hf_path *path);

/* One of the shortest paths. It searches from both ends if the graph has predecessors. `options`
 * may be NULL. */
HF_API hf_status hf_shortest_path(const hf_graph *graph, hf_query *query, uint32_t from,
                                  uint32_t to, const hf_path_options *options, const hf_path **path,
                                  hf_error *error);

typedef enum hf_arc_choice {
    HF_ARCS_NONE = 0,
    HF_ARCS_FOLLOWED, /* the lists, or samples, of the nodes nearer than `depth` */
    HF_ARCS_INDUCED,  /* every arc between two nodes of the result */
} hf_arc_choice;

typedef struct hf_neighborhood_options {
    hf_direction direction;
    uint32_t depth; /* 0: the seeds alone */
    hf_arc_choice arcs;
    bool counts_only; /* leave every `nodes` and `arcs` of the result NULL */

    /* Hop i follows at most samples[i] neighbors of each node, drawn uniformly without replacement;
     * 0 follows all. The last entry serves the hops after it. A node's draw depends only on its
     * list of nodes, itself and `seed`, and not on how the file was compressed. */
    const uint32_t *samples;
    size_t sample_count;
    uint64_t seed;

    const hf_filter *filter; /* only arcs that pass are followed or given; or NULL */
    /* Each draw of a sample is in proportion to this, and never takes an arc whose weight is zero
     * or missing; or NULL. See hf_path_options. */
    const hf_column *weight;
    const hf_column *const *columns; /* whose values to give with the arcs */
    size_t column_count;             /* at most HF_MAX_VALUE_COLUMNS */
    uint64_t reserved[2];
} hf_neighborhood_options;

typedef struct hf_level {
    const uint32_t *nodes; /* ascending */
    size_t count;
} hf_level;

/* As it points in the graph, whichever way it was walked. */
typedef struct hf_arc {
    uint32_t from, to;
} hf_arc;

/* After a cut the last level, and the arcs, may be incomplete. */
typedef struct hf_neighborhood {
    const hf_level *levels; /* level i is at distance i from the nearest seed; none is empty */
    size_t level_count;
    const uint32_t *nodes; /* all the levels, one after another */
    size_t node_count;
    const hf_arc *arcs; /* ascending and distinct, with both ends among the nodes */
    size_t arc_count;
    hf_cut cut;
    bool sampled; /* sampling left out some neighbor */
} hf_neighborhood;

/* One for each of the options' `columns`, with an entry for each arc; NULL without any. It takes
 * the library's pointer, not a copy's. */
HF_API const hf_values *hf_neighborhood_values(const hf_neighborhood *neighborhood);

/* Breadth-first search from `count` seeds, which is at least 1. Seeds may repeat. */
HF_API hf_status hf_explore(const hf_graph *graph, hf_query *query, const uint32_t *seeds,
                            size_t count, const hf_neighborhood_options *options,
                            const hf_neighborhood **neighborhood, hf_error *error);

#endif
