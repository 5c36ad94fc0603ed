#include "import/table_values.h"

#include <inttypes.h>

#include "common/bits.h"
#include "import/dictionary.h"
#include "source/id_text.h"

/* ---- Columns ---- */

static unsigned takers_at(const hf_table *table, size_t column) {
    unsigned takers = 0;
    for (unsigned i = 0; i < table->reading->extras.wanted->count; i++)
        takers |= (unsigned)(table->plan.shape.values[i] == column + 1) << i;
    return takers;
}

static bool holds_ends(const hf_table *table, size_t column) {
    return column == table->plan.shape.columns[0] || column == table->plan.shape.columns[1];
}

/* `width` columns are known to be there, and the first `filled` of them may hold something. */
static void offer_columns(hf_table *table, size_t width, size_t filled) {
    const hf_table_plan *plan = &table->plan;
    hf_extras *extras = &table->reading->extras;
    for (size_t column = 0; column < hf_min(width, HF_MAX_COLUMNS); column++) {
        unsigned takers = takers_at(table, column);
        hf_word name =
            hf_word_of(column < HF_COUNT(plan->captions) ? plan->captions[column].text : "");
        bool used = holds_ends(table, column) || (plan->dictionaries && column == 2) ||
                    (column == plan->shape.type_column && !table->other_types);
        bool row_names = plan->header_line && !column && !name.length;
        if (takers || (!used && !row_names && column < filled))
            hf_offer_to(extras, column + 1, name, takers);
    }
}

hf_status hf_start_value_columns(hf_table *table) {
    hf_reading *reading = table->reading;
    const hf_table_plan *plan = &table->plan;
    const hf_wanted *wanted = reading->extras.wanted;
    bool lacking = false;
    for (unsigned i = 0; i < wanted->count && plan->first_line; i++) {
        size_t place = plan->shape.values[i];
        if (place && holds_ends(table, place - 1) && !reading->options->columns)
            return HF_FAIL(reading->error, HF_BAD_INPUT,
                           "%s: --values asks for column %zu, which holds the arcs' %s: choose "
                           "another, or name the ends with --columns A,B",
                           reading->name, place,
                           place - 1 == plan->shape.columns[0] ? "sources" : "targets");
        lacking |=
            place ? plan->shape.header_hash && place > plan->shape.width : !plan->dictionaries;
        table->reach = hf_max(table->reach, place);
    }
    if (!lacking) return HF_OK;
    size_t width =
        plan->shape.header_hash ? plan->shape.width : hf_max(plan->shape.width, plan->widest);
    table->other_types = true;
    offer_columns(table, width, width);
    return hf_check_extras(&reading->extras, reading->name, reading->error);
}

void hf_offer_value_columns(hf_table *table) {
    offer_columns(table, hf_max(table->plan.shape.width, table->widest), table->widest);
}

/* ---- Cells ---- */

/* Where semicolons separate, the comma is the decimal sign. Elsewhere only a type says so. */
static bool has_decimal_commas(const hf_table *table, unsigned value) {
    hf_type type = table->reading->extras.wanted->values[value].type;
    if (type == HF_TYPE_DECIMAL || type == HF_TYPE_FLOAT) return true;
    return table->plan.shape.separator == ';' &&
           (type == HF_TYPE_INTEGER || (!type && table->plan.numeric >> value & 1));
}

/* As in 1.200, but not in 0.125 or 1200.000. */
static bool could_group_thousands(hf_word number) {
    hf_word_drop(&number, "-");
    return number.length > 4 && number.length < 8 && number.text[0] != '0' &&
           number.text[number.length - 4] == '.';
}

