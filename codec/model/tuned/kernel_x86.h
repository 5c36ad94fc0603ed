/* What the AVX2 and AVX-512 kernels share: a choice's 32 log-odds fit one 256-bit register. */
#ifndef HF_MODEL_TUNED_KERNEL_X86_H
#define HF_MODEL_TUNED_KERNEL_X86_H

#include <immintrin.h>

#include "model/tuned/context.h"

HF_INLINE __m256i load256(const void *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

HF_INLINE __m256i sum_rows(const hf_tuned *model, const size_t *rows, unsigned count) {
    __m256i sum = load256(model->cells + rows[0]);
    for (unsigned i = 1; i < count; i++)
        sum = _mm256_adds_epi8(sum, load256(model->cells + rows[i]));
    return sum;
}

/* `values` in the near lanes whose bit is set in these bytes, and 0 in the others. */
HF_INLINE __m256i where_set(const hf_tuned *model, const hf_choice_context *context,
                            const uint8_t *bytes, __m256i values) {
    const hf_spread *spread = &model->vectors.spreads[context->left][context->from % 8];
    __m256i chosen =
        _mm256_shuffle_epi8(_mm256_set1_epi32((int)hf_load32(bytes)), load256(spread->byte));
    return _mm256_sign_epi8(values, _mm256_min_epu8(_mm256_and_si256(chosen, load256(spread->mask)),
                                                    load256(model->vectors.plane_values[0])));
}

/* Each lane's sum, within the range of the levels. */
HF_INLINE __m256i choice_sums(const hf_tuned *model, const hf_choice_context *context,
                              __m256i columns) {
    __m256i sums = sum_rows(model, context->lane_rows, context->lane_row_count);
    if (context->marks)
        sums = _mm256_adds_epi8(
            sums, where_set(model, context, hf_marks_bytes(context->marks, hf_choice_byte(context)),
                            load256(model->cells + context->mark_row)));
    __m256i by_ring = sum_rows(model, context->ring_rows, context->ring_row_count);
    sums = _mm256_adds_epi8(sums, _mm256_shuffle_epi8(by_ring, columns));
    sums = _mm256_min_epi8(sums, load256(model->cells + context->ceiling_row));
    return _mm256_max_epi8(sums, load256(model->vectors.least_sum));
}

#endif
