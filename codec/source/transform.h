/* New graphs from the arcs of a list source, which keep their rows. The caller frees each store,
 * even after a failure. */
#ifndef HF_SOURCE_TRANSFORM_H
#define HF_SOURCE_TRANSFORM_H

#include "source/sorter.h"

/* Adds what becomes of a window's arcs. Threads call it at once. */
typedef hf_status hf_arc_rewriter(const void *context, const hf_window *window, hf_lane *lane,
                                  hf_error *error);

typedef struct hf_transform {
    hf_arc_rewriter *rewrite;
    const void *context;
    const char *stage;
    uint32_t nodes;  /* of the new graph */
    uint64_t arrays; /* what the caller holds meanwhile, in bytes */
    bool symmetric, keep_repeats;
} hf_transform;

hf_status hf_transform_lists(const hf_list_source *lists, const hf_transform *transform,
                             const hf_allowance *allowance, hf_store *result, hf_error *error);

/* Without the rows. */
hf_status hf_copy_lists(const hf_list_source *lists, const hf_allowance *allowance,
                        hf_store *result, hf_error *error);

/* Node v becomes places[v], or stays v if that is NULL. */
hf_status hf_renumber(const hf_list_source *lists, const uint32_t *places, uint64_t arrays,
                      const hf_allowance *allowance, hf_store *result, hf_error *error);

/* Node order[p] becomes p. */
hf_status hf_reorder(const hf_list_source *lists, const uint32_t *order, uint64_t arrays,
                     const hf_allowance *allowance, hf_store *result, hf_error *error);

hf_status hf_transpose(const hf_list_source *lists, uint64_t arrays, const hf_allowance *allowance,
                       hf_store *result, hf_error *error);

/* The last two for plain lists. After a failure there is nothing to free. */
hf_status hf_adjacency_permute(const hf_adjacency *lists, const uint32_t *order, unsigned threads,
                               hf_adjacency *permuted, hf_error *error);
hf_status hf_adjacency_transpose(const hf_adjacency *lists, hf_adjacency *transpose,
                                 hf_error *error);

#endif
