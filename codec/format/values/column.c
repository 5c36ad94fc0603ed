#include "format/values/column.h"

/* A part is its size in 8 bytes, and then its bytes, padded. */
static bool take_part(hf_section *rest, hf_section *part) {
    if (rest->size < 8 || hf_load64(rest->bytes) > (rest->size - 8) / 8 * 8) return false;
    *part = (hf_section){rest->bytes + 8, hf_load64(rest->bytes)};
    size_t size = 8 + 8 * hf_divide_up(part->size, 8);
    *rest = (hf_section){rest->bytes + size, rest->size - size};
    return true;
}

static hf_status fail_column(hf_error *error) {
    return HF_FAIL(error, HF_CORRUPT, "a column of its values contradicts itself or the header");
}

static bool scale_fits(const hf_field *field) {
    if (field->type == HF_TYPE_TIME)
        return field->scale && field->scale % 3 == 0 && field->scale <= HF_NANO_SCALE;
    return field->scale <= (field->type == HF_TYPE_DECIMAL ? HF_MAX_SCALE : 0);
}

static hf_status read_head(hf_stored_column *stored, hf_section *rest, const hf_header *header,
                           hf_error *error) {
    const uint8_t *head = rest->bytes;
    hf_section name;
    if (rest->size < HF_COLUMN_HEAD) return fail_column(error);
    *rest = (hf_section){head + HF_COLUMN_HEAD, rest->size - HF_COLUMN_HEAD};
    unsigned flags = head[HF_COLUMN_FLAGS];
    hf_field *field = &stored->field;
    *field = (hf_field){"", head[HF_COLUMN_TYPE], head[HF_COLUMN_SCALE], head[HF_COLUMN_TIME_FORM],
                        flags & HF_COLUMN_ZONED};
    if (field->type > HF_TYPE_LABEL || flags & ~(HF_COLUMN_ZONED | HF_COLUMN_HAS_IN))
        return HF_FAIL(error, HF_WRONG_VERSION, "a column has an unknown type or flags");
    if (!take_part(rest, &name) || name.size > HF_MAX_COLUMN_NAME) return fail_column(error);
    memcpy(field->name, name.bytes, name.size);
    stored->has_in = flags & HF_COLUMN_HAS_IN;
    hf_column *column = &stored->column;
    *column = (hf_column){field->name,
                          .type = field->type,
                          .scale = field->scale,
                          .labels = hf_load32(head + HF_COLUMN_LABELS),
                          .missing = hf_load64(head + HF_COLUMN_MISSING),
                          .least = (int64_t)hf_load64(head + HF_COLUMN_LEAST),
                          .most = (int64_t)hf_load64(head + HF_COLUMN_MOST)};
    bool fine = field->type != HF_TYPE_DETECT && scale_fits(field) &&
                field->time_form <= HF_TIME_FRACTION && column->missing <= header->arcs &&
                column->least <= column->most && column->labels <= HF_MAX_NODES &&
                (field->type == HF_TYPE_LABEL || !column->labels) &&
                (header->flags & HF_FLAG_SYMMETRIC ||
                 stored->has_in == !!(header->flags & HF_FLAG_TRANSPOSE)) &&
                hf_column_name_check((hf_word){field->name, name.size}, NULL) == HF_OK;
    return fine ? HF_OK : fail_column(error);
}

static hf_status read_labels(hf_stored_column *stored, hf_section *rest, hf_error *error) {
    hf_section labels;
    if (!stored->column.labels) return HF_OK;
    /* No label takes less than a bit, which ties the time to go through them to the size. */
    if (!take_part(rest, &labels) || stored->column.labels > 8 * labels.size)
        return fail_column(error);
    HF_TRY(hf_dictionary_open(&stored->labels, labels.bytes, labels.size, stored->column.labels,
                              error));
    return stored->labels.kind == HF_IDS_NAME ? HF_OK : fail_column(error);
}

static hf_status read_column(hf_stored_column *stored, hf_section *rest, const hf_header *header,
                             hf_error *error) {
    size_t size = rest->size;
    HF_TRY(read_head(stored, rest, header, error));
    HF_TRY(read_labels(stored, rest, error));
    for (unsigned direction = HF_OUT; direction <= stored->has_in; direction++) {
        hf_section parts[HF_VALUES_PARTS];
        for (unsigned i = 0; i < HF_VALUES_PARTS; i++)
            if (!take_part(rest, &parts[i])) return fail_column(error);
        HF_TRY(hf_value_listing_open(&stored->listings[direction], parts, header->nodes, error));
    }
    stored->column.bytes = size - rest->size;
    return HF_OK;
}

hf_status hf_columns_open(hf_columns *columns, const hf_container *container, hf_error *error) {
    hf_section rest = container->sections[HF_SECTION_VALUES];
    if (!rest.size) return HF_OK;
    columns->items = hf_zeros(HF_MAX_VALUE_COLUMNS, sizeof *columns->items);
    if (!columns->items) return HF_FAIL_MEMORY(error);
    while (rest.size) {
        if (columns->count == HF_MAX_VALUE_COLUMNS)
            return HF_FAIL(error, HF_WRONG_VERSION, "it has more than %d columns",
                           HF_MAX_VALUE_COLUMNS);
        hf_stored_column *stored = &columns->items[columns->count++];
        HF_TRY(read_column(stored, &rest, &container->header, error));
        stored->column.index = columns->count - 1;
    }
    return HF_OK;
}

void hf_columns_close(hf_columns *columns) {
    for (unsigned c = 0; c < columns->count; c++) {
        hf_dictionary_close(&columns->items[c].labels);
        hf_value_listing_close(&columns->items[c].listings[HF_OUT]);
        hf_value_listing_close(&columns->items[c].listings[HF_IN]);
    }
    free(columns->items);
    *columns = (hf_columns){0};
}
