#include "import/ends.h"

#include <inttypes.h>

#include "source/id_text.h"

void hf_ends_init(hf_ends *ends, const hf_read_options *options, hf_scanner *text,
                  hf_id_habits habits) {
    *ends = (hf_ends){
        .options = options, .text = text, .habits = habits, .tally = {.least = UINT64_MAX}};
}

/* ---- One cell ---- */

/* Quotes make a cell a name, unless all have them or, as a list, it needs them. */
static hf_cell_kind kind_of(const hf_id_habits *habits, hf_word text, bool quoted) {
    hf_cell_kind kind = hf_cell_kind_of(text);
    if (kind == HF_CELL_TEXT || kind == HF_CELL_LIST) return kind;
    if (quoted && !habits->quotes_all) return HF_CELL_TEXT;
    if (!hf_word_equal(text, hf_word_of("NA"))) return kind;
    if (!habits->codes) return HF_CELL_NULL_WORD;
    return habits->quotes_names && !quoted ? kind : HF_CELL_TEXT;
}

static hf_status make_integer(hf_ends *ends, hf_cell_kind kind, hf_id *id) {
    hf_wholeness found = hf_whole_parse(id->text, &id->integer);
    if (found == HF_WHOLE_ROUNDED)
        return HF_MALFORMED(ends->text,
                            "'%s' was rounded when it became a float, so its id is lost: export "
                            "the column again, as integers or as text",
                            hf_show(id->text).text);
    if (found == HF_NOT_WHOLE)
        return HF_MALFORMED(ends->text, "'%s' is no whole number from 0 to 2^64 - 1%s",
                            hf_show(id->text).text,
                            hf_is_null_kind(kind) ? ": --skip-missing drops such rows" : "");
    id->is_integer = true;
    id->text = (hf_word){id->room, hf_decimal_write(id->integer, id->room)};
    return HF_OK;
}

void hf_drop_guard(hf_ends *ends, hf_word *text) {
    if (ends->habits.guards && text->length && text->text[0] == '\'' &&
        hf_name_is_formula(text->text, text->length)) {
        hf_word_drop(text, "'");
        hf_note(&ends->guards, ends->text, *text);
    }
}

hf_status hf_take_id(hf_ends *ends, int side, const hf_cell *cell, hf_id *id) {
    id->text = cell->escape ? hf_cell_value(cell, id->room) : cell->text;
    id->is_integer = id->text.length && hf_is_digit(*id->text.text) &&
                     hf_decimal_parse(id->text.text, id->text.length, &id->integer);
    if (id->is_integer || !id->text.length) {
        ends->kinds[side][HF_CELL_INTEGER].count += id->is_integer;
        return HF_OK;
    }
    hf_cell_kind kind = kind_of(&ends->habits, id->text, cell->quoted);
    hf_drop_guard(ends, &id->text);
    if (hf_is_null_kind(kind) && ends->options->skip_missing &&
        ends->options->integer_ids != HF_NO) {
        id->text.length = 0;
        return HF_OK;
    }
    if (ends->options->integer_ids == HF_YES) {
        ends->kinds[side][HF_CELL_INTEGER].count++;
        return make_integer(ends, kind, id);
    }
    hf_note(&ends->kinds[side][kind], ends->text, id->text);
    return HF_OK;
}

hf_status hf_keep_id(hf_reading *reading, hf_id *id) {
    hf_error cause;
    if (id->text.length > HF_MAX_NAME)
        return hf_locate(reading, hf_name_check(id->text, &cause), &cause);
    id->text.text = memmove(id->room, id->text.text, id->text.length);
    return HF_OK;
}

