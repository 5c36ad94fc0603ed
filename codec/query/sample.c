#include "query/sample.h"

#include "common/random.h"
#include "common/sort.h"
#include "query/arrays.h"

/* From this share of the list upward, a pass over it beats drawing again after repeats. */
enum { DENSE = 4 };

void hf_sample_indices(uint64_t seed, size_t total, size_t count, uint32_t *indices,
                       uint32_t *spare) {
    size_t drawn = 0;
    if (total <= DENSE * count) {
        for (size_t index = 0; drawn < count; index++)
            if (hf_random_below(&seed, total - index) < count - drawn)
                indices[drawn++] = (uint32_t)index;
        return;
    }
    while (drawn < count) {
        while (drawn < count) indices[drawn++] = (uint32_t)hf_random_below(&seed, total);
        hf_sort32(indices, spare, count);
        drawn = hf_drop_repeats(indices, count);
    }
}