static hf_status read_number(hf_table *table, unsigned value, hf_word *text, char *room) {
    hf_decimal_signs *signs = &table->signs[value];
    const char *comma = memchr(text->text, ',', text->length);
    if ((!comma && (signs->surely_points || !memchr(text->text, '.', text->length))) ||
        text->length > HF_MAX_NAME || !hf_is_number(text->text, text->length))
        return HF_OK;
    hf_note(comma ? &signs->commas : &signs->points, table->text, *text);
    signs->surely_points |= !comma && !could_group_thousands(*text);
    if (!has_decimal_commas(table, value)) return HF_OK;
    if (signs->commas.count && signs->points.count)
        return HF_MALFORMED(table->text,
                            "'%s' on line %" PRIu64 " has a comma and '%s' on line %" PRIu64
                            " a point, so one may group thousands: write the column's numbers "
                            "with one decimal sign, and no grouping",
                            signs->commas.first.text, signs->commas.first_line,
                            signs->points.first.text, signs->points.first_line);
    if (!comma) return HF_OK;
    size_t at = (size_t)(comma - text->text);
    text->text = memmove(room, text->text, text->length);
    room[at] = '.';
    return HF_OK;
}

hf_status hf_put_table_cell(hf_table *table, unsigned value, const hf_cell *cell) {
    char room[HF_MAX_NAME + 1];
    hf_word text = hf_cell_value(cell, room);
    if (!text.length) return HF_OK;
    hf_drop_guard(&table->ends, &text);
    HF_TRY(read_number(table, value, &text, room));
    return hf_put_cell(&table->reading->extras, 1u << value, text);
}

hf_status hf_read_value_cells(hf_table *table) {
    hf_extras *extras = &table->reading->extras;
    hf_clear_cells(extras);
    /* Without values, the first rows give enough names for the notice. */
    if (table->plan.dictionaries &&
        (extras->wanted->count || table->ends.tally.rows < HF_LISTED_EXTRAS)) {
        char room[HF_MAX_NAME + 1];
        if (!takers_at(table, 2) || extras->wanted->count > 1)
            HF_TRY(hf_read_dictionary(extras, hf_cell_value(hf_row_cell(&table->row, 2), room)));
    }
    for (unsigned i = 0; i < extras->wanted->count; i++) {
        size_t place = table->plan.shape.values[i];
        if (place) HF_TRY(hf_put_table_cell(table, i, hf_row_cell(&table->row, place - 1)));
    }
    return HF_OK;
}

hf_status hf_check_decimal_signs(hf_table *table) {
    const hf_wanted *wanted = table->reading->extras.wanted;
    bool commas = false;
    for (unsigned i = 0; i < wanted->count; i++)
        commas |= table->signs[i].commas.count && table->plan.numeric >> i & 1 &&
                  wanted->values[i].type != HF_TYPE_LABEL;
    for (unsigned i = 0; i < wanted->count; i++) {
        const hf_decimal_signs *signs = &table->signs[i];
        if (!signs->points.count || signs->surely_points || wanted->values[i].type ||
            !(table->plan.numeric >> i & 1))
            continue;
        if (commas) {
            table->text->line = signs->points.first_line;
            return HF_MALFORMED(table->text,
                                "the point in '%s' may group thousands, since other numbers have a "
                                "comma: remove it, or add :decimal to %s in --values",
                                signs->points.first.text, hf_show(wanted->values[i].name).text);
        }
        if (table->plan.shape.separator == ';')
            hf_remark(table->reading,
                      "the point in '%s' on line %" PRIu64
                      " is read as a decimal point; if it groups thousands, remove it",
                      signs->points.first.text, signs->points.first_line);
    }
    return HF_OK;
}

void hf_remark_on_values(const hf_table *table) {
    const hf_wanted *wanted = table->reading->extras.wanted;
    for (unsigned i = 0; i < wanted->count; i++) {
        const hf_oddity *commas = &table->signs[i].commas;
        hf_shown name = hf_show(wanted->values[i].name);
        if (table->plan.shape.values[i])
            hf_describe(table->reading, ", %s in column %zu", name.text,
                        table->plan.shape.values[i]);
        if (commas->count && has_decimal_commas(table, i))
            hf_remark(table->reading, "commas in the numbers of '%s' are read as decimal points",
                      name.text);
        else if (commas->count && !wanted->values[i].type && table->plan.numeric >> i & 1)
            hf_remark(table->reading,
                      "'%s' on line %" PRIu64 " is read as text; if its comma is a decimal point, "
                      "add :decimal to %s in --values",
                      commas->first.text, commas->first_line, name.text);
    }
}
