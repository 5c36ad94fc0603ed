/* Kernels for AVX-512 (F, BW and VL): all 32 lanes in one register. */
#include "model/tuned/kernel_x86.h"

HF_INLINE __m512i multiply_lanes(__m512i product, __mmask32 upper_halves, __m512i lower_totals) {
    return _mm512_mask_mulhi_epu16(product, upper_halves, product, lower_totals);
}

HF_INLINE void survive(const hf_tuned *model, const hf_choice_context *context,
                       hf_survival *survival) {
    __m512i levels = _mm512_cvtepu8_epi16(choice_levels(model, context));
    __m512i product = _mm512_permutex2var_epi16(_mm512_loadu_si512(hf_tuned_misses), levels,
                                                _mm512_loadu_si512(hf_tuned_misses + HF_LANES));
    product = multiply_lanes(product, 0xaaaaaaaa, _mm512_slli_epi32(product, 16));
    product = multiply_lanes(
        product, 0xcccccccc,
        _mm512_shuffle_epi8(product, _mm512_set4_epi32(0x0b0a0b0a, 0, 0x03020302, 0)));
    product = multiply_lanes(product, 0xf0f0f0f0,
                             _mm512_shuffle_epi8(product, _mm512_set1_epi16(0x0706)));
    product =
        multiply_lanes(product, 0xff00ff00,
                       _mm512_permutexvar_epi16(
                           _mm512_mask_set1_epi16(_mm512_set1_epi16(7), 0xffff0000, 23), product));
    product = multiply_lanes(product, 0xffff0000,
                             _mm512_permutexvar_epi16(_mm512_set1_epi16(15), product));
    _mm512_storeu_si512(survival->lanes, product);
}

HF_INLINE unsigned first_hit(const hf_survival *survival, uint32_t scale, uint32_t code) {
    __m512i floors =
        _mm512_mulhi_epu16(_mm512_loadu_si512(survival->lanes), _mm512_set1_epi16((short)scale));
    floors = _mm512_add_epi16(floors, _mm512_loadu_si512(LANES_LEFT));
    return _tzcnt_u32(_mm512_cmple_epu16_mask(floors, _mm512_set1_epi16((short)code)));
}

HF_INLINE unsigned first_above(const uint8_t *counts, uint16_t rank) {
    return _tzcnt_u32(_mm512_movepi16_mask(
        _mm512_sub_epi16(_mm512_set1_epi16((short)rank), _mm512_loadu_si512(counts))));
}

#include "model/tuned/decode.h"

const hf_tuned_kernel_set hf_avx512_kernels = {"avx512", survive, decode_lists, decode_next};
