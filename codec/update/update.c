/* hf_update: a file's graph with changes applied, coded in its old order. */
#include <math.h>

#include "common/permutation.h"
#include "common/reserved.h"
#include "embed/degrees.h"
#include "encode/job.h"
#include "graph/graph.h"
#include "graph/unpack.h"
#include "update/place.h"

/* Only embedding anew would tell what that gains, so it is guessed: the lists have grown by at
 * least this much of the share of arcs that have changed. An order has aged once that is so much of
 * the file. */
static const double GROWTH_BY_CHANGE = 0.25, AGED_SHARE = 0.06;

/* The model is fitted from nothing each time that one in so many arcs has changed. */
enum { ARCS_PER_REFIT = 4 };

typedef struct updating {
    const hf_graph *graph;
    const hf_input *removed, *added;
    hf_merged *merged;
} updating;

static hf_compress_options options_like(const hf_graph *graph) {
    const hf_info *info = &graph->info;
    hf_lineage lineage = hf_lineage_read(&graph->container);
    hf_compress_options options;
    hf_compress_options_init(&options);
    options.model = info->model;
    options.index = info->index;
    options.stride = info->index == HF_INDEX_INTERVAL ? info->stride : 0;
    options.archive = info->archive;
    options.predecessors = info->predecessors;
    if (!lineage.radial_buckets) return options;
    options.steps = lineage.steps;
    options.radial_buckets = lineage.radial_buckets;
    options.distance_buckets = lineage.distance_buckets;
    return options;
}

static hf_status merge(const hf_job *job, const updating *work, hf_allowance *allowance,
                       hf_error *error) {
    hf_input old = {0};
    /* Every added node may be new, and an error should give a size that does even so. */
    const hf_input *added = work->added;
    *allowance = job->allowance;
    hf_allowance_hold(allowance, HF_BYTES_PER_NODE * (uint64_t)added->ids.count +
                                     hf_id_table_name_bytes(&added->ids) +
                                     hf_schema_label_bytes(&added->schema));
    HF_TRY(hf_graph_plan(work->graph, 2, allowance, error));
    *allowance = job->allowance;
    HF_TRY(hf_graph_plan(work->graph, 2, allowance, error));
    hf_merge_plan plan = {&old, work->removed, work->added, work->graph->info.relabelled,
                          allowance};
    hf_status status = hf_unpack_graph(work->graph, allowance, &old, error);
    if (status == HF_OK) status = hf_merge_changes(&plan, work->merged, error);
    hf_input_clear(&old);
    hf_return_memory(allowance);
    return status;
}

/* A file without an order keeps that of its ids, since storing one would cost more than it gains.
 */
static hf_status make_order(const updating *work, const hf_allowance *allowance, uint32_t **order,
                            hf_error *error) {
    const hf_graph *graph = work->graph;
    uint32_t nodes = work->merged->graph.ids.count;
    bool ordered = graph->container.sections[HF_SECTION_ORDER].size;
    *order = ordered ? hf_unpack_order(graph, allowance) : hf_array(nodes, sizeof **order);
    if (!*order) return HF_FAIL_MEMORY(error);
    if (ordered)
        return hf_extend_order(work->merged, (uint32_t)graph->info.nodes, work->added, allowance,
                               order, error);
    hf_identity(*order, nodes);
    return HF_OK;
}

static hf_status make_radii(hf_job *job, const hf_input *input, const uint32_t *order,
                            hf_error *error) {
    hf_list_source lists = hf_store_source(&input->store);
    float *by_node = NULL;
    hf_status status = hf_pso_radii(&lists, &by_node, error);
    if (status == HF_OK) job->radii = hf_array(lists.nodes, sizeof *job->radii);
    for (uint32_t p = 0; job->radii && p < lists.nodes; p++) job->radii[p] = by_node[order[p]];
    free(by_node);
    return status != HF_OK || job->radii ? status : HF_FAIL_MEMORY(error);
}

