/* An open graph's ids, order and lists in plain form, for work that needs them at every arc. */
#ifndef HF_GRAPH_UNPACK_H
#define HF_GRAPH_UNPACK_H

#include "format/ids/dictionary.h"
#include "source/store.h"

/* As hf_allowance_plan, for work on this graph. */
hf_status hf_graph_plan(const hf_graph *graph, hf_allowance *allowance, hf_error *error);

/* The graph's ids, or a column's labels. Checks them too. The caller frees the table even after a
 * failure. */
hf_status hf_unpack_dictionary(const hf_graph *graph, const hf_dictionary *dictionary,
                               const hf_allowance *allowance, hf_id_table *ids, hf_error *error);

/* The node at each position, from malloc. NULL without memory. */
uint32_t *hf_unpack_order(const hf_graph *graph, const hf_allowance *allowance);

/* Its successor lists, by node. The caller frees the store even after a failure. */
hf_status hf_unpack_lists(const hf_graph *graph, const hf_allowance *allowance, hf_store *by_node,
                          hf_error *error);

#endif
