/* An open graph's ids, order and lists in plain form, for work that needs them at every arc. */
#ifndef HF_GRAPH_UNPACK_H
#define HF_GRAPH_UNPACK_H

#include "format/ids/dictionary.h"
#include "source/input.h"

/* What its names and labels add to the least memory. */
uint64_t hf_graph_name_bytes(const hf_graph *graph, const hf_allowance *allowance);

/* As hf_allowance_plan, for work that holds so many graphs of this size at once. */
hf_status hf_graph_plan(const hf_graph *graph, unsigned copies, hf_allowance *allowance,
                        hf_error *error);

/* The graph's ids, or a column's labels. Checks them too. The caller frees the table even after a
 * failure. */
hf_status hf_unpack_dictionary(const hf_graph *graph, const hf_dictionary *dictionary,
                               const hf_allowance *allowance, hf_id_table *ids, hf_error *error);

/* The node at each position, from malloc. NULL without memory. */
uint32_t *hf_unpack_order(const hf_graph *graph, const hf_allowance *allowance);

/* Its successor lists, by node. The caller frees the store even after a failure. */
hf_status hf_unpack_lists(const hf_graph *graph, const hf_allowance *allowance, hf_store *by_node,
                          hf_error *error);

/* The same with its values and ids. The caller clears the input even after a failure. */
hf_status hf_unpack_graph(const hf_graph *graph, const hf_allowance *allowance, hf_input *input,
                          hf_error *error);

#endif
