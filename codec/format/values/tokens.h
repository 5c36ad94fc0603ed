/* The tokens that a list's values are spelled in. See docs/format-values.md.
 *
 * A value is a key, which counts steps up from the column's least. A token gives a range of keys,
 * or of differences from one of the last few, and plain bits pick one from that range:
 *
 *     values   1300   1360   1360   1360   9000   1310   1310   1310
 *     tokens   plain  near 1 run of 2      plain  near 3 (the end: the rest repeat the last)
 */
#ifndef HF_FORMAT_VALUES_TOKENS_H
#define HF_FORMAT_VALUES_TOKENS_H

#include "common/bits.h"

enum {
    HF_COMMON_KEYS = 256,
    HF_PLAIN_RANGES = 252,
    HF_SIGNED_RANGES = 129,
    HF_RECENT_KEYS = 4,
    HF_RUN_RANGES = 31,

    HF_TOKEN_COMMON = 0, /* a key that the code lists */
    HF_TOKEN_PLAIN = HF_TOKEN_COMMON + HF_COMMON_KEYS,
    HF_TOKEN_NEAR = HF_TOKEN_PLAIN + HF_PLAIN_RANGES,
    /* The next value is a float that lies some doubles away from its key's decimal. */
    HF_TOKEN_NUDGE = HF_TOKEN_NEAR + HF_RECENT_KEYS * HF_SIGNED_RANGES,
    HF_TOKEN_RUN = HF_TOKEN_NUDGE + HF_SIGNED_RANGES,
    HF_TOKEN_MISSING = HF_TOKEN_RUN + HF_RUN_RANGES,
    HF_VALUE_TOKENS,

    HF_VALUE_CONTEXTS = 16,
    HF_VALUE_CODE_BITS = 11,
};
_Static_assert(HF_VALUE_TOKENS <= 1 << HF_VALUE_CODE_BITS, "all tokens can have a code at once");

/* From `low`, 2^width numbers, modulo 2^64. */
typedef struct hf_key_range {
    uint64_t low;
    unsigned width;
} hf_key_range;

/* Four to each power of two. */
HF_INLINE unsigned hf_plain_range_of(uint64_t key) {
    return key < 8 ? (unsigned)key : 4 * (hf_log2(key) - 1) + (key >> (hf_log2(key) - 2) & 3);
}

/* One to each power of two and sign. */
HF_INLINE unsigned hf_signed_range_of(uint64_t difference) {
    if ((int64_t)difference < 0) return 2 * hf_bit_width(-difference);
    return 2 * hf_bit_width(difference) - (difference != 0);
}

/* That of a common key starts at 0. */
static inline hf_key_range hf_token_range(unsigned token) {
    if (token < HF_TOKEN_PLAIN || token == HF_TOKEN_MISSING) return (hf_key_range){0};
    if (token >= HF_TOKEN_RUN)
        return (hf_key_range){(uint64_t)2 << (token - HF_TOKEN_RUN), token - HF_TOKEN_RUN + 1};
    if (token < HF_TOKEN_NEAR) {
        unsigned range = token - HF_TOKEN_PLAIN;
        if (range < 8) return (hf_key_range){range, 0};
        return (hf_key_range){(uint64_t)(4 + range % 4) << (range / 4 - 1), range / 4 - 1};
    }
    unsigned range = (token - HF_TOKEN_NEAR) % HF_SIGNED_RANGES, width = (range - 1) / 2;
    if (!range) return (hf_key_range){0};
    uint64_t size = (uint64_t)1 << width;
    return (hf_key_range){range % 2 ? size : 1 - 2 * size, width};
}

/* How many keys back a token looks, or 0. */
static inline unsigned hf_token_back(unsigned token) {
    bool near = token >= HF_TOKEN_NEAR && token < HF_TOKEN_NUDGE;
    return near ? 1 + (token - HF_TOKEN_NEAR) / HF_SIGNED_RANGES : 0;
}

/* The context of the token after this one. A list starts in context 0. */
static inline unsigned hf_context_after(unsigned token) {
    enum { AFTER_RUN = 1, AFTER_NUDGE, AFTER_COMMON, AFTER_PLAIN = 9, AFTER_NEAR };
    if (token >= HF_TOKEN_NUDGE) return token >= HF_TOKEN_RUN ? AFTER_RUN : AFTER_NUDGE;
    if (token < HF_TOKEN_NEAR) return (unsigned)hf_min(AFTER_COMMON + token, AFTER_PLAIN);
    unsigned range = (token - HF_TOKEN_NEAR) % HF_SIGNED_RANGES;
    return (unsigned)hf_min(AFTER_NEAR + hf_divide_up(range, 12), HF_VALUE_CONTEXTS - 1);
}

#endif
