/* The columns of two graphs as one schema, which holds the values of both without rounding. */
#ifndef HF_UPDATE_COLUMNS_H
#define HF_UPDATE_COLUMNS_H

#include "source/input.h"

/* Starts as {0}. */
typedef struct hf_column_union {
    const hf_schema *parts[2], *united;
    /* For each part and united column: its own column, or HF_MAX_VALUE_COLUMNS if it has none. */
    unsigned columns[2][HF_MAX_VALUE_COLUMNS];
    uint32_t *ranks[2][HF_MAX_VALUE_COLUMNS]; /* the united rank of each of its labels */
} hf_column_union;

/* Columns go by name, and those of the first graph come first. The caller frees both results even
 * after a failure. */
hf_status hf_unite_columns(const hf_input *first, const hf_input *second,
                           const hf_allowance *allowance, hf_column_union *both, hf_schema *united,
                           hf_error *error);
void hf_column_union_free(hf_column_union *both);

static inline bool hf_part_has_column(const hf_column_union *both, unsigned part, unsigned column) {
    return both->columns[part][column] != HF_MAX_VALUE_COLUMNS;
}

/* Makes a united row of a part's, which is NULL if it has no columns. Its number is the part's. */
hf_status hf_unite_row(const hf_column_union *both, unsigned part, const uint64_t *own,
                       uint64_t *row, hf_error *error);

#endif
