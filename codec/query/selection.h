/* What a query wants of each list beside its nodes: which columns, which arcs, and in what order.
 */
#ifndef HF_QUERY_SELECTION_H
#define HF_QUERY_SELECTION_H

#include "common/bits.h"
#include "hyperfast.h"

/* While `columns` is 0 a query reads no values, and the other members mean nothing. */
typedef struct hf_selection {
    uint32_t columns;       /* a bit for each that is read */
    unsigned width;         /* how many those are */
    const hf_column *order; /* or NULL */
    bool descending;
    /* Under HF_BOTH, the two arcs to and from a neighbor may have different values. This keeps
     * both, side by side. Otherwise the first that passes stands for the two. */
    bool every_arc;
    size_t condition_count;
    hf_condition conditions[HF_MAX_CONDITIONS + 1];
} hf_selection;

/* Where a column lies among those that are read. */
HF_INLINE unsigned hf_selection_slot(const hf_selection *selection, const hf_column *column) {
    if (selection->width == 1) return 0;
    return hf_popcount(hf_low_bits(selection->columns, column->index));
}

/* These add to the selection of a query that has begun, and check what they are given. */
hf_status hf_select_columns(hf_query *query, const hf_column *const *columns, size_t count,
                            hf_error *error);
hf_status hf_select_order(hf_query *query, const hf_column *column, bool descending,
                          hf_error *error);
hf_status hf_select_filter(hf_query *query, const hf_filter *filter, hf_error *error);

/* Comes after the filter, and keeps every arc. NULL does nothing. */
hf_status hf_select_weight(hf_query *query, const hf_column *column, hf_error *error);

/* The same, and only arcs that have a finite weight pass. */
hf_status hf_select_weighted_arcs(hf_query *query, const hf_column *column, hf_error *error);

#endif
