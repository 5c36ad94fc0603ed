/* Checking a whole graph. */
#ifndef HF_GRAPH_VERIFY_H
#define HF_GRAPH_VERIFY_H

#include "source/digest.h"

/* hf_verify within an allowance, but for the values. `successors` is NULL, or a copy of the graph's
 * successor lists by position, which saves decoding them again. `arcs` gets their forward digest
 * under `key`. */
hf_status hf_verify_within(const hf_graph *graph, const hf_list_source *successors,
                           const hf_allowance *allowance, uint64_t key, uint64_t *arcs,
                           hf_error *error);

#endif
