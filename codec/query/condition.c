/* From a condition's text to a range of a column's integers. */
#include "graph/graph.h"

/* Where a value lies among the integers: at `floor`, or else between it and the next. */
typedef struct place {
    __int128 floor;
    bool exact;
} place;

static place place_label(const hf_stored_column *stored, hf_word text) {
    if (!stored->column.labels) return (place){0};
    hf_name_reader reader;
    hf_name_reader_init(&reader, &stored->labels);
    uint32_t below = hf_names_below(&reader, text.text, text.length, false);
    bool exact = below < stored->column.labels && hf_name_read(&reader, below) &&
                 hf_word_equal((hf_word){reader.text, reader.length}, text);
    return (place){(__int128)below - !exact, exact};
}

static bool place_value(const hf_column *column, hf_word text, place *found) {
    hf_numeral numeral;
    hf_instant instant;
    if (column->type == HF_TYPE_LABEL) return *found = place_label(hf_stored(column), text), true;
    text = hf_word_trim(text);
    if (column->type == HF_TYPE_TIME && hf_instant_parse(text, &instant)) {
        int64_t unit = hf_powers_of_ten[HF_NANO_SCALE - column->scale];
        __int128 rest = instant.nanoseconds % unit;
        *found = (place){instant.nanoseconds / unit - (rest < 0), !rest};
        return true;
    }
    if (!hf_numeral_parse(text, &numeral)) return false;
    if (column->type == HF_TYPE_FLOAT)
        *found = (place){hf_float_code(hf_numeral_double(&numeral)), true};
    else
        found->floor = hf_numeral_floor(
            &numeral, column->type == HF_TYPE_DECIMAL ? column->scale : 0, &found->exact);
    return true;
}

enum { LESS = 1, EQUAL = 2, GREATER = 4 };

/* The comparisons that pass, or 0. */
static unsigned take_operator(hf_word *rest) {
    static const struct {
        const char *sign;
        unsigned passes;
    } operators[] = {{"<=", LESS | EQUAL}, {">=", GREATER | EQUAL}, {"!=", LESS | GREATER},
                     {"<", LESS},          {">", GREATER},          {"=", EQUAL}};
    for (size_t i = 0; i < HF_COUNT(operators); i++)
        if (hf_word_drop(rest, operators[i].sign)) return operators[i].passes;
    return 0;
}

static void set_range(hf_condition *condition, unsigned passes, place value) {
    if (passes == (LESS | GREATER)) condition->test = HF_TEST_OUTSIDE, passes = EQUAL;
    __int128 least = passes & LESS ? INT64_MIN : value.floor + !(value.exact && passes & EQUAL);
    __int128 most = passes & GREATER ? INT64_MAX : value.floor - (value.exact && !(passes & EQUAL));
    bool empty = least > most || least > INT64_MAX || most < INT64_MIN;
    condition->least = empty ? INT64_MAX : least < INT64_MIN ? INT64_MIN : (int64_t)least;
    condition->most = empty ? INT64_MIN : most > INT64_MAX ? INT64_MAX : (int64_t)most;
}

hf_status hf_condition_parse(const hf_graph *graph, const char *text, size_t length,
                             hf_condition *condition, hf_error *error) {
    hf_word whole = {length ? text : "", length}, name = {whole.text, 0};
    while (name.length < length && !strchr("<>=!", text[name.length])) name.length++;
    hf_word rest = {whole.text + name.length, length - name.length};
    unsigned passes = take_operator(&rest);
    *condition = (hf_condition){.least = INT64_MIN, .most = INT64_MAX};
    if (!passes || (!rest.length && passes != EQUAL && passes != (LESS | GREATER)))
        return HF_FAIL(error, HF_BAD_ARGUMENT,
                       "\"%s\" is no condition: give a column, one of = != < <= > >=, and a value",
                       hf_show(whole).text);
    name = hf_word_trim(name);
    HF_TRY(hf_column_find(graph, name.text, name.length, &condition->column, error));
    const hf_column *column = condition->column;
    place value;
    if (!rest.length)
        condition->test = passes == EQUAL ? HF_TEST_MISSING : HF_TEST_WITHIN;
    else if (place_value(column, rest, &value))
        set_range(condition, passes, value);
    else
        return HF_FAIL(error, HF_BAD_ARGUMENT, "the column %s holds %ss, and \"%s\" is not %s",
                       column->name, hf_type_name(column->type), hf_show(rest).text,
                       column->type == HF_TYPE_TIME ? "a time such as 2020-01-31T12:00:00Z"
                                                    : "a number");
    return HF_OK;
}
