/* A graph with changes applied.
 *
 *     old, less the removed arcs ----.
 *                                     +--> one sort, in which an added arc's values win --> merged
 *     added -------------------------'
 */
#ifndef HF_UPDATE_MERGE_H
#define HF_UPDATE_MERGE_H

#include "source/input.h"

/* Starts as {0}. */
typedef struct hf_merged {
    hf_input graph;
    /* For each node of the old graph, and of the added one: its node here, or HF_NO_NODE. */
    uint32_t *nodes[2];
    hf_changes changes;
} hf_merged;

typedef struct hf_merge_plan {
    const hf_input *old, *removed, *added;
    bool keeps_bare_nodes; /* those that lose their last arc */
    const hf_allowance *allowance;
} hf_merge_plan;

/* The caller frees the result even after a failure. */
hf_status hf_merge_changes(const hf_merge_plan *plan, hf_merged *merged, hf_error *error);
void hf_merged_free(hf_merged *merged);

#endif
