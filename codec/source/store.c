#include "source/store.h"

#include <assert.h>

#include "common/bits.h"

hf_status hf_store_begin(hf_store *store, uint32_t nodes, uint64_t most_arcs,
                         const hf_allowance *allowance, hf_error *error) {
    *store = (hf_store){.plain.nodes = nodes, .rows = hf_spool_for_rows(allowance)};
    return allowance->ample ? hf_adjacency_init(&store->plain, nodes, most_arcs, error)
                            : hf_spill_new(allowance, &store->spill, error);
}

static hf_status append_next(hf_store *store, hf_list list, hf_error *error) {
    if (store->spill) {
        HF_TRY(hf_spill_append(store->spill, list, error));
    } else {
        if (list.count)
            memcpy(store->plain.targets + store->arcs, list.items, list.count * sizeof *list.items);
        store->plain.offsets[store->filled + 1] = store->arcs + list.count;
    }
    store->filled++;
    store->arcs += list.count;
    store->max_degree = (uint32_t)hf_max(store->max_degree, list.count);
    return HF_OK;
}

hf_status hf_store_append(hf_store *store, uint32_t node, hf_list list, hf_error *error) {
    assert(node >= store->filled && node < store->plain.nodes);
    while (store->filled < node) HF_TRY(append_next(store, (hf_list){0}, error));
    return append_next(store, list, error);
}

hf_status hf_store_end(hf_store *store, hf_error *error) {
    while (store->filled < store->plain.nodes) HF_TRY(append_next(store, (hf_list){0}, error));
    return store->spill ? hf_spill_end(store->spill, error) : HF_OK;
}

void hf_store_free(hf_store *store) {
    hf_adjacency_free(&store->plain);
    hf_spill_free(store->spill);
    hf_spool_free(&store->rows);
    *store = (hf_store){0};
}

hf_list_source hf_store_source(const hf_store *store) {
    if (!store->spill) return hf_adjacency_source(&store->plain, store->symmetric);
    hf_list_source lists = {.nodes = store->plain.nodes,
                            .arcs = store->arcs,
                            .max_degree = store->max_degree,
                            .symmetric = store->symmetric};
    hf_spill_show(store->spill, &lists);
    return lists;
}

hf_list_source hf_store_valued_source(const hf_store *store) {
    hf_list_source lists = hf_store_source(store);
    lists.rows = (hf_rows){&store->rows, store->width};
    return lists;
}

uint64_t hf_store_bytes(const hf_store *store) {
    if (store->spill) return 0;
    return 4 * store->arcs + 8 * (uint64_t)store->plain.nodes + store->rows.tail.size;
}
