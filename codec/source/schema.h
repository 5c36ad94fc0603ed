/* What a graph's columns hold, and the rows in which their values travel with the arcs.
 *
 *     word 0   bit c: column c is missing; from bit 16 up: the arc's number in the input
 *     word 1   column 0, as hyperfast/values.h has it, or 0 if it is missing
 *     ...
 */
#ifndef HF_SOURCE_SCHEMA_H
#define HF_SOURCE_SCHEMA_H

#include "source/id_table.h"
#include "source/instant.h"

enum { HF_ROW_FLAGS = 16, HF_MAX_ROW = HF_MAX_VALUE_COLUMNS + 2 };
_Static_assert(HF_MAX_VALUE_COLUMNS <= HF_ROW_FLAGS, "each column has a flag");

static inline bool hf_row_lacks(const uint64_t *row, unsigned column) {
    return row[0] >> column & 1;
}

static inline int64_t hf_row_value(const uint64_t *row, unsigned column) {
    return (int64_t)row[1 + column];
}

static inline bool hf_rows_agree(const uint64_t *a, const uint64_t *b, unsigned column) {
    return hf_row_lacks(a, column) == hf_row_lacks(b, column) && a[1 + column] == b[1 + column];
}

static inline void hf_row_set(uint64_t *row, unsigned column, int64_t value, bool missing) {
    uint64_t flag = (uint64_t)1 << column;
    row[0] = missing ? row[0] | flag : row[0] & ~flag;
    row[1 + column] = missing ? 0 : (uint64_t)value;
}

/* All that it takes to write a column's values as text, but for its labels. */
typedef struct hf_field {
    char name[HF_MAX_COLUMN_NAME + 1];
    hf_type type;
    unsigned scale;
    hf_time_form time_form;
    bool zoned;
} hf_field;

/* Starts as {0}. */
typedef struct hf_schema {
    unsigned count;
    hf_field fields[HF_MAX_VALUE_COLUMNS];
    hf_id_table labels[HF_MAX_VALUE_COLUMNS];
} hf_schema;

void hf_schema_free(hf_schema *schema);

/* What the labels add to the least memory, as if they were names. */
uint64_t hf_schema_label_bytes(const hf_schema *schema);

/* The words in a row; 0 without columns. */
static inline unsigned hf_schema_width(const hf_schema *schema) {
    return schema->count ? 1 + schema->count : 0;
}

/* HF_BAD_ARGUMENT for a name that a condition or an order could not tell apart. */
hf_status hf_column_name_check(hf_word name, hf_error *error);

/* A value as text, which lies in `text` or among the labels. */
hf_word hf_schema_text(const hf_schema *schema, unsigned column, int64_t value,
                       char text[HF_NUMBER_ROOM]);

/* For any type but labels. Writes no NUL, and returns the length. */
size_t hf_field_write(const hf_field *field, int64_t value, char text[HF_NUMBER_ROOM]);

#endif
