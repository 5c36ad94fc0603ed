#include "update/merge.h"

#include "source/digest.h"
#include "source/sorter.h"
#include "update/columns.h"
#include "update/nodes.h"

enum { OLD, ADDED };

/* Marks of the old graph's nodes. */
enum { HAD_ARC = 1, KEEPS_ARC = 2, DELETED = 4, DROPPED = 8 };

typedef struct merging {
    hf_sorter sorter;
    const hf_merge_plan *plan;
    hf_merged *merged;
    uint8_t *marks;
    hf_store removals; /* between the old graph's nodes */
    hf_list_source removal_lists;
    hf_list_reader removal_reader;
    hf_column_union columns;
    unsigned part; /* that is being read */
} merging;

void hf_merged_free(hf_merged *merged) {
    hf_input_clear(&merged->graph);
    for (unsigned part = OLD; part <= ADDED; part++) free(merged->nodes[part]);
    merged->nodes[OLD] = merged->nodes[ADDED] = NULL;
}

/* ---- Removing ---- */

static hf_status match_removals(merging *job, const uint32_t *matches, uint8_t *linked,
                                hf_error *error) {
    const hf_merge_plan *plan = job->plan;
    hf_list_source lists = hf_store_source(&plan->removed->store);
    uint32_t nodes = plan->old->ids.count;
    HF_TRY(hf_mark_linked(&lists, linked, 1, error));
    for (uint32_t node = 0; node < lists.nodes; node++)
        if (!linked[node] && matches[node] != HF_NO_NODE) job->marks[matches[node]] |= DELETED;
    HF_TRY(hf_match_arcs(&lists, matches, nodes, (uint64_t)nodes + lists.nodes, plan->allowance,
                         &job->removals, error));
    job->removal_lists = hf_store_source(&job->removals);
    job->removal_reader.lists = &job->removal_lists;
    return HF_OK;
}

static hf_status take_removals(merging *job, hf_error *error) {
    const hf_id_table *ids = &job->plan->removed->ids;
    uint32_t *matches = hf_match_ids(ids, &job->plan->old->ids);
    uint8_t *linked = hf_zeros(ids->count, 1);
    hf_status status =
        matches && linked ? match_removals(job, matches, linked, error) : HF_FAIL_MEMORY(error);
    free(matches);
    free(linked);
    return status;
}

/* For targets that ascend. It moves `removals` on. */
static bool is_listed(hf_list *removals, uint32_t target) {
    while (removals->count && *removals->items < target) removals->items++, removals->count--;
    return removals->count && *removals->items == target;
}

static bool stays(const merging *job, uint32_t source, uint32_t target, hf_list *removals) {
    return !is_listed(removals, target) && !((job->marks[source] | job->marks[target]) & DELETED);
}

static hf_status survey_window(void *context, unsigned worker, const hf_window *window,
                               hf_error *error) {
    (void)worker;
    merging *job = context;
    hf_changes *changes = &job->merged->changes;
    for (uint32_t node = window->first; node < window->end; node++) {
        hf_list list = hf_window_list(window, node), removals;
        HF_TRY(hf_read_list(&job->removal_reader, node, &removals, error));
        for (const uint32_t *target = list.items; target < list.items + list.count; target++) {
            bool kept = stays(job, node, *target, &removals);
            job->marks[node] |= HAD_ARC | (kept ? KEEPS_ARC : 0);
            job->marks[*target] |= HAD_ARC | (kept ? KEEPS_ARC : 0);
            changes->arcs_removed += !kept;
            changes->arcs_absent -= is_listed(&removals, *target);
        }
    }
    return HF_OK;
}

static hf_status number_nodes(merging *job, hf_error *error) {
    const hf_merge_plan *plan = job->plan;
    hf_merged *merged = job->merged;
    hf_list_source lists = hf_store_source(&plan->old->store);
    merged->changes.arcs_absent = plan->removed->store.arcs;
    HF_TRY(hf_each_window(&lists, survey_window, job, error));
    for (uint8_t *mark = job->marks; mark < job->marks + lists.nodes; mark++)
        if (*mark & DELETED || (*mark == HAD_ARC && !plan->keeps_bare_nodes)) *mark |= DROPPED;
    /* One that is added again stays, and keeps its place. */
    uint32_t *matches = hf_match_ids(&plan->added->ids, &plan->old->ids);
    if (!matches) return HF_FAIL_MEMORY(error);
    for (uint32_t node = 0; node < plan->added->ids.count; node++)
        if (matches[node] == HF_NO_NODE)
            merged->changes.nodes_added++;
        else
            job->marks[matches[node]] &= (uint8_t)~DROPPED;
    free(matches);
    hf_id_subset parts[] = {{&plan->old->ids, job->marks, DROPPED}, {.ids = &plan->added->ids}};
    HF_TRY(hf_unite_ids(parts, plan->allowance, &merged->graph.ids, merged->nodes, error));
    merged->changes.nodes_removed =
        lists.nodes + merged->changes.nodes_added - merged->graph.ids.count;
    return HF_OK;
}

