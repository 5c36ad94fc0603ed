/* One node's list as a query sees it, with the selected values beside its nodes.
 *
 *     cells   | column a: count integers | column b ... | a: count flags | b ... |
 *     nodes   | count |
 *     ways    | count, or none |
 */
#ifndef HF_QUERY_TABLE_H
#define HF_QUERY_TABLE_H

#include "query/selection.h"

/* Which arcs join a list's owner to a neighbor. */
enum { HF_WAY_OUT = 1, HF_WAY_IN = 2 };

enum { HF_CELL_BYTES = sizeof(int64_t) + sizeof(bool) };

/* A view. */
typedef struct hf_table {
    uint32_t *nodes;
    size_t count;
    uint8_t *ways; /* of each neighbor; NULL if all have the same */
    int64_t *cells;
} hf_table;

/* For `width` columns, in one block that is aligned for the cells. */
HF_INLINE size_t hf_table_bytes(size_t count, unsigned width, bool with_ways) {
    return 8 * hf_divide_up(HF_CELL_BYTES * count * width, 8) +
           count * (sizeof(uint32_t) + with_ways);
}

HF_INLINE hf_table hf_table_in(int64_t *block, size_t count, unsigned width, bool with_ways) {
    uint32_t *nodes = (uint32_t *)(block + hf_divide_up(HF_CELL_BYTES * count * width, 8));
    return (hf_table){nodes, count, with_ways ? (uint8_t *)(nodes + count) : NULL, block};
}

HF_INLINE int64_t *hf_table_integers(const hf_table *table, unsigned slot) {
    return table->cells + slot * table->count;
}

HF_INLINE bool *hf_table_missing(const hf_table *table, unsigned width, unsigned slot) {
    return (bool *)(table->cells + width * table->count) + slot * table->count;
}

HF_INLINE hf_values hf_table_values(const hf_table *table, const hf_selection *selection,
                                    const hf_column *column) {
    unsigned slot = hf_selection_slot(selection, column);
    return (hf_values){hf_table_integers(table, slot),
                       hf_table_missing(table, selection->width, slot)};
}

/* These leave `table` in the query's scratch space, unless they have nothing to change. */

/* Adds the values to the sorted nodes of a whole list. */
hf_status hf_table_read(hf_query *query, uint32_t owner, hf_direction direction, hf_table *table,
                        hf_error *error);

/* The same for its successors and predecessors, as one table by node, with an entry for each arc.
 */
hf_status hf_table_read_both(hf_query *query, uint32_t owner, hf_list in, hf_table *table,
                             hf_error *error);

hf_status hf_table_filter(hf_query *query, hf_table *table, hf_error *error);

/* Leaves one entry for each node. */
hf_status hf_table_collapse(hf_query *query, hf_table *table, hf_error *error);

/* By the selection's order, with ties as they were. */
hf_status hf_table_sort(hf_query *query, hf_table *table, hf_error *error);

#endif
