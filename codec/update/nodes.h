/* Nodes of several graphs, matched by their ids. */
#ifndef HF_UPDATE_NODES_H
#define HF_UPDATE_NODES_H

#include "source/input.h"

/* For each of `ids`, the node among `others` that has it, or HF_NO_NODE. NULL without memory. */
uint32_t *hf_match_ids(const hf_id_table *ids, const hf_id_table *others);

/* The arcs of `lists` whose ends both have one of `matches`, between those, with their rows. */
hf_status hf_match_arcs(const hf_list_source *lists, const uint32_t *matches, uint32_t nodes,
                        uint64_t arrays, const hf_allowance *allowance, hf_store *matched,
                        hf_error *error);

/* Sets `flag` for each node that has an arc. */
hf_status hf_mark_linked(const hf_list_source *lists, uint8_t *marks, uint8_t flag,
                         hf_error *error);

/* Some of a table's ids. */
typedef struct hf_id_subset {
    const hf_id_table *ids;
    const uint8_t *marks; /* by node, or NULL for all */
    uint8_t dropped;      /* the mark of those that are left out */
} hf_id_subset;

/* Makes one table of both, as a builder would. nodes[i] gets the new node for each id of part i, or
 * HF_NO_NODE. The caller frees all three even after a failure. */
hf_status hf_unite_ids(const hf_id_subset parts[2], const hf_allowance *allowance,
                       hf_id_table *united, uint32_t *nodes[2], hf_error *error);

#endif
