#include "common/error.h"
#include "model/paper/events.h"
#include "model/paper/paper.h"
#include "model/plain.h"

static uint64_t read_number(void *decoder, hf_adaptive_number *model, uint64_t ignored) {
    (void)ignored;
    return hf_decode_number(decoder, model);
}

static hf_status read_table(hf_paper *model, const uint8_t *bytes, size_t size, hf_error *error) {
    const hf_model_view *view = &model->view;
    HF_TRY(hf_paper_table_init(&model->table, view->nodes, view->source_rings->count,
                               view->target_rings->count, error));
    hf_decoder decoder = hf_decoder_at(bytes, 0, 8 * (uint64_t)size, 0, HF_FULL_RANGE);
    if (!hf_paper_table_code(&model->table, read_number, &decoder))
        return HF_FAIL(error, HF_CORRUPT, "the model's table holds a value out of range");
    for (unsigned level = 1; level < HF_PAPER_LEVELS; level++)
        hf_paper_chances_init(&model->chances[level], level);
    return HF_OK;
}

hf_status hf_paper_open(const hf_model_view *view, const uint8_t *table, size_t size,
                        hf_paper **model, hf_error *error) {
    *model = hf_zeros(1, sizeof **model);
    if (!*model) return HF_FAIL_MEMORY(error);
    (*model)->view = *view;
    hf_status status = read_table(*model, table, size, error);
    if (status == HF_OK) return HF_OK;
    hf_paper_close(*model);
    *model = NULL;
    return status;
}

void hf_paper_close(hf_paper *model) {
    if (model) hf_paper_table_free(&model->table);
    free(model);
}

/* One list on its way out of the stream. */
typedef struct reader {
    const hf_paper *model;
    hf_decoder decoder;
    hf_items *out;
    size_t most; /* of out->count, by the file's largest degree */
} reader;

HF_INLINE hf_status emit(reader *list, uint32_t position) {
    hf_items *out = list->out;
    if (out->count >= list->most) return HF_CORRUPT;
    if (out->count > out->limit) return HF_LIMIT;
    if (!HF_RESERVE(out->items, out->capacity, out->count + 1)) return HF_NO_MEMORY;
    out->items[out->count++] = position;
    return HF_OK;
}

/* How many nodes precede the first arc, among `size` that hold one. */
HF_INLINE uint32_t search(hf_decoder *decoder, const hf_paper_chances *chances, uint32_t size) {
    uint32_t skipped = 0;
    while (size > 1) {
        uint32_t left = hf_left_size(size);
        bool is_left = hf_decode_bit(decoder, hf_chance_of_left(chances, size));
        skipped += is_left ? 0 : left;
        size = is_left ? left : size - left;
    }
    return skipped;
}

HF_INLINE hf_status read_side(reader *list, const hf_sweep *sweep, const hf_paper_row *row) {
    uint32_t next = 0;
    for (unsigned cell = 0, mark = 0; cell < row->count; mark = row->ends[cell++]) {
        if (row->ends[cell] == mark) continue;
        uint32_t end = hf_sweep_count(sweep, row->ends[cell]);
        const hf_paper_chances *chances = &list->model->chances[row->levels[cell]];
        if (!row->levels[cell]) next = (uint32_t)hf_max(next, end);
        while (next < end) {
            uint32_t size = (uint32_t)hf_min(end - next, chances->window);
            if (hf_decode_bit(&list->decoder, hf_chance_of_any(chances, size))) {
                next += search(&list->decoder, chances, size);
                HF_TRY(emit(list, hf_sweep_position(sweep, next++)));
            } else {
                next += size;
            }
        }
    }
    return HF_OK;
}

hf_status hf_paper_decode(const hf_paper *model, uint32_t position, hf_decoder *decoder,
                          hf_items *out) {
    const hf_paper_table *table = &model->table;
    reader list = {model, *decoder, out, out->count + model->view.max_degree};
    unsigned source = hf_rings_at(model->view.source_rings, position), loop = table->loops[source];
    if (loop && hf_decode_bit(&list.decoder, hf_chance_of_any(&model->chances[loop], 1)))
        HF_TRY(emit(&list, position));
    for (unsigned ring = 0; ring < table->targets; ring++) {
        const hf_paper_row *row = &table->rows[source * table->targets + ring];
        for (hf_paper_side side = HF_AHEAD; row->count && side <= HF_BEHIND; side++) {
            hf_sweep sweep = hf_sweep_from(model->view.target_rings, ring, position, side);
            HF_TRY(read_side(&list, &sweep, row));
        }
    }
    *decoder = list.decoder;
    return HF_OK;
}

static hf_status open_model(const hf_model_view *view, const uint8_t *table, size_t size,
                            void **model, hf_error *error) {
    hf_paper *opened;
    HF_TRY(hf_paper_open(view, table, size, &opened, error));
    *model = opened;
    return HF_OK;
}

static void close_model(void *model) {
    hf_paper_close(model);
}

static hf_status decode_list(const void *model, uint32_t position, hf_decoder *decoder,
                             hf_items *out) {
    return hf_paper_decode(model, position, decoder, out);
}

static hf_status decode_lists(const void *model, const hf_list_index *index,
                              const uint32_t *positions, size_t count, hf_list *lists,
                              hf_items *out, hf_decoding *decoding) {
    (void)decoding;
    return hf_plain_lists(decode_list, model, index, positions, count, lists, out);
}

static hf_status decode_next(const void *model, hf_stretch *stretch, hf_decoder *decoder,
                             hf_decoding *decoding) {
    (void)decoding;
    return hf_paper_decode(model, stretch->first + stretch->decoded, decoder, &stretch->lists);
}

const hf_model_reader hf_paper_reader = {open_model,     close_model,  hf_plain_kernel,
                                         hf_plain_reach, decode_lists, decode_next};
