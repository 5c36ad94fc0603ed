/* Communities by the Louvain method. */
#ifndef HF_EMBED_LOUVAIN_H
#define HF_EMBED_LOUVAIN_H

#include "embed/network.h"

typedef struct hf_louvain_rules {
    double resolution; /* 1 is plain modularity; more gives smaller communities */
    uint64_t *random;  /* if not NULL, nodes are visited in a shuffled order */
    bool revisit;      /* after the last level, single nodes may move once more */
} hf_louvain_rules;

/* One level: moves nodes between communities while modularity grows. Node v ends in groups[v],
 * which is below `count`. */
hf_status hf_louvain_level(const hf_network *network, hf_louvain_rules rules, uint32_t *groups,
                           uint32_t *count, hf_error *error);

/* All levels. `communities` gets a node for each group, or none if no two nodes were joined. */
hf_status hf_louvain(const hf_network *network, hf_louvain_rules rules, uint32_t *groups,
                     hf_network *communities, hf_error *error);

#endif
