/* Pages, degrees and single arcs. */
#include "query/sweep.h"

typedef struct paging {
    hf_query *query;
    const hf_list_options *options;
    hf_page *pages;
} paging;

/* A page's columns lie one after another, from its start in the result times their number. */
static hf_status keep_values(const paging *job, const hf_table *table, size_t count,
                             hf_error *error) {
    hf_query_arrays *arrays = &job->query->arrays;
    const hf_list_options *options = job->options;
    size_t at = arrays->result.count * options->column_count;
    HF_TRY_ROOM(arrays->integers[0], at + count * options->column_count, error);
    HF_TRY_ROOM(arrays->missing[0], at + count * options->column_count, error);
    for (size_t c = 0; count && c < options->column_count; c++, at += count) {
        hf_values values = hf_table_values(table, &job->query->selection, options->columns[c]);
        memcpy(arrays->integers[0].items + at, values.integers + options->offset,
               count * sizeof(int64_t));
        memcpy(arrays->missing[0].items + at, values.missing + options->offset, count);
    }
    return HF_OK;
}

static hf_status keep_page(void *context, hf_node_list *list, hf_error *error) {
    const paging *job = context;
    hf_query *query = job->query;
    hf_nodes *result = &query->arrays.result;
    size_t offset = job->options->offset,
           count = hf_page_size(list->table.count, offset, job->options->limit);
    job->pages[list->index] = (hf_page){.count = count, .total = list->table.count};
    if (!count) return HF_OK;
    HF_TRY(hf_spend_nodes(query, count, error));
    HF_TRY(hf_list_pay(query, list, count, error));
    HF_TRY(hf_list_sort(query, list, error));
    if (job->options->column_count) HF_TRY(keep_values(job, &list->table, count, error));
    HF_TRY_ROOM(*result, result->count + count, error);
    memcpy(result->items + result->count, list->table.nodes + offset,
           count * sizeof *list->table.nodes);
    query->arrays.starts.items[list->index] = result->count;
    result->count += count;
    return HF_OK;
}

static hf_status read_pages(paging job, const uint32_t *nodes, size_t count, hf_values *values,
                            hf_error *error) {
    hf_query_arrays *arrays = &job.query->arrays;
    size_t columns = job.options->column_count;
    for (size_t i = 0; i < count; i++) job.pages[i] = (hf_page){0};
    HF_TRY_ROOM(arrays->starts, count, error);
    HF_TRY_ROOM(arrays->result, 0, error);
    arrays->result.count = 0;
    if (columns) HF_TRY(keep_values(&job, NULL, 0, error));
    HF_TRY(hf_sweep(job.query, job.options->direction, nodes, count, keep_page, &job, error));
    /* Only now has the result stopped moving. */
    for (size_t i = 0; i < count; i++) {
        size_t size = job.pages[i].count, start = size ? arrays->starts.items[i] : 0;
        job.pages[i].nodes = arrays->result.items + start;
        for (size_t c = 0, at = start * columns; c < columns; c++, at += size)
            *values++ = (hf_values){arrays->integers[0].items + at, arrays->missing[0].items + at};
    }
    return HF_OK;
}

static hf_status select_lists(hf_query *query, const hf_list_options *options, hf_error *error) {
    HF_TRY(hf_check_reserved(options->reserved, HF_COUNT(options->reserved), error));
    HF_TRY(hf_select_columns(query, options->columns, options->column_count, error));
    HF_TRY(hf_select_order(query, options->order, options->descending, error));
    return hf_select_filter(query, options->filter, error);
}

hf_status hf_select(const hf_graph *graph, hf_query *query, const uint32_t *nodes, size_t count,
                    const hf_list_options *options, hf_page *pages, hf_values *values,
                    hf_error *error) {
    HF_TRY(hf_query_begin(query, graph, options->direction, error));
    HF_TRY(select_lists(query, options, error));
    if (options->column_count && count && !values)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "`column_count` is set, but `values` is NULL");
    for (size_t i = 0; i < count; i++)
        if (nodes[i] >= graph->info.nodes && nodes[i] != HF_NO_NODE)
            return hf_check_nodes(graph, &nodes[i], 1, error);
    return read_pages((paging){query, options, pages}, nodes, count, values, error);
}

hf_status hf_neighbors(const hf_graph *graph, hf_query *query, hf_direction direction,
                       uint32_t node, size_t offset, size_t limit, hf_page *page, hf_error *error) {
    hf_list_options options = {direction, .offset = offset, .limit = limit};
    HF_TRY(hf_query_begin(query, graph, direction, error));
    HF_TRY(hf_check_nodes(graph, &node, 1, error));
    return read_pages((paging){query, &options, page}, &node, 1, NULL, error);
}

hf_status hf_neighbors_batch(const hf_graph *graph, hf_query *query, hf_direction direction,
                             const uint32_t *nodes, size_t count, size_t limit, hf_page *pages,
                             hf_error *error) {
    return hf_select(graph, query, nodes, count, &(hf_list_options){direction, .limit = limit},
                     pages, NULL, error);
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
    size_t at = list->sorted ? hf_count_below(list->table.nodes, list->table.count, search->to) : 0;
    size_t end = list->sorted ? hf_min(at + 1, list->table.count) : list->table.count;
    for (; at < end; at++) search->found |= list->table.nodes[at] == search->to;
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
