/* The public calls about columns and their values. */
#include "graph/graph.h"

const hf_column *hf_column_at(const hf_graph *graph, uint32_t index) {
    return index < graph->columns.count ? &graph->columns.items[index].column : NULL;
}

hf_status hf_column_find(const hf_graph *graph, const char *name, size_t length,
                         const hf_column **column, hf_error *error) {
    char names[HF_MAX_VALUE_COLUMNS * (HF_MAX_COLUMN_NAME + 2)], *end = names;
    hf_word wanted = {length ? name : "", length};
    for (uint32_t c = 0; (*column = hf_column_at(graph, c)); c++)
        if (hf_word_equal(wanted, hf_word_of((*column)->name))) return HF_OK;
    if (!graph->columns.count)
        return HF_FAIL(error, HF_BAD_ARGUMENT,
                       "the graph has no column \"%s\", nor any values: compress it with --values",
                       hf_show(wanted).text);
    for (uint32_t c = 0; c < graph->columns.count; c++)
        end = stpcpy(stpcpy(end, c ? ", " : ""), hf_column_at(graph, c)->name);
    return HF_FAIL(error, HF_BAD_ARGUMENT, "the graph has no column \"%s\"; it has %s",
                   hf_show(wanted).text, names);
}

double hf_value_number(const hf_column *column, int64_t value) {
    if (column->type == HF_TYPE_FLOAT) return hf_float_of(value);
    return column->type == HF_TYPE_DECIMAL ? hf_decimal_double(value, column->scale)
                                           : (double)value;
}

size_t hf_value_text(const hf_column *column, int64_t value, char text[HF_MAX_NAME + 1]) {
    const hf_stored_column *stored = hf_stored(column);
    size_t length = 0;
    if (column->type != HF_TYPE_LABEL) {
        length = hf_field_write(&stored->field, value, text);
    } else if ((uint64_t)value < column->labels) {
        hf_name_reader reader;
        hf_name_reader_init(&reader, &stored->labels);
        hf_name_read(&reader, (uint32_t)value);
        hf_name_copy(&reader, text);
        length = reader.length;
    }
    text[length] = '\0';
    return length;
}
