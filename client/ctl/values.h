/* Columns of values, as cells of a row or as JSON. */
#ifndef HF_CTL_VALUES_H
#define HF_CTL_VALUES_H

#include "arguments.h"

/* Ends a row with entry `index` of each column. A missing value is an empty cell. */
void end_row_with_values(const hf_client_columns *columns, size_t index);

/* In JSON the columns follow the nodes of all pages, so their text is gathered meanwhile. Start
 * from {0}. */
typedef struct gathered_columns {
    struct gathered_column *items;
    size_t count, entries;
} gathered_columns;

/* Fails, having said why, if memory runs out or the pages have different columns. */
bool gather_columns(gathered_columns *gathered, const hf_client_columns *page);

/* Prints `,"columns":[...]`, unless there are none. */
void print_columns_json(const gathered_columns *gathered);

/* Leaves it as {0}. */
void free_columns(gathered_columns *gathered);

/* The ids that --skip-unknown left out: in JSON as `,"unknown":[...]`, and else as notices. */
void print_unknown(const arguments *given, const hf_client_ids *unknown);

#endif
