/* Elias-Fano lists: non-decreasing integers in about 2.25 + log2(last / count) bits each. */
#ifndef HF_CODER_ELIAS_FANO_H
#define HF_CODER_ELIAS_FANO_H

#include "common/bits.h"
#include "common/memory.h"

typedef struct hf_elias_fano {
    const uint8_t *samples, *upper, *lower;
    uint64_t count, last, upper_bits;
    unsigned lower_width, sample_width;
} hf_elias_fano;

/* Appends a list, of a multiple of 8 bytes. Any 64-bit values will do; `count` is at most 2^32. */
void hf_elias_fano_write(const uint64_t *values, uint64_t count, hf_buffer *section);

/* Views the list at `bytes`, which 8 readable bytes follow. Returns its size, or 0 if it does not
 * fit in `size`. */
size_t hf_elias_fano_open(hf_elias_fano *list, const uint8_t *bytes, size_t size, uint64_t count);

/* Value `index`, which is below the count. At most `last`, whatever the bytes are. */
uint64_t hf_elias_fano_get(const hf_elias_fano *list, uint64_t index);

#endif
