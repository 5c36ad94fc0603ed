#include "source/sorter.h"

#include "common/bits.h"
#include "common/permutation.h"

enum {
    DIGIT_BITS = 12,
    FIRST_LANE_ARCS = 1024,
    /* Longer runs leave the cache as they are sorted, and more of them slow the merge. */
    USUAL_LANE_ARCS = 1 << 19,
    USUAL_RUNS = 64,
    LANE_BYTES_PER_ARC = 2 * sizeof(uint64_t),
};

void hf_sorter_init(hf_sorter *sorter, hf_sort_request request, const hf_allowance *allowance) {
    unsigned threads =
        hf_threads_within(allowance, request.arrays, request.worker_bytes + 2 * HF_MIB);
    /* The rest is for small blocks that the threads of earlier stages have left resident. */
    uint64_t room = hf_spare(allowance, request.arrays + threads * request.worker_bytes) / 8 * 5;
    uint64_t wanted = hf_max(USUAL_LANE_ARCS, request.expected_arcs / USUAL_RUNS);
    uint64_t arc_bytes = LANE_BYTES_PER_ARC + (request.width ? 8 + 8 * request.width : 0);
    *sorter =
        (hf_sorter){.allowance = allowance,
                    .request = request,
                    .threads = threads,
                    .lane_arcs = hf_min(room / threads / arc_bytes + 2, hf_min(wanted, UINT32_MAX)),
                    .lock = PTHREAD_MUTEX_INITIALIZER,
                    .runs = hf_runs_begin(request.width, allowance)};
    for (unsigned i = 0; i < threads; i++) sorter->lanes[i].sorter = sorter;
}

static void free_lanes(hf_sorter *sorter) {
    for (hf_lane *lane = sorter->lanes; lane < sorter->lanes + sorter->threads; lane++) {
        free(lane->arcs);
        free(lane->spare);
        free(lane->rows);
        free(lane->places);
        free(lane->spare_places);
        *lane = (hf_lane){0};
    }
}

void hf_sorter_free(hf_sorter *sorter) {
    free_lanes(sorter);
    hf_runs_free(&sorter->runs);
}

static void sort_by_digit(hf_lane *lane, unsigned shift, unsigned width) {
    uint64_t *from = lane->arcs, *to = lane->spare;
    uint32_t *places = lane->places, *moved = lane->spare_places;
    size_t count = lane->count;
    size_t starts[1 << DIGIT_BITS], sum = 0, mask = ((size_t)1 << width) - 1;
    memset(starts, 0, sizeof *starts << width);
    for (size_t i = 0; i < count; i++) starts[from[i] >> shift & mask]++;
    for (size_t value = 0; value <= mask; value++) {
        sum += starts[value];
        starts[value] = sum - starts[value];
    }
    for (size_t i = 0; i < count; i++) {
        size_t at = starts[from[i] >> shift & mask]++;
        to[at] = from[i];
        if (places) moved[at] = places[i];
    }
    lane->arcs = to;
    lane->spare = from;
    lane->places = moved;
    lane->spare_places = places;
}

/* A stable sort by the `width` bits from `lowest` up. */
static void sort_by_field(hf_lane *lane, unsigned lowest, unsigned width) {
    if (!width) return;
    unsigned passes = (unsigned)hf_divide_up(width, hf_min(hf_log2(lane->count) + 1, DIGIT_BITS));
    unsigned digit = (unsigned)hf_divide_up(width, passes);
    for (unsigned done = 0; done < width; done += digit)
        sort_by_digit(lane, lowest + done, (unsigned)hf_min(digit, width - done));
}

static hf_status number_rows(hf_lane *lane, hf_error *error) {
    if (!lane->places) lane->places = hf_array(lane->capacity, sizeof *lane->places);
    if (!lane->spare_places) lane->spare_places = hf_array(lane->capacity, sizeof *lane->places);
    if (!lane->places || !lane->spare_places) return HF_FAIL_MEMORY(error);
    hf_identity(lane->places, (uint32_t)lane->count);
    return HF_OK;
}

static hf_status sort_lane(hf_lane *lane, hf_error *error) {
    uint64_t varying = 0;
    bool sorted = true;
    for (size_t i = 1; i < lane->count; i++) {
        varying |= lane->arcs[i] ^ lane->arcs[0];
        sorted &= lane->arcs[i - 1] <= lane->arcs[i];
    }
    if (lane->rows) HF_TRY(number_rows(lane, error));
    if (sorted) return HF_OK;
    if (!lane->spare && !(lane->spare = hf_array(lane->capacity, sizeof *lane->spare)))
        return HF_FAIL_MEMORY(error);
    sort_by_field(lane, 0, hf_bit_width((uint32_t)varying));
    sort_by_field(lane, 32, hf_bit_width(varying >> 32));
    return HF_OK;
}

hf_status hf_lane_end_run(hf_lane *lane, hf_error *error) {
    hf_sorter *sorter = lane->sorter;
    if (!lane->count) return HF_OK;
    HF_TRY(sort_lane(lane, error));
    pthread_mutex_lock(&sorter->lock);
    sorter->added += lane->count;
    hf_status status = hf_runs_add(
        &sorter->runs, &(hf_run){lane->arcs, lane->count, lane->rows, lane->places}, error);
    pthread_mutex_unlock(&sorter->lock);
    lane->count = 0;
    return status;
}

static bool enlarge(uint64_t **words, size_t used, size_t capacity) {
    uint64_t *larger = hf_array(capacity, sizeof *larger);
    if (!larger) return false;
    if (used) memcpy(larger, *words, used * sizeof *larger);
    free(*words);
    *words = larger;
    return true;
}

hf_status hf_lane_make_room(hf_lane *lane, hf_error *error) {
    if (lane->capacity == lane->sorter->lane_arcs) return hf_lane_end_run(lane, error);
    size_t capacity = hf_min(hf_max(8 * lane->capacity, FIRST_LANE_ARCS), lane->sorter->lane_arcs);
    size_t width = lane->sorter->request.width;
    if (!enlarge(&lane->arcs, lane->count, capacity) ||
        (width && !enlarge(&lane->rows, lane->count * width, capacity * width)))
        return HF_FAIL_MEMORY(error);
    lane->capacity = capacity;
    return HF_OK;
}

static hf_status empty_last(void *context, size_t task, unsigned worker, hf_error *error) {
    (void)worker;
    return hf_lane_end_run(&((hf_sorter *)context)->lanes[task], error);
}

hf_status hf_sorter_finish(hf_sorter *sorter, hf_store *sorted, hf_error *error) {
    const hf_allowance *allowance = sorter->allowance;
    unsigned used = sorter->threads;
    while (used && !sorter->lanes[used - 1].count) used--;
    HF_TRY(hf_parallel(sorter->threads, used, empty_last, sorter, error));
    free_lanes(sorter);
    hf_return_memory(allowance);
    HF_TRY(hf_store_begin(sorted, sorter->request.nodes, sorter->added, allowance, error));
    /* The longest list waits in memory too. */
    uint64_t arrays = sorter->request.arrays + 4 * (uint64_t)sorter->request.nodes;
    hf_merge_request merge = {allowance, hf_spare(allowance, arrays) / 2, sorter->added,
                              sorter->request.repeats};
    HF_TRY(hf_runs_merge(&sorter->runs, &merge, sorted, error));
    hf_runs_free(&sorter->runs);
    return hf_store_end(sorted, error);
}
