/* Arcs in any order become sorted lists, and their rows go with them.
 *
 *     worker -> lane: a buffer of arcs -> when full, a sorted run of gaps -> spool
 *     all runs -> merge -> store
 *
 * Reading, renumbering, transposing and contracting a graph are all this sort. */
#ifndef HF_SOURCE_SORTER_H
#define HF_SOURCE_SORTER_H

#include <pthread.h>
#include <string.h>

#include "common/parallel.h"
#include "source/runs.h"

/* One worker's. An arc is its source times 2^32 plus its target. */
typedef struct hf_lane {
    _Alignas(64) uint64_t *arcs;
    size_t count, capacity;
    uint64_t *spare;
    uint64_t *rows;                  /* in the order of adding */
    uint32_t *places, *spare_places; /* of the sorted arcs' rows */
    struct hf_sorter *sorter;
} hf_lane;

typedef struct hf_sort_request {
    uint32_t nodes;
    uint64_t expected_arcs; /* only to size the buffers */
    unsigned width;         /* of a row, or 0 */
    hf_repeat_policy repeats;
    uint64_t arrays;       /* what the caller holds while it adds arcs, in bytes */
    uint64_t worker_bytes; /* and what each of its workers does */
} hf_sort_request;

/* It must not move. */
typedef struct hf_sorter {
    const hf_allowance *allowance;
    hf_sort_request request;
    unsigned threads; /* the lanes in use */
    size_t lane_arcs;
    pthread_mutex_t lock; /* guards `runs` and `added` */
    hf_runs runs;
    uint64_t added;
    hf_lane lanes[HF_MAX_THREADS];
} hf_sorter;

void hf_sorter_init(hf_sorter *sorter, hf_sort_request request, const hf_allowance *allowance);
void hf_sorter_free(hf_sorter *sorter);

/* Arcs that came in order need no sorting, if this keeps them apart from what follows. Only for a
 * lane that has reached its full capacity. */
hf_status hf_lane_end_run(hf_lane *lane, hf_error *error);

hf_status hf_lane_make_room(hf_lane *lane, hf_error *error);

static inline hf_status hf_lane_add(hf_lane *lane, uint32_t source, uint32_t target,
                                    hf_error *error) {
    if (lane->count == lane->capacity) HF_TRY(hf_lane_make_room(lane, error));
    lane->arcs[lane->count++] = (uint64_t)source << 32 | target;
    return HF_OK;
}

/* `row` is NULL exactly if the width is 0. */
static inline hf_status hf_lane_add_row(hf_lane *lane, uint32_t source, uint32_t target,
                                        const uint64_t *row, hf_error *error) {
    HF_TRY(hf_lane_add(lane, source, target, error));
    if (!row) return HF_OK;
    size_t width = lane->sorter->request.width;
    memcpy(lane->rows + (lane->count - 1) * width, row, width * sizeof *row);
    return HF_OK;
}

/* Afterwards `added` counts all arcs, repeated or not. The caller frees the store even after a
 * failure. */
hf_status hf_sorter_finish(hf_sorter *sorter, hf_store *sorted, hf_error *error);

#endif
