/* Communities by the Louvain method. */
#ifndef HF_EMBED_LOUVAIN_H
#define HF_EMBED_LOUVAIN_H

#include "embed/network.h"

/* One level: moves nodes between communities while modularity grows. Node v ends in groups[v],
 * which is below `count`. With a `random` state, nodes are visited in a shuffled order. */
hf_status hf_louvain_level(const hf_network *network, uint64_t *random, uint32_t *groups,
                           uint32_t *count, hf_error *error);

/* All levels. `communities` gets a node for each group, or none if no two nodes were joined. */
hf_status hf_louvain(const hf_network *network, uint64_t *random, uint32_t *groups,
                     hf_network *communities, hf_error *error);

#endif
