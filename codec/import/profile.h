/* What each column of a table's first rows holds, and how the columns relate. */
#ifndef HF_IMPORT_PROFILE_H
#define HF_IMPORT_PROFILE_H

#include "import/cell.h"
#include "import/sample.h"

enum { HF_PROFILED_COLUMNS = 64, HF_PROFILED_ROWS = 1024 };

/* All counts are of cells that are not empty. Masks have a bit for each column. */
typedef struct hf_profiled {
    unsigned cells, kinds[HF_CELL_KINDS];
    unsigned numbers, zeros, quoted, quoted_integers;
    unsigned with_digits, with_years, codes; /* texts; the last are of two or three capitals */
    unsigned distinct, lonely;            /* values; the second occur nowhere else in the sample */
    uint16_t shared[HF_PROFILED_COLUMNS]; /* values that the other column has too */
    uint64_t first, last, least, most;    /* of its integers */
    bool falls, skips;                    /* one is below the last; one is not the last plus 1 */
    uint64_t meets, exceeds;              /* in some row it equals, or is above, the other */
} hf_profiled;

typedef struct hf_profile {
    unsigned rows;
    bool whole;                     /* they are all that the table has */
    size_t narrowest, widest;       /* without the empty cells at a row's end */
    uint64_t widths;                /* bit w: some row has that width, or for 63 a greater one */
    size_t least_count, most_count; /* with those cells */
    unsigned diagonal_zeros;        /* row i has a zero in column i */
    unsigned sized_rows;            /* the second cell is the number of those after it */
    hf_profiled columns[HF_PROFILED_COLUMNS];
} hf_profile;

/* Of the rows that `sample` has left; `most_rows` is at most HF_PROFILED_ROWS. False without
 * memory. */
bool hf_profile_rows(hf_profile *profile, hf_sample sample, unsigned most_rows);

/* A column beyond those profiled has no cells. */
const hf_profiled *hf_profiled_at(const hf_profile *profile, size_t column);

static inline bool hf_holds_mostly(const hf_profiled *column, hf_cell_kind kind) {
    return 2 * column->kinds[kind] > column->cells;
}

static inline bool hf_holds_only_numbers(const hf_profiled *column) {
    return column->cells && column->numbers == column->cells;
}

/* Each row has a value, and no two the same. */
bool hf_holds_keys(const hf_profile *profile, size_t column);

/* The rows' numbers, from 0 or 1. */
bool hf_counts_rows(const hf_profile *profile, size_t column);

/* Seconds since 1970, or thousandths, millionths or billionths of them. */
bool hf_holds_timestamps(const hf_profiled *column);
bool hf_holds_years(const hf_profiled *column);

/* Whether two columns have at least half the values of the poorer one in common. */
bool hf_share_values(const hf_profile *profile, size_t a, size_t b);

/* Whether two columns hold integers of about one size. */
bool hf_alike_in_size(const hf_profiled *a, const hf_profiled *b);

#endif
