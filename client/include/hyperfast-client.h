/* The client of hyperfastd. Build with `pkg-config --cflags --libs hyperfast-client`.
 *
 *     hf_client *client;
 *     hf_client_page *page = NULL;
 *     hf_client_error error;
 *     hf_client_code code = hf_client_new("http://127.0.0.1:7470", &client, &error);
 *     if (!code) code = hf_client_successors(client, "web", "17", NULL, &page, &error);
 *     while (!code && page) {
 *         for (size_t i = 0; i < page->nodes.count; i++) puts(page->nodes.texts[i]);
 *         code = hf_client_next_page(client, &page, &error);
 *     }
 *     if (code) fprintf(stderr, "%s\n", error.message);
 *     hf_client_reply_free(page);
 *     hf_client_free(client);
 *
 * Calls block. A client keeps its connection open between them, and opens another when needed.
 *
 * Caveats.
 *   - The library never prints or exits. A call that can fail returns an hf_client_code and, if
 *     `error` is not NULL, leaves a sentence there. A failed call leaks nothing, and sets the
 *     reply it would have given to NULL.
 *   - A client is for one thread at a time. Make one for each thread.
 *   - A reply is yours, with all that it points to, until you pass it to hf_client_reply_free. It
 *     outlives later calls and the client. More of the answer lies behind its struct, so never
 *     allocate or copy one.
 *   - Options and selections may be NULL, which is all zeros. Members named `reserved` must be
 *     zero: later releases give them meanings whose default is zero, so start from {0}.
 *   - Ids are given as text, which finds integer ids too. Strings are UTF-8 with a closing NUL.
 *   - The variables http_proxy, https_proxy and no_proxy are honoured, except for a server on
 *     loopback. Redirects are never followed, so a token goes only where you sent it.
 *   - Every free function accepts NULL.
 */
#ifndef HYPERFAST_CLIENT_H
#define HYPERFAST_CLIENT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HF_CLIENT_API __attribute__((visibility("default")))

/* The release of this header. hf_client_version gives that of the library which the program runs
 * with. Releases before 1.3 define none of them. */
#define HF_CLIENT_VERSION_MAJOR 1
#define HF_CLIENT_VERSION_MINOR 3
#define HF_CLIENT_VERSION_PATCH 0
#define HF_CLIENT_VERSION_STRING "1.3.0"
#define HF_CLIENT_VERSION_NUMBER                                                                   \
    (HF_CLIENT_VERSION_MAJOR * 10000 + HF_CLIENT_VERSION_MINOR * 100 + HF_CLIENT_VERSION_PATCH)

#define HF_CLIENT_DEFAULT_URL "http://127.0.0.1:7470"

/* ---- Errors ---- */

/* Up to 16 these are the codes of the Connect protocol, and mostly come from the server. */
typedef enum hf_client_code {
    HF_CLIENT_OK = 0,
    HF_CLIENT_CANCELED, /* the progress callback said stop */
    HF_CLIENT_UNKNOWN,
    HF_CLIENT_INVALID_ARGUMENT,
    HF_CLIENT_DEADLINE_EXCEEDED,
    HF_CLIENT_NOT_FOUND, /* no such graph or node */
    HF_CLIENT_ALREADY_EXISTS,
    HF_CLIENT_PERMISSION_DENIED,
    HF_CLIENT_RESOURCE_EXHAUSTED,  /* past a limit of the server or the client */
    HF_CLIENT_FAILED_PRECONDITION, /* no predecessors, a swap between pages, an unmet condition */
    HF_CLIENT_ABORTED,
    HF_CLIENT_OUT_OF_RANGE,
    HF_CLIENT_UNIMPLEMENTED,
    HF_CLIENT_INTERNAL,
    HF_CLIENT_UNAVAILABLE, /* unreachable or overloaded, even after the retries */
    HF_CLIENT_DATA_LOSS,   /* also a pulled snapshot that fails its checksum */
    HF_CLIENT_UNAUTHENTICATED,

    HF_CLIENT_NO_MEMORY = 100,
    HF_CLIENT_IO,        /* a local file */
    HF_CLIENT_TLS,       /* no secure connection, or the server's certificate is not trusted */
    HF_CLIENT_BAD_REPLY, /* whatever answered is not hyperfastd */
} hf_client_code;

