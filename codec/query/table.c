#include "query/table.h"

#include "query/scratch.h"

/* In whichever of the two blocks does not hold `old`. */
static hf_status new_table(hf_query *query, const hf_table *old, size_t count, bool with_ways,
                           hf_table *table, hf_error *error) {
    unsigned width = query->selection.width;
    hf_integers *block = &query->arrays.tables[old->cells == query->arrays.tables[0].items];
    HF_TRY_ROOM(*block, hf_divide_up(hf_table_bytes(count, width, with_ways), 8), error);
    *table = hf_table_in(block->items, count, width, with_ways);
    return HF_OK;
}

/* Keeps the entries at the first `count` of the query's `picks`. */
static hf_status pick(hf_query *query, hf_table *table, size_t count, hf_error *error) {
    const uint32_t *picks = query->arrays.picks.items;
    unsigned width = query->selection.width;
    hf_table old = *table;
    HF_TRY(new_table(query, &old, count, old.ways, table, error));
    for (size_t i = 0; i < count; i++) table->nodes[i] = old.nodes[picks[i]];
    for (size_t i = 0; old.ways && i < count; i++) table->ways[i] = old.ways[picks[i]];
    for (unsigned slot = 0; slot < width; slot++) {
        const int64_t *integers = hf_table_integers(&old, slot);
        const bool *missing = hf_table_missing(&old, width, slot);
        int64_t *new_integers = hf_table_integers(table, slot);
        bool *new_missing = hf_table_missing(table, width, slot);
        for (size_t i = 0; i < count; i++) {
            new_integers[i] = integers[picks[i]];
            new_missing[i] = missing[picks[i]];
        }
    }
    return HF_OK;
}

/* ---- Reading ---- */

/* Into the entries from `first` on. */
static hf_status read_values(const hf_query *query, uint32_t owner, hf_direction direction,
                             const hf_table *table, size_t first, size_t count, hf_error *error) {
    const hf_selection *selection = &query->selection;
    unsigned slot = 0;
    for (uint32_t left = selection->columns; left && count; left &= left - 1, slot++) {
        const hf_column *column = &query->graph->columns.items[__builtin_ctz(left)].column;
        hf_value_reader reader;
        query->graph->value_kernel->start(&reader, hf_column_listing(column, direction), owner);
        query->graph->value_kernel->read(&reader, count, hf_table_integers(table, slot) + first,
                                         hf_table_missing(table, selection->width, slot) + first);
        if (!hf_value_reader_done(&reader))
            return hf_explain(query->graph->name,
                              HF_FAIL(error, HF_CORRUPT, "a list's values do not decode"), error);
    }
    return HF_OK;
}

hf_status hf_table_read(hf_query *query, uint32_t owner, hf_direction direction, hf_table *table,
                        hf_error *error) {
    hf_table bare = *table;
    HF_TRY(new_table(query, &bare, bare.count, false, table, error));
    table->nodes = bare.nodes;
    return read_values(query, owner, direction, table, 0, table->count, error);
}

hf_status hf_table_read_both(hf_query *query, uint32_t owner, hf_list in, hf_table *table,
                             hf_error *error) {
    hf_table out = *table;
    size_t total = out.count + in.count, count = 0;
    if (total > UINT32_MAX)
        return HF_FAIL(error, HF_LIMIT, "a node has too many arcs to read both ways with values");
    HF_TRY(new_table(query, &out, total, true, table, error));
    HF_TRY_ROOM(query->arrays.picks, total, error);
    memcpy(mempcpy(table->nodes, out.nodes, out.count * sizeof *out.nodes), in.items,
           in.count * sizeof *in.items);
    memset(table->ways, HF_WAY_OUT, out.count);
    memset(table->ways + out.count, HF_WAY_IN, in.count);
    HF_TRY(read_values(query, owner, HF_OUT, table, 0, out.count, error));
    HF_TRY(read_values(query, owner, HF_IN, table, out.count, in.count, error));
    const uint32_t *nodes = table->nodes;
    for (size_t o = 0, i = out.count; o < out.count || i < total;) {
        size_t next = i == total || (o < out.count && nodes[o] <= nodes[i]) ? o++ : i++;
        /* A loop is in both lists, and is one arc. */
        if (next < out.count || nodes[next] != owner)
            query->arrays.picks.items[count++] = (uint32_t)next;
    }
    return pick(query, table, count, error);
}

