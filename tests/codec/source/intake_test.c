/* Types and repeats, through the public builder. */
#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>

#include "common/error.h"
#include "source/input.h"

static hf_status add_cells(hf_builder *builder, const char *cells, bool repeated, hf_error *error) {
    for (uint64_t arc = 0;; arc++) {
        size_t length = strcspn(cells, "|");
        HF_TRY(hf_builder_set_text(builder, 0, cells, length, error));
        HF_TRY(hf_builder_add_arc(builder, 0, repeated ? 1 : arc, error));
        if (!cells[length]) return HF_OK;
        cells += length + 1;
    }
}

static void show_column(const hf_input *input, char *shown) {
    char text[HF_NUMBER_ROOM];
    const hf_field *field = input->schema.fields;
    shown = stpcpy(shown, hf_type_name(field->type));
    for (uint64_t arc = 0, row[2]; arc < input->store.arcs && arc < 8; arc++) {
        cr_assert_eq(hf_spool_read(&input->store.rows, arc * sizeof row, row, sizeof row, NULL),
                     HF_OK);
        hf_word word = {text, 0};
        if (!hf_row_lacks(row, 0) && field->type == HF_TYPE_LABEL)
            word = hf_id_table_name(input->schema.labels, (uint32_t)row[1]);
        else if (!hf_row_lacks(row, 0))
            word.length = hf_field_write(field, hf_row_value(row, 0), text);
        shown += sprintf(shown, "%c%.*s", arc ? '|' : ' ', (int)word.length, word.text);
    }
}

/* The type and the values that come of cells with bars between them, or else the error. */
static const char *outcome(const char *cells, hf_type type, hf_repeats repeats, bool repeated) {
    static hf_error error;
    hf_builder *builder;
    hf_input *input = NULL;
    cr_assert_eq(hf_builder_new(&builder, NULL), HF_OK);
    cr_assert_eq(hf_builder_add_column(builder, "w", type, repeats, NULL), HF_OK);
    hf_status status = add_cells(builder, cells, repeated, &error);
    if (status == HF_OK) status = hf_builder_finish(builder, false, &input, &error);
    cr_assert(status == HF_OK || status == HF_BAD_INPUT, "%s", error.message);
    if (status == HF_OK) show_column(input, error.message);
    hf_builder_free(builder);
    hf_input_free(input);
    return error.message;
}

static void expect(const char *got, const char *start) {
    bool whole = strncmp(start, "arc ", 4) != 0;
    cr_expect(!strncmp(got, start, strlen(start) + whole), "got \"%s\", not \"%s\"", got, start);
}

Test(intake, types_are_detected_and_nothing_is_rounded) {
    static const char *const cases[][2] = {
        {"3||-0|+4| 5 |NA|1e+05", "integer 3||0|4|5||100000"},
        {"-9223372036854775808|9223372036854775807",
         "integer -9223372036854775808|9223372036854775807"},
        {"|", "integer |"},
        {"3|2.50|nan|1e-3", "decimal 3.0|2.5||0.001"},
        {"3.0|4.0", "decimal 3.0|4.0"},
        {"9007199254740993|0.5", "decimal 9007199254740993.0|0.5"},
        {"0.12345678901234567|1", "decimal 0.12345678901234567|1.0"},
        {"0.30000000000000004|0.5", "float 0.30000000000000004|0.5"},
        {"1e-30|1e22|-inf|7", "float 1.0e-30|1.0e22|-inf|7.0"},
        {"1.000000000000000056e-01|1.0e+03", "float 0.1|1000.0"},
        {"9007199254740993|1e-30", "arc 1: '9007199254740993' in the column w would be rounded"},
        {"2020-01-31|1969-12-31", "time 2020-01-31|1969-12-31"},
        {"2020-01-31|2020-01-31 10:00|NaT", "time 2020-01-31T00:00:00|2020-01-31T10:00:00|"},
        {"2020-01-31T10:00+01:00|1969-12-31T23:59:59.000001Z",
         "time 2020-01-31T09:00:00.000000Z|1969-12-31T23:59:59.000001Z"},
        {"2020-01-01T00:00:00.000000001|9999-01-01",
         "arc 2: '9999-01-01' in the column w puts nano"},
        {"uses|NA||3| x", "label uses|NA||3| x"},
        {"None|None", "label None|None"},
        {"00501|10001", "label 00501|10001"},
        {"18446744073709551615|1", "label 18446744073709551615|1"},
        {"1.5|heavy|2", "arc 2: 'heavy' in the column w is not a number"},
        {"2020-01-31|2020-02-31|2020-03-31", "arc 2: '2020-02-31' in the column w is not an ISO"},
        {"a|\xff", "arc 2: "},
    };
    for (size_t i = 0; i < HF_COUNT(cases); i++)
        expect(outcome(cases[i][0], HF_TYPE_DETECT, HF_REPEATS_REFUSE, false), cases[i][1]);
}