typedef struct hf_client_error {
    hf_client_code code;
    char message[1020]; /* names the cause, and has no control characters */
} hf_client_error;

/* Such as "not_found". */
HF_CLIENT_API const char *hf_client_code_name(hf_client_code code);

/* The release, such as "1.0.0". */
HF_CLIENT_API const char *hf_client_version(void);

/* ---- Clients ---- */

typedef struct hf_client hf_client;

/* `url` is [http:// or https://]HOST[:PORT][/PREFIX], or NULL for HF_CLIENT_DEFAULT_URL. The first
 * call connects; this one does not. */
HF_CLIENT_API hf_client_code hf_client_new(const char *url, hf_client **client,
                                           hf_client_error *error);
HF_CLIENT_API void hf_client_free(hf_client *client);

/* Settings apply to the calls after them, and may change between any two. Strings are copied. */

/* The read token or the admin token. NULL, the default, sends none. */
HF_CLIENT_API hf_client_code hf_client_set_token(hf_client *client, const char *token,
                                                 hf_client_error *error);

/* Trusts the certificates of this PEM file in place of the system's. NULL returns to those. */
HF_CLIENT_API hf_client_code hf_client_set_ca_file(hf_client *client, const char *path,
                                                   hf_client_error *error);

/* The deadline of each call, its retries included. The server is told, and stops working on a
 * query that has missed it. For a snapshot it is instead the longest that the bytes may stand
 * still. The default is 30,000, and 0 is none. */
HF_CLIENT_API void hf_client_set_timeout(hf_client *client, uint64_t milliseconds);

/* The deadline of a whole load or pull. The default, 0, is none. */
HF_CLIENT_API void hf_client_set_transfer_timeout(hf_client *client, uint64_t milliseconds);

/* How often a call is repeated after a lost connection or `unavailable`. The default is 3. The
 * pauses are random, start near 100 ms and double up to 5 s; a server's Retry-After lengthens them.
 * If that would pass the deadline, or an hour, the call fails at once. A call is never repeated if
 * that could change its result. */
HF_CLIENT_API void hf_client_set_retries(hf_client *client, unsigned retries);

/* A longer reply gives HF_CLIENT_RESOURCE_EXHAUSTED. The default is 1 GiB, and 0 is no limit.
 * Snapshots are not held in memory, and do not count. */
HF_CLIENT_API void hf_client_set_max_reply(hf_client *client, size_t bytes);

/* Called during every call, on its thread, about once a second or more, though not while a pipe of
 * yours blocks in mid-transfer. `done` and `total` count the bytes of a snapshot, and are 0 when
 * unknown or for a query. Returning false ends the call with HF_CLIENT_CANCELED. It must not use
 * the client. */
typedef bool hf_client_progress(void *context, uint64_t done, uint64_t total);
HF_CLIENT_API void hf_client_set_progress(hf_client *client, hf_client_progress *progress,
                                          void *context);

/* Frees what a call gave through its pointer to a pointer. Not for a part of a reply. */
HF_CLIENT_API void hf_client_reply_free(void *reply);

/* ---- Graphs ---- */

/* A column of values on a graph's arcs. */
typedef struct hf_client_column_info {
    const char *name;
    const char *type;         /* "integer", "decimal", "float", "time" or "label" */
    uint32_t scale;           /* as in hf_client_column */
    uint32_t labels;          /* how many differ */
    uint64_t missing;         /* arcs without a value */
    const char *least, *most; /* as exports write them; empty if no arc has a value */
    uint64_t bytes;
} hf_client_column_info;

