#include "import/wanted.h"

#include "common/bits.h"
#include "import/row.h"

/* Takes what lies before the next comma off `rest`, whose text is NULL after the last item. */
static bool next_item(hf_word *rest, hf_word *item) {
    if (!rest->text) return false;
    const char *comma = memchr(rest->text, ',', rest->length), *end = rest->text + rest->length;
    *item = hf_word_trim(hf_word_between(rest->text, comma ? comma : end));
    *rest = comma ? hf_word_between(comma + 1, end) : (hf_word){0};
    return true;
}

/* Cuts `word` at `sign`, which lies in it, and returns what followed. */
static hf_word cut_at(hf_word *word, const char *sign) {
    hf_word after = hf_word_trim(hf_word_between(sign + 1, word->text + word->length));
    *word = hf_word_trim(hf_word_between(word->text, sign));
    return after;
}

/* ---- --values ---- */

/* A header's name may hold a colon too, as Neo4j's "since:int" does. */
static hf_status take_type(hf_word *item, hf_type *type, hf_error *error) {
    const char *colon = memrchr(item->text, ':', item->length);
    if (!colon) return HF_OK;
    hf_word before = *item, word = cut_at(&before, colon);
    for (hf_type known = HF_TYPE_INTEGER; hf_type_name(known); known++) {
        if (!hf_word_equal(word, hf_word_of(hf_type_name(known)))) continue;
        *type = known;
        *item = before;
        return HF_OK;
    }
    const char *sign = memchr(before.text, '=', before.length);
    uint64_t number;
    if (sign && !hf_count_parse(cut_at(&before, sign), &number)) return HF_OK;
    return HF_FAIL(error, HF_BAD_ARGUMENT,
                   "'%s' in --values is no type: write integer, decimal, float, time or label; "
                   "for a column whose name holds a colon, write NAME=COLUMN",
                   hf_show(word).text);
}

static hf_status parse_value(hf_word item, hf_wanted_value *value, hf_error *error) {
    hf_word name = item;
    HF_TRY(take_type(&name, &value->type, error));
    const char *sign = memchr(name.text, '=', name.length);
    value->column = sign ? cut_at(&name, sign) : name;
    value->name = name;
    value->aimed = sign;
    uint64_t place = 0;
    bool numbered = sign && hf_count_parse(value->column, &place);
    value->place = place;
    if (name.length && value->column.length && (!numbered || (place && place <= HF_MAX_COLUMNS)))
        return HF_OK;
    return HF_FAIL(error, HF_BAD_ARGUMENT,
                   "--values takes NAME[=COLUMN][:TYPE],... with a COLUMN by name or from 1 to %d, "
                   "as in 'rating,at=4:time', not '%s'",
                   HF_MAX_COLUMNS, hf_show(item).text);
}

/* wanted->count if there is none. */
static unsigned find_value(const hf_wanted *wanted, hf_word name) {
    unsigned i = 0;
    while (i < wanted->count && !hf_word_equal(wanted->values[i].name, name)) i++;
    return i;
}

static hf_status parse_values(hf_word rest, hf_wanted *wanted, hf_error *error) {
    for (hf_word item; next_item(&rest, &item); wanted->count++) {
        if (wanted->count == HF_MAX_WANTED - 1)
            return HF_FAIL(error, HF_BAD_ARGUMENT, "--values takes at most %d columns",
                           HF_MAX_WANTED - 1);
        hf_wanted_value *value = &wanted->values[wanted->count];
        HF_TRY(parse_value(item, value, error));
        if (find_value(wanted, value->name) < wanted->count)
            return HF_FAIL(error, HF_BAD_ARGUMENT,
                           "--values has the name '%s' twice: give one another, as NAME=COLUMN",
                           hf_show(value->name).text);
    }
    return HF_OK;
}

/* ---- --repeats ---- */

