/* Dijkstra's algorithm from both ends. Once the nearest open nodes of the two are together as far
 * as the best path that joins them, no other is lighter. Without predecessors the far end stays one
 * open node, at no distance.
 *
 * Decimals are added up in their units, so those sums, like those of integers, are exact up to
 * 2^53.
 */
#include "query/lightest.h"

#include <math.h>

#include "common/permutation.h"
#include "query/sweep.h"

typedef struct lightest {
    hf_query *query;
    const hf_column *weight;
    unsigned side;  /* that is growing */
    uint32_t owner; /* the slot there whose list is being read */
    double best;
    uint32_t joined[2]; /* the slots at the best path's joining arc */
} lightest;

static hf_status reserve(hf_front *front, size_t more, hf_error *error) {
    HF_TRY(hf_slots_reserve(&front->slots, more, error));
    HF_TRY_ROOM(front->steps, front->slots.nodes.count + more, error);
    HF_TRY_ROOM(front->open, front->open.count + more, error);
    return HF_OK;
}

static hf_status reach(hf_query *query, hf_front *front, uint32_t node, hf_step step,
                       hf_error *error) {
    uint32_t slot = hf_slot_of(&front->slots, node);
    if (slot == HF_NO_NODE) {
        HF_TRY(hf_spend_nodes(query, 1, error));
        slot = hf_slots_add(&front->slots, node);
    } else if (step.distance >= front->steps.items[slot].distance) {
        return HF_OK;
    }
    front->steps.items[slot] = step;
    hf_heap_push(&front->open, (hf_heap_entry){step.distance, slot});
    return HF_OK;
}

static hf_status relax(void *context, hf_node_list *list, hf_error *error) {
    lightest *search = context;
    hf_query *query = search->query;
    hf_front *front = &query->arrays.fronts[search->side];
    const hf_front *other = &query->arrays.fronts[!search->side];
    HF_TRY(hf_list_pay(query, list, list->table.count, error));
    HF_TRY(reserve(front, list->table.count, error));
    const int64_t *weights =
        hf_table_values(&list->table, &query->selection, search->weight).integers;
    bool floats = search->weight->type == HF_TYPE_FLOAT;
    double start = front->steps.items[search->owner].distance;
    for (size_t i = 0; i < list->table.count; i++) {
        /* Only a damaged file has a negative one here, and the search must still end. */
        double distance = start + fmax(floats ? hf_float_of(weights[i]) : (double)weights[i], 0);
        uint32_t far = hf_slot_of(&other->slots, list->table.nodes[i]);
        if (far != HF_NO_NODE && distance + other->steps.items[far].distance < search->best) {
            search->best = distance + other->steps.items[far].distance;
            search->joined[search->side] = search->owner;
            search->joined[!search->side] = far;
        }
        if (distance < search->best)
            HF_TRY(reach(query, front, list->table.nodes[i], (hf_step){distance, search->owner},
                         error));
    }
    return HF_OK;
}

/* Appends the nodes from the joining arc back to one end. */
static hf_status trace(const lightest *search, unsigned side, hf_error *error) {
    const hf_front *front = &search->query->arrays.fronts[side];
    hf_nodes *path = &search->query->arrays.result;
    for (uint32_t slot = search->joined[side];; slot = front->steps.items[slot].parent) {
        HF_TRY_ROOM(*path, path->count + 1, error);
        path->items[path->count++] = front->slots.nodes.items[slot];
        if (!slot) return HF_OK;
    }
}

static hf_status grow(lightest *search, const hf_direction directions[2], hf_error *error) {
    hf_query *query = search->query;
    hf_front *fronts = query->arrays.fronts;
    while (fronts[0].open.count && fronts[1].open.count &&
           fronts[0].open.items->key + fronts[1].open.items->key < search->best) {
        search->side = query->graph->info.predecessors &&
                       fronts[1].slots.nodes.count < fronts[0].slots.nodes.count;
        hf_front *front = &fronts[search->side];
        hf_heap_entry nearest = hf_heap_pop(&front->open);
        /* A node that was reached again more cheaply left its first entry behind. */
        if (nearest.key > front->steps.items[nearest.item].distance) continue;
        search->owner = nearest.item;
        HF_TRY(hf_sweep(query, directions[search->side], &front->slots.nodes.items[nearest.item], 1,
                        relax, search, error));
    }
    return HF_OK;
}

hf_status hf_find_lightest(hf_query *query, const uint32_t ends[2],
                           const hf_direction directions[2], const hf_column *weight, double *cost,
                           hf_error *error) {
    lightest search = {query, weight, .best = INFINITY};
    for (unsigned side = 0; side < 2; side++) {
        hf_front *front = &query->arrays.fronts[side];
        hf_slots_clear(&front->slots);
        front->open.count = 0;
        HF_TRY(reserve(front, 1, error));
        HF_TRY(reach(query, front, ends[side], (hf_step){0}, error));
    }
    HF_TRY(grow(&search, directions, error));
    if (isinf(search.best)) return HF_OK;
    *cost = search.best / (double)hf_powers_of_ten[weight->scale];
    HF_TRY(trace(&search, 0, error));
    hf_reverse32(query->arrays.result.items, (uint32_t)query->arrays.result.count);
    return trace(&search, 1, error);
}