typedef struct hf_client_graph {
    const char *name;
    const char *version; /* changes with the content, and is the same on every replica */
    uint64_t nodes, arcs, bytes, max_degree;
    struct {
        uint64_t header, model, rings, lists, index, ids, transpose, values;
        uint64_t reserved[4];
    } sizes;           /* they add up to `bytes` */
    const char *model; /* "tuned", "paper" or "fast" */
    const char *index; /* "restart" or "interval" */
    uint32_t stride, format_version;
    bool integer_ids;
    bool symmetric;    /* every arc has its reverse */
    bool predecessors; /* HF_CLIENT_IN and HF_CLIENT_BOTH work */
    bool relabelled, archive;
} hf_client_graph;

/* The graph's columns in turn, and then NULL. */
HF_CLIENT_API const hf_client_column_info *hf_client_column_at(const hf_client_graph *graph,
                                                               size_t index);

/* A file that the server would not take. An older snapshot may still be serving under its name. */
typedef struct hf_client_refusal {
    const char *name, *reason;
} hf_client_refusal;

typedef struct hf_client_catalog {
    const hf_client_graph *const *graphs; /* by name */
    size_t graph_count;
    const hf_client_refusal *const *refused;
    size_t refused_count;
} hf_client_catalog;

HF_CLIENT_API hf_client_code hf_client_list_graphs(hf_client *client, hf_client_catalog **catalog,
                                                   hf_client_error *error);
HF_CLIENT_API hf_client_code hf_client_get_graph(hf_client *client, const char *graph,
                                                 hf_client_graph **info, hf_client_error *error);

/* ---- Values ---- */

/* Which arcs a query takes, and which of their values it gives. Each call says which members it
 * takes, and refuses the others. A daemon of release 1.1 or earlier ignores them all. */
typedef struct hf_client_selection {
    const char *const *values; /* names of the columns to give */
    size_t value_count;
    const char *const *where; /* conditions that an arc must all pass, such as "rating>=4" */
    size_t where_count;
    const char *order;  /* NAME or -NAME, with ties by id and missing values last; NULL: by id */
    const char *weight; /* a column of numbers, none of them negative; or NULL */
    bool skip_unknown;  /* leave unknown nodes out, and name them in the reply */
    uint64_t reserved[6];
} hf_client_selection;

/* One column's values, with an entry for each node of a list or for each arc. An array is NULL if
 * its type does not use it, or if there are no entries. */
typedef struct hf_client_column {
    const char *name, *type;
    uint32_t scale;
    size_t count;
    const bool *missing;   /* such an entry is 0 or empty in the other arrays */
    const double *numbers; /* decimals and floats */
    /* Integers, and times in units of 10^-scale seconds since 1970 UTC. Decimals of more than 15
     * digits are here too, exactly, as the number times 10^scale. */
    const int64_t *integers;
    const char *const *labels;
} hf_client_column;

typedef struct hf_client_columns {
    size_t count;
    const hf_client_column *const *items; /* in the order asked */
} hf_client_columns;

/* ---- Lists ---- */

/* Successors, predecessors, or their union. */
typedef enum hf_client_direction {
    HF_CLIENT_OUT = 0,
    HF_CLIENT_IN = 1,
    HF_CLIENT_BOTH = 2
} hf_client_direction;

typedef struct hf_client_ids {
    size_t count;
    const char *const *texts;
    const uint64_t *integers; /* the same ids; NULL if there are none or the graph has names */
} hf_client_ids;

typedef struct hf_client_paging {
    uint32_t limit;         /* nodes on all pages together; 0: all */
    uint32_t page_size;     /* 0: the server's default */
    const char *page_token; /* an earlier next_page_token of the same query; NULL: the start */
    uint64_t reserved[4];
} hf_client_paging;

/* A stretch of a sorted list: integers sort as numbers and names by byte, unless a selection gives
 * an order. */
typedef struct hf_client_page {
    hf_client_ids nodes;
    uint32_t total;              /* in the whole list */
    const char *next_page_token; /* empty at the end of the list */
} hf_client_page;

/* The values that a selection asked for, and the nodes that its `skip_unknown` left out. */
HF_CLIENT_API const hf_client_columns *hf_client_page_columns(const hf_client_page *page);
HF_CLIENT_API const hf_client_ids *hf_client_page_unknown(const hf_client_page *page);

