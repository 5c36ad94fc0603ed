#include "import/extras.h"

#include <xxhash.h>

#include "source/id_text.h"

/* ---- Offers ---- */

void hf_offer_to(hf_extras *extras, size_t place, hf_word name, unsigned takers) {
    uint64_t hash = XXH3_64bits_withSeed(name.text, name.length, place);
    extras->found |= takers;
    for (size_t i = 0; i < extras->count; i++)
        if (extras->listed[i].hash == hash) return;
    if (extras->count < HF_LISTED_EXTRAS)
        extras->listed[extras->count++] = (hf_extra){hash, place, hf_show(name), takers != 0};
    else
        extras->unlisted |= !takers;
}

unsigned hf_offer(hf_extras *extras, size_t place, hf_word name) {
    unsigned takers = hf_takers_of(extras->wanted, place, name);
    hf_offer_to(extras, place, name, takers);
    return takers;
}

unsigned hf_offer_weight(hf_extras *extras) {
    hf_word name = hf_word_of("weight");
    unsigned takers =
        hf_takers_of(extras->wanted, HF_WEIGHT_PLACE, name) | hf_wants_any_weight(extras->wanted);
    hf_offer_to(extras, HF_WEIGHT_PLACE, name, takers);
    return takers;
}

/* ---- Messages ---- */

/* A list stops here, so that its last item and the sentence's end still fit. */
enum { FULL_LIST = 160 };

/* The name without what --values or a shell would stumble over. */
static hf_shown plain_name(hf_shown name) {
    hf_shown plain = {""};
    size_t length = 0;
    for (const char *byte = name.text; *byte; byte++) {
        char lower = hf_lower(*byte);
        if ((lower >= 'a' && lower <= 'z') || hf_is_digit(lower) || lower == '_' || lower & 0x80)
            plain.text[length++] = *byte;
        else if (length && plain.text[length - 1] != '_')
            plain.text[length++] = '_';
    }
    if (length > 1 && plain.text[length - 1] == '_' && strcmp(plain.text, name.text) != 0)
        plain.text[length - 1] = 0;
    return plain;
}

/* As an item of --values. */
static void say_item(hf_sentence *said, const hf_extras *extras, const hf_extra *extra) {
    hf_shown plain = plain_name(extra->name);
    for (const hf_extra *earlier = extras->listed; earlier < extra && extra->place; earlier++)
        if (!strcmp(plain_name(earlier->name).text, plain.text)) plain.text[0] = 0;
    if (plain.text[0] && !strcmp(plain.text, extra->name.text))
        HF_SAY(said, "%s", plain.text);
    else if (!extra->place)
        HF_SAY(said, "'%s=%s'", plain.text[0] ? plain.text : "value", extra->name.text);
    else if (plain.text[0])
        HF_SAY(said, "%s=%zu", plain.text, extra->place);
    else if (extras->count == 1)
        HF_SAY(said, "weight=%zu", extra->place);
    else
        HF_SAY(said, "column%zu=%zu", extra->place, extra->place);
}

hf_sentence hf_ignored_extras(const hf_extras *extras) {
    hf_sentence items = {""}, said = {""};
    unsigned kept = extras->wanted->count, room = HF_MAX_WANTED - kept;
    bool more = extras->others || extras->unlisted;
    for (const hf_extra *extra = extras->listed; extra < extras->listed + extras->count; extra++) {
        if (extra->taken) continue;
        if (!room || strlen(items.text) > FULL_LIST) {
            more = true;
            break;
        }
        if (items.text[0]) HF_SAY(&items, ",");
        say_item(&items, extras, extra);
        room--;
    }
    if (!items.text[0] && !more) return said;
    HF_SAY(&said, "%sother %s are ignored", kept || !items.text[0] ? "" : "weights and ",
           extras->of_table ? "columns" : "attributes");
    if (items.text[0])
        HF_SAY(&said, kept ? "; adding %s to --values keeps %s" : "; --values %s keeps %s",
               items.text, more ? "some of them" : "them");
    return said;
}

