#include "query/sample.h"

#include <math.h>

#include "common/random.h"
#include "common/sort.h"

/* From this share of the list upward, a pass over it beats drawing again after repeats. */
enum { DENSE = 4 };

void hf_sample_indices(uint64_t seed, size_t total, size_t count, uint32_t *indices,
                       uint32_t *spare) {
    size_t drawn = 0;
    if (total <= DENSE * count) {
        for (size_t index = 0; drawn < count; index++)
            if (hf_random_below(&seed, total - index) < count - drawn)
                indices[drawn++] = (uint32_t)index;
        return;
    }
    while (drawn < count) {
        while (drawn < count) indices[drawn++] = (uint32_t)hf_random_below(&seed, total);
        hf_sort32(indices, spare, count);
        drawn = hf_drop_repeats(indices, count);
    }
}

/* A neighbor may have two entries, one for each way. */
static size_t end_of_neighbor(const hf_node_list *list, size_t first) {
    return first + 1 +
           (first + 1 < list->table.count &&
            list->table.nodes[first + 1] == list->table.nodes[first]);
}

/* Each neighbor waits a random time whose rate is its weight, and the first are drawn. */
static hf_status draw_by_weight(hf_query *query, const hf_node_list *list, const hf_column *weight,
                                size_t size, uint64_t seed, hf_error *error) {
    hf_query_arrays *arrays = &query->arrays;
    hf_heap *soonest = &arrays->fronts[0].open;
    const int64_t *weights = hf_table_values(&list->table, &query->selection, weight).integers;
    HF_TRY_ROOM(*soonest, size, error);
    soonest->count = 0;
    for (size_t first = 0, end; first < list->table.count; first = end) {
        double rate = 0;
        end = end_of_neighbor(list, first);
        for (size_t i = first; i < end; i++) {
            double own = hf_value_number(weight, weights[i]);
            rate += isfinite(own) ? own : 0;
        }
        uint64_t own_seed = seed + hf_mix(list->table.nodes[first]);
        if (rate > 0)
            hf_heap_offer(
                soonest, size,
                (hf_heap_entry){log1p(-hf_random_unit(&own_seed)) / rate, (uint32_t)first});
    }
    for (size_t i = 0; i < soonest->count; i++) arrays->sample.items[i] = soonest->items[i].item;
    arrays->sample.count = soonest->count;
    return hf_sort_nodes(query, arrays->sample.items, soonest->count, error);
}

static hf_status draw_evenly(hf_query *query, const hf_node_list *list, size_t size, uint64_t seed,
                             hf_error *error) {
    hf_query_arrays *arrays = &query->arrays;
    size_t total = list->table.count;
    if (list->paired) {
        HF_TRY_ROOM(arrays->picks, total, error);
        total = 0;
        for (size_t first = 0; first < list->table.count; first = end_of_neighbor(list, first))
            arrays->picks.items[total++] = (uint32_t)first;
    }
    uint32_t *drawn = arrays->sample.items;
    arrays->sample.count = size = hf_min(size, total);
    HF_TRY_ROOM(arrays->spare, size, error);
    hf_sample_indices(seed, total, size, drawn, arrays->spare.items);
    for (size_t i = 0; list->paired && i < size; i++) drawn[i] = arrays->picks.items[drawn[i]];
    return HF_OK;
}

/* Gives each neighbor that was drawn its second entry. */
static void add_partners(const hf_node_list *list, hf_nodes *sample) {
    size_t drawn = sample->count;
    for (size_t i = 0; i < drawn; i++)
        sample->count += end_of_neighbor(list, sample->items[i]) - sample->items[i] - 1;
    for (size_t at = sample->count; drawn--;)
        for (size_t first = sample->items[drawn], i = end_of_neighbor(list, first); i-- > first;)
            sample->items[--at] = (uint32_t)i;
}

hf_status hf_sample_list(hf_query *query, hf_node_list *list, const hf_column *weight, size_t size,
                         uint64_t seed, hf_error *error) {
    size = hf_min(size, list->table.count);
    HF_TRY(hf_list_sort(query, list, error));
    HF_TRY_ROOM(query->arrays.sample, size << list->paired, error);
    if (weight || list->paired) HF_TRY(hf_list_pay_all(query, list, error));
    HF_TRY(weight ? draw_by_weight(query, list, weight, size, seed, error)
                  : draw_evenly(query, list, size, seed, error));
    if (list->paired) add_partners(list, &query->arrays.sample);
    return HF_OK;
}