/* ---- Adding ---- */

static hf_status sort_window(void *context, unsigned worker, const hf_window *window,
                             hf_error *error) {
    (void)worker;
    merging *job = context;
    const uint32_t *nodes = job->merged->nodes[job->part];
    uint64_t room[HF_MAX_ROW], *row = job->sorter.request.width ? room : NULL;
    hf_row_reader rows;
    hf_window_rows(window, &rows);
    for (uint32_t node = window->first; node < window->end; node++) {
        hf_list list = hf_window_list(window, node), removals = {0};
        if (job->part == OLD) HF_TRY(hf_read_list(&job->removal_reader, node, &removals, error));
        for (const uint32_t *target = list.items; target < list.items + list.count; target++) {
            const uint64_t *own;
            HF_TRY(hf_read_row(&rows, &own, error));
            if (job->part == OLD && !stays(job, node, *target, &removals)) continue;
            if (row) HF_TRY(hf_unite_row(&job->columns, job->part, own, row, error));
            HF_TRY(hf_lane_add_row(job->sorter.lanes, nodes[node], nodes[*target], row, error));
        }
    }
    return HF_OK;
}

static hf_status take_new_values(void *context, uint64_t arc, uint64_t *kept, const uint64_t *row,
                                 hf_error *error) {
    (void)arc, (void)error;
    merging *job = context;
    bool differs = false;
    for (unsigned c = 0; c < job->columns.united->count; c++) {
        if (!hf_part_has_column(&job->columns, ADDED, c)) continue;
        differs |= !hf_rows_agree(kept, row, c);
        hf_row_set(kept, c, hf_row_value(row, c), hf_row_lacks(row, c));
    }
    job->merged->changes.arcs_revalued += differs;
    return HF_OK;
}

static hf_status sort_arcs(merging *job, hf_error *error) {
    const hf_merge_plan *plan = job->plan;
    hf_input *graph = &job->merged->graph;
    hf_list_source parts[] = {hf_store_valued_source(&plan->old->store),
                              hf_store_valued_source(&plan->added->store)};
    hf_sort_request request = {graph->ids.count,
                               parts[OLD].arcs + parts[ADDED].arcs,
                               hf_schema_width(&graph->schema),
                               {false, take_new_values, job},
                               5 * (uint64_t)parts[OLD].nodes + 4 * (uint64_t)parts[ADDED].nodes +
                                   hf_schema_label_bytes(&graph->schema),
                               parts[OLD].reader_bytes + job->removal_lists.reader_bytes};
    hf_sorter_init(&job->sorter, request, plan->allowance);
    for (job->part = OLD; job->part <= ADDED; job->part++) {
        hf_pass pass = {sort_window, job, 1, plan->allowance->observer, "applying changes"};
        HF_TRY(hf_run_pass(&parts[job->part], &pass, error));
        if (job->part == OLD && job->sorter.lanes->capacity == job->sorter.lane_arcs)
            HF_TRY(hf_lane_end_run(job->sorter.lanes, error));
    }
    HF_TRY(hf_sorter_finish(&job->sorter, &graph->store, error));
    hf_changes *changes = &job->merged->changes;
    changes->arcs_added = graph->store.arcs - (parts[OLD].arcs - changes->arcs_removed);
    changes->arcs_present = parts[ADDED].arcs - changes->arcs_added - changes->arcs_revalued;
    return hf_find_symmetry(&graph->store, plan->allowance, error);
}

hf_status hf_merge_changes(const hf_merge_plan *plan, hf_merged *merged, hf_error *error) {
    merging job = {.plan = plan, .merged = merged, .marks = hf_zeros(plan->old->ids.count, 1)};
    hf_status status = job.marks ? take_removals(&job, error) : HF_FAIL_MEMORY(error);
    if (status == HF_OK) status = number_nodes(&job, error);
    if (status == HF_OK)
        status = hf_unite_columns(plan->old, plan->added, plan->allowance, &job.columns,
                                  &merged->graph.schema, error);
    if (status == HF_OK) status = sort_arcs(&job, error);
    hf_sorter_free(&job.sorter);
    hf_column_union_free(&job.columns);
    hf_list_reader_free(&job.removal_reader);
    hf_store_free(&job.removals);
    free(job.marks);
    return status;
}
