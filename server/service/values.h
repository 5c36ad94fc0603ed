/* Between the values in messages and the library's columns and filters. */
#ifndef SERVER_SERVICE_VALUES_H
#define SERVER_SERVICE_VALUES_H

#include "service/call.h"

/* The calls that read a request leave their result as it was if the request asks for nothing.
 * What they give lives in the arena. */

bool values_read_filter(call *self, char *const *conditions, size_t count,
                        const hf_filter **filter);
bool values_read_columns(call *self, char *const *names, size_t count,
                         const hf_column *const **columns, size_t *column_count);
bool values_read_column(call *self, const char *name, const hf_column **column);

/* NAME or -NAME. */
bool values_read_order(call *self, const char *order, hf_list_options *options);

/* The values of `count` arcs, in each of `column_count` columns. */
typedef struct value_table {
    const hf_column *const *columns;
    const hf_values *values;
    size_t column_count, count;
} value_table;

/* Fills a reply's `columns`, unless the table has none. */
bool values_put(call *self, value_table table, Hyperfast__V1__Column ***columns, size_t *count);

/* A value as exports write it, in the arena, or NULL. */
char *values_text(call *self, const hf_column *column, int64_t value);

#endif
