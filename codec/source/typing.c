#include "source/typing.h"

#include "common/error.h"
#include "source/id_text.h"

void hf_typing_free(hf_typing *typing) {
    hf_id_set_free(&typing->texts);
    free(typing->ranks);
    typing->ranks = NULL;
}

/* What databases, spreadsheets, R and pandas write for a number that is not there. */
static bool is_absence(hf_word text) {
    return !text.length || (!hf_is_digit(text.text[text.length - 1]) &&
                            hf_word_in(text, "na nan -nan nat n/a #n/a <na> null none \\n"));
}

static bool fits(__int128 value) {
    return value >= INT64_MIN && value <= INT64_MAX;
}

static hf_status refuse(const hf_typing *typing, uint64_t arc, hf_shown text, const char *fault,
                        bool float_would_do, hf_error *error) {
    const char *name = typing->field.name;
    return HF_FAIL(error, HF_BAD_INPUT,
                   "%s: '%s' in the column %s %s; correct it, or keep the column as text with "
                   "--values %s:label%s",
                   hf_origin_of(typing->origins, arc).text, text.text, name, fault, name,
                   float_would_do ? ", or round it with :float" : "");
}

/* ---- Cells ---- */

static hf_raw_cell cell_of_numeral(const hf_numeral *numeral) {
    unsigned scale = numeral->exponent < 0 ? (unsigned)-numeral->exponent : 0;
    bool exact = false;
    __int128 units = scale <= HF_MAX_SCALE ? hf_numeral_floor(numeral, scale, &exact) : 0;
    if (exact && fits(units)) return (hf_raw_cell){(int64_t)units, HF_RAW_SCALED + scale};
    return (hf_raw_cell){hf_float_code(hf_numeral_double(numeral)), HF_RAW_FLOAT};
}

/* In milliseconds unless it needs more, so that a column's unit seldom depends on its cells. */
static bool cell_of_instant(const hf_instant *instant, hf_raw_cell *cell) {
    unsigned scale = 3;
    while (instant->nanoseconds % hf_powers_of_ten[HF_NANO_SCALE - scale]) scale += 3;
    __int128 units = instant->nanoseconds / hf_powers_of_ten[HF_NANO_SCALE - scale];
    *cell = (hf_raw_cell){(int64_t)units, HF_RAW_SCALED + scale};
    return fits(units);
}

static void testify(hf_witness *witness, uint64_t arc, hf_word text) {
    if (!witness->seen) *witness = (hf_witness){true, arc, hf_show(text)};
}

static void widen(hf_typing *typing, hf_raw_cell cell, uint64_t arc, hf_word text) {
    unsigned own = cell.form - HF_RAW_SCALED;
    if (cell.form != HF_RAW_FLOAT) {
        typing->field.scale = (unsigned)hf_max(typing->field.scale, own);
        while (HF_MAX_SCALE - typing->crowding > own &&
               !fits((__int128)cell.word * hf_powers_of_ten[HF_MAX_SCALE - typing->crowding - own]))
            typing->crowding++;
    }
    if (cell.form == HF_RAW_FLOAT || typing->field.scale > HF_MAX_SCALE - typing->crowding)
        testify(&typing->widest, arc, text);
}

static hf_status add_number(hf_typing *typing, uint64_t arc, hf_word text, hf_raw_cell *cell,
                            hf_error *error) {
    hf_numeral numeral;
    hf_type asked = typing->field.type;
    if (!hf_numeral_parse(text, &numeral))
        return refuse(typing, arc, hf_show(text), "is not a number", false, error);
    *cell = cell_of_numeral(&numeral);
    if (asked == HF_TYPE_INTEGER && cell->form != HF_RAW_SCALED)
        return refuse(typing, arc, hf_show(text), "is not an integer of 64 bits", true, error);
    widen(typing, *cell, arc, text);
    typing->fractional |= numeral.pointed || cell->form != HF_RAW_SCALED;
    typing->long_digits |= numeral.count > HF_SURE_DIGITS;
    if (asked != HF_TYPE_DETECT || typing->rounded.seen) return HF_OK;
    hf_likeness likeness = hf_numeral_likeness(&numeral);
    /* Nobody prints a double as a long integer. */
    if (likeness == HF_ROUNDED || (likeness == HF_PRINTED && numeral.plain))
        testify(&typing->rounded, arc, text);
    typing->lengthened |= likeness != HF_SHORTEST;
    return HF_OK;
}

