#include "source/intake.h"

#include <inttypes.h>
#include <stdio.h>

#include "common/error.h"

hf_status hf_intake_new(const hf_workspace *workspace, const hf_observer *observer,
                        hf_intake **intake, hf_error *error) {
    *intake = hf_zeros(1, sizeof **intake);
    if (!*intake) return HF_FAIL_MEMORY(error);
    (*intake)->observer = observer;
    (*intake)->origins = hf_origins_begin(workspace->temp);
    return HF_OK;
}

void hf_intake_free(hf_intake *intake) {
    if (!intake) return;
    for (unsigned c = 0; c < intake->count; c++) hf_typing_free(&intake->columns[c]);
    hf_origins_free(&intake->origins);
    free(intake);
}

hf_status hf_intake_add_column(hf_intake *intake, hf_word name, hf_type type, hf_repeats repeats,
                               hf_error *error) {
    if ((unsigned)type > HF_TYPE_LABEL || (unsigned)repeats > HF_REPEATS_MAX)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a column's type or rule is out of range");
    if (intake->count == HF_MAX_VALUE_COLUMNS)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a graph keeps at most %d columns, and a count",
                       HF_MAX_VALUE_COLUMNS - 1);
    HF_TRY(hf_column_name_check(name, error));
    for (unsigned c = 0; c < intake->count; c++)
        if (hf_word_equal(name, hf_word_of(intake->columns[c].field.name)))
            return HF_FAIL(error, HF_BAD_ARGUMENT, "two columns are named '%s'",
                           hf_show(name).text);
    hf_typing *column = &intake->columns[intake->count];
    memcpy(column->field.name, name.text, name.length);
    column->field.type = type;
    column->origins = &intake->origins;
    intake->repeats[intake->count++] = repeats;
    return HF_OK;
}

void hf_intake_expect_numbers(hf_intake *intake) {
    intake->columns[intake->count - 1].kind = HF_TYPE_DECIMAL;
}

hf_status hf_intake_add_count(hf_intake *intake, hf_word name, hf_error *error) {
    if (intake->counter) return HF_FAIL(error, HF_BAD_ARGUMENT, "a graph keeps only one count");
    HF_TRY(hf_intake_add_column(intake, name, HF_TYPE_INTEGER, HF_REPEATS_SUM, error));
    intake->counter = intake->count;
    return HF_OK;
}

hf_status hf_intake_at_file(hf_intake *intake, const char *name, hf_error *error) {
    return hf_origins_at_file(&intake->origins, name, error);
}

void hf_intake_at_line(hf_intake *intake, uint64_t line) {
    intake->origins.line = line;
}

hf_status hf_intake_set(hf_intake *intake, uint32_t column, hf_word cell, hf_error *error) {
    if (!intake || column >= intake->count || column + 1 == intake->counter)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "there is no column %" PRIu32 " to set", column);
    hf_raw_cell raw;
    HF_TRY(hf_typing_add(&intake->columns[column], cell, &raw, error));
    intake->next[column] = raw;
    return HF_OK;
}

hf_status hf_intake_take(hf_intake *intake, bool edge, uint64_t *raw, hf_error *error) {
    if (intake->counter) intake->next[intake->counter - 1] = (hf_raw_cell){1, HF_RAW_SCALED};
    raw[0] = intake->origins.arcs << HF_ROW_FLAGS | (edge ? HF_RAW_EDGE : 0);
    raw[1] = 0;
    for (unsigned c = 0; c < intake->count; c++) {
        raw[1] |= (uint64_t)intake->next[c].form << HF_RAW_FORM_BITS * c;
        raw[2 + c] = (uint64_t)intake->next[c].word;
        intake->next[c] = (hf_raw_cell){0};
    }
    return hf_origins_add(&intake->origins, error);
}

uint64_t hf_intake_bytes(const hf_intake *intake) {
    uint64_t bytes = 0;
    for (unsigned c = 0; intake && c < intake->count; c++) {
        const hf_id_set *texts = &intake->columns[c].texts;
        if (intake->columns[c].kind == HF_TYPE_LABEL)
            bytes += (uint64_t)HF_BYTES_PER_NODE * texts->count + hf_id_set_name_bytes(texts);
    }
    return bytes;
}

static void tell_of(const hf_intake *intake, const hf_typing *column, uint32_t labels) {
    const hf_field *field = &column->field;
    char detail[96] = "", absences[80] = "";
    if (field->type == HF_TYPE_DECIMAL)
        snprintf(detail, sizeof detail, " (%u %s)", field->scale,
                 field->scale == 1 ? "place" : "places");
    else if (field->type == HF_TYPE_LABEL)
        snprintf(detail, sizeof detail, " (%" PRIu32 " distinct)", labels);
    else if (field->zoned && column->unzoned)
        snprintf(detail, sizeof detail, " (those without a zone are taken as UTC)");
    if (column->absences && field->type != HF_TYPE_LABEL)
        snprintf(absences, sizeof absences, "; cells such as NA (%" PRIu64 ") are missing values",
                 column->absences);
    hf_notice(intake->observer, "column %s: %s%s%s", field->name, hf_type_name(field->type), detail,
              absences);
}

hf_status hf_intake_end(hf_intake *intake, const hf_allowance *allowance, hf_schema *schema,
                        hf_error *error) {
    for (unsigned c = 0; c < intake->count; c++) {
        HF_TRY(hf_typing_end(&intake->columns[c], allowance, &schema->labels[c], error));
        schema->fields[schema->count++] = intake->columns[c].field;
        tell_of(intake, &intake->columns[c], schema->labels[c].count);
    }
    return HF_OK;
}

void hf_intake_type_row(const hf_intake *intake, const uint64_t *raw, uint64_t *row) {
    row[0] = raw[0] >> HF_ROW_FLAGS << HF_ROW_FLAGS;
    for (unsigned c = 0; c < intake->count; c++) {
        unsigned form = (unsigned)hf_low_bits(raw[1] >> HF_RAW_FORM_BITS * c, HF_RAW_FORM_BITS);
        int64_t value;
        bool has =
            hf_typing_value(&intake->columns[c], (hf_raw_cell){(int64_t)raw[2 + c], form}, &value);
        hf_row_set(row, c, value, !has);
    }
}
