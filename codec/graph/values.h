/* Going through all the values of an open graph. */
#ifndef HF_GRAPH_VALUES_H
#define HF_GRAPH_VALUES_H

#include "graph/graph.h"
#include "source/store.h"

/* Checks all columns against the lists and their own heads. `digest` is as hf_columns_write's. */
hf_status hf_verify_values(const hf_graph *graph, const hf_allowance *allowance, uint64_t key,
                           uint64_t *digest, hf_error *error);

/* Gives a store of the graph's lists by node their rows. The caller frees the schema in any case.
 */
hf_status hf_unpack_values(const hf_graph *graph, const hf_allowance *allowance, hf_store *by_node,
                           hf_schema *schema, hf_error *error);

#endif
