#include "source/schema.h"

#include "common/error.h"
#include "source/id_text.h"

const char *hf_type_name(hf_type type) {
    static const char *const names[] = {NULL, "integer", "decimal", "float", "time", "label"};
    return (unsigned)type < HF_COUNT(names) ? names[type] : NULL;
}

void hf_schema_free(hf_schema *schema) {
    for (unsigned c = 0; c < HF_MAX_VALUE_COLUMNS; c++) hf_id_table_free(&schema->labels[c]);
    schema->count = 0;
}

uint64_t hf_schema_label_bytes(const hf_schema *schema) {
    uint64_t bytes = 0;
    for (const hf_id_table *labels = schema->labels; labels < schema->labels + schema->count;
         labels++)
        bytes += (uint64_t)HF_BYTES_PER_NODE * labels->count + hf_id_table_name_bytes(labels);
    return bytes;
}

hf_status hf_column_name_check(hf_word name, hf_error *error) {
    bool fit = name.length && name.length <= HF_MAX_COLUMN_NAME && *name.text != '-' &&
               hf_utf8_span(name.text, name.length) == name.length &&
               hf_word_trim(name).length == name.length;
    for (size_t i = 0; fit && i < name.length; i++)
        fit = (uint8_t)name.text[i] >= ' ' && !strchr("<>=!,\x7f", name.text[i]);
    if (fit) return HF_OK;
    return HF_FAIL(error, HF_BAD_ARGUMENT,
                   "a column cannot be named '%s': a name has 1 to %d bytes of UTF-8, none of "
                   "< > = ! or a comma, and no minus sign in front; NAME=COLUMN renames one",
                   hf_show(name).text, HF_MAX_COLUMN_NAME);
}

size_t hf_field_write(const hf_field *field, int64_t value, char text[HF_NUMBER_ROOM]) {
    if (field->type == HF_TYPE_DECIMAL) return hf_scaled_write(value, field->scale, text);
    if (field->type == HF_TYPE_FLOAT) return hf_float_write(hf_float_of(value), text);
    if (field->type == HF_TYPE_TIME)
        return hf_instant_write(value, field->scale, field->time_form, field->zoned, text);
    return hf_integer_write(value, text);
}

hf_word hf_schema_text(const hf_schema *schema, unsigned column, int64_t value,
                       char text[HF_NUMBER_ROOM]) {
    if (schema->fields[column].type == HF_TYPE_LABEL)
        return hf_id_table_name(&schema->labels[column], (uint32_t)value);
    return (hf_word){text, hf_field_write(&schema->fields[column], value, text)};
}
