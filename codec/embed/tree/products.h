/* Four products of gaps at once. Comparing them compares sums of log gaps, with no logarithm to
 * take and with the same result on every CPU. */
#ifndef HF_EMBED_TREE_PRODUCTS_H
#define HF_EMBED_TREE_PRODUCTS_H

#include "common/bits.h"

typedef float hf_floats __attribute__((vector_size(16)));
typedef int32_t hf_ints __attribute__((vector_size(16)));
typedef uint32_t hf_words __attribute__((vector_size(16)));

typedef struct hf_products {
    hf_floats mantissas; /* in [1, 2) */
    hf_words exponents;  /* they may wrap, as only the differences between products matter */
} hf_products;

#define HF_PRODUCTS_ONE ((hf_products){{1, 1, 1, 1}, {0}})

enum { HF_MANTISSA_BITS = 23 };

/* The factors are above 0 and below 2^127. */
HF_INLINE void hf_products_times(hf_products *product, hf_floats factors) {
    hf_words bits = (hf_words)(product->mantissas * factors),
             one = (hf_words)(hf_floats){1, 1, 1, 1};
    product->exponents += bits >> HF_MANTISSA_BITS;
    product->mantissas = (hf_floats)((bits & ((1u << HF_MANTISSA_BITS) - 1)) | one);
}

/* A number that grows with mantissa * 2^exponent, by 2^HF_MANTISSA_BITS for each doubling.
 * `exponent` is a difference of exponents. */
HF_INLINE int64_t hf_products_rank(float mantissa, uint32_t exponent) {
    return (int64_t)(int32_t)exponent * (1 << HF_MANTISSA_BITS) + hf_load32(&mantissa);
}

#endif