static void follow_lineage(hf_job *job, const updating *work) {
    const hf_info *old = &work->graph->info;
    hf_changes *changes = &work->merged->changes;
    hf_lineage *lineage = &job->lineage;
    *lineage = hf_lineage_read(&work->graph->container);
    if (!lineage->changed_arcs) {
        lineage->first_arcs = old->arcs;
        lineage->first_bytes = old->sizes.lists;
    }
    uint64_t period = lineage->first_arcs / ARCS_PER_REFIT + 1,
             fits = lineage->changed_arcs / period;
    lineage->changed_arcs += changes->arcs_added + changes->arcs_removed;
    changes->arcs_since_embedding = lineage->changed_arcs;
    if (lineage->changed_arcs / period == fits) job->earlier = &work->graph->container;
}

static bool has_aged(const hf_job *job) {
    const hf_lineage *lineage = &job->lineage;
    const hf_spool *sections = job->draft.sections;
    double arcs = (double)hf_max(job->draft.header.arcs, 1);
    double bytes = (double)hf_spool_size(&sections[HF_SECTION_LISTING + HF_LISTING_LISTS]);
    double growth =
        bytes / arcs * (double)lineage->first_arcs / (double)hf_max(lineage->first_bytes, 1) - 1;
    double fixed = (double)(hf_spool_size(&sections[HF_SECTION_ORDER]) +
                            hf_spool_size(&sections[HF_SECTION_DICTIONARY]));
    double whole = (double)(job->size + hf_spool_size(&sections[HF_SECTION_VALUES]));
    double changed = (double)lineage->changed_arcs / arcs;
    /* Lists that have grown by more than has changed are too few to go by. */
    return fmin(fmax(growth, GROWTH_BY_CHANGE * changed), changed) * ((double)job->size - fixed) >=
           AGED_SHARE * whole;
}

static hf_status draft_update(hf_job *job, const void *context, hf_error *error) {
    const updating *work = context;
    const hf_input *input = &work->merged->graph;
    const hf_id_table *ids = &input->ids;
    hf_allowance allowance;
    uint32_t *order = NULL;
    hf_allowance_hold(&job->allowance, hf_input_bytes(work->removed) + hf_input_bytes(work->added));
    hf_status status = merge(job, work, &allowance, error);
    if (status == HF_OK) status = make_order(work, &allowance, &order, error);
    for (unsigned part = 0; part < 2; part++) {
        free(work->merged->nodes[part]);
        work->merged->nodes[part] = NULL;
    }
    if (status == HF_OK) status = make_radii(job, input, order, error);
    if (status == HF_OK) status = hf_job_plan(job, input, error);
    if (status != HF_OK) return free(order), status;
    job->options.relabel = work->graph->info.relabelled && ids->kind == HF_IDS_INTEGER &&
                           !ids->integers && !ids->first;
    follow_lineage(job, work);
    HF_TRY(hf_job_follow_order(job, input, order, error));
    HF_TRY(hf_job_encode(job, error));
    HF_TRY(hf_job_encode_values(job, &input->store, &input->schema, error));
    work->merged->changes.aged = has_aged(job);
    return HF_OK;
}

hf_status hf_update(const hf_graph *graph, const hf_input *removed, const hf_input *added,
                    const char *path, const hf_update_options *options, hf_changes *changes,
                    hf_error *error) {
    static const hf_update_options defaults;
    if (!options) options = &defaults;
    HF_TRY(HF_CHECK_RESERVED(options, error));
    hf_compress_options settings = options_like(graph);
    settings.threads = options->threads;
    settings.observer = options->observer;
    settings.workspace = options->workspace;
    const hf_input nothing = {.store.plain.offsets = &(uint64_t){0}};
    hf_merged merged = {0};
    updating work = {graph, removed ? removed : &nothing, added ? added : &nothing, &merged};
    hf_status status = hf_run_job(draft_update, &work, path, &settings, error);
    if (status == HF_OK && graph->info.symmetric && !merged.graph.store.symmetric)
        hf_notice(&options->observer,
                  "the graph is no longer symmetric, so its predecessors are now stored apart; "
                  "--undirected makes each change both ways");
    if (changes) *changes = merged.changes;
    hf_merged_free(&merged);
    return status;
}
