#include "update/columns.h"

#include "source/id_text.h"

enum { NONE = HF_MAX_VALUE_COLUMNS };

void hf_column_union_free(hf_column_union *both) {
    for (unsigned part = 0; part < 2; part++)
        for (unsigned c = 0; c < HF_MAX_VALUE_COLUMNS; c++) free(both->ranks[part][c]);
    *both = (hf_column_union){0};
}

static hf_status match_names(hf_column_union *both, hf_schema *united, hf_error *error) {
    for (unsigned c = 0; c < HF_MAX_VALUE_COLUMNS; c++)
        both->columns[0][c] = both->columns[1][c] = NONE;
    for (unsigned part = 0; part < 2; part++)
        for (unsigned own = 0; own < both->parts[part]->count; own++) {
            const hf_field *field = &both->parts[part]->fields[own];
            unsigned c = 0;
            while (c < united->count && strcmp(united->fields[c].name, field->name) != 0) c++;
            if (c == HF_MAX_VALUE_COLUMNS)
                return HF_FAIL(error, HF_BAD_INPUT,
                               "with %s the graph would have more than %d columns", field->name,
                               HF_MAX_VALUE_COLUMNS);
            if (c == united->count) united->fields[united->count++] = *field;
            both->columns[part][c] = own;
        }
    return HF_OK;
}

/* ---- Numbers and times ---- */

/* Sets `fits` to false if some value of the column overflows at that scale. */
static hf_status check_room(const hf_input *graph, unsigned column, unsigned scale, bool *fits,
                            hf_error *error) {
    int64_t factor = hf_powers_of_ten[scale - graph->schema.fields[column].scale], product;
    hf_row_reader rows;
    hf_row_reader_init(&rows, (hf_rows){&graph->store.rows, graph->store.width}, 0,
                       graph->store.arcs);
    for (uint64_t arc = 0; factor > 1 && *fits && arc < graph->store.arcs; arc++) {
        const uint64_t *row;
        HF_TRY(hf_take_row(&rows, &row, error));
        *fits = !__builtin_mul_overflow(hf_row_value(row, column), factor, &product);
    }
    return HF_OK;
}

static hf_status widen(const hf_column_union *both, const hf_input *const graphs[2], unsigned c,
                       hf_field *field, hf_error *error) {
    const hf_field *other = &both->parts[1]->fields[both->columns[1][c]];
    if (field->type != other->type && hf_max(field->type, other->type) > HF_TYPE_FLOAT)
        return HF_FAIL(error, HF_BAD_INPUT,
                       "the column %s holds %ss in one graph, and %ss in the other", field->name,
                       hf_type_name(field->type), hf_type_name(other->type));
    field->type = (hf_type)hf_max(field->type, other->type);
    field->scale = (unsigned)hf_max(field->scale, other->scale);
    field->time_form = (hf_time_form)hf_max(field->time_form, other->time_form);
    field->zoned |= other->zoned;
    bool fits = field->type != HF_TYPE_FLOAT;
    for (unsigned part = 0; part < 2; part++)
        HF_TRY(check_room(graphs[part], both->columns[part][c], field->scale, &fits, error));
    if (fits) return HF_OK;
    if (field->type == HF_TYPE_TIME)
        return HF_FAIL(
            error, HF_BAD_INPUT,
            "the column %s would put nanoseconds together with a year outside 1678 to 2261",
            field->name);
    field->type = HF_TYPE_FLOAT;
    field->scale = 0;
    return HF_OK;
}

static hf_status make_float(const hf_field *own, int64_t *value, hf_error *error) {
    char text[HF_NUMBER_ROOM];
    hf_numeral numeral = hf_numeral_of(*value, own->scale);
    hf_likeness likeness = hf_numeral_likeness(&numeral);
    if (likeness == HF_ROUNDED || (likeness == HF_PRINTED && own->type == HF_TYPE_INTEGER))
        return HF_FAIL(error, HF_BAD_INPUT,
                       "the column %s needs floats to hold both its old values and its new, and "
                       "that would round %.*s",
                       own->name, (int)hf_field_write(own, *value, text), text);
    *value = hf_float_code(hf_decimal_double(*value, own->scale));
    return HF_OK;
}

/* ---- Labels ---- */

static hf_status merge_labels(hf_column_union *both, unsigned c, const hf_allowance *allowance,
                              hf_id_table *united, hf_error *error) {
    static const hf_id_table none;
    const hf_id_table *labels[2];
    for (unsigned part = 0; part < 2; part++) {
        labels[part] = hf_part_has_column(both, part, c)
                           ? &both->parts[part]->labels[both->columns[part][c]]
                           : &none;
        both->ranks[part][c] = hf_array(labels[part]->count, sizeof(uint32_t));
        if (!both->ranks[part][c]) return HF_FAIL_MEMORY(error);
    }
    *united = hf_id_table_begin(HF_IDS_NAME, allowance);
    for (uint32_t at[2] = {0}; at[0] < labels[0]->count || at[1] < labels[1]->count;) {
        hf_word words[2] = {{0}};
        for (unsigned part = 0; part < 2; part++)
            if (at[part] < labels[part]->count)
                words[part] = hf_id_table_name(labels[part], at[part]);
        int order = !words[0].text   ? 1
                    : !words[1].text ? -1
                                     : hf_name_order(words[0].text, words[0].length, words[1].text,
                                                     words[1].length);
        if (order <= 0) both->ranks[0][c][at[0]++] = united->count;
        if (order >= 0) both->ranks[1][c][at[1]++] = united->count;
        HF_TRY(hf_id_table_add_name(united, words[order > 0], error));
    }
    for (unsigned part = 0; part < 2; part++) hf_id_table_release(labels[part]);
    return hf_id_table_end(united, error);
}

/* ---- Both ---- */

hf_status hf_unite_columns(const hf_input *first, const hf_input *second,
                           const hf_allowance *allowance, hf_column_union *both, hf_schema *united,
                           hf_error *error) {
    const hf_input *const graphs[] = {first, second};
    *both = (hf_column_union){{&first->schema, &second->schema}, .united = united};
    HF_TRY(match_names(both, united, error));
    for (unsigned c = 0; c < united->count; c++) {
        if (hf_part_has_column(both, 0, c) && hf_part_has_column(both, 1, c))
            HF_TRY(widen(both, graphs, c, &united->fields[c], error));
        if (united->fields[c].type == HF_TYPE_LABEL)
            HF_TRY(merge_labels(both, c, allowance, &united->labels[c], error));
    }
    return HF_OK;
}

hf_status hf_unite_row(const hf_column_union *both, unsigned part, const uint64_t *own,
                       uint64_t *row, hf_error *error) {
    row[0] = (uint64_t)part << HF_ROW_FLAGS;
    for (unsigned c = 0; c < both->united->count; c++) {
        unsigned column = both->columns[part][c];
        if (column == NONE || !own || hf_row_lacks(own, column)) {
            hf_row_set(row, c, 0, true);
            continue;
        }
        const hf_field *from = &both->parts[part]->fields[column], *to = &both->united->fields[c];
        int64_t value = hf_row_value(own, column);
        if (to->type == HF_TYPE_LABEL)
            value = both->ranks[part][c][value];
        else if (to->type != HF_TYPE_FLOAT)
            value *= hf_powers_of_ten[to->scale - from->scale];
        else if (from->type != HF_TYPE_FLOAT)
            HF_TRY(make_float(from, &value, error));
        hf_row_set(row, c, value, false);
    }
    return HF_OK;
}