hf_status hf_add_arc(hf_ends *ends, hf_reading *reading, hf_declared direction, const hf_id *from,
                     const hf_id *to) {
    hf_item item = hf_link_item(reading, direction);
    if (from->is_integer && to->is_integer) {
        uint64_t ids[] = {from->integer, to->integer};
        if (!ends->tally.rows) memcpy(ends->first_ids, ids, sizeof ids);
        hf_tally_integers(&ends->tally, ids);
        return hf_add_link(reading, item, ids[0], ids[1]);
    }
    hf_note(&ends->names, ends->text, from->is_integer ? to->text : from->text);
    ends->tally.rows++;
    ends->tally.named_rows++;
    return hf_add_named_link(reading, item, (hf_word[]){from->text, to->text});
}

hf_status hf_add_arcs(hf_ends *ends, hf_reading *reading, hf_declared direction, const hf_id *from,
                      const hf_cell *targets, char sign) {
    hf_items items = {.rest = targets->text};
    if (ends->options->integer_ids != HF_NO || sign) items = hf_items_of(targets->text, sign);
    hf_cell item = *targets;
    item.quoted &= !items.signs[0];
    while (hf_items_next(&items, &item.text)) {
        hf_id to;
        if (items.bracketed && memchr(item.text.text, '\\', item.text.length))
            return HF_MALFORMED(ends->text,
                                "'%s' has an escape: write each name of a list as it is",
                                hf_show(item.text).text);
        HF_TRY(hf_take_id(ends, 1, &item, &to));
        if (to.text.length)
            HF_TRY(hf_add_arc(ends, reading, direction, from, &to));
        else
            hf_note(&ends->skipped, ends->text, item.text);
    }
    return HF_OK;
}

/* ---- All of them ---- */

static uint64_t count(const hf_ends *ends, int side, hf_cell_kind kind) {
    return ends->kinds[side][kind].count;
}

static uint64_t count_between(const hf_ends *ends, int side, hf_cell_kind first,
                              hf_cell_kind last) {
    uint64_t sum = 0;
    for (hf_cell_kind kind = first; kind <= last; kind++) sum += count(ends, side, kind);
    return sum;
}

static bool is_among_numbers(const hf_ends *ends, int side, hf_cell_kind kind) {
    (void)kind;
    uint64_t numbers = count_between(ends, side, HF_CELL_INTEGER, HF_CELL_DECIMAL);
    if (!numbers) side = !side;
    return count(ends, side, HF_CELL_TEXT) <
           hf_divide_up(count_between(ends, side, HF_CELL_INTEGER, HF_CELL_DECIMAL), 10);
}

static bool is_on_one_side(const hf_ends *ends, int side, hf_cell_kind kind) {
    return !count(ends, !side, kind) && count_between(ends, !side, HF_CELL_INTEGER, HF_CELL_TEXT);
}

static bool outnumbers_names(const hf_ends *ends, int side, hf_cell_kind kind) {
    return count(ends, side, kind) > count(ends, side, HF_CELL_TEXT);
}

static bool is_bare_among_quoted(const hf_ends *ends, int side, hf_cell_kind kind) {
    (void)side, (void)kind;
    return ends->habits.quotes_names && !ends->habits.quotes_all;
}

static bool has_no_fractions(const hf_ends *ends, int side, hf_cell_kind kind) {
    (void)kind;
    return !count(ends, side, HF_CELL_DECIMAL) && !count(ends, !side, HF_CELL_DECIMAL);
}

static bool was_not_chosen(const hf_ends *ends, int side, hf_cell_kind kind) {
    (void)side, (void)kind;
    return !ends->habits.chosen;
}

/* One cell says little, unless many plain ones stand against it. */
static bool is_a_pattern_of_targets(const hf_ends *ends, int side, hf_cell_kind kind) {
    return side == 1 && (count(ends, side, kind) > 1 || count(ends, side, HF_CELL_INTEGER) > 1);
}

static const char missing[] =
    "looks like a missing value: --skip-missing drops such rows, and --ids name makes it a node";

