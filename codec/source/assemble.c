/* From a builder's handles to sorted lists of nodes. */
#include "common/bits.h"
#include "source/digest.h"
#include "source/numbering.h"
#include "source/repeats.h"
#include "source/sorter.h"

enum { HANDLES_PER_TASK = 8192 };

typedef struct assembly {
    hf_sorter sorter;
    hf_numbering numbering;
    const hf_builder *builder;
    hf_repeat_rules rules;
    const hf_spool *pairs; /* being sorted */
    bool both_ways;
} assembly;

/* Makes the row that is sorted of a raw one. */
static const uint64_t *prepare_row(const hf_builder *builder, const uint64_t *raw, uint64_t *row) {
    if (!builder->interim) {
        hf_intake_type_row(builder->intake, raw, row);
        return row;
    }
    memcpy(row, raw, hf_raw_width(builder->intake) * sizeof *row);
    row[0] = raw[0] & ~(uint64_t)HF_RAW_EDGE;
    return row;
}

static hf_status add_pairs(void *context, size_t task, unsigned worker, hf_error *error) {
    assembly *job = context;
    hf_lane *lane = &job->sorter.lanes[worker];
    uint32_t ends[HANDLES_PER_TASK];
    uint64_t at = task * sizeof ends, total = hf_spool_size(job->pairs);
    size_t count = hf_min(sizeof ends, total - at) / sizeof *ends;
    HF_TRY(hf_spool_read(job->pairs, at, ends, count * sizeof *ends, error));
    hf_numbering_apply(&job->numbering, ends, count);
    hf_row_reader rows;
    hf_row_reader_init(&rows, (hf_rows){&job->builder->rows, hf_raw_width(job->builder->intake)},
                       task * (HANDLES_PER_TASK / 2), count / 2);
    for (size_t i = 0; i + 1 < count; i += 2) {
        uint64_t room[HF_MAX_ROW];
        const uint64_t *raw;
        HF_TRY(hf_read_row(&rows, &raw, error));
        const uint64_t *row = raw ? prepare_row(job->builder, raw, room) : NULL;
        HF_TRY(hf_lane_add_row(lane, ends[i], ends[i + 1], row, error));
        if ((job->both_ways || (raw && raw[0] & HF_RAW_EDGE)) && ends[i] != ends[i + 1])
            HF_TRY(hf_lane_add_row(lane, ends[i + 1], ends[i], row, error));
    }
    if (!worker)
        HF_TRY(hf_checkpoint(job->sorter.allowance->observer, "sorting", at, total, error));
    return HF_OK;
}

static hf_status sort_arcs(assembly *job, hf_builder *builder, hf_input *input, hf_error *error) {
    hf_sort_request request = {input->ids.count, hf_builder_most_arcs(builder),
                               .arrays = job->numbering.bytes};
    if (builder->interim) {
        request.width = hf_raw_width(builder->intake);
        request.repeats.keep = request.width != 0;
    } else if (builder->intake) {
        HF_TRY(hf_intake_end(builder->intake, &builder->allowance, &input->schema, error));
        request.width = hf_schema_width(&input->schema);
        request.repeats = (hf_repeat_policy){false, hf_settle_repeat, &job->rules};
        request.arrays += hf_schema_label_bytes(&input->schema);
    }
    hf_sorter_init(&job->sorter, request, &builder->allowance);
    for (hf_item item = HF_ITEM_ARC; item <= HF_ITEM_EDGE; item++) {
        job->pairs = &builder->handles[item];
        job->both_ways = builder->undirected || item == HF_ITEM_EDGE;
        size_t tasks = hf_divide_up(hf_spool_size(job->pairs), HANDLES_PER_TASK * sizeof(uint32_t));
        HF_TRY(hf_parallel(job->sorter.threads, tasks, add_pairs, job, error));
        hf_spool_free(&builder->handles[item]);
    }
    hf_spool_free(&builder->rows);
    hf_numbering_free(&job->numbering);
    return hf_sorter_finish(&job->sorter, &input->store, error);
}

static hf_status assemble(hf_builder *builder, hf_input *input, uint64_t *merged, hf_error *error) {
    assembly job = {.builder = builder, .rules = {builder->intake, input}};
    bool only_edges = builder->undirected || !hf_spool_size(&builder->handles[HF_ITEM_ARC]);
    hf_status status = hf_number_nodes(builder, &job.numbering, &input->ids, error);
    hf_return_memory(&builder->allowance);
    if (status == HF_OK) status = sort_arcs(&job, builder, input, error);
    *merged = job.sorter.added - input->store.arcs;
    hf_sorter_free(&job.sorter);
    hf_numbering_free(&job.numbering);
    hf_return_memory(&builder->allowance);
    HF_TRY(status);
    input->store.symmetric = only_edges;
    return only_edges ? HF_OK : hf_find_symmetry(&input->store, &builder->allowance, error);
}

hf_status hf_builder_assemble(hf_builder *builder, bool undirected, unsigned threads,
                              hf_input **input, uint64_t *merged, hf_error *error) {
    *input = NULL;
    hf_status status = hf_builder_ready(builder, error);
    builder->undirected = undirected;
    builder->allowance.threads = hf_thread_count(threads);
    if (status == HF_OK && !(*input = hf_zeros(1, sizeof **input))) status = HF_FAIL_MEMORY(error);
    if (status == HF_OK) status = assemble(builder, *input, merged, error);
    hf_builder_clear(builder);
    if (status != HF_OK) {
        hf_input_free(*input);
        *input = NULL;
    }
    return status;
}

hf_status hf_builder_finish(hf_builder *builder, bool undirected, hf_input **input,
                            hf_error *error) {
    uint64_t merged;
    return hf_builder_assemble(builder, undirected, 1, input, &merged, error);
}