/* These six give a first page. */
HF_CLIENT_API hf_client_code hf_client_successors(hf_client *client, const char *graph,
                                                  const char *node, const hf_client_paging *paging,
                                                  hf_client_page **page, hf_client_error *error);
HF_CLIENT_API hf_client_code hf_client_predecessors(hf_client *client, const char *graph,
                                                    const char *node,
                                                    const hf_client_paging *paging,
                                                    hf_client_page **page, hf_client_error *error);

/* The neighbors that all of `count` nodes share. */
HF_CLIENT_API hf_client_code hf_client_common(hf_client *client, const char *graph,
                                              const char *const *nodes, size_t count,
                                              hf_client_direction direction,
                                              const hf_client_paging *paging, hf_client_page **page,
                                              hf_client_error *error);

/* The nodes whose id, as text, starts with `prefix`. */
HF_CLIENT_API hf_client_code hf_client_search(hf_client *client, const char *graph,
                                              const char *prefix, const hf_client_paging *paging,
                                              hf_client_page **page, hf_client_error *error);

/* Successors or predecessors, with a selection's `values`, `where` and `order`. */
HF_CLIENT_API hf_client_code hf_client_select(hf_client *client, const char *graph,
                                              const char *node, hf_client_direction direction,
                                              const hf_client_selection *selection,
                                              const hf_client_paging *paging, hf_client_page **page,
                                              hf_client_error *error);

/* Shared neighbors, with `where` and `skip_unknown`. There is one direction for all the nodes, or
 * one for each: out for A and in for B give the stops between them. */
HF_CLIENT_API hf_client_code hf_client_select_common(hf_client *client, const char *graph,
                                                     const char *const *nodes, size_t count,
                                                     const hf_client_direction *directions,
                                                     size_t direction_count,
                                                     const hf_client_selection *selection,
                                                     const hf_client_paging *paging,
                                                     hf_client_page **page, hf_client_error *error);

/* Frees `*page`, a reply of one of those six or of this call, and puts the next in its place, or
 * NULL after the last. A failure leaves `*page` as it was. If the graph was swapped meanwhile the
 * code is HF_CLIENT_FAILED_PRECONDITION: start again, as pages of two versions are never mixed. */
HF_CLIENT_API hf_client_code hf_client_next_page(hf_client *client, hf_client_page **page,
                                                 hf_client_error *error);

/* The first page of one node's list. Its token continues in hf_client_successors,
 * hf_client_predecessors or hf_client_select. */
typedef struct hf_client_list {
    const char *node;
    hf_client_code code; /* an unknown node fails only its own entry */
    const char *message; /* empty unless it failed */
    hf_client_ids nodes;
    uint32_t degree;
    const char *next_page_token;
} hf_client_list;

HF_CLIENT_API const hf_client_columns *hf_client_list_columns(const hf_client_list *list);

typedef struct hf_client_batch {
    const hf_client_list *const *lists; /* in the order asked */
    size_t count;
} hf_client_batch;

/* Many lists in one request, which is much faster than one request each. `direction` is out or in.
 * `page_size` holds for each list; 0 is the server's default. */
HF_CLIENT_API hf_client_code hf_client_lists(hf_client *client, const char *graph,
                                             const char *const *nodes, size_t count,
                                             hf_client_direction direction, uint32_t page_size,
                                             hf_client_batch **batch, hf_client_error *error);

/* The same with a selection's `values`, `where` and `order`. */
HF_CLIENT_API hf_client_code hf_client_select_lists(hf_client *client, const char *graph,
                                                    const char *const *nodes, size_t count,
                                                    hf_client_direction direction,
                                                    const hf_client_selection *selection,
                                                    uint32_t page_size, hf_client_batch **batch,
                                                    hf_client_error *error);

HF_CLIENT_API hf_client_code hf_client_degree(hf_client *client, const char *graph,
                                              const char *node, hf_client_direction direction,
                                              uint32_t *degree, hf_client_error *error);

