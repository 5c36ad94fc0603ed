#include "query/scratch.h"

#include <inttypes.h>
#include <time.h>

#include "common/sort.h"

hf_status hf_query_new(hf_cache *cache, hf_query **query, hf_error *error) {
    hf_query *made = hf_zeros(1, sizeof *made);
    *query = NULL;
    if (!made) return HF_FAIL_MEMORY(error);
    if (hf_cursor_new(&made->cursors[HF_OUT], NULL) || hf_cursor_new(&made->cursors[HF_IN], NULL)) {
        hf_cursor_free(made->cursors[HF_OUT]);
        free(made);
        return HF_FAIL_MEMORY(error);
    }
    made->cache = cache;
    *query = made;
    return HF_OK;
}

#define MEMORY_OF(array)                                                                           \
    { (array).items, (array).capacity * sizeof *(array).items }

void hf_query_reset(hf_query *query, size_t keep_bytes) {
    hf_query_arrays *arrays = &query->arrays;
    const struct {
        void *items;
        size_t bytes;
    } held[] = {
        MEMORY_OF(arrays->spare),
        MEMORY_OF(arrays->spare_pairs),
        MEMORY_OF(arrays->owners),
        MEMORY_OF(arrays->plan),
        MEMORY_OF(arrays->decoded[0]),
        MEMORY_OF(arrays->decoded[1]),
        MEMORY_OF(arrays->merged),
        MEMORY_OF(arrays->ways),
        MEMORY_OF(arrays->result),
        MEMORY_OF(arrays->starts),
        MEMORY_OF(arrays->visited[0].nodes),
        MEMORY_OF(arrays->visited[0].table),
        MEMORY_OF(arrays->visited[1].nodes),
        MEMORY_OF(arrays->visited[1].table),
        MEMORY_OF(arrays->parents[0]),
        MEMORY_OF(arrays->parents[1]),
        MEMORY_OF(arrays->sample),
        MEMORY_OF(arrays->found_arcs),
        MEMORY_OF(arrays->arcs),
        MEMORY_OF(arrays->levels),
        MEMORY_OF(arrays->tables[0]),
        MEMORY_OF(arrays->tables[1]),
        MEMORY_OF(arrays->picks),
        MEMORY_OF(arrays->ranks),
        MEMORY_OF(arrays->integers[0]),
        MEMORY_OF(arrays->integers[1]),
        MEMORY_OF(arrays->missing[0]),
        MEMORY_OF(arrays->missing[1]),
        MEMORY_OF(arrays->candidates),
        MEMORY_OF(arrays->links),
        MEMORY_OF(arrays->shares),
        MEMORY_OF(arrays->fronts[0].slots.nodes),
        MEMORY_OF(arrays->fronts[0].slots.table),
        MEMORY_OF(arrays->fronts[0].steps),
        MEMORY_OF(arrays->fronts[0].open),
        MEMORY_OF(arrays->fronts[1].slots.nodes),
        MEMORY_OF(arrays->fronts[1].slots.table),
        MEMORY_OF(arrays->fronts[1].steps),
        MEMORY_OF(arrays->fronts[1].open),
        MEMORY_OF(arrays->characters),
        MEMORY_OF(arrays->texts),
    };
    size_t bytes = 0;
    for (size_t i = 0; i < HF_COUNT(held); i++) bytes += held[i].bytes;
    if (bytes > keep_bytes) {
        for (size_t i = 0; i < HF_COUNT(held); i++) free(held[i].items);
        *arrays = (hf_query_arrays){0};
        bytes = 0;
    }
    hf_cursor_reset(query->cursors[HF_OUT], (keep_bytes - bytes) / 2);
    hf_cursor_reset(query->cursors[HF_IN], (keep_bytes - bytes) / 2);
    query->path = (hf_whole_path){0};
    query->neighborhood = (hf_whole_neighborhood){0};
    query->ranking = (hf_ranking){0};
}

void hf_query_free(hf_query *query) {
    if (!query) return;
    hf_query_reset(query, 0);
    hf_cursor_free(query->cursors[HF_OUT]);
    hf_cursor_free(query->cursors[HF_IN]);
    free(query);
}