static hf_status add_time(hf_typing *typing, uint64_t arc, hf_word text, hf_raw_cell *cell,
                          hf_error *error) {
    hf_instant instant;
    if (!hf_instant_parse(text, &instant))
        return refuse(typing, arc, hf_show(text), "is not an ISO 8601 time", false, error);
    if (!cell_of_instant(&instant, cell))
        return refuse(typing, arc, hf_show(text), "has nanoseconds outside the years 1678 to 2261",
                      false, error);
    widen(typing, *cell, arc, text);
    typing->field.time_form = (hf_time_form)hf_max(typing->field.time_form, instant.form);
    typing->field.zoned |= instant.zoned;
    typing->unzoned |= !instant.zoned;
    return HF_OK;
}

static hf_status add_typed(hf_typing *typing, uint64_t arc, hf_word text, hf_raw_cell *cell,
                           hf_error *error) {
    return (typing->kind == HF_TYPE_TIME ? add_time : add_number)(typing, arc, text, cell, error);
}

static hf_status add_text(hf_typing *typing, hf_word text, hf_raw_cell *cell, hf_error *error) {
    if (text.length > HF_MAX_NAME || hf_utf8_span(text.text, text.length) < text.length)
        return HF_FAIL(error, HF_BAD_INPUT,
                       "%s: '%s' in the column %s is no label, which is at most %d bytes of UTF-8 "
                       "without NUL",
                       hf_origin_of(typing->origins, typing->origins->arcs).text,
                       hf_show(text).text, typing->field.name, HF_MAX_NAME);
    uint32_t handle;
    HF_TRY(hf_id_set_add_names(&typing->texts, &text, 1, &handle, error));
    *cell = (hf_raw_cell){handle, HF_RAW_TEXT};
    return HF_OK;
}

/* ---- The vote ---- */

static hf_word text_of(const hf_typing *typing, uint32_t handle) {
    return hf_word_trim(hf_id_set_name(&typing->texts, handle));
}

/* Digits are a code, such as a postcode or a hash, if as a number some would lose their look. */
static hf_type count_votes(const hf_typing *typing) {
    unsigned votes[HF_TYPE_LABEL + 1] = {0};
    bool all_plain = true, codes = false;
    hf_type winner = typing->texts.count ? HF_TYPE_LABEL : HF_TYPE_DECIMAL;
    for (unsigned i = 0; i < typing->voter_count; i++) {
        hf_word text = text_of(typing, typing->voters[i].handle);
        hf_numeral numeral;
        hf_instant instant;
        hf_type kind = hf_numeral_parse(text, &numeral)   ? HF_TYPE_DECIMAL
                       : hf_instant_parse(text, &instant) ? HF_TYPE_TIME
                                                          : HF_TYPE_LABEL;
        if (kind == HF_TYPE_DECIMAL) {
            all_plain &= numeral.plain;
            codes |= numeral.padded || cell_of_numeral(&numeral).form == HF_RAW_FLOAT;
        }
        if (++votes[kind] > votes[winner]) winner = kind;
    }
    return winner == HF_TYPE_DECIMAL && all_plain && codes ? HF_TYPE_LABEL : winner;
}

static hf_status end_vote(hf_typing *typing, hf_error *error) {
    hf_raw_cell cell;
    typing->kind = count_votes(typing);
    for (unsigned i = 0; typing->kind != HF_TYPE_LABEL && i < typing->voter_count; i++) {
        hf_status status = add_typed(typing, typing->voters[i].arc,
                                     text_of(typing, typing->voters[i].handle), &cell, error);
        if (status != HF_OK) return typing->kind = HF_TYPE_DETECT, status;
    }
    return HF_OK;
}

static hf_status ready(hf_typing *typing, bool at_end, hf_error *error) {
    hf_type asked = typing->field.type;
    if (typing->kind != HF_TYPE_DETECT) return HF_OK;
    if (asked != HF_TYPE_DETECT)
        typing->kind = asked == HF_TYPE_TIME || asked == HF_TYPE_LABEL ? asked : HF_TYPE_DECIMAL;
    else if (at_end || typing->voter_count == HF_VOTERS)
        return end_vote(typing, error);
    return HF_OK;
}

