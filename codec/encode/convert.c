/* hf_convert: a file's lists, decoded once and coded anew at the same positions. */
#include "encode/ids.h"
#include "encode/job.h"
#include "graph/graph.h"
#include "graph/lists.h"
#include "graph/unpack.h"
#include "graph/values.h"
#include "graph/verify.h"
#include "source/transform.h"

static hf_status take_lists(hf_job *job, const hf_graph *graph, hf_error *error) {
    hf_graph_lists view = {graph, HF_OUT, .allowance = &job->allowance};
    hf_list_source lists = hf_graph_source(&view);
    HF_TRY(
        hf_renumber(&lists, NULL, hf_ring_bytes(lists.nodes), &job->allowance, &job->lists, error));
    lists = hf_store_source(&job->lists);
    return hf_verify_within(graph, &lists, &job->allowance, job->expected.key, &job->expected.arcs,
                            error);
}

static hf_status take_ids(hf_job *job, const hf_graph *graph, hf_error *error) {
    hf_id_table ids = {0};
    uint32_t *order = hf_unpack_order(graph, &job->allowance);
    hf_status status =
        order ? hf_unpack_dictionary(graph, &graph->dictionary, &job->allowance, &ids, error)
              : HF_FAIL_MEMORY(error);
    if (status == HF_OK) status = hf_job_take_ids(job, order, &ids, error);
    if (status == HF_OK && !job->options.relabel)
        status = hf_encode_ids(order, &ids, &job->options, &job->allowance, &job->draft, error);
    hf_id_table_free(&ids);
    free(order);
    return status;
}

static hf_status take_radii(hf_job *job, const hf_graph *graph, hf_error *error) {
    job->radii = hf_array(graph->info.nodes, sizeof *job->radii);
    if (!job->radii) return HF_FAIL_MEMORY(error);
    for (uint32_t position = 0; position < graph->info.nodes; position++) {
        double radius, angle;
        hf_coordinates(graph, position, &radius, &angle);
        job->radii[position] = (float)radius;
    }
    if (!job->allowance.ample) hf_graph_release(graph);
    return HF_OK;
}

static hf_status take_values(hf_job *job, const hf_graph *graph, hf_error *error) {
    if (!graph->columns.count) return HF_OK;
    hf_store by_node = {0};
    hf_schema schema = {0};
    hf_status status = hf_unpack_lists(graph, &job->allowance, &by_node, error);
    if (status == HF_OK)
        status = hf_unpack_values(graph, &job->allowance, &by_node, &schema, error);
    if (status == HF_OK) status = hf_job_encode_values(job, &by_node, &schema, error);
    hf_store_free(&by_node);
    hf_schema_free(&schema);
    return status;
}

/* The order is as old as it was, and its first size is taken to change as the lists' own did. */
static void take_lineage(hf_job *job, const hf_graph *graph) {
    double bytes =
        (double)hf_spool_size(&job->draft.sections[HF_SECTION_LISTING + HF_LISTING_LISTS]);
    job->lineage = hf_lineage_read(&graph->container);
    double first =
        (double)job->lineage.first_bytes * bytes / (double)hf_max(graph->info.sizes.lists, 1);
    job->lineage.first_bytes = first < (double)HF_UNBOUNDED ? (uint64_t)first : HF_UNBOUNDED;
}

static hf_status draft_graph(hf_job *job, const void *context, hf_error *error) {
    const hf_graph *graph = context;
    job->options.predecessors |= graph->info.predecessors;
    job->options.relabel |= graph->info.relabelled;
    HF_TRY(hf_graph_plan(graph, 1, &job->allowance, error));
    job->draft = hf_draft_within(&job->allowance);
    HF_TRY(take_lists(job, graph, error));
    HF_TRY(take_ids(job, graph, error));
    HF_TRY(take_radii(job, graph, error));
    hf_return_memory(&job->allowance);
    HF_TRY(hf_job_encode(job, error));
    take_lineage(job, graph);
    return take_values(job, graph, error);
}

hf_status hf_convert(const hf_graph *graph, const char *path, const hf_compress_options *options,
                     hf_error *error) {
    if (options && (options->embedder || options->coordinates))
        return HF_FAIL(
            error, HF_BAD_ARGUMENT,
            "converting keeps every node's position; to embed again, decompress and compress");
    return hf_run_job(draft_graph, graph, path, options, error);
}
