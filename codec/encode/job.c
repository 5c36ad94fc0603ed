#include "encode/job.h"

#include <sys/stat.h>

#include "common/bits.h"
#include "common/permutation.h"
#include "encode/ids.h"
#include "encode/options.h"
#include "format/values/column.h"
#include "source/transform.h"

enum { MAP_CHUNK = 1 << 16 };

static hf_status write_map(hf_job *job, const uint32_t *order, const hf_id_table *ids,
                           hf_error *error) {
    char lines[MAP_CHUNK + HF_MAX_NAME + 1];
    size_t used = 0;
    for (uint32_t position = 0; position < ids->count; position++) {
        size_t length = hf_id_table_text(ids, order[position], lines + used),
               line = strcspn(lines + used, "\r\n");
        if (line < length)
            return HF_FAIL(error, HF_BAD_INPUT,
                           "the name that starts \"%.*s\" has a line break, which a map cannot "
                           "hold; leave out --relabel",
                           (int)hf_min(line, 60), lines + used);
        used += length;
        lines[used++] = '\n';
        if (used < MAP_CHUNK) continue;
        HF_TRY(hf_output_write(&job->map, lines, used, error));
        used = 0;
    }
    return hf_output_write(&job->map, lines, used, error);
}

hf_status hf_job_take_ids(hf_job *job, const uint32_t *order, const hf_id_table *ids,
                          hf_error *error) {
    hf_expectation *expected = &job->expected;
    void *kept;
    job->order = hf_spool_within(&job->allowance);
    HF_TRY(hf_spool_write(&job->order, order, ids->count * sizeof *order, error));
    HF_TRY(hf_spool_map(&job->order, &kept, error));
    job->node_at = kept;
    expected->nodes = ids->count;
    expected->has_ids = !job->options.relabel;
    if (expected->has_ids) {
        expected->order = hf_digest_order(order, ids->count, expected->key);
        expected->ids = hf_id_table_digest(ids, expected->key);
    }
    hf_status status = job->options.map ? write_map(job, order, ids, error) : HF_OK;
    hf_id_table_release(ids);
    return status;
}

hf_status hf_job_plan(hf_job *job, const hf_input *input, hf_error *error) {
    hf_allowance_hold(&job->allowance, hf_input_bytes(input));
    HF_TRY(hf_allowance_plan(
        &job->allowance, hf_input_nodes(input), hf_input_arcs(input),
        hf_id_table_name_bytes(&input->ids) + hf_schema_label_bytes(&input->schema), error));
    job->draft = hf_draft_within(&job->allowance);
    return HF_OK;
}

hf_status hf_job_expect_arcs(hf_job *job, const hf_list_source *lists, const uint32_t *places,
                             hf_error *error) {
    hf_arc_digest digest;
    HF_TRY(hf_digest_arcs(lists, places, job->expected.key, 8 * (uint64_t)lists->nodes,
                          &job->allowance, "surveying", &digest, error));
    job->expected.arcs = digest.forward;
    return HF_OK;
}

hf_status hf_job_follow_order(hf_job *job, const hf_input *input, uint32_t *order,
                              hf_error *error) {
    hf_list_source lists = hf_store_source(&input->store);
    hf_status status = hf_job_take_ids(job, order, &input->ids, error);
    if (status == HF_OK && !job->options.relabel)
        status =
            hf_encode_ids(order, &input->ids, &job->options, &job->allowance, &job->draft, error);
    uint32_t *places = status == HF_OK ? hf_array(lists.nodes, sizeof *places) : NULL;
    if (places) hf_invert(order, lists.nodes, places);
    free(order);
    if (!places) return status == HF_OK ? HF_FAIL_MEMORY(error) : status;
    status = hf_job_expect_arcs(job, &lists, places, error);
    if (status == HF_OK)
        status = hf_renumber(&lists, places, 8 * (uint64_t)lists.nodes, &job->allowance,
                             &job->lists, error);
    free(places);
    return status;
}

hf_status hf_job_encode(hf_job *job, hf_error *error) {
    hf_list_source lists = hf_store_source(&job->lists);
    hf_status status = hf_encode_lists(
        &(hf_placed){&lists, job->radii, job->options.relabel ? NULL : job->node_at, job->earlier},
        &job->options, &job->allowance, &job->draft, &job->size, error);
    hf_store_free(&job->lists);
    free(job->radii);
    job->radii = NULL;
    hf_spool_release(&job->order);
    return status;
}

hf_status hf_job_encode_values(hf_job *job, const hf_store *by_node, const hf_schema *schema,
                               hf_error *error) {
    if (!schema->count) return HF_OK;
    hf_list_source lists = hf_store_valued_source(by_node);
    hf_store relabelled = {0};
    hf_status status = HF_OK;
    if (job->options.relabel) {
        status = hf_reorder(&lists, job->node_at, hf_spool_size(&job->order), &job->allowance,
                            &relabelled, error);
        hf_spool_release(&job->order);
        if (status == HF_OK) lists = hf_store_valued_source(&relabelled);
    }
    hf_columns_request request = {&lists, schema, &job->allowance, job->expected.key};
    if (status == HF_OK)
        status = hf_columns_write(&request, &job->draft, &job->expected.values, error);
    hf_store_free(&relabelled);
    return status;
}

static bool same_file(const char *a, const char *b) {
    struct stat first, second;
    return !strcmp(a, b) ||
           (stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
            first.st_dev == second.st_dev && first.st_ino == second.st_ino);
}

static hf_status run(hf_job *job, hf_drafter *draft, const void *graph, const char *path,
                     hf_error *error) {
    const hf_compress_options *options = &job->options;
    const char *map = options->map;
    HF_TRY(hf_compress_options_check(options, error));
    HF_TRY(hf_workspace_check(&options->workspace, error));
    if (map && same_file(map, path))
        return HF_FAIL(error, HF_BAD_ARGUMENT, "the map and the graph cannot both go to %s", path);
    HF_TRY(hf_output_open(&job->output, path, error));
    if (map) HF_TRY(hf_output_open(&job->map, map, error));
    job->allowance = hf_allowance_of(&options->workspace, options->threads, &options->observer);
    job->expected.key = hf_digest_key();
    HF_TRY(draft(job, graph, error));
    HF_TRY(hf_encode_lineage(job->lineage, options, &job->draft, error));
    hf_return_memory(&job->allowance);
    HF_TRY(hf_write_checked(&job->draft, &job->expected, &job->allowance, &job->output, error));
    /* Both are safely on disk before either replaces anything. */
    HF_TRY(hf_output_sync(&job->output, error));
    HF_TRY(hf_heed_supervisor(&options->observer, error));
    if (map) HF_TRY(hf_output_commit(&job->map, error));
    return hf_output_commit(&job->output, error);
}

hf_status hf_run_job(hf_drafter *draft, const void *graph, const char *path,
                     const hf_compress_options *options, hf_error *error) {
    hf_job job = {.options = hf_settle_options(options)};
    hf_status status = run(&job, draft, graph, path, error);
    hf_draft_free(&job.draft);
    hf_store_free(&job.lists);
    free(job.radii);
    hf_spool_free(&job.order);
    hf_output_close(&job.map);
    hf_output_close(&job.output);
    return status;
}
