/* What the AVX2 and AVX-512 kernels share: a choice's 32 log-odds fit one 256-bit register. */
#ifndef HF_MODEL_TUNED_KERNEL_X86_H
#define HF_MODEL_TUNED_KERNEL_X86_H

#include <immintrin.h>

#include "model/tuned/context.h"

HF_INLINE __m256i load256(const void *bytes) {
    return _mm256_loadu_si256((const __m256i *)bytes);
}

HF_INLINE __m256i sum_rows(const hf_tuned *model, const uint16_t *rows, unsigned count) {
    __m256i sum = load256(model->cells + hf_cell(rows[0], 0));
    for (unsigned i = 1; i < count; i++)
        sum = _mm256_adds_epi8(sum, load256(model->cells + hf_cell(rows[i], 0)));
    return sum;
}

/* `values` in the near lanes whose bit is set in these four bytes, and 0 in the others. */
HF_INLINE __m256i where_set(const uint8_t *bytes, const hf_spread *spread, __m256i values) {
    __m256i chosen =
        _mm256_shuffle_epi8(_mm256_set1_epi32((int)hf_load32(bytes)), load256(spread->byte));
    return _mm256_sign_epi8(values, _mm256_min_epu8(_mm256_and_si256(chosen, load256(spread->bit)),
                                                    _mm256_set1_epi8(1)));
}

/* Each lane's level. */
HF_INLINE __m256i choice_levels(const hf_tuned *model, const hf_choice_context *context) {
    const hf_rings *rings = context->rings;
    const hf_spread *spread = &model->spreads[context->left][context->from % 8];
    int64_t byte = hf_choice_byte(context);
    __m256i columns =
        _mm256_setr_epi64x(0x0808080808080800, 0x0808080808080808, 0, 0x0f0e0d0c0b0a0908);
    if (rings->planes > 0)
        columns = _mm256_or_si256(columns,
                                  where_set(rings->plane[0] + byte, spread, _mm256_set1_epi8(1)));
    if (rings->planes > 1)
        columns = _mm256_or_si256(columns,
                                  where_set(rings->plane[1] + byte, spread, _mm256_set1_epi8(2)));
    if (rings->planes > 2)
        columns = _mm256_or_si256(columns,
                                  where_set(rings->plane[2] + byte, spread, _mm256_set1_epi8(4)));
    __m256i sums = sum_rows(model, context->lane_rows, context->lane_row_count);
    if (context->marks)
        sums = _mm256_adds_epi8(sums,
                                where_set(hf_marks_bytes(context->marks, byte), spread,
                                          load256(model->cells + hf_cell(context->mark_row, 0))));
    __m256i by_ring = sum_rows(model, context->ring_rows, context->ring_row_count);
    sums = _mm256_adds_epi8(sums, _mm256_shuffle_epi8(by_ring, columns));
    sums = _mm256_min_epi8(sums, load256(model->cells + hf_cell(context->ceiling_row, 0)));
    return _mm256_add_epi8(_mm256_max_epi8(sums, _mm256_set1_epi8(-HF_EVEN_LEVEL)),
                           _mm256_set1_epi8(HF_EVEN_LEVEL));
}

/* HF_LANES - lane */
static const uint16_t LANES_LEFT[HF_LANES] = {32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22,
                                              21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11,
                                              10, 9,  8,  7,  6,  5,  4,  3,  2,  1};

#endif
