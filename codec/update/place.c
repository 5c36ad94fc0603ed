/* A new node's arcs are all among the added ones. It gets the spot of one of its neighbors, where a
 * spot is the gap after an old position. Nodes are taken depth first, so that a chain of new ones,
 * such as a history, stays a chain within its spot. */
#include "update/place.h"

#include "common/bits.h"
#include "source/transform.h"

/* A hub's spot is chosen from a sample of its neighbors. */
enum { MOST_NEIGHBORS = 32 };

#define UNPLACED HF_NO_NODE

typedef struct placing {
    hf_list_reader readers[2]; /* of the added graph, by direction */
    uint32_t end;              /* the spot of nodes that reach no old one */
    uint32_t *spots;           /* by the added graph's node */
    /* New nodes: those placed from the front, and a stack of those met from the back. */
    uint32_t *queue;
    size_t placed, stack;
    uint8_t *met; /* by the added graph's node */
} placing;

/* Of the neighbors that have one. */
static hf_status sample_spots(placing *job, uint32_t node, uint32_t *spots, size_t *count,
                              hf_error *error) {
    *count = 0;
    for (unsigned direction = HF_OUT; direction <= HF_IN; direction++) {
        hf_list list;
        HF_TRY(hf_read_list(&job->readers[direction], node, &list, error));
        for (size_t i = 0, step = list.count / (MOST_NEIGHBORS / 2) + 1, next = 0; i < list.count;
             i++)
            if (i >= next && job->spots[list.items[i]] != UNPLACED) {
                spots[(*count)++] = job->spots[list.items[i]];
                next = i + step;
            }
    }
    return HF_OK;
}

/* The one from which the gaps to all take the fewest bits. */
static uint32_t best_spot(const uint32_t *spots, size_t count, uint32_t otherwise) {
    uint64_t fewest = UINT64_MAX;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        for (size_t j = 0; j < count; j++)
            bits += hf_bit_width(spots[i] > spots[j] ? spots[i] - spots[j] : spots[j] - spots[i]);
        if (bits < fewest) fewest = bits, otherwise = spots[i];
    }
    return otherwise;
}

static void meet(placing *job, uint32_t node) {
    if (job->spots[node] != UNPLACED || job->met[node]) return;
    job->met[node] = true;
    job->queue[--job->stack] = node;
}

static hf_status place_from(placing *job, uint32_t start, hf_error *error) {
    size_t bottom = job->stack;
    for (meet(job, start); job->stack < bottom;) {
        uint32_t node = job->queue[job->stack++], spots[MOST_NEIGHBORS];
        size_t count;
        HF_TRY(sample_spots(job, node, spots, &count, error));
        job->spots[node] = best_spot(spots, count, job->end);
        job->queue[job->placed++] = node;
        for (unsigned direction = HF_OUT; direction <= HF_IN; direction++) {
            hf_list list;
            HF_TRY(hf_read_list(&job->readers[direction], node, &list, error));
            for (size_t i = list.count; i--;) meet(job, list.items[i]);
        }
    }
    return HF_OK;
}

/* Those with a neighbor that has a spot go first. */
static hf_status place_all(placing *job, uint32_t nodes, hf_error *error) {
    for (int anywhere = 0; anywhere < 2; anywhere++)
        for (uint32_t node = 0; node < nodes; node++) {
            uint32_t spots[MOST_NEIGHBORS];
            size_t count;
            if (job->spots[node] != UNPLACED) continue;
            HF_TRY(sample_spots(job, node, spots, &count, error));
            if (count || anywhere) HF_TRY(place_from(job, node, error));
        }
    return HF_OK;
}

/* Turns the old order into the merged graph's nodes, and gives the old nodes their spots. */
static hf_status start(placing *job, hf_merged *merged, uint32_t added_nodes, uint32_t *order,
                       hf_error *error) {
    uint32_t nodes = merged->graph.ids.count;
    for (uint32_t p = 0; p < job->end; p++) order[p] = merged->nodes[0][order[p]];
    free(merged->nodes[0]);
    uint32_t *positions = merged->nodes[0] = hf_array(nodes, sizeof *positions);
    job->spots = hf_array(added_nodes, sizeof *job->spots);
    job->met = hf_zeros(added_nodes, 1);
    job->stack = merged->changes.nodes_added;
    job->queue = hf_array(job->stack, sizeof *job->queue);
    if (!positions || !job->spots || !job->met || !job->queue) return HF_FAIL_MEMORY(error);
    memset(positions, 0xff, nodes * sizeof *positions);
    for (uint32_t p = 0; p < job->end; p++)
        if (order[p] != HF_NO_NODE) positions[order[p]] = p;
    for (uint32_t node = 0; node < added_nodes; node++)
        job->spots[node] = positions[merged->nodes[1][node]];
    free(positions);
    merged->nodes[0] = NULL;
    return HF_OK;
}

static hf_status interleave(const placing *job, const hf_merged *merged, uint32_t **order,
                            hf_error *error) {
    uint32_t *whole = hf_array(merged->graph.ids.count, sizeof *whole);
    uint32_t *starts = hf_zeros((size_t)job->end + 1, sizeof *starts), filled = 0;
    if (!whole || !starts) {
        free(whole);
        free(starts);
        return HF_FAIL_MEMORY(error);
    }
    for (size_t i = 0; i < job->placed; i++) starts[job->spots[job->queue[i]]]++;
    for (uint64_t p = 0; p <= job->end; p++) {
        if (p < job->end && (*order)[p] != HF_NO_NODE) whole[filled++] = (*order)[p];
        filled += starts[p];
        starts[p] = filled - starts[p];
    }
    for (size_t i = 0; i < job->placed; i++)
        whole[starts[job->spots[job->queue[i]]]++] = merged->nodes[1][job->queue[i]];
    free(starts);
    free(*order);
    *order = whole;
    return HF_OK;
}

hf_status hf_extend_order(hf_merged *merged, uint32_t old_nodes, const hf_input *added,
                          const hf_allowance *allowance, uint32_t **order, hf_error *error) {
    hf_list_source lists[2] = {hf_store_source(&added->store), hf_store_source(&added->store)};
    hf_store transpose = {0};
    placing job = {{{.lists = &lists[HF_OUT]}, {.lists = &lists[HF_IN]}}, .end = old_nodes};
    hf_status status = HF_OK;
    if (merged->changes.nodes_added && !lists->symmetric) {
        status = hf_transpose(lists, 8 * (uint64_t)old_nodes + 4 * (uint64_t)lists->nodes,
                              allowance, &transpose, error);
        if (status == HF_OK) lists[HF_IN] = hf_store_source(&transpose);
    }
    if (status == HF_OK) status = start(&job, merged, lists->nodes, *order, error);
    if (status == HF_OK) status = place_all(&job, lists->nodes, error);
    for (unsigned direction = HF_OUT; direction <= HF_IN; direction++)
        hf_list_reader_free(&job.readers[direction]);
    hf_store_free(&transpose);
    free(job.met);
    if (status == HF_OK) status = interleave(&job, merged, order, error);
    free(job.spots);
    free(job.queue);
    return status;
}
