/* Undirected weighted graphs, and the graphs of their communities. */
#ifndef HF_EMBED_NETWORK_H
#define HF_EMBED_NETWORK_H

#include "hyperfast.h"

/* Each edge is listed at both ends. Lists have no order, and may repeat a node. */
typedef struct hf_network {
    uint32_t nodes;
    uint64_t *offsets;
    uint32_t *targets;
    float *weights; /* above 0; NULL: all are 1 */
    float *volumes; /* degree sums, which include the edges contracted into a node */
    unsigned loops; /* how often every list holds its own node, which counts for nothing */
} hf_network;

static inline float hf_network_weight(const hf_network *network, uint64_t edge) {
    return network->weights ? network->weights[edge] : 1;
}

/* Zeroed offsets and volumes, and room for `edges` list items. */
hf_status hf_network_init(hf_network *network, uint32_t nodes, uint64_t edges, bool weighted,
                          hf_error *error);
void hf_network_free(hf_network *network);

/* Makes one node of each group. Node v is in groups[v], which is below `count`. */
hf_status hf_network_contract(const hf_network *network, const uint32_t *groups, uint32_t count,
                              hf_network *contracted, hf_error *error);

/* Lists the items 0 .. items by group, ascending within each: group g is
 * members[starts[g] .. starts[g + 1]). */
void hf_group_members(const uint32_t *groups, uint32_t items, uint32_t count, uint32_t *starts,
                      uint32_t *members);

/* Weight by node, for the few nodes that one list touches. `sums` is all zero between uses. */
typedef struct hf_tally {
    float *sums;
    uint32_t *touched;
    uint32_t count;
} hf_tally;

hf_status hf_tally_init(hf_tally *tally, uint32_t nodes, hf_error *error);
void hf_tally_free(hf_tally *tally);

static inline void hf_tally_add(hf_tally *tally, uint32_t node, float weight) {
    tally->touched[tally->count] = node;
    tally->count += !(tally->sums[node] > 0);
    tally->sums[node] += weight;
}

/* The sum of the touched node `index`, which it clears. Reset `count` after the last. */
static inline float hf_tally_take(hf_tally *tally, uint32_t index) {
    float sum = tally->sums[tally->touched[index]];
    tally->sums[tally->touched[index]] = 0;
    return sum;
}

#endif