static hf_sentence list_extras(const hf_extras *extras) {
    hf_sentence list = {""};
    size_t i = 0;
    for (; i < extras->count && strlen(list.text) <= FULL_LIST; i++) {
        const hf_extra *extra = &extras->listed[i];
        if (i) HF_SAY(&list, ", ");
        if (!extra->name.text[0])
            HF_SAY(&list, "column %zu", extra->place);
        else if (extra->place)
            HF_SAY(&list, "'%s' (column %zu)", extra->name.text, extra->place);
        else
            HF_SAY(&list, "'%s'", extra->name.text);
    }
    if (i < extras->count || extras->unlisted) HF_SAY(&list, " and more");
    return list;
}

hf_status hf_check_extras(const hf_extras *extras, const char *file, hf_error *error) {
    unsigned lacking = ~extras->found & ((1u << extras->wanted->count) - 1);
    if (!lacking) return HF_OK;
    const hf_wanted_value *value = &extras->wanted->values[__builtin_ctz(lacking)];
    if (value->usual_place)
        return HF_FAIL(error, HF_BAD_INPUT,
                       "%s: the graph has the column %s, and these arcs lack it: name those that "
                       "they have with --values, or give --no-values",
                       file, hf_show(value->name).text);
    hf_sentence said = {""};
    if (value->place)
        HF_SAY(&said, "column %zu", value->place);
    else
        HF_SAY(&said, "'%s'", hf_show(value->column).text);
    if (!extras->count)
        return HF_FAIL(error, HF_BAD_INPUT,
                       "%s: --values asks for %s, but the arcs have nothing beside their ends: "
                       "leave it out",
                       file, said.text);
    const hf_extra *example = extras->listed;
    while (example->taken && example + 1 < extras->listed + extras->count) example++;
    HF_SAY(&said, ", but beside their ends the arcs have only %s: choose among those, as in %s=",
           list_extras(extras).text,
           hf_is_digit(*value->name.text) ? "weight" : hf_show(value->name).text);
    if (example->place)
        HF_SAY(&said, "%zu", example->place);
    else
        HF_SAY(&said, "%s", example->name.text);
    return HF_FAIL(error, HF_BAD_INPUT, "%s: --values asks for %s", file, said.text);
}

/* ---- Cells ---- */

hf_status hf_put_cell(hf_extras *extras, unsigned takers, hf_word cell) {
    for (; takers; takers &= takers - 1) {
        int i = __builtin_ctz(takers);
        if (cell.length > HF_MAX_NAME)
            return HF_REFUSE(extras->text, HF_LIMIT,
                             "a value of '%s' is too long: the limit is %d bytes",
                             hf_show(extras->wanted->values[i].name).text, HF_MAX_NAME);
        hf_extra_cell *kept = &extras->cells[i];
        memcpy(kept->text, cell.text, cell.length);
        kept->length = cell.length;
        kept->line = extras->text->line;
        extras->given |= 1u << i;
    }
    return HF_OK;
}

hf_status hf_put_attribute(hf_extras *extras, hf_word name, hf_word cell) {
    unsigned takers = hf_offer(extras, 0, name);
    if (takers & extras->given)
        return HF_MALFORMED(extras->text,
                            "'%s' is given twice, and an arc has one value in each column: leave "
                            "it out of --values",
                            hf_show(name).text);
    return hf_put_cell(extras, takers, cell);
}

void hf_negate_cells(hf_extras *extras, unsigned takers) {
    for (takers &= extras->given; takers; takers &= takers - 1) {
        hf_extra_cell *cell = &extras->cells[__builtin_ctz(takers)];
        hf_word digits = {cell->text, cell->length};
        bool negative = hf_word_drop(&digits, "-");
        if (!negative) hf_word_drop(&digits, "+");
        if (hf_is_number(digits.text, digits.length) ? hf_is_zero(digits)
                                                     : !hf_word_in(digits, "inf infinity"))
            continue;
        memmove(cell->text + !negative, digits.text, digits.length);
        if (!negative) cell->text[0] = '-';
        cell->length = digits.length + !negative;
    }
}

hf_status hf_send_cells(const hf_extras *extras, hf_intake *intake, hf_error *error) {
    for (unsigned given = extras->given; given; given &= given - 1) {
        uint32_t i = (uint32_t)__builtin_ctz(given);
        const hf_extra_cell *cell = &extras->cells[i];
        hf_intake_at_line(intake, cell->line);
        HF_TRY(hf_intake_set(intake, i, (hf_word){cell->text, cell->length}, error));
    }
    hf_intake_at_line(intake, extras->text->line);
    return HF_OK;
}