/* The same over the arcs that pass a selection's `where`. */
HF_CLIENT_API hf_client_code hf_client_select_degree(hf_client *client, const char *graph,
                                                     const char *node,
                                                     hf_client_direction direction,
                                                     const hf_client_selection *selection,
                                                     uint32_t *degree, hf_client_error *error);

HF_CLIENT_API hf_client_code hf_client_has_arc(hf_client *client, const char *graph,
                                               const char *from, const char *to, bool *exists,
                                               hf_client_error *error);

/* ---- Traversals ---- */

/* What a traversal may spend. 0 is the server's default, and more than its maximum is lowered to
 * that. A traversal that runs out succeeds, and its reply says that it was truncated. */
typedef struct hf_client_budget {
    uint32_t max_nodes; /* visited */
    uint32_t max_time_ms;
    uint64_t max_arcs; /* read */
} hf_client_budget;

typedef enum hf_client_arcs {
    HF_CLIENT_ARCS_NONE = 0,
    HF_CLIENT_ARCS_FOLLOWED,
    HF_CLIENT_ARCS_INDUCED, /* every arc between two nodes of the reply */
} hf_client_arcs;

typedef struct hf_client_neighborhood_options {
    hf_client_direction direction;
    hf_client_arcs arcs;
    hf_client_budget budget;
    bool counts_only; /* give no ids */
    bool details;     /* give each node's degree and coordinates */

    /* Hop i follows at most samples[i] neighbors of each node, drawn uniformly; 0 follows all. The
     * last entry serves the hops after it. The same seed draws the same samples. */
    const uint32_t *samples;
    size_t sample_count;
    uint64_t seed;
    uint64_t reserved[6];
} hf_client_neighborhood_options;

typedef struct hf_client_level {
    uint32_t count; /* also with counts_only, when `nodes` is empty */
    hf_client_ids nodes;

    /* With `details`, one entry for each of `nodes`, and else NULL. Coordinates are polar, in the
     * hyperbolic plane, with angles in radians. */
    const uint32_t *degrees;
    const double *radii, *angles;
} hf_client_level;

typedef struct hf_client_neighborhood {
    const hf_client_level *const *levels; /* level i is at distance i; none is empty */
    size_t level_count;
    uint32_t node_count;
    uint64_t arc_count;
    hf_client_ids sources, targets; /* arc i points from source i to target i */
    bool sampled;                   /* sampling left out some neighbor */
    bool truncated;                 /* the last level, and the arcs, may be incomplete */
    const char *truncated_by;       /* "nodes", "arcs" or "time"; empty if whole */
} hf_client_neighborhood;

/* As for a page. The columns have an entry for each arc. */
HF_CLIENT_API const hf_client_columns *
hf_client_neighborhood_columns(const hf_client_neighborhood *neighborhood);
HF_CLIENT_API const hf_client_ids *
hf_client_neighborhood_unknown(const hf_client_neighborhood *neighborhood);

/* Breadth-first search from `count` seeds, for `depth` hops. */
HF_CLIENT_API hf_client_code hf_client_explore(hf_client *client, const char *graph,
                                               const char *const *seeds, size_t count,
                                               uint32_t depth,
                                               const hf_client_neighborhood_options *options,
                                               hf_client_neighborhood **neighborhood,
                                               hf_client_error *error);

/* The same with a selection's `values`, which ask for the arcs too, `where`, `skip_unknown`, and a
 * `weight` that samples are drawn in proportion to. */
HF_CLIENT_API hf_client_code hf_client_select_neighborhood(
    hf_client *client, const char *graph, const char *const *seeds, size_t count, uint32_t depth,
    const hf_client_selection *selection, const hf_client_neighborhood_options *options,
    hf_client_neighborhood **neighborhood, hf_client_error *error);

typedef struct hf_client_path_options {
    hf_client_direction direction;
    uint32_t max_length; /* in arcs; 0: any */
    hf_client_budget budget;
    uint64_t reserved[4];
} hf_client_path_options;

