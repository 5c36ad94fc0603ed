#include "format/values/column.h"
#include "source/digest.h"
#include "source/transform.h"

typedef struct survey {
    uint64_t present;
    int64_t least, most;
    uint64_t imbalance; /* a digest of the values less that of their reverses */
} survey;

typedef struct writer {
    const hf_columns_request *request;
    const hf_header *header;
    hf_spool *section;
    survey surveys[HF_MAX_VALUE_COLUMNS];
    hf_store transpose; /* made when a column first needs it */
    uint64_t digest;
} writer;

static void survey_arc(writer *self, uint32_t source, uint32_t target, const uint64_t *row) {
    uint64_t key = self->request->key;
    for (unsigned c = 0; c < self->request->schema->count; c++) {
        survey *column = &self->surveys[c];
        int64_t value = hf_row_value(row, c);
        if (hf_row_lacks(row, c)) continue;
        if (!column->present || value < column->least) column->least = value;
        if (!column->present++ || value > column->most) column->most = value;
        column->imbalance += hf_digest_value(key, source, target, value, false) -
                             hf_digest_value(key, target, source, value, false);
    }
}

static hf_status survey_window(void *context, unsigned worker, const hf_window *window,
                               hf_error *error) {
    (void)worker;
    hf_row_reader rows;
    hf_window_rows(window, &rows);
    for (uint32_t node = window->first; node < window->end; node++) {
        hf_list list = hf_window_list(window, node);
        for (size_t i = 0; i < list.count; i++) {
            const uint64_t *row;
            HF_TRY(hf_take_row(&rows, &row, error));
            survey_arc(context, node, list.items[i], row);
        }
    }
    return HF_OK;
}

static hf_status put_part(writer *self, const hf_spool *part, hf_error *error) {
    uint64_t size = hf_spool_size(part), zeros = 0;
    HF_TRY(hf_spool_write(self->section, &size, sizeof size, error));
    HF_TRY(hf_spool_replay(part, hf_spool_sink, self->section, error));
    return hf_spool_write(self->section, &zeros, -size % 8, error);
}

static hf_status put_head(writer *self, unsigned c, bool has_in, hf_error *error) {
    const hf_field *field = &self->request->schema->fields[c];
    const survey *column = &self->surveys[c];
    uint8_t head[HF_COLUMN_HEAD] = {field->type, (uint8_t)field->scale, field->time_form,
                                    (field->zoned ? HF_COLUMN_ZONED : 0) |
                                        (has_in ? HF_COLUMN_HAS_IN : 0)};
    hf_store32(head + HF_COLUMN_LABELS, self->request->schema->labels[c].count);
    hf_store64(head + HF_COLUMN_MISSING, self->header->arcs - column->present);
    hf_store64(head + HF_COLUMN_LEAST, (uint64_t)column->least);
    hf_store64(head + HF_COLUMN_MOST, (uint64_t)column->most);
    HF_TRY(hf_spool_write(self->section, head, sizeof head, error));
    hf_spool name = {.tail = {(uint8_t *)field->name, .size = strlen(field->name)}};
    return put_part(self, &name, error);
}

/* As a graph's names are. */
static hf_status put_labels(writer *self, const hf_id_table *labels, hf_error *error) {
    const hf_allowance *allowance = self->request->allowance;
    hf_draft names = {.sections[HF_SECTION_DICTIONARY] = hf_spool_within(allowance)};
    hf_status status = hf_dictionary_write(labels, false, allowance, &names, error);
    if (status == HF_OK) status = put_part(self, &names.sections[HF_SECTION_DICTIONARY], error);
    self->digest += hf_id_table_digest(labels, self->request->key);
    hf_draft_free(&names);
    hf_id_table_release(labels);
    return status;
}

static hf_status put_listing(writer *self, unsigned c, hf_direction direction, hf_error *error) {
    const hf_columns_request *all = self->request;
    if (direction == HF_IN && !self->transpose.width)
        HF_TRY(hf_transpose(all->lists, 0, all->allowance, &self->transpose, error));
    hf_list_source lists =
        direction == HF_IN ? hf_store_valued_source(&self->transpose) : *all->lists;
    hf_value_listing_request request = {&lists, c, all->schema->fields[c].type == HF_TYPE_FLOAT,
                                        all->allowance, hf_listing_key(all->key, c, direction)};
    hf_spool parts[HF_VALUES_PARTS];
    for (unsigned i = 0; i < HF_VALUES_PARTS; i++) parts[i] = hf_spool_for_rows(all->allowance);
    hf_status status = hf_value_listing_write(&request, parts, &self->digest, error);
    for (unsigned i = 0; i < HF_VALUES_PARTS; i++) {
        if (status == HF_OK) status = put_part(self, &parts[i], error);
        hf_spool_free(&parts[i]);
    }
    return status;
}

static hf_status put_columns(writer *self, hf_error *error) {
    const hf_schema *schema = self->request->schema;
    unsigned flags = self->header->flags;
    HF_TRY(hf_each_window(self->request->lists, survey_window, self, error));
    for (unsigned c = 0; c < schema->count; c++) {
        bool has_in =
            flags & HF_FLAG_TRANSPOSE || (flags & HF_FLAG_SYMMETRIC && self->surveys[c].imbalance);
        hf_progress(self->request->allowance->observer, "coding values", c, schema->count);
        HF_TRY(put_head(self, c, has_in, error));
        if (schema->labels[c].count) HF_TRY(put_labels(self, &schema->labels[c], error));
        HF_TRY(put_listing(self, c, HF_OUT, error));
        if (has_in) HF_TRY(put_listing(self, c, HF_IN, error));
    }
    return HF_OK;
}

hf_status hf_columns_write(const hf_columns_request *request, hf_draft *draft, uint64_t *digest,
                           hf_error *error) {
    writer self = {request, &draft->header, .section = &draft->sections[HF_SECTION_VALUES]};
    *self.section = hf_spool_for_rows(request->allowance);
    hf_draft_needs_version(draft, 2);
    hf_status status = put_columns(&self, error);
    hf_store_free(&self.transpose);
    *digest = self.digest;
    return status;
}
