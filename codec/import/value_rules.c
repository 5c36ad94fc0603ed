/* Which of a table's columns hold the values that are wanted. */
#include "common/bits.h"
#include "import/evidence.h"

/* From 1, or 0. An exact match comes first, and last one with a type, as Neo4j's "since:int". */
static size_t place_named(const hf_row *names, hf_word name) {
    size_t count = hf_min(names->count, HF_MAX_COLUMNS), alike = hf_find_column(names, name);
    for (size_t column = alike; column < count; column++)
        if (hf_word_equal(names->cells[column].text, name)) return column + 1;
    if (alike < count) return alike + 1;
    for (size_t column = 0; column < count; column++) {
        hf_word text = names->cells[column].text;
        const char *colon = memchr(text.text, ':', text.length);
        if (colon && hf_word_alike(hf_word_between(text.text, colon), name)) return column + 1;
    }
    return 0;
}

static size_t place_of(const hf_row *names, const hf_wanted_value *value) {
    return value->place ? value->place : place_named(names, value->column);
}

static size_t place_in(const hf_evidence *table, const hf_wanted_value *value) {
    size_t place = place_of(&table->names, value);
    return place || table->verdict == HF_FIRST_HEADER ? place : value->usual_place;
}

bool hf_names_values(const hf_evidence *table, const hf_row *row) {
    const hf_wanted *wanted = table->hints->wanted;
    bool named = false;
    for (unsigned i = 0; i < wanted->count; i++) {
        if (!place_of(row, &wanted->values[i])) return false;
        named |= !wanted->values[i].place;
    }
    for (size_t column = 0; column < hf_min(row->width, HF_MAX_COLUMNS) && named; column++)
        if (hf_has_number(row, column)) return false;
    return named && row->filled > 2;
}

uint64_t hf_taken_columns(const hf_evidence *table) {
    const hf_wanted *wanted = table->hints->wanted;
    uint64_t taken = 0;
    for (unsigned i = 0; i < wanted->count; i++) {
        size_t place = place_in(table, &wanted->values[i]);
        if (place) taken |= hf_column_bit(place - 1);
    }
    if (!taken) return 0;
    /* Asking for "target" alone is a slip, which must not make another column the target. */
    hf_column_pair pair = hf_find_column_pair(&table->names, 0);
    uint64_t ends = hf_column_bit(pair.columns[0]) | hf_column_bit(pair.columns[1]);
    return pair.match == HF_MATCH_STRONG && (taken & ends) != ends ? taken & ~ends : taken;
}

/* As networkx writes them: 1 2 {'weight': 3} */
static bool has_dictionaries(const hf_evidence *table) {
    hf_word third = hf_row_text(&table->first, 2);
    return table->verdict != HF_FIRST_HEADER && table->first.count == 3 &&
           (hf_word_starts(third, "{'") || hf_word_starts(third, "{\"") || hf_word_in(third, "{}"));
}

/* The one column beside the ends, if it has no name. From 1, or 0. */
static size_t place_of_weight(const hf_evidence *table, const hf_table_plan *plan) {
    const size_t *ends = plan->shape.columns;
    size_t column = 0;
    while (column == ends[0] || column == ends[1]) column++;
    bool lone = hf_max(table->profile.widest, plan->shape.width) == 3 && column < 3;
    return lone && !plan->dictionaries && (!plan->header_line || !hf_name_of(table, column).length)
               ? column + 1
               : 0;
}

static bool holds_numbers(const hf_profiled *column) {
    unsigned nulls = 0;
    for (hf_cell_kind kind = HF_CELL_NULL; hf_is_null_kind(kind); kind++)
        nulls += column->kinds[kind];
    return 2 * column->numbers + nulls >= column->cells;
}

void hf_plan_values(const hf_evidence *table, hf_table_plan *plan) {
    const hf_wanted *wanted = table->hints->wanted;
    hf_table_shape *shape = &plan->shape;
    plan->dictionaries = has_dictionaries(table);
    /* A comment that does not name the ends may be prose, or counts. */
    bool named = plan->header_line || hf_find_column_pair(&table->names, 0).match != HF_MATCH_NONE;
    for (size_t column = 0; named && column < HF_COUNT(plan->captions); column++)
        plan->captions[column] = hf_show(hf_name_of(table, column));
    for (unsigned i = 0; i < wanted->count; i++) {
        size_t *place = &shape->values[i];
        /* It may have one from the part before. */
        if (!*place) *place = place_in(table, &wanted->values[i]);
        if (!*place && hf_wants_any_weight(wanted) && !shape->header_hash)
            *place = place_of_weight(table, plan);
        if (*place && holds_numbers(hf_column_of(table, *place - 1))) plan->numeric |= 1u << i;
    }
}
