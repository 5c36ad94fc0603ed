/* Pages, degrees and single arcs. */
#include "query/sweep.h"

typedef struct paging {
    hf_query *query;
    size_t offset, limit;
    hf_page *pages;
} paging;

static hf_status keep_page(void *context, hf_node_list *list, hf_error *error) {
    const paging *job = context;
    hf_query *query = job->query;
    hf_nodes *result = &query->arrays.result;
    size_t count = hf_page_size(list->count, job->offset, job->limit);
    job->pages[list->index] = (hf_page){.count = count, .total = list->count};
    if (!count) return HF_OK;
    HF_TRY(hf_spend_nodes(query, count, error));
    HF_TRY(hf_list_pay(query, list, count, error));
    HF_TRY(hf_list_sort(query, list, error));
    HF_TRY_ROOM(*result, result->count + count, error);
    memcpy(result->items + result->count, list->nodes + job->offset, count * sizeof *list->nodes);
    query->arrays.starts.items[list->index] = result->count;
    result->count += count;
    return HF_OK;
}

static hf_status read_pages(hf_query *query, hf_direction direction, const uint32_t *nodes,
                            size_t count, paging job, hf_error *error) {
    hf_query_arrays *arrays = &query->arrays;
    for (size_t i = 0; i < count; i++) job.pages[i] = (hf_page){0};
    HF_TRY_ROOM(arrays->starts, count, error);
    HF_TRY_ROOM(arrays->result, 0, error);
    arrays->result.count = 0;
    HF_TRY(hf_sweep(query, direction, nodes, count, keep_page, &job, error));
    /* Only now has the result stopped moving. */
    for (size_t i = 0; i < count; i++)
        job.pages[i].nodes =
            arrays->result.items + (job.pages[i].count ? arrays->starts.items[i] : 0);
    return HF_OK;
}

hf_status hf_neighbors(const hf_graph *graph, hf_query *query, hf_direction direction,
                       uint32_t node, size_t offset, size_t limit, hf_page *page, hf_error *error) {
    HF_TRY(hf_query_begin(query, graph, direction, error));
    HF_TRY(hf_check_nodes(graph, &node, 1, error));
    return read_pages(query, direction, &node, 1, (paging){query, offset, limit, page}, error);
}

hf_status hf_neighbors_batch(const hf_graph *graph, hf_query *query, hf_direction direction,
                             const uint32_t *nodes, size_t count, size_t limit, hf_page *pages,
                             hf_error *error) {
    HF_TRY(hf_query_begin(query, graph, direction, error));
    for (size_t i = 0; i < count; i++)
        if (nodes[i] >= graph->info.nodes && nodes[i] != HF_NO_NODE)
            return hf_check_nodes(graph, &nodes[i], 1, error);
    return read_pages(query, direction, nodes, count, (paging){query, 0, limit, pages}, error);
}

hf_status hf_degree(const hf_graph *graph, hf_query *query, hf_direction direction, uint32_t node,
                    size_t *degree, hf_error *error) {
    hf_page page = {0};
    hf_status status = hf_neighbors(graph, query, direction, node, 0, 0, &page, error);
    *degree = page.total;
    return status;
}

typedef struct arc_search {
    uint32_t to;
    bool found;
} arc_search;

static hf_status look_for_arc(void *context, hf_node_list *list, hf_error *error) {
    (void)error;
    arc_search *search = context;
    size_t at = list->sorted ? hf_count_below(list->nodes, list->count, search->to) : 0;
    size_t end = list->sorted ? hf_min(at + 1, list->count) : list->count;
    for (; at < end; at++) search->found |= list->nodes[at] == search->to;
    return HF_OK;
}

hf_status hf_has_arc(const hf_graph *graph, hf_query *query, uint32_t from, uint32_t to,
                     bool *exists, hf_error *error) {
    arc_search search = {.to = to};
    *exists = false;
    HF_TRY(hf_query_begin(query, graph, HF_OUT, error));
    HF_TRY(hf_check_nodes(graph, (uint32_t[]){from, to}, 2, error));
    HF_TRY(hf_sweep(query, HF_OUT, &from, 1, look_for_arc, &search, error));
    *exists = search.found;
    return HF_OK;
}