Test(intake, a_type_that_is_asked_for_holds) {
    expect(outcome("1|02", HF_TYPE_LABEL, 0, false), "label 1|02");
    expect(outcome("007|3.0", HF_TYPE_INTEGER, 0, false), "integer 7|3");
    expect(outcome("1|3.5", HF_TYPE_INTEGER, 0, false),
           "arc 2: '3.5' in the column w is not an integer");
    expect(outcome("9007199254740993", HF_TYPE_FLOAT, 0, false), "float 9007199254740992.0");
    expect(outcome("1|1e-30", HF_TYPE_DECIMAL, 0, false),
           "arc 2: '1e-30' in the column w needs more");
}

Test(intake, cells_after_the_vote_widen_a_number_or_are_refused) {
    char cells[2 * 1500 + 16], *end = cells;
    for (int i = 0; i < 1500; i++) end = stpcpy(end, "1|");
    stpcpy(end, "0.25");
    expect(outcome(cells, HF_TYPE_DETECT, HF_REPEATS_SUM, true), "decimal 1500.25");
    stpcpy(end, "x");
    expect(outcome(cells, HF_TYPE_DETECT, HF_REPEATS_SUM, true), "arc 1501: 'x' in the column w");
}

Test(intake, repeats_follow_their_rule) {
    static const struct {
        const char *cells;
        hf_repeats rule;
        const char *outcome;
    } cases[] = {
        {"2|2.0", HF_REPEATS_REFUSE, "decimal 2.0"},
        {"2|2|3", HF_REPEATS_REFUSE,
         "arc 3: the arc from 0 to 1 comes again, with the w 3 after 2 (arc 1)"},
        {"0|", HF_REPEATS_REFUSE,
         "arc 2: the arc from 0 to 1 comes again, with the w none after 0"},
        {"|5|4", HF_REPEATS_FIRST, "integer "},
        {"3|5|4", HF_REPEATS_LAST, "integer 4"},
        {"|0.1||0.2", HF_REPEATS_SUM, "decimal 0.3"},
        {"|5|-4|", HF_REPEATS_MIN, "integer -4"},
        {"|-5|-4|", HF_REPEATS_MAX, "integer -4"},
        {"b|c|a", HF_REPEATS_MAX, "label c"},
        {"a|a", HF_REPEATS_SUM, "label a"},
        {"a|b", HF_REPEATS_SUM, "arc 2: the arc from 0 to 1 comes again"},
        {"9223372036854775807|1", HF_REPEATS_SUM, "arc 2: the arc from 0 to 1 comes again"},
        {"1e308|1e308", HF_REPEATS_SUM, "arc 2: the arc from 0 to 1 comes again"},
    };
    for (size_t i = 0; i < HF_COUNT(cases); i++)
        expect(outcome(cases[i].cells, HF_TYPE_DETECT, cases[i].rule, true), cases[i].outcome);
}

Test(intake, the_builder_checks_its_columns_and_survives_a_bad_cell) {
    static const char *const bad[] = {"", "-w", "a=b", "a,b", " a", "a\tb", "w"};
    hf_builder *builder;
    hf_input *input;
    char shown[200];
    cr_assert_eq(hf_builder_new(&builder, NULL), HF_OK);
    cr_assert_eq(hf_builder_set_integer(builder, 0, 1, NULL), HF_BAD_ARGUMENT);
    cr_assert_eq(hf_builder_add_column(builder, "w", HF_TYPE_FLOAT, 0, NULL), HF_OK);
    for (size_t i = 0; i < HF_COUNT(bad); i++)
        cr_assert_eq(hf_builder_add_column(builder, bad[i], 0, 0, NULL), HF_BAD_ARGUMENT);
    const double numbers[] = {0.1 + 0.2, NAN, -3};
    for (uint64_t i = 0; i < HF_COUNT(numbers); i++) {
        cr_assert_eq(hf_builder_set_number(builder, 0, numbers[i], NULL), HF_OK);
        cr_assert_eq(hf_builder_set_text(builder, 0, "x", 1, NULL), HF_BAD_INPUT);
        cr_assert_eq(hf_builder_add_arc(builder, 0, i, NULL), HF_OK);
    }
    cr_assert_eq(hf_builder_add_count(builder, "n", NULL), HF_BAD_ARGUMENT);
    cr_assert_eq(hf_builder_finish(builder, false, &input, NULL), HF_OK);
    show_column(input, shown);
    cr_assert_str_eq(shown, "float 0.30000000000000004||-3.0");
    hf_input_free(input);
    for (char name[] = "a"; *name <= 'i'; ++*name)
        cr_assert_eq(hf_builder_add_column(builder, name, 0, 0, NULL),
                     *name == 'i' ? HF_BAD_ARGUMENT : HF_OK);
    cr_assert_eq(hf_builder_add_count(builder, "n", NULL), HF_OK);
    hf_builder_free(builder);
}
