/* Elias-Fano lists: non-decreasing integers in about 2.25 + log2(last / count) bits each. */
#ifndef HF_CODER_ELIAS_FANO_H
#define HF_CODER_ELIAS_FANO_H

#include "common/bits.h"
#include "common/memory.h"

enum { HF_ELIAS_FANO_STEP = 64 }; /* values per sample of the upper bits */

typedef struct hf_elias_fano {
    const uint8_t *samples, *upper, *lower;
    uint64_t count, last, upper_bits;
    unsigned lower_width, sample_width;
} hf_elias_fano;

/* A list that is being written. Its values come in order. */
typedef struct hf_elias_fano_writer {
    hf_elias_fano shape;
    uint8_t *samples, *upper, *lower;
    uint64_t added;
} hf_elias_fano_writer;

/* The bytes of a list of `count` values that ends with `last`. */
size_t hf_elias_fano_size(uint64_t count, uint64_t last);

/* Appends the room for a list, a multiple of 8 bytes, or gives false. Any 64-bit values will do;
 * `count` is at most 2^32, and `last` is the last value. The section must not grow meanwhile. */
bool hf_elias_fano_begin(hf_elias_fano_writer *writer, uint64_t count, uint64_t last,
                         hf_buffer *section);
void hf_elias_fano_add(hf_elias_fano_writer *writer, uint64_t value);

/* Views the list at `bytes`, which 8 readable bytes follow. Returns its size, or 0 if it does not
 * fit in `size`. */
size_t hf_elias_fano_open(hf_elias_fano *list, const uint8_t *bytes, size_t size, uint64_t count);

/* Value `index`, which is below the count. At most `last`, whatever the bytes are. */
uint64_t hf_elias_fano_get(const hf_elias_fano *list, uint64_t index);

/* Values `index` and `index + 1`, without a branch to mispredict unless a long gap lies near. */
HF_INLINE void hf_elias_fano_pair(const hf_elias_fano *list, uint64_t index, uint64_t pair[2]) {
    unsigned width = list->lower_width, rank = index % HF_ELIAS_FANO_STEP;
    uint64_t bit = hf_field_get(list->samples, index / HF_ELIAS_FANO_STEP * list->sample_width,
                                list->sample_width);
    for (; HF_LIKELY(bit + 256 < list->upper_bits && width <= 28); bit = bit / 8 * 8 + 192) {
        const uint8_t *words = list->upper + bit / 8;
        uint64_t first = hf_popcount(hf_load64(words) >> bit % 8);
        uint64_t second = first + hf_popcount(hf_load64(words + 8));
        uint64_t third = second + hf_popcount(hf_load64(words + 16));
        if (HF_UNLIKELY(rank >= third)) {
            rank -= third;
            continue;
        }
        unsigned word = (rank >= first) + (rank >= second);
        rank -= (first << 8 | second << 16) >> 8 * word & 0xff;
        /* With a mask, because compilers would branch on what cannot be predicted. */
        unsigned skipped = bit % 8 & -(unsigned)!word;
        uint64_t ones = hf_load64(words + 8 * word) >> skipped;
        bit = bit / 8 * 8 + 64 * word + skipped + hf_select_in_word(ones, rank) % 64;
        uint64_t after = hf_load64(list->upper + (bit + 1) / 8) >> (bit + 1) % 8;
        if (HF_UNLIKELY(!after)) break;
        uint64_t lows = hf_field_get(list->lower, index * width, 2 * width), high = bit - index;
        pair[0] = hf_min(high << width | hf_low_bits(lows, width), list->last);
        pair[1] =
            hf_min((high + (unsigned)__builtin_ctzll(after)) << width | lows >> width, list->last);
        return;
    }
    pair[0] = hf_elias_fano_get(list, index);
    pair[1] = hf_elias_fano_get(list, index + 1);
}

#endif