typedef struct hf_client_path {
    hf_client_ids nodes; /* `from` first; empty if there is no path or the search was truncated */
    bool truncated;
    const char *truncated_by;
} hf_client_path;

/* The sum of its weights, or else its arcs; 0 if there is no path. */
HF_CLIENT_API double hf_client_path_cost(const hf_client_path *path);

HF_CLIENT_API hf_client_code hf_client_shortest_path(hf_client *client, const char *graph,
                                                     const char *from, const char *to,
                                                     const hf_client_path_options *options,
                                                     hf_client_path **path, hf_client_error *error);

/* The same with a selection's `where`, and a `weight` for the path of the least sum, which takes no
 * `max_length`. */
HF_CLIENT_API hf_client_code hf_client_select_path(hf_client *client, const char *graph,
                                                   const char *from, const char *to,
                                                   const hf_client_selection *selection,
                                                   const hf_client_path_options *options,
                                                   hf_client_path **path, hf_client_error *error);

/* ---- Rankings ---- */

typedef enum hf_client_method {
    HF_CLIENT_COMMON = 0, /* counts paths of two arcs */
    HF_CLIENT_PAGERANK,   /* personalised PageRank, with a damping of 0.85 */
} hf_client_method;

/* In a graph of users and items: which of the two to rank, as seen from the seeds. */
typedef enum hf_client_side {
    HF_CLIENT_ANY_SIDE = 0,
    HF_CLIENT_SAME_SIDE,
    HF_CLIENT_OTHER_SIDE,
} hf_client_side;

typedef struct hf_client_related_options {
    hf_client_method method;
    hf_client_direction
        direction; /* where every arc leads from a user to an item, PageRank takes both */
    hf_client_side side;
    uint32_t limit;   /* 0: 10 */
    double tolerance; /* the error bound to reach; 0: 1e-6, or what a fixed effort gives */
    hf_client_budget budget;
    uint64_t reserved[6];
} hf_client_related_options;

typedef struct hf_client_ranking {
    hf_client_ids nodes; /* best first, and ties by id */
    const double *scores;
    /* For PageRank: no score is above the true one, and all shortfalls add up to at most this. */
    double error_bound;
    hf_client_direction direction; /* that was walked */
    bool truncated;
    const char *truncated_by;
    hf_client_ids unknown;
} hf_client_ranking;

/* The best of the nodes near `count` seeds, without them and their neighbors. It takes a
 * selection's `where`, `weight` and `skip_unknown`. */
HF_CLIENT_API hf_client_code hf_client_related(hf_client *client, const char *graph,
                                               const char *const *seeds, size_t count,
                                               const hf_client_selection *selection,
                                               const hf_client_related_options *options,
                                               hf_client_ranking **ranking, hf_client_error *error);

typedef struct hf_client_top_nodes {
    hf_client_ids nodes; /* highest degree first, and ties by id */
    const uint32_t *degrees;
} hf_client_top_nodes;

/* A limit of 0 is 10, and the most is 10,000. Here and below HF_CLIENT_IN needs no predecessors. */
HF_CLIENT_API hf_client_code hf_client_top(hf_client *client, const char *graph,
                                           hf_client_direction direction, uint32_t limit,
                                           hf_client_top_nodes **top, hf_client_error *error);

typedef struct hf_client_distribution {
    size_t count;
    const uint32_t *degrees, *counts; /* each degree that occurs, ascending, and its nodes */
} hf_client_distribution;

HF_CLIENT_API hf_client_code hf_client_degrees(hf_client *client, const char *graph,
                                               hf_client_direction direction,
                                               hf_client_distribution **distribution,
                                               hf_client_error *error);

/* ---- Snapshots ----
 *
 * A snapshot is a .hfg file. It streams, so memory does not grow with its size. Loading,
 * unloading and rolling back need the admin token. */

/* Uploads a file, and returns once the server has verified it and is serving it. After a refusal
 * the old snapshot goes on serving. `info` may be NULL. */
HF_CLIENT_API hf_client_code hf_client_load(hf_client *client, const char *graph, const char *path,
                                            hf_client_graph **info, hf_client_error *error);

