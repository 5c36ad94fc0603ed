#include "query/found_arcs.h"

enum { RESULT, FOUND };

hf_status hf_keep_arc_values(hf_query *query, const hf_neighborhood_options *options,
                             const hf_table *table, size_t index, hf_error *error) {
    hf_query_arrays *arrays = &query->arrays;
    size_t at = arrays->found_arcs.count * options->column_count;
    HF_TRY_ROOM(arrays->integers[FOUND], at + options->column_count, error);
    HF_TRY_ROOM(arrays->missing[FOUND], at + options->column_count, error);
    for (size_t c = 0; c < options->column_count; c++) {
        hf_values values = hf_table_values(table, &query->selection, options->columns[c]);
        arrays->integers[FOUND].items[at + c] = values.integers[index];
        arrays->missing[FOUND].items[at + c] = values.missing[index];
    }
    return HF_OK;
}

/* The arcs have this one. */
static size_t place_of(const hf_arc *arcs, size_t count, uint64_t pair) {
    size_t low = 0;
    for (size_t half; (half = count / 2); count -= half)
        low += hf_pair(arcs[low + half].from, arcs[low + half].to) <= pair ? half : 0;
    return low;
}

static hf_status place_values(hf_query *query, size_t columns, const uint64_t *found,
                              hf_error *error) {
    hf_query_arrays *arrays = &query->arrays;
    size_t count = arrays->arcs.count;
    HF_TRY_ROOM(arrays->integers[RESULT], count * columns, error);
    HF_TRY_ROOM(arrays->missing[RESULT], count * columns, error);
    int64_t *integers = arrays->integers[RESULT].items;
    bool *missing = arrays->missing[RESULT].items;
    for (size_t i = 0; i < arrays->found_arcs.count; i++)
        for (size_t c = 0, at = place_of(arrays->arcs.items, count, found[i]); c < columns; c++) {
            integers[c * count + at] = arrays->integers[FOUND].items[i * columns + c];
            missing[c * count + at] = arrays->missing[FOUND].items[i * columns + c];
        }
    for (size_t c = 0; c < columns; c++)
        query->arc_values[c] = (hf_values){integers + c * count, missing + c * count};
    return HF_OK;
}

hf_status hf_sort_found_arcs(hf_query *query, const hf_neighborhood_options *options,
                             hf_error *error) {
    hf_query_arrays *arrays = &query->arrays;
    uint64_t *pairs = arrays->found_arcs.items;
    size_t count = arrays->found_arcs.count;
    HF_TRY_ROOM(arrays->spare_pairs, count, error);
    HF_TRY_ROOM(arrays->arcs, count, error);
    if (options->column_count && count) {
        /* The values go by the order of finding, so that must last. */
        HF_TRY_ROOM(arrays->ranks, count, error);
        pairs = memcpy(arrays->ranks.items, pairs, count * sizeof *pairs);
    }
    hf_sort_pairs(pairs, arrays->spare_pairs.items, count, 0);
    arrays->arcs.count = 0;
    for (size_t i = 0; i < count; i++)
        if (!i || pairs[i] != pairs[i - 1])
            arrays->arcs.items[arrays->arcs.count++] = (hf_arc){pairs[i] >> 32, (uint32_t)pairs[i]};
    if (!options->column_count) return HF_OK;
    return place_values(query, options->column_count, arrays->found_arcs.items, error);
}
