/* Common neighbors. An intersection costs as much as its shorter list, even beside a cached hub. */
#include "query/sweep.h"

typedef struct intersection {
    hf_query *query;
    const uint32_t *nodes; /* in the query's result or in `hub`; NULL before the first list */
    size_t count;
    hf_hub *hub;
} intersection;

/* `common` may be where either list starts. */
static size_t intersect(const uint32_t *few, size_t few_count, const uint32_t *many,
                        size_t many_count, uint32_t *common) {
    size_t count = 0;
    for (size_t i = 0, at = 0; i < few_count && at < many_count; i++) {
        at += hf_count_below(many + at, many_count - at, few[i]);
        if (at < many_count && many[at] == few[i]) common[count++] = many[at++];
    }
    return count;
}

static hf_status take_first(intersection *so_far, const hf_node_list *list, hf_error *error) {
    hf_nodes *result = &so_far->query->arrays.result;
    so_far->count = list->table.count;
    if (list->hub) {
        so_far->hub = hf_hub_retain(list->hub);
        so_far->nodes = list->table.nodes;
        return HF_OK;
    }
    HF_TRY_ROOM(*result, list->table.count, error);
    so_far->nodes =
        memcpy(result->items, list->table.nodes, list->table.count * sizeof *list->table.nodes);
    return HF_OK;
}

static hf_status narrow(void *context, hf_node_list *list, hf_error *error) {
    intersection *so_far = context;
    hf_query *query = so_far->query;
    HF_TRY(hf_list_sort(query, list, error));
    if (!so_far->nodes) {
        list->stop = !list->table.count;
        return take_first(so_far, list, error);
    }
    size_t shorter = hf_min(so_far->count, list->table.count);
    HF_TRY(hf_list_pay(query, list, shorter, error));
    /* If the nodes so far are in the result, it is large enough already and does not move. */
    HF_TRY_ROOM(query->arrays.result, shorter, error);
    uint32_t *common = query->arrays.result.items;
    so_far->count =
        list->table.count == shorter
            ? intersect(list->table.nodes, shorter, so_far->nodes, so_far->count, common)
            : intersect(so_far->nodes, shorter, list->table.nodes, list->table.count, common);
    so_far->nodes = common;
    list->stop = !so_far->count;
    return HF_OK;
}

static hf_status cut_page(const intersection *all, size_t offset, size_t limit, hf_page *page,
                          hf_error *error) {
    hf_nodes *result = &all->query->arrays.result;
    size_t count = hf_page_size(all->count, offset, limit);
    HF_TRY(hf_spend_nodes(all->query, count, error));
    HF_TRY_ROOM(*result, count, error);
    if (count) memmove(result->items, all->nodes + offset, count * sizeof *result->items);
    *page = (hf_page){result->items, count, all->count};
    return HF_OK;
}

/* One sweep for each direction, over the nodes that have it. */
static hf_status narrow_by_all(intersection *all, const uint32_t *nodes,
                               const hf_direction *directions, size_t step, size_t count,
                               hf_error *error) {
    hf_query *query = all->query;
    hf_nodes *given = &query->arrays.sample;
    /* The nodes may lie in the result, which the first list replaces. */
    HF_TRY_ROOM(*given, count, error);
    size_t ends[HF_BOTH + 1], filled = 0;
    for (hf_direction direction = HF_OUT; direction <= HF_BOTH; ends[direction++] = filled)
        for (size_t i = 0; i < count; i++)
            if (directions[i * step] == direction) given->items[filled++] = nodes[i];
    size_t first = 0;
    for (hf_direction direction = HF_OUT; direction <= HF_BOTH; first = ends[direction++])
        if (first < ends[direction] && (!all->nodes || all->count))
            HF_TRY(hf_sweep(query, direction, given->items + first, ends[direction] - first, narrow,
                            all, error));
    return HF_OK;
}

/* With a `step` of 0, one direction serves all nodes. */
static hf_status find_common(const hf_graph *graph, hf_query *query, const uint32_t *nodes,
                             const hf_direction *directions, size_t step, size_t count,
                             hf_list_options wanted, hf_page *page, hf_error *error) {
    HF_TRY(hf_query_begin(query, graph, count ? *directions : HF_OUT, error));
    HF_TRY(hf_check_nodes(graph, nodes, count, error));
    for (size_t i = 1; i < count * step; i++)
        HF_TRY(hf_check_direction(graph, directions[i], error));
    wanted.direction = *directions;
    if (count == 1)
        return hf_select(graph, query, &(uint32_t){*nodes}, 1, &wanted, page, NULL, error);
    HF_TRY(hf_select_filter(query, wanted.filter, error));
    intersection all = {.query = query};
    hf_status status = narrow_by_all(&all, nodes, directions, step, count, error);
    if (status == HF_OK) status = cut_page(&all, wanted.offset, wanted.limit, page, error);
    hf_hub_release(all.hub);
    return status;
}

hf_status hf_intersect(const hf_graph *graph, hf_query *query, const uint32_t *nodes,
                       const hf_direction *directions, size_t count, const hf_filter *filter,
                       size_t offset, size_t limit, hf_page *page, hf_error *error) {
    hf_list_options wanted = {.offset = offset, .limit = limit, .filter = filter};
    return find_common(graph, query, nodes, directions, 1, count, wanted, page, error);
}

hf_status hf_common_neighbors(const hf_graph *graph, hf_query *query, hf_direction direction,
                              const uint32_t *nodes, size_t count, size_t offset, size_t limit,
                              hf_page *page, hf_error *error) {
    hf_list_options wanted = {.offset = offset, .limit = limit};
    return find_common(graph, query, nodes, &direction, 0, count, wanted, page, error);
}