static hf_status parse_rule(hf_word word, hf_repeats *rule, hf_error *error) {
    static const char *const names[] = {"first", "last", "sum", "min", "max"};
    if (*rule)
        return HF_FAIL(error, HF_BAD_ARGUMENT,
                       "--repeats has two rules for one column: write one for all, and NAME=RULE "
                       "for each that differs");
    for (size_t i = 0; i < HF_COUNT(names); i++)
        if (hf_word_equal(word, hf_word_of(names[i]))) *rule = (hf_repeats)(HF_REPEATS_FIRST + i);
    if (*rule) return HF_OK;
    return HF_FAIL(error, HF_BAD_ARGUMENT,
                   "--repeats takes first, last, sum, min or max, as in 'sum' or 'sum,time=max', "
                   "not '%s'",
                   hf_show(word).text);
}

static hf_status parse_repeats(hf_word rest, hf_wanted *wanted, hf_error *error) {
    hf_repeats general = HF_REPEATS_REFUSE;
    for (hf_word item; next_item(&rest, &item);) {
        const char *sign = memchr(item.text, '=', item.length);
        hf_word rule = sign ? cut_at(&item, sign) : item;
        unsigned i = find_value(wanted, item);
        if (sign && i == wanted->count)
            return HF_FAIL(error, HF_BAD_ARGUMENT,
                           "--repeats has a rule for '%s', which --values does not name",
                           hf_show(item).text);
        HF_TRY(parse_rule(rule, sign ? &wanted->values[i].repeats : &general, error));
    }
    for (unsigned i = 0; i < wanted->count; i++)
        if (!wanted->values[i].repeats) wanted->values[i].repeats = general;
    return HF_OK;
}

/* ---- A graph's own columns ---- */

static void inherit(const hf_graph *like, bool all, hf_wanted *wanted) {
    const hf_column *column;
    for (uint32_t c = 0; (column = hf_column_at(like, c)); c++) {
        hf_word name = hf_word_of(column->name);
        if (all)
            wanted->values[wanted->count++] = (hf_wanted_value){name, name, .usual_place = 3 + c};
        unsigned i = find_value(wanted, name);
        if (i == wanted->count || wanted->values[i].type) continue;
        wanted->values[i].numeric = column->type <= HF_TYPE_FLOAT;
        if (!wanted->values[i].numeric) wanted->values[i].type = column->type;
    }
}

/* ---- All ---- */

hf_status hf_parse_wanted(const hf_read_options *options, const hf_graph *like, hf_wanted *wanted,
                          hf_error *error) {
    *wanted = (hf_wanted){0};
    if (options->values && (*options->values || !like))
        HF_TRY(parse_values(hf_word_of(options->values), wanted, error));
    if (like) inherit(like, !options->values && !options->count, wanted);
    if (!options->repeats) return HF_OK;
    HF_TRY(parse_repeats(hf_word_of(options->repeats), wanted, error));
    if (!wanted->count) hf_notice(&options->observer, "--repeats does nothing without --values");
    return HF_OK;
}

hf_status hf_start_intake(const hf_read_options *options, const hf_wanted *wanted,
                          hf_intake **intake, hf_error *error) {
    *intake = NULL;
    if (!wanted->count && !options->count) return HF_OK;
    HF_TRY(hf_intake_new(&options->workspace, &options->observer, intake, error));
    for (const hf_wanted_value *value = wanted->values; value < wanted->values + wanted->count;
         value++) {
        HF_TRY(hf_intake_add_column(*intake, value->name, value->type, value->repeats, error));
        if (value->numeric) hf_intake_expect_numbers(*intake);
    }
    return options->count ? hf_intake_add_count(*intake, hf_word_of(options->count), error) : HF_OK;
}

unsigned hf_takers_of(const hf_wanted *wanted, size_t place, hf_word name) {
    unsigned takers = 0;
    for (unsigned i = 0; i < wanted->count; i++) {
        const hf_wanted_value *value = &wanted->values[i];
        if (value->place ? value->place == place : hf_word_alike(value->column, name))
            takers |= 1u << i;
    }
    return takers;
}
