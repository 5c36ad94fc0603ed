/* Seeded samples of a list. */
#ifndef HF_QUERY_SAMPLE_H
#define HF_QUERY_SAMPLE_H

#include <stddef.h>
#include <stdint.h>

/* Draws `count` distinct indices below `total`, ascending, with every such set equally likely. The
 * time follows `count`, which is at most `total`. `spare` has room for `count` items. */
void hf_sample_indices(uint64_t seed, size_t total, size_t count, uint32_t *indices,
                       uint32_t *spare);

#endif
