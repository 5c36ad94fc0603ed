/* Canonical prefix codes, and plain bits on their way out. The first bit of a stream is the lowest.
 */
#ifndef HF_CODER_PREFIX_H
#define HF_CODER_PREFIX_H

#include "common/bits.h"
#include "common/memory.h"

enum { HF_LONGEST_PREFIX = 15 };

/* Sets the lengths of a short code, and 0 where a count is. At least two counts are not 0. A
 * reader's table has an entry for every string of the longest length, so that is kept low, and to
 * at most `longest`. False without memory. */
bool hf_prefix_lengths(const uint32_t *counts, unsigned count, unsigned longest, uint8_t *lengths);

/* Shorter codes come first, and equal lengths in order. False unless the code is complete. */
bool hf_prefix_codes(const uint8_t *lengths, unsigned count, uint16_t *codes);

/* Bits on their way into a buffer. Starts as {0}. */
typedef struct hf_bit_buffer {
    hf_buffer bytes;
    uint64_t pending, count; /* `pending` has the last count % 64 bits */
} hf_bit_buffer;

/* `width` is below 64. */
HF_INLINE void hf_bits_append(hf_bit_buffer *bits, uint64_t value, unsigned width) {
    unsigned used = bits->count % 64;
    bits->pending |= value << used;
    bits->count += width;
    if (used + width < 64) return;
    hf_buffer_append(&bits->bytes, &bits->pending, sizeof bits->pending);
    bits->pending = value >> 1 >> (63 - used);
}

/* Ends the bits, with zeros up to a whole byte. */
HF_INLINE void hf_bits_end(hf_bit_buffer *bits) {
    hf_buffer_append(&bits->bytes, &bits->pending, hf_divide_up(bits->count % 64, 8));
}

#endif