void hf_query_set_budget(hf_query *query, const hf_budget *budget) {
    query->budget = budget ? *budget : (hf_budget){0};
}

const hf_spent *hf_query_spent(const hf_query *query) {
    return &query->spent;
}

static uint64_t now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

hf_status hf_query_begin(hf_query *query, const hf_graph *graph, hf_direction direction,
                         hf_error *error) {
    query->graph = graph;
    query->spent = (hf_spent){0};
    query->selection.columns = 0;
    if (query->budget.nanoseconds) query->started = now();
    HF_TRY(hf_check_direction(graph, direction, error));
    return hf_check_reserved(query->budget.reserved, HF_COUNT(query->budget.reserved), error);
}

hf_status hf_check_direction(const hf_graph *graph, hf_direction direction, hf_error *error) {
    if ((unsigned)direction > HF_BOTH)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a direction is HF_OUT, HF_IN or HF_BOTH");
    if (direction != HF_OUT && !graph->info.predecessors)
        return HF_FAIL(error, HF_NOT_STORED,
                       "%s stores no predecessors; compress or convert it with --predecessors",
                       graph->name);
    return HF_OK;
}

hf_status hf_check_nodes(const hf_graph *graph, const uint32_t *nodes, size_t count,
                         hf_error *error) {
    if (!count) return HF_FAIL(error, HF_BAD_ARGUMENT, "the query needs at least one node");
    for (size_t i = 0; i < count; i++)
        if (nodes[i] >= graph->info.nodes)
            return HF_FAIL(error, HF_NOT_FOUND,
                           "node %" PRIu32 " is beyond the %" PRIu64
                           " nodes of %s; hf_find gives the node of an id",
                           nodes[i], graph->info.nodes, graph->name);
    return HF_OK;
}

hf_status hf_check_reserved(const uint64_t *reserved, size_t count, hf_error *error) {
    for (size_t i = 0; i < count; i++)
        if (reserved[i])
            return HF_FAIL(error, HF_BAD_ARGUMENT,
                           "a reserved member is not zero; start options and budgets from {0}");
    return HF_OK;
}

hf_status hf_query_cut(hf_query *query, hf_cut cut, hf_error *error) {
    const hf_budget *budget = &query->budget;
    query->spent.cut = cut;
    if (cut == HF_CUT_CANCELLED) return HF_FAIL(error, HF_LIMIT, "the query was cancelled");
    if (cut == HF_CUT_TIME)
        return HF_FAIL(error, HF_LIMIT, "the query needs more than its budget of %g ms",
                       (double)budget->nanoseconds / 1e6);
    bool nodes = cut == HF_CUT_NODES;
    return HF_FAIL(error, HF_LIMIT, "the query needs more than its budget of %" PRIu64 " %s",
                   nodes ? budget->nodes : budget->arcs, nodes ? "nodes" : "arcs");
}

hf_status hf_query_poll(hf_query *query, hf_error *error) {
    const hf_budget *budget = &query->budget;
    if (budget->cancelled && budget->cancelled(budget->context))
        return hf_query_cut(query, HF_CUT_CANCELLED, error);
    if (budget->nanoseconds && now() - query->started >= budget->nanoseconds)
        return hf_query_cut(query, HF_CUT_TIME, error);
    return HF_OK;
}

hf_status hf_query_summary(hf_query *query, hf_direction direction, size_t top,
                           const hf_summary **summary, hf_error *error) {
    uint64_t start = now();
    hf_status status = hf_summary_of(query->graph, direction, top, &query->budget, summary, error);
    query->started += now() - start;
    return status == HF_LIMIT ? hf_query_cut(query, HF_CUT_CANCELLED, error) : status;
}

hf_status hf_sort_nodes(hf_query *query, uint32_t *nodes, size_t count, hf_error *error) {
    HF_TRY_ROOM(query->arrays.spare, count, error);
    hf_sort32(nodes, query->arrays.spare.items, count);
    return HF_OK;
}
