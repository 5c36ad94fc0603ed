/* Decoding single events. The decode_*.h files are compiled once for each instruction set: a kernel
 * file defines these three, and then includes decode.h.
 *
 *   weigh(model, context, survival, columns)         a choice's chances, and its rings modulo 8
 *   first_hit(model, survival, range, code, floors)  all floors, and the first at most `code`
 *   first_above(counts, rank)                        the first of 32 above `rank`, modulo 2^16
 */
#ifndef HF_MODEL_TUNED_DECODE_EVENT_H
#define HF_MODEL_TUNED_DECODE_EVENT_H

#include "model/tuned/context.h"

HF_INLINE size_t decode_lane(const hf_tuned *model, hf_decoder *decoder,
                             const hf_survival *survival) {
    _Alignas(64) uint16_t room[3 * HF_LANES];
    uint16_t *floors = room + HF_LANES;
    floors[-1] = (uint16_t)(decoder->range >> 16);
    floors[HF_LANES] = 0;
    size_t lane =
        first_hit(model, survival, decoder->range, (uint32_t)(decoder->window >> 48), floors);
    uint32_t low = floors[lane], high = (floors - 1)[lane];
    hf_decoder_narrow(decoder, low << 16, (high - low) << 16);
    return lane;
}

HF_INLINE size_t decode_choice(const hf_tuned *model, hf_decoder *decoder,
                               hf_choice_context context, uint8_t columns[HF_LANES]) {
    hf_survival survival;
    weigh(model, &context, &survival, columns);
    return decode_lane(model, decoder, &survival);
}

HF_INLINE bool decode_yes(const hf_tuned *model, hf_decoder *decoder, hf_bit_context context) {
    return !hf_decode_bit(decoder, hf_bit_chance(model, &context));
}

/* The same, for an answer that is branched on: the prediction then carries the coder ahead too. */
HF_INLINE bool decode_branch(const hf_tuned *model, hf_decoder *decoder, hf_bit_context context) {
    uint32_t split = hf_range_split(decoder->range, hf_bit_chance(model, &context));
    if (hf_decoder_code(decoder) < split) return hf_decoder_narrow(decoder, 0, split), false;
    return hf_decoder_narrow(decoder, split, decoder->range - split), true;
}

HF_INLINE uint32_t decode_plain_bits(hf_decoder *decoder, unsigned count) {
    uint32_t unit = decoder->range >> count, value = hf_decoder_code(decoder) / unit;
    hf_decoder_narrow(decoder, value * unit, unit);
    return value;
}

#endif
