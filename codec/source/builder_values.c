/* The public builder's columns. Every value goes the way of a cell's text. */
#include <math.h>

#include "source/builder.h"

static hf_status own_intake(hf_builder *builder, hf_error *error) {
    if (hf_builder_most_arcs(builder))
        return HF_FAIL(error, HF_BAD_ARGUMENT, "add a builder's columns before its arcs");
    if (builder->intake) return HF_OK;
    builder->owns_intake = true;
    return hf_intake_new(&builder->workspace, NULL, &builder->intake, error);
}

hf_status hf_builder_add_column(hf_builder *builder, const char *name, hf_type type,
                                hf_repeats repeats, hf_error *error) {
    HF_TRY(own_intake(builder, error));
    if (builder->intake->count - (builder->intake->counter != 0) == HF_MAX_VALUE_COLUMNS - 1)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a graph keeps at most %d columns, and a count",
                       HF_MAX_VALUE_COLUMNS - 1);
    return hf_intake_add_column(builder->intake, hf_word_of(name), type, repeats, error);
}

hf_status hf_builder_add_count(hf_builder *builder, const char *name, hf_error *error) {
    HF_TRY(own_intake(builder, error));
    return hf_intake_add_count(builder->intake, hf_word_of(name), error);
}

hf_status hf_builder_set_text(hf_builder *builder, uint32_t column, const char *text, size_t length,
                              hf_error *error) {
    hf_status status = hf_intake_set(builder->intake, column, (hf_word){text, length}, error);
    if (status == HF_NO_MEMORY) builder->failure = status;
    return status;
}

hf_status hf_builder_set_integer(hf_builder *builder, uint32_t column, int64_t value,
                                 hf_error *error) {
    char text[HF_NUMBER_ROOM];
    return hf_builder_set_text(builder, column, text, hf_integer_write(value, text), error);
}

hf_status hf_builder_set_number(hf_builder *builder, uint32_t column, double value,
                                hf_error *error) {
    char text[HF_NUMBER_ROOM];
    return hf_builder_set_text(builder, column, text,
                               isnan(value) ? 0 : hf_float_write(value, text), error);
}
