#include "query/selection.h"

#include <float.h>

#include "query/scratch.h"

static hf_status select_column(hf_query *query, const hf_column *column, hf_error *error) {
    hf_selection *selection = &query->selection;
    const hf_columns *all = &query->graph->columns;
    uint32_t index = 0;
    while (index < all->count && &all->items[index].column != column) index++;
    if (index == all->count)
        return HF_FAIL(error, HF_BAD_ARGUMENT,
                       "a column is not one of this graph's; hf_column_find gives those");
    if (!selection->columns) {
        selection->order = NULL;
        selection->every_arc = false;
        selection->condition_count = selection->width = 0;
    }
    if (selection->columns >> index & 1) return HF_OK;
    selection->columns |= 1u << index;
    selection->width++;
    return HF_OK;
}

hf_status hf_select_columns(hf_query *query, const hf_column *const *columns, size_t count,
                            hf_error *error) {
    if (count > HF_MAX_VALUE_COLUMNS || (count && !columns))
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a query gives the values of at most %d columns",
                       HF_MAX_VALUE_COLUMNS);
    for (size_t i = 0; i < count; i++) HF_TRY(select_column(query, columns[i], error));
    return HF_OK;
}

hf_status hf_select_order(hf_query *query, const hf_column *column, bool descending,
                          hf_error *error) {
    if (!column && descending)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a descending order needs a column");
    if (!column) return HF_OK;
    HF_TRY(select_column(query, column, error));
    query->selection.order = column;
    query->selection.descending = descending;
    return HF_OK;
}

hf_status hf_select_filter(hf_query *query, const hf_filter *filter, hf_error *error) {
    hf_selection *selection = &query->selection;
    if (!filter) return HF_OK;
    if (filter->count > HF_MAX_CONDITIONS || (filter->count && !filter->conditions))
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a filter has at most %d conditions",
                       HF_MAX_CONDITIONS);
    for (size_t i = 0; i < filter->count; i++) {
        if ((unsigned)filter->conditions[i].test > HF_TEST_MISSING)
            return HF_FAIL(error, HF_BAD_ARGUMENT, "a condition's test is not one of hf_test");
        HF_TRY(select_column(query, filter->conditions[i].column, error));
        selection->conditions[selection->condition_count++] = filter->conditions[i];
    }
    return HF_OK;
}

/* No value below this passes the conditions on the column. */
static int64_t least_that_passes(const hf_selection *selection, const hf_column *column) {
    int64_t least = column->least;
    for (size_t round = 0; round < selection->condition_count; round++)
        for (size_t i = 0; i < selection->condition_count; i++) {
            hf_condition test = selection->conditions[i];
            if (test.column != column) continue;
            if (test.test == HF_TEST_WITHIN && test.least > least) least = test.least;
            if (test.test == HF_TEST_OUTSIDE && test.least <= least && least <= test.most)
                least = test.most + (test.most < INT64_MAX);
        }
    return least;
}

hf_status hf_select_weight(hf_query *query, const hf_column *column, hf_error *error) {
    if (!column) return HF_OK;
    HF_TRY(select_column(query, column, error));
    query->selection.every_arc = true;
    if (column->type > HF_TYPE_FLOAT)
        return HF_FAIL(error, HF_BAD_ARGUMENT,
                       "the column %s holds %ss, and a weight must be a number", column->name,
                       hf_type_name(column->type));
    /* A search that stops early could miss a negative arc that changes its answer. */
    if (least_that_passes(&query->selection, column) >= 0) return HF_OK;
    char least[HF_MAX_NAME + 1];
    hf_value_text(column, column->least, least);
    return HF_FAIL(error, HF_BAD_ARGUMENT,
                   "the column %s has negative values, down to %.40s, and a weight cannot be "
                   "negative; the condition %s>=0 leaves those arcs out",
                   column->name, least, column->name);
}

hf_status hf_select_weighted_arcs(hf_query *query, const hf_column *column, hf_error *error) {
    hf_selection *selection = &query->selection;
    if (!column) return HF_OK;
    HF_TRY(hf_select_weight(query, column, error));
    int64_t most = column->type == HF_TYPE_FLOAT ? hf_float_code(DBL_MAX) : INT64_MAX;
    if (column->missing || column->most > most)
        selection->conditions[selection->condition_count++] =
            (hf_condition){column, HF_TEST_WITHIN, 0, most};
    return HF_OK;
}
