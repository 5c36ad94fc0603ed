/* Going through all the values of an open graph. */
#ifndef HF_GRAPH_VALUES_H
#define HF_GRAPH_VALUES_H

#include "graph/graph.h"
#include "source/store.h"

enum { HF_VALUE_BATCH = 32 };

/* The values of some arcs of one list, in every column. */
typedef struct hf_value_batch {
    int64_t integers[HF_MAX_VALUE_COLUMNS][HF_VALUE_BATCH];
    bool missing[HF_MAX_VALUE_COLUMNS][HF_VALUE_BATCH];
} hf_value_batch;

/* One thread's way through lists by node. Starts zeroed but for the first three members. Unless
 * memory is ample, pages of the file are released once read. */
typedef struct hf_value_scan {
    const hf_graph *graph;
    hf_direction direction;
    const hf_allowance *allowance;
    uint64_t unreleased;
    hf_value_reader readers[HF_MAX_VALUE_COLUMNS];
    hf_value_batch batch;
} hf_value_scan;

/* Fills the batch for `count` arcs of a node's list, from `place` on. Places come in order from 0,
 * and HF_CORRUPT shows once `degree` is reached. */
hf_status hf_scan_values(hf_value_scan *scan, uint32_t node, size_t degree, size_t place,
                         size_t count, hf_error *error);

/* Checks all columns against the lists and their own heads. `digest` is as hf_columns_write's. */
hf_status hf_verify_values(const hf_graph *graph, const hf_allowance *allowance, uint64_t key,
                           uint64_t *digest, hf_error *error);

/* Gives a store of the graph's lists by node their rows. The caller frees the schema in any case.
 */
hf_status hf_unpack_values(const hf_graph *graph, const hf_allowance *allowance, hf_store *by_node,
                           hf_schema *schema, hf_error *error);

#endif