/* A kind of cell is refused if it occurs on a side for which all the tests hold. */
static const struct {
    hf_cell_kind kind;
    bool (*tests[3])(const hf_ends *ends, int side, hf_cell_kind kind);
    const char *saying;
} doubts[] = {
    {HF_CELL_FRAGMENT,
     {outnumbers_names},
     "looks like a stray bracket, sign or rule line: remove those, or add --ids name if they are "
     "part of the ids"},
    {HF_CELL_LIST,
     {outnumbers_names, is_on_one_side, is_a_pattern_of_targets},
     "looks like a list of nodes: add --format adjlist, or --ids name if it is one name"},
    {HF_CELL_DATE,
     {outnumbers_names, was_not_chosen},
     "is a date or a time: name the columns of ids with --columns A,B, or add --ids name if it is "
     "a node"},
    {HF_CELL_NULL, {NULL}, missing},
    {HF_CELL_NULL_WORD, {is_on_one_side}, missing},
    {HF_CELL_NULL_WORD, {is_among_numbers}, missing},
    {HF_CELL_NULL_WORD, {is_bare_among_quoted}, missing},
    {HF_CELL_MAYBE_NULL, {is_among_numbers}, missing},
    {HF_CELL_MAYBE_NULL, {is_bare_among_quoted}, missing},
    {HF_CELL_WHOLE,
     {is_among_numbers, has_no_fractions},
     "is a whole number written as a float: --ids integer reads it as that number, and --ids name "
     "keeps its spelling"},
    {HF_CELL_DECIMAL,
     {is_among_numbers, is_on_one_side, was_not_chosen},
     "looks like a weight: name the columns of ids with --columns A,B, or add --ids name if it is "
     "a "
     "node"},
};

hf_status hf_check_ends(hf_ends *ends) {
    if (ends->skipped.count && !ends->tally.rows && !ends->options->lone_nodes)
        return HF_MALFORMED(ends->text,
                            "every row lacks an end: check the separator and the columns");
    for (size_t i = 0; i < 2 * HF_COUNT(doubts) && ends->options->integer_ids != HF_NO; i++) {
        int side = (int)(i % 2);
        hf_cell_kind kind = doubts[i / 2].kind;
        const hf_oddity *found = &ends->kinds[side][kind];
        bool holds = found->count;
        for (size_t k = 0; k < HF_COUNT(doubts->tests) && holds && doubts[i / 2].tests[k]; k++)
            holds = doubts[i / 2].tests[k](ends, side, kind);
        if (!holds) continue;
        ends->text->line = found->first_line;
        return HF_MALFORMED(ends->text, "the %s '%s' (%" PRIu64 " in all) %s",
                            side ? "target" : "source", found->first.text, found->count,
                            doubts[i / 2].saying);
    }
    return HF_OK;
}

void hf_remark_on(hf_reading *reading, const hf_oddity *kind, const char *what) {
    if (kind->count)
        hf_remark(reading, "%s (%" PRIu64 ", from line %" PRIu64 ")", what, kind->count,
                  kind->first_line);
}

void hf_remark_on_ends(const hf_ends *ends, hf_reading *reading) {
    const hf_oddity *names = &ends->names;
    bool nearly_integers = 2 * names->count <= ends->tally.rows ||
                           hf_is_number(names->first.text, strlen(names->first.text));
    if (names->count && nearly_integers)
        hf_remark(reading, "all ids are names, not integers, because of '%s' on line %" PRIu64,
                  names->first.text, names->first_line);
    for (hf_cell_kind kind = HF_CELL_NULL_WORD; kind <= HF_CELL_MAYBE_NULL; kind++) {
        const hf_oddity *found = &ends->kinds[count(ends, 1, kind) > 0][kind];
        if (found->count && ends->options->integer_ids != HF_NO)
            hf_remark(reading,
                      "'%s' on line %" PRIu64 " is read as a name; if it is a missing value, add "
                      "--skip-missing",
                      found->first.text, found->first_line);
    }
    hf_remark_on(reading, &ends->skipped, "rows that lack an end are skipped");
    hf_remark_on(reading, &ends->guards,
                 "apostrophes that keep names from being formulas are dropped");
}
