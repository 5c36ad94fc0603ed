#include "source/repeats.h"

#include <math.h>

static hf_shown show_id(const hf_input *input, uint32_t node) {
    char text[HF_MAX_NAME + 1];
    return hf_show((hf_word){text, hf_id_table_text(&input->ids, node, text)});
}

static hf_shown show_value(const hf_schema *schema, const uint64_t *row, unsigned column) {
    char text[HF_NUMBER_ROOM];
    return hf_show(hf_row_lacks(row, column)
                       ? hf_word_of("none")
                       : hf_schema_text(schema, column, hf_row_value(row, column), text));
}

static hf_status refuse(const hf_repeat_rules *rules, uint64_t arc, const uint64_t *kept,
                        const uint64_t *row, unsigned column, hf_error *error) {
    const hf_input *input = rules->input;
    const hf_field *field = &input->schema.fields[column];
    const hf_origins *origins = &rules->intake->origins;
    bool summed = rules->intake->repeats[column] == HF_REPEATS_SUM;
    return HF_FAIL(
        error, HF_BAD_INPUT,
        "%s: the arc from %s to %s comes again, with the %s %s after %s (%s); %s",
        hf_origin_of(origins, row[0] >> HF_ROW_FLAGS).text, show_id(input, arc >> 32).text,
        show_id(input, (uint32_t)arc).text, field->name,
        show_value(&input->schema, row, column).text, show_value(&input->schema, kept, column).text,
        hf_origin_of(origins, kept[0] >> HF_ROW_FLAGS).text,
        !summed ? "--repeats first, last, sum, min or max settles it"
        : field->type >= HF_TYPE_TIME
            ? "times and labels have no sum, so give that column a rule of its own, as in "
              "--repeats sum,NAME=last"
            : "their sum is too large for 64 bits");
}

static bool add(hf_type type, int64_t kept, int64_t value, int64_t *sum) {
    *sum = kept;
    if (type >= HF_TYPE_TIME) return kept == value;
    if (type != HF_TYPE_FLOAT) return !__builtin_add_overflow(kept, value, sum);
    double a = hf_float_of(kept), b = hf_float_of(value);
    *sum = hf_float_code(a + b);
    return isfinite(a + b) || (!isnan(a + b) && (isinf(a) || isinf(b)));
}

/* False if the two cannot be settled. */
static bool settle(hf_repeats rule, hf_type type, uint64_t *kept, const uint64_t *row,
                   unsigned column) {
    int64_t old = hf_row_value(kept, column), value = hf_row_value(row, column);
    bool lacked = hf_row_lacks(kept, column), lacks = hf_row_lacks(row, column);
    if (rule == HF_REPEATS_REFUSE) return hf_rows_agree(kept, row, column);
    if (rule == HF_REPEATS_FIRST || (lacks && rule != HF_REPEATS_LAST)) return true;
    if (!lacked && rule == HF_REPEATS_SUM && !add(type, old, value, &value)) return false;
    if (lacked || (rule != HF_REPEATS_MIN && rule != HF_REPEATS_MAX) ||
        (rule == HF_REPEATS_MIN) == (value < old))
        hf_row_set(kept, column, value, lacks);
    return true;
}

hf_status hf_settle_repeat(void *context, uint64_t arc, uint64_t *kept, const uint64_t *row,
                           hf_error *error) {
    const hf_repeat_rules *rules = context;
    const hf_schema *schema = &rules->input->schema;
    for (unsigned c = 0; c < schema->count; c++)
        if (!settle(rules->intake->repeats[c], schema->fields[c].type, kept, row, c))
            return refuse(rules, arc, kept, row, c, error);
    return HF_OK;
}
