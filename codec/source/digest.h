/* Sums of hashes, which say whether two graphs are equal without holding or sorting either. */
#ifndef HF_SOURCE_DIGEST_H
#define HF_SOURCE_DIGEST_H

#include "common/random.h"
#include "source/store.h"

typedef struct hf_arc_digest {
    uint64_t forward, backward; /* of the arcs, and of their reverses */
} hf_arc_digest;

/* Digests compare only under one key. This one differs from call to call, so that no graph can be
 * made to collide. */
uint64_t hf_digest_key(void);

static inline uint64_t hf_digest_pair(uint64_t key, uint64_t first, uint64_t second) {
    return hf_mix(hf_mix(key + first) + second);
}

/* Of the graph in which node v is places[v], or v if `places` is NULL. */
hf_status hf_digest_arcs(const hf_list_source *lists, const uint32_t *places, uint64_t key,
                         uint64_t arrays, const hf_allowance *allowance, const char *stage,
                         hf_arc_digest *digest, hf_error *error);

/* Sets the store's `symmetric`. */
hf_status hf_find_symmetry(hf_store *store, const hf_allowance *allowance, hf_error *error);

#endif
