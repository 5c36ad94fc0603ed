/* Orders sibling groups by growing chains from the anchors, always by the closest free group. */
#include "common/error.h"
#include "common/memory.h"
#include "embed/sectors/sectors.h"
#include "embed/undirected.h"

/* A group linked to more says little about any two of them, and would cost quadratic time. */
enum { MOST_LINKS_OF_SHARED = 256 };

/* Tallies how close each group is to `end`. */
typedef void closeness_index(const hf_siblings *siblings, uint32_t end, hf_tally *tally);

/* a(X, Y) + the sum over Z of a(X, Z) a(Z, Y) vol Z, where a is edges per product of volumes. */
static void closeness(const hf_siblings *siblings, uint32_t end, hf_tally *tally) {
    const hf_network *network = &siblings->network;
    for (uint64_t edge = network->offsets[end]; edge < network->offsets[end + 1]; edge++) {
        uint32_t shared = network->targets[edge];
        float direct = network->weights[edge] / network->volumes[end] / network->volumes[shared];
        hf_tally_add(tally, shared, direct);
        if (hf_network_degree(network, shared) > MOST_LINKS_OF_SHARED) continue;
        for (uint64_t on = network->offsets[shared]; on < network->offsets[shared + 1]; on++)
            hf_tally_add(tally, network->targets[on],
                         direct * network->weights[on] / network->volumes[network->targets[on]]);
    }
}

/* The share of two groups' edges that runs between them. */
static void intimacy(const hf_siblings *siblings, uint32_t end, hf_tally *tally) {
    const hf_network *network = &siblings->network;
    for (uint64_t edge = network->offsets[end]; edge < network->offsets[end + 1]; edge++) {
        float between = network->weights[edge];
        float inside = siblings->inner_edges[end] + siblings->inner_edges[network->targets[edge]];
        hf_tally_add(tally, network->targets[edge], between / (between + inside));
    }
}

/* Groups from the most wanted down. Those before `next` are placed. */
typedef struct ranking {
    hf_link *links;
    uint32_t next, count;
} ranking;

typedef struct chains {
    const hf_siblings *siblings;
    closeness_index *index;
    hf_tally tally;
    bool *placed;
    ranking ends[2], by_volume;
} chains;

static void rank_from(chains *state, unsigned side, uint32_t end) {
    ranking *ranks = &state->ends[side];
    state->index(state->siblings, end, &state->tally);
    ranks->next = ranks->count = 0;
    for (uint32_t i = 0; i < state->tally.count; i++) {
        hf_link link = {hf_tally_take(&state->tally, i), end, state->tally.touched[i]};
        if (!state->placed[link.to]) ranks->links[ranks->count++] = link;
    }
    state->tally.count = 0;
    qsort(ranks->links, ranks->count, sizeof *ranks->links, hf_heaviest_first);
}

static hf_link best_free(const chains *state, ranking *ranks) {
    while (ranks->next < ranks->count && state->placed[ranks->links[ranks->next].to]) ranks->next++;
    return ranks->next < ranks->count ? ranks->links[ranks->next] : (hf_link){0, 0, HF_NO_NODE};
}

static void grow(chains *state, unsigned sides, uint32_t *order) {
    const hf_network *network = &state->siblings->network;
    uint32_t count = state->siblings->count, low = 0, high = count;
    for (uint32_t v = 0; v < count; v++)
        state->by_volume.links[v] = (hf_link){network->volumes[v], 0, v};
    state->by_volume.count = count;
    qsort(state->by_volume.links, count, sizeof(hf_link), hf_heaviest_first);
    state->placed[count] = state->placed[count + 1] = true;
    for (unsigned side = 0; side < sides; side++) rank_from(state, side, count + side);
    while (low < high) {
        hf_link best[2] = {best_free(state, &state->ends[0]), best_free(state, &state->ends[1])};
        unsigned side = best[1].weight > best[0].weight;
        uint32_t group = best[side].to;
        if (group == HF_NO_NODE) group = best_free(state, &state->by_volume).to;
        order[side ? --high : low++] = group;
        state->placed[group] = true;
        rank_from(state, side, group);
        /* Without anchors the sector is the whole circle, and its first group starts both chains.
         */
        if (sides == 2 && low == 1 && high == count && network->volumes[count] == 0)
            rank_from(state, 1, group);
    }
}

static hf_status arrange(const hf_siblings *siblings, closeness_index *index, unsigned sides,
                         uint32_t *order, hf_error *error) {
    size_t nodes = siblings->network.nodes;
    hf_link *links = hf_array(nodes, 3 * sizeof *links);
    chains state = {.siblings = siblings, .index = index, .placed = hf_zeros(nodes, sizeof(bool))};
    hf_status status = links && state.placed ? hf_tally_init(&state.tally, (uint32_t)nodes, error)
                                             : HF_FAIL_MEMORY(error);
    if (status == HF_OK) {
        state.ends[0].links = links;
        state.ends[1].links = links + nodes;
        state.by_volume.links = links + 2 * nodes;
        grow(&state, sides, order);
    }
    hf_tally_free(&state.tally);
    free(state.placed);
    free(links);
    return status;
}

hf_status hf_arrange_by_closeness(const hf_siblings *siblings, uint32_t *order, hf_error *error) {
    return arrange(siblings, closeness, 2, order, error);
}

hf_status hf_arrange_by_intimacy(const hf_siblings *siblings, uint32_t *order, hf_error *error) {
    return arrange(siblings, intimacy, 1, order, error);
}