/* The same from a descriptor's current position to its end. It may be a pipe, whose first byte
 * is awaited before the server is called. */
HF_CLIENT_API hf_client_code hf_client_load_fd(hf_client *client, const char *graph, int fd,
                                               hf_client_graph **info, hf_client_error *error);

/* Stops serving a graph, and deletes its file from the server's folder. */
HF_CLIENT_API hf_client_code hf_client_unload(hf_client *client, const char *graph,
                                              hf_client_error *error);

/* What a change requires of the graph that it replaces or unloads. Each is a graph's `version`, "*"
 * for any version, or NULL for no condition. */
typedef struct hf_client_conditions {
    const char *if_match;      /* this is being served */
    const char *if_none_match; /* this is not */
    uint64_t reserved[5];
    uint64_t force; /* if not 0, a load passes the server's `guard_swaps` */
} hf_client_conditions;

/* The same three, which change nothing and give HF_CLIENT_FAILED_PRECONDITION unless the conditions
 * hold. An attempt that may have got through is not repeated. Release 1.0 of the daemon ignores
 * conditions. */
HF_CLIENT_API hf_client_code hf_client_load_if(hf_client *client, const char *graph,
                                               const char *path,
                                               const hf_client_conditions *conditions,
                                               hf_client_graph **info, hf_client_error *error);
HF_CLIENT_API hf_client_code hf_client_load_fd_if(hf_client *client, const char *graph, int fd,
                                                  const hf_client_conditions *conditions,
                                                  hf_client_graph **info, hf_client_error *error);
HF_CLIENT_API hf_client_code hf_client_unload_if(hf_client *client, const char *graph,
                                                 const hf_client_conditions *conditions,
                                                 hf_client_error *error);

typedef struct hf_client_kept {
    const char *version;
    const char *time; /* when it arrived on that server, as in 2025-01-31T12:00:00Z */
    uint64_t nodes, arcs, bytes;
    bool served;
} hf_client_kept;

typedef struct hf_client_history {
    const hf_client_kept *const *versions; /* newest first */
    size_t count;
} hf_client_history;

/* The served version of a graph, and those that the server's `keep_versions` keeps. */
HF_CLIENT_API hf_client_code hf_client_versions(hf_client *client, const char *graph,
                                                hf_client_history **history,
                                                hf_client_error *error);

/* Serves a kept version again, or for NULL the one after the served one in the history. An attempt
 * that may have got through is not repeated. `conditions` and `info` may be NULL. */
HF_CLIENT_API hf_client_code hf_client_rollback(hf_client *client, const char *graph,
                                                const char *version,
                                                const hf_client_conditions *conditions,
                                                hf_client_graph **info, hf_client_error *error);

/* Downloads the file being served, checks its length and checksum, syncs it and renames it to
 * `path`. After a failure or a crash `path` is as it was. A replaced file's owner, group and
 * permissions are kept, as far as the process may. A retry resumes where the bytes stopped, or
 * starts again if the graph has been swapped. */
HF_CLIENT_API hf_client_code hf_client_pull(hf_client *client, const char *graph, const char *path,
                                            hf_client_error *error);

/* The same into a descriptor, which may be a pipe. After a failure, discard what it was given. It
 * cannot start again, so a swap before a retry gives HF_CLIENT_ABORTED. */
HF_CLIENT_API hf_client_code hf_client_pull_fd(hf_client *client, const char *graph, int fd,
                                               hf_client_error *error);

/* ---- The server's state ---- */

/* HF_CLIENT_OK if the server runs, and if it is ready for queries. */
HF_CLIENT_API hf_client_code hf_client_health(hf_client *client, hf_client_error *error);
HF_CLIENT_API hf_client_code hf_client_ready(hf_client *client, hf_client_error *error);

/* Prometheus's text format. The text is a reply: free it with hf_client_reply_free. */
HF_CLIENT_API hf_client_code hf_client_metrics(hf_client *client, char **text,
                                               hf_client_error *error);

#ifdef __cplusplus
}
#endif

#endif
