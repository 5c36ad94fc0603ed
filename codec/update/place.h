/* The order of a graph after changes: the old one, with each new node beside a neighbor. */
#ifndef HF_UPDATE_PLACE_H
#define HF_UPDATE_PLACE_H

#include "update/merge.h"

/* `order` comes with the old graph's node at each of its positions, and is replaced by the merged
 * graph's. The caller frees it in any case. It uses up the merged graph's maps of nodes. */
hf_status hf_extend_order(hf_merged *merged, uint32_t old_nodes, const hf_input *added,
                          const hf_allowance *allowance, uint32_t **order, hf_error *error);

#endif
