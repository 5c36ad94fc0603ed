/* What the readers of a table's rows share. */
#ifndef HF_IMPORT_TABLE_H
#define HF_IMPORT_TABLE_H

#include "import/plan.h"

/* The numbers in one column of values that have each. */
typedef struct hf_decimal_signs {
    hf_oddity commas, points;
    bool surely_points; /* one is not where it could group thousands */
} hf_decimal_signs;

typedef struct hf_table {
    hf_reading *reading;
    hf_scanner *text;
    hf_read_options options; /* the reading's, and what the file's comments settle */
    hf_preamble preamble;
    hf_table_plan plan;
    hf_ends ends;
    hf_row row;
    size_t widest;
    size_t reach;     /* the last column that holds a wanted value, from 1 */
    bool other_types; /* the column of types holds more than directions */
    hf_decimal_signs signs[HF_MAX_WANTED];
    hf_oddity frames, repeated_headers;
} hf_table;

/* Whether the row is no data: it is empty, lies above the first, repeats the header, or is drawn
 * around the table. */
bool hf_skips_row(hf_table *table, hf_word row);

/* Moves to the start of the next line of data, which may have any length. False at the end, or
 * after a failure, which the scanner's status then has. */
bool hf_next_data_line(hf_table *table);

/* For a table of nodes. */
static inline bool hf_takes_labels(const hf_table *table) {
    return table->plan.shape.columns[1] != SIZE_MAX && hf_shares_labels(table->reading);
}

/* One for each kind of table. */
hf_status hf_read_arc_rows(hf_table *table);
hf_status hf_read_node_rows(hf_table *table);
hf_status hf_read_list_rows(hf_table *table);
hf_status hf_read_matrix_rows(hf_table *table);

#endif