hf_status hf_typing_add(hf_typing *typing, hf_word text, hf_raw_cell *cell, hf_error *error) {
    *cell = (hf_raw_cell){0};
    if (!text.length) return HF_OK;
    HF_TRY(ready(typing, false, error));
    if (typing->kind == HF_TYPE_LABEL) return add_text(typing, text, cell, error);
    hf_word trimmed = hf_word_trim(text);
    bool absent = is_absence(trimmed);
    uint64_t arc = typing->origins->arcs;
    typing->absences += absent;
    if (typing->kind != HF_TYPE_DETECT)
        return absent ? HF_OK : add_typed(typing, arc, trimmed, cell, error);
    HF_TRY(add_text(typing, text, cell, error));
    if (!absent)
        typing->voters[typing->voter_count++] = (struct hf_voter){arc, (uint32_t)cell->word};
    return HF_OK;
}

/* ---- The end ---- */

static hf_status choose_number(hf_typing *typing, hf_error *error) {
    hf_type *type = &typing->field.type;
    const hf_witness *widest = &typing->widest, *rounded = &typing->rounded;
    /* Long digits that are a double's own are smaller as that, and no less exact. */
    bool doubles = typing->long_digits && !typing->lengthened;
    if (*type == HF_TYPE_DECIMAL && widest->seen)
        return refuse(typing, widest->arc, widest->text,
                      "needs more than 18 digits beside the others", true, error);
    if (*type == HF_TYPE_DETECT && widest->seen && rounded->seen)
        return refuse(typing, rounded->arc, rounded->text,
                      "would be rounded, since no decimal of 18 digits holds the whole column",
                      true, error);
    if (*type == HF_TYPE_DETECT)
        *type = !typing->fractional       ? HF_TYPE_INTEGER
                : widest->seen || doubles ? HF_TYPE_FLOAT
                                          : HF_TYPE_DECIMAL;
    if (*type == HF_TYPE_FLOAT) typing->field.scale = 0;
    return HF_OK;
}

hf_status hf_typing_end(hf_typing *typing, const hf_allowance *allowance, hf_id_table *labels,
                        hf_error *error) {
    HF_TRY(ready(typing, true, error));
    if (typing->kind == HF_TYPE_DECIMAL) return choose_number(typing, error);
    typing->field.type = typing->kind;
    if (typing->kind == HF_TYPE_TIME) {
        typing->field.scale = (unsigned)hf_max(typing->field.scale, 3);
        if (!typing->widest.seen) return HF_OK;
        return refuse(typing, typing->widest.arc, typing->widest.text,
                      "puts nanoseconds together with a year outside 1678 to 2261", false, error);
    }
    *labels = hf_id_table_begin(HF_IDS_NAME, allowance);
    if (typing->texts.count) HF_TRY(hf_id_set_sort(&typing->texts, labels, &typing->ranks, error));
    hf_id_set_free(&typing->texts);
    return hf_id_table_end(labels, error);
}

/* A voter's text, which has been found to fit. */
static hf_raw_cell read_again(const hf_typing *typing, hf_word text) {
    hf_numeral numeral;
    hf_instant instant;
    hf_raw_cell cell = {0};
    if (typing->kind == HF_TYPE_DECIMAL && hf_numeral_parse(text, &numeral))
        cell = cell_of_numeral(&numeral);
    else if (hf_instant_parse(text, &instant))
        cell_of_instant(&instant, &cell);
    return cell;
}

bool hf_typing_value(const hf_typing *typing, hf_raw_cell cell, int64_t *value) {
    const hf_field *field = &typing->field;
    if (cell.form == HF_RAW_TEXT && field->type != HF_TYPE_LABEL)
        cell = read_again(typing, text_of(typing, (uint32_t)cell.word));
    unsigned scale = cell.form - HF_RAW_SCALED;
    if (cell.form < HF_RAW_SCALED)
        *value = cell.form == HF_RAW_TEXT ? typing->ranks[cell.word] : cell.word;
    else if (field->type == HF_TYPE_FLOAT)
        *value = hf_float_code(hf_decimal_double(cell.word, scale));
    else
        *value = cell.word * hf_powers_of_ten[field->scale - scale];
    return cell.form != HF_RAW_MISSING;
}
