#include "source/transform.h"

#include "common/permutation.h"

typedef struct transforming {
    hf_sorter sorter;
    const hf_transform *transform;
} transforming;

static hf_status rewrite_window(void *context, unsigned worker, const hf_window *window,
                                hf_error *error) {
    transforming *job = context;
    return job->transform->rewrite(job->transform->context, window, &job->sorter.lanes[worker],
                                   error);
}

hf_status hf_transform_lists(const hf_list_source *lists, const hf_transform *transform,
                             const hf_allowance *allowance, hf_store *result, hf_error *error) {
    transforming job = {.transform = transform};
    *result = (hf_store){0};
    hf_sort_request request = {transform->nodes,  lists->arcs,
                               lists->rows.width, {.keep = transform->keep_repeats},
                               transform->arrays, lists->reader_bytes};
    hf_sorter_init(&job.sorter, request, allowance);
    hf_pass pass = {rewrite_window, &job, job.sorter.threads, allowance->observer,
                    transform->stage};
    hf_status status = hf_run_pass(lists, &pass, error);
    if (status == HF_OK) status = hf_sorter_finish(&job.sorter, result, error);
    result->symmetric = transform->symmetric;
    hf_sorter_free(&job.sorter);
    hf_return_memory(allowance);
    return status;
}

static hf_status append_window(void *context, unsigned worker, const hf_window *window,
                               hf_error *error) {
    (void)worker;
    for (uint32_t v = window->first; v < window->end; v++)
        HF_TRY(hf_store_append(context, v, hf_window_list(window, v), error));
    return HF_OK;
}

hf_status hf_copy_lists(const hf_list_source *lists, const hf_allowance *allowance,
                        hf_store *result, hf_error *error) {
    HF_TRY(hf_store_begin(result, lists->nodes, lists->arcs, allowance, error));
    result->symmetric = lists->symmetric;
    HF_TRY(hf_each_window(lists, append_window, result, error));
    return hf_store_end(result, error);
}

static hf_status renumber_arcs(const void *context, const hf_window *window, hf_lane *lane,
                               hf_error *error) {
    const uint32_t *places = context;
    hf_list arcs = hf_window_arcs(window);
    hf_row_reader rows;
    const uint64_t *row;
    hf_window_rows(window, &rows);
    for (uint32_t v = window->first; v < window->end; v++) {
        hf_list list = hf_window_list(window, v);
        uint32_t source = places ? places[v] : v;
        for (const uint32_t *target = list.items; target < list.items + list.count; target++) {
            if (places) hf_window_prefetch(arcs, target, places);
            HF_TRY(hf_read_row(&rows, &row, error));
            HF_TRY(hf_lane_add_row(lane, source, places ? places[*target] : *target, row, error));
        }
    }
    return HF_OK;
}

hf_status hf_renumber(const hf_list_source *lists, const uint32_t *places, uint64_t arrays,
                      const hf_allowance *allowance, hf_store *result, hf_error *error) {
    hf_transform transform = {renumber_arcs, places, lists->name ? "decoding" : "renumbering",
                              lists->nodes,  arrays, .symmetric = lists->symmetric};
    return hf_transform_lists(lists, &transform, allowance, result, error);
}

hf_status hf_reorder(const hf_list_source *lists, const uint32_t *order, uint64_t arrays,
                     const hf_allowance *allowance, hf_store *result, hf_error *error) {
    *result = (hf_store){0};
    uint32_t *places = hf_array(lists->nodes, sizeof *places);
    if (!places) return HF_FAIL_MEMORY(error);
    hf_invert(order, lists->nodes, places);
    hf_status status =
        hf_renumber(lists, places, arrays + 4 * (uint64_t)lists->nodes, allowance, result, error);
    free(places);
    return status;
}

static hf_status reverse_arcs(const void *context, const hf_window *window, hf_lane *lane,
                              hf_error *error) {
    (void)context;
    hf_row_reader rows;
    const uint64_t *row;
    hf_window_rows(window, &rows);
    for (uint32_t v = window->first; v < window->end; v++) {
        hf_list list = hf_window_list(window, v);
        for (size_t i = 0; i < list.count; i++) {
            HF_TRY(hf_read_row(&rows, &row, error));
            HF_TRY(hf_lane_add_row(lane, list.items[i], v, row, error));
        }
    }
    return HF_OK;
}

hf_status hf_transpose(const hf_list_source *lists, uint64_t arrays, const hf_allowance *allowance,
                       hf_store *result, hf_error *error) {
    hf_transform transform = {reverse_arcs, NULL,   "transposing",
                              lists->nodes, arrays, .symmetric = lists->symmetric};
    return hf_transform_lists(lists, &transform, allowance, result, error);
}

static hf_status take_plain(hf_status status, hf_store *store, hf_adjacency *lists) {
    if (status != HF_OK) hf_store_free(store);
    *lists = store->plain;
    return status;
}

hf_status hf_adjacency_permute(const hf_adjacency *lists, const uint32_t *order, unsigned threads,
                               hf_adjacency *permuted, hf_error *error) {
    hf_list_source source = hf_adjacency_source(lists, false);
    hf_allowance allowance = hf_allowance_unbounded(threads, NULL);
    hf_store store;
    return take_plain(hf_reorder(&source, order, 0, &allowance, &store, error), &store, permuted);
}

hf_status hf_adjacency_transpose(const hf_adjacency *lists, hf_adjacency *transpose,
                                 hf_error *error) {
    hf_list_source source = hf_adjacency_source(lists, false);
    hf_allowance allowance = hf_allowance_unbounded(1, NULL);
    hf_store store;
    return take_plain(hf_transpose(&source, 0, &allowance, &store, error), &store, transpose);
}
