/* Words, bit fields and small integer arithmetic. Bit i of an array is bit i % 8 of byte i / 8. */
#ifndef HF_COMMON_BITS_H
#define HF_COMMON_BITS_H

#include <stdint.h>
#include <string.h>

#define HF_INLINE static inline __attribute__((always_inline))
#define HF_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define HF_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define HF_COUNT(array) (sizeof(array) / sizeof *(array))

HF_INLINE uint64_t hf_min(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}
HF_INLINE uint64_t hf_max(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}
HF_INLINE uint64_t hf_divide_up(uint64_t a, uint64_t b) {
    return a / b + (a % b != 0);
}

/* floor(log2 value), for a value above 0. */
HF_INLINE unsigned hf_log2(uint64_t value) {
    return 63 - (unsigned)__builtin_clzll(value);
}

/* The bits needed to write `value`; 0 for 0. */
HF_INLINE unsigned hf_bit_width(uint64_t value) {
    return value ? hf_log2(value) + 1 : 0;
}

HF_INLINE unsigned hf_popcount(uint64_t word) {
    return (unsigned)__builtin_popcountll(word);
}

/* The low `width` bits, for a width below 64. */
HF_INLINE uint64_t hf_low_bits(uint64_t word, unsigned width) {
    return word & (((uint64_t)1 << width) - 1);
}

/* The place of the one that has `rank` ones below it, or 64 if there is none. */
HF_INLINE unsigned hf_select_in_word(uint64_t word, unsigned rank) {
    if (rank >= hf_popcount(word)) return 64;
    unsigned place = 0;
    for (unsigned width = 32; width; width /= 2) {
        unsigned below = hf_popcount(hf_low_bits(word >> place, width));
        place += rank >= below ? width : 0;
        rank -= rank >= below ? below : 0;
    }
    return place;
}

HF_INLINE uint64_t hf_load64(const void *bytes) {
    uint64_t value;
    memcpy(&value, bytes, sizeof value);
    return value;
}

HF_INLINE uint32_t hf_load32(const void *bytes) {
    uint32_t value;
    memcpy(&value, bytes, sizeof value);
    return value;
}

HF_INLINE uint16_t hf_load16(const void *bytes) {
    uint16_t value;
    memcpy(&value, bytes, sizeof value);
    return value;
}

HF_INLINE void hf_store64(void *bytes, uint64_t value) {
    memcpy(bytes, &value, sizeof value);
}
HF_INLINE void hf_store32(void *bytes, uint32_t value) {
    memcpy(bytes, &value, sizeof value);
}
HF_INLINE void hf_store16(void *bytes, uint16_t value) {
    memcpy(bytes, &value, sizeof value);
}

/* A field of up to 57 bits. Both touch the 8 bytes from the field's first; `put` expects zeros. */
HF_INLINE uint64_t hf_field_get(const uint8_t *bytes, uint64_t bit, unsigned width) {
    return hf_low_bits(hf_load64(bytes + bit / 8) >> bit % 8, width);
}

HF_INLINE void hf_field_put(uint8_t *bytes, uint64_t bit, uint64_t value) {
    hf_store64(bytes + bit / 8, hf_load64(bytes + bit / 8) | value << bit % 8);
}

#endif
