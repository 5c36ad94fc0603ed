/* Seeded samples of a list's neighbors. */
#ifndef HF_QUERY_SAMPLE_H
#define HF_QUERY_SAMPLE_H

#include "query/sweep.h"

/* Draws `count` distinct indices below `total`, ascending, with every such set equally likely. The
 * time follows `count`, which is at most `total`. `spare` has room for `count` items. */
void hf_sample_indices(uint64_t seed, size_t total, size_t count, uint32_t *indices,
                       uint32_t *spare);

/* Draws at most `size` neighbors without replacement, and leaves the indices of their entries in
 * the query's `sample`, ascending. Without a weight every such set is equally likely, and the time
 * follows `size`. With one, each draw is in proportion to it, and the whole list is read. */
hf_status hf_sample_list(hf_query *query, hf_node_list *list, const hf_column *weight, size_t size,
                         uint64_t seed, hf_error *error);

#endif
