/* Codes that learn as they go, for tables that are read once, at opening. All start zeroed. */
#ifndef HF_CODER_ADAPTIVE_H
#define HF_CODER_ADAPTIVE_H

#include "coder/range.h"

typedef struct hf_adaptive_bit {
    uint16_t seen[2]; /* falses and trues, halved when their sum reaches the limit */
} hf_adaptive_bit;

/* A number's bit width in unary, then its second bit, both adaptive, then its other bits plain. */
typedef struct hf_adaptive_number {
    hf_adaptive_bit wider[64], second[64];
} hf_adaptive_number;

enum { HF_ADAPTIVE_LIMIT = 1024 };

HF_INLINE uint32_t hf_adaptive_chance(const hf_adaptive_bit *model) {
    uint32_t total = 2u * (model->seen[0] + model->seen[1]) + 2;
    return ((2u * model->seen[1] + 1) << 16) / total << 16;
}

HF_INLINE void hf_adaptive_update(hf_adaptive_bit *model, bool bit) {
    model->seen[bit]++;
    if (model->seen[0] + model->seen[1] < HF_ADAPTIVE_LIMIT) return;
    model->seen[0] /= 2;
    model->seen[1] /= 2;
}

HF_INLINE bool hf_decode_adaptive_bit(hf_decoder *decoder, hf_adaptive_bit *model) {
    bool bit = hf_decode_bit(decoder, hf_adaptive_chance(model));
    hf_adaptive_update(model, bit);
    return bit;
}

HF_INLINE void hf_encode_adaptive_bit(hf_encoder *encoder, hf_adaptive_bit *model, bool bit) {
    hf_encode_bit(encoder, bit, hf_adaptive_chance(model));
    hf_adaptive_update(model, bit);
}

static inline uint64_t hf_decode_number(hf_decoder *decoder, hf_adaptive_number *model) {
    unsigned width = 0;
    while (width < 64 && hf_decode_adaptive_bit(decoder, &model->wider[width])) width++;
    if (width < 2) return width;
    uint64_t value = 2 + hf_decode_adaptive_bit(decoder, &model->second[width - 1]);
    for (unsigned i = 2; i < width; i++) value = 2 * value + hf_decode_uniform(decoder, 2);
    return value;
}

static inline void hf_encode_number(hf_encoder *encoder, hf_adaptive_number *model,
                                    uint64_t value) {
    unsigned width = hf_bit_width(value);
    for (unsigned i = 0; i <= width && i < 64; i++)
        hf_encode_adaptive_bit(encoder, &model->wider[i], i < width);
    if (width < 2) return;
    hf_encode_adaptive_bit(encoder, &model->second[width - 1], value >> (width - 2) & 1);
    for (unsigned i = width - 2; i--;) hf_encode_uniform(encoder, value >> i & 1, 2);
}

#endif
