/* The growing arrays that queries reuse, and sorting them. Each starts as {0}. */
#ifndef HF_QUERY_ARRAYS_H
#define HF_QUERY_ARRAYS_H

#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"

#define HF_ARRAY_OF(type)                                                                          \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count, capacity;                                                                    \
    }

typedef HF_ARRAY_OF(uint32_t) hf_nodes;
typedef HF_ARRAY_OF(int64_t) hf_integers;
typedef HF_ARRAY_OF(uint64_t) hf_pairs; /* see hf_pair */

/* Makes room for `total` items, or returns from the calling function. Afterwards `items` is not
 * NULL, even for a total of 0. */
#define HF_TRY_ROOM(array, total, error)                                                           \
    do {                                                                                           \
        if (!HF_RESERVE((array).items, (array).capacity, hf_max((total), 1)))                      \
            return HF_FAIL_MEMORY(error);                                                          \
    } while (0)

HF_INLINE uint64_t hf_pair(uint32_t high, uint32_t low) {
    return (uint64_t)high << 32 | low;
}

/* Stable, and by the bits from `low_bit` up. `spare` has room for `count` pairs. */
void hf_sort_pairs(uint64_t *pairs, uint64_t *spare, size_t count, unsigned low_bit);

/* Drops the repeats from sorted nodes, and returns how many are left. */
size_t hf_drop_repeats(uint32_t *nodes, size_t count);

/* How many of the ascending nodes are below `node`. Quick when the answer is small. */
size_t hf_count_below(const uint32_t *nodes, size_t count, uint32_t node);

#endif