/* ---- Choosing ---- */

HF_INLINE bool passes(const hf_condition *condition, int64_t value, bool missing) {
    bool within = (value >= condition->least) & (value <= condition->most);
    if (condition->test == HF_TEST_MISSING) return missing;
    return !missing & (within == (condition->test == HF_TEST_WITHIN));
}

hf_status hf_table_filter(hf_query *query, hf_table *table, hf_error *error) {
    const hf_selection *selection = &query->selection;
    HF_TRY_ROOM(query->arrays.picks, table->count, error);
    uint32_t *picks = query->arrays.picks.items;
    size_t count = table->count;
    for (size_t c = 0; c < selection->condition_count; c++) {
        hf_condition condition = selection->conditions[c];
        hf_values values = hf_table_values(table, selection, condition.column);
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            uint32_t at = picks[kept] = c ? picks[i] : (uint32_t)i;
            kept += passes(&condition, values.integers[at], values.missing[at]);
        }
        count = kept;
    }
    return count == table->count ? HF_OK : pick(query, table, count, error);
}

hf_status hf_table_collapse(hf_query *query, hf_table *table, hf_error *error) {
    HF_TRY_ROOM(query->arrays.picks, table->count, error);
    uint32_t *picks = query->arrays.picks.items;
    hf_table old = *table;
    size_t count = 0;
    for (size_t i = 0; i < old.count; i++)
        if (!i || old.nodes[i] != old.nodes[i - 1]) picks[count++] = (uint32_t)i;
    if (count == old.count) return HF_OK;
    HF_TRY(pick(query, table, count, error));
    for (size_t i = 0; i < count; i++)
        table->ways[i] |= old.ways[(i + 1 < count ? picks[i + 1] : old.count) - 1];
    return HF_OK;
}

/* ---- Sorting ---- */

HF_INLINE uint64_t rank_of(const hf_selection *selection, int64_t value) {
    return selection->descending ? (uint64_t)selection->order->most - (uint64_t)value
                                 : (uint64_t)value - (uint64_t)selection->order->least;
}

/* A pair has room for half a value beside an index, so the lower halves are sorted first. */
hf_status hf_table_sort(hf_query *query, hf_table *table, hf_error *error) {
    const hf_selection *selection = &query->selection;
    hf_query_arrays *arrays = &query->arrays;
    if (table->count < 2) return HF_OK;
    HF_TRY_ROOM(arrays->picks, table->count, error);
    HF_TRY_ROOM(arrays->ranks, table->count, error);
    HF_TRY_ROOM(arrays->spare_pairs, table->count, error);
    hf_values values = hf_table_values(table, selection, selection->order);
    uint64_t *pairs = arrays->ranks.items;
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++)
        if (!values.missing[i]) pairs[count++] = i;
    uint64_t span = (uint64_t)selection->order->most - (uint64_t)selection->order->least;
    for (unsigned shift = 0; shift < hf_bit_width(span); shift += 32) {
        for (size_t i = 0; i < count; i++) {
            uint32_t at = (uint32_t)pairs[i];
            pairs[i] = hf_pair((uint32_t)(rank_of(selection, values.integers[at]) >> shift), at);
        }
        hf_sort_pairs(pairs, arrays->spare_pairs.items, count, 32);
    }
    for (size_t i = 0; i < count; i++) arrays->picks.items[i] = (uint32_t)pairs[i];
    for (size_t i = 0; count < table->count; i++)
        if (values.missing[i]) arrays->picks.items[count++] = (uint32_t)i;
    return pick(query, table, count, error);
}
