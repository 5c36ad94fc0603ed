/* Seeded random numbers (SplitMix64). The state is the seed. */
#ifndef HF_COMMON_RANDOM_H
#define HF_COMMON_RANDOM_H

#include <stdint.h>

static inline uint64_t hf_mix(uint64_t value) {
    value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9u;
    value = (value ^ value >> 27) * 0x94d049bb133111ebu;
    return value ^ value >> 31;
}

static inline uint64_t hf_random(uint64_t *state) {
    return hf_mix(*state += 0x9e3779b97f4a7c15u);
}

/* In [0, bound), or 0 for a bound of 0. */
static inline uint64_t hf_random_below(uint64_t *state, uint64_t bound) {
    return (uint64_t)((unsigned __int128)hf_random(state) * bound >> 64);
}

/* In [0, 1). */
static inline double hf_random_unit(uint64_t *state) {
    return (double)(hf_random(state) >> 11) * 0x1p-53;
}

#endif
