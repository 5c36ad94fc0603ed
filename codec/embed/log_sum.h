/* A sum of logarithms, kept as a product for as long as that fits. */
#ifndef HF_EMBED_LOG_SUM_H
#define HF_EMBED_LOG_SUM_H

#include <math.h>

typedef struct hf_log_sum {
    double sum, product;
} hf_log_sum;

#define HF_LOG_SUM_ZERO ((hf_log_sum){0, 1})

/* Adds ln factor, for a factor of 1 or more. */
static inline void hf_log_sum_add(hf_log_sum *total, double factor) {
    total->product *= factor < 1e150 ? factor : 1e150;
    if (total->product > 1e150) *total = (hf_log_sum){total->sum + log(total->product), 1};
}

static inline double hf_log_sum_value(hf_log_sum total) {
    return total.sum + log(total.product);
}

#endif
