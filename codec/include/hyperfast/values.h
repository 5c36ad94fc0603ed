/* Part of hyperfast.h: columns of values on the arcs.
 *
 * A value of any type is held as one signed integer, and those integers sort as the values do:
 *
 *     integer   itself
 *     decimal   the number times 10^scale
 *     float     a code for the double, which hf_value_number gives back
 *     time      units of 10^-scale seconds since 1970-01-01T00:00:00Z
 *     label     its rank among the column's labels, which sort by byte
 */
#ifndef HYPERFAST_VALUES_H
#define HYPERFAST_VALUES_H

#define HF_MAX_VALUE_COLUMNS 9 /* eight, and a count */
#define HF_MAX_COLUMN_NAME 64  /* bytes of UTF-8 */

typedef enum hf_type {
    HF_TYPE_DETECT = 0, /* only for a column that is being built */
    HF_TYPE_INTEGER,
    HF_TYPE_DECIMAL,
    HF_TYPE_FLOAT,
    HF_TYPE_TIME,
    HF_TYPE_LABEL,
} hf_type;

/* "integer", "decimal", "float", "time" or "label"; NULL for any other value. */
HF_API const char *hf_type_name(hf_type type);

/* Its graph owns it, and the pointer is the column's handle in queries on that graph. */
typedef struct hf_column {
    const char *name;
    uint32_t index; /* among the graph's columns */
    hf_type type;
    uint32_t scale;      /* of a decimal, 0 to 18; of a time, 3, 6 or 9; else 0 */
    uint32_t labels;     /* how many differ */
    uint64_t missing;    /* arcs without a value */
    int64_t least, most; /* 0 if no arc has one */
    uint64_t bytes;      /* in the file */
} hf_column;

/* NULL from hf_graph_info(graph)->columns on. */
HF_API const hf_column *hf_column_at(const hf_graph *graph, uint32_t index);

/* HF_BAD_ARGUMENT names the columns that there are. */
HF_API hf_status hf_column_find(const hf_graph *graph, const char *name, size_t length,
                                const hf_column **column, hf_error *error);

/* One column's values for some arcs. Where `missing` is true the integer is 0. */
typedef struct hf_values {
    const int64_t *integers;
    const bool *missing;
} hf_values;

/* The nearest double to a decimal or a float. Other types give their integer. */
HF_API double hf_value_number(const hf_column *column, int64_t value);

/* A value as exports write it, which is exact. Returns its length; `text` also gets a NUL. */
HF_API size_t hf_value_text(const hf_column *column, int64_t value, char text[HF_MAX_NAME + 1]);

/* ---- Filters ---- */

typedef enum hf_test {
    HF_TEST_WITHIN = 0, /* the arc has a value from `least` to `most` */
    HF_TEST_OUTSIDE,    /* it has any other */
    HF_TEST_MISSING,    /* it has none */
} hf_test;

typedef struct hf_condition {
    const hf_column *column;
    hf_test test;
    int64_t least, most;
} hf_condition;

/* Reads NAME, one of = != < <= > >=, and a value: "rating>=4", "kind=uses", "at<2020-01-01". The
 * comparison is exact, and a missing value passes none. "NAME=" passes only missing values, and
 * "NAME!=" all others. A time may also be given as its integer. */
HF_API hf_status hf_condition_parse(const hf_graph *graph, const char *text, size_t length,
                                    hf_condition *condition, hf_error *error);

#define HF_MAX_CONDITIONS 32

/* Passes the arcs that meet all its conditions. */
typedef struct hf_filter {
    const hf_condition *conditions;
    size_t count;
} hf_filter;

#endif
