#include "model/paper/events.h"

void hf_paper_chances_init(hf_paper_chances *chances, unsigned level) {
    const uint64_t half = (uint64_t)1 << (HF_HIT_BITS - 1);
    uint64_t weight = hf_level_weight(level);
    uint64_t total = weight + ((uint64_t)1 << HF_PAPER_ODDS_SHIFT);
    chances->hit[0] = (uint64_t)(((unsigned __int128)weight << HF_HIT_BITS) / total);
    unsigned k = 0;
    for (; k < 31 && chances->hit[k] < half; k++) {
        chances->hit[k + 1] = hf_hit_either(chances->hit[k], chances->hit[k]);
        chances->left[k] = hf_hit_ratio(chances->hit[k], chances->hit[k + 1]);
    }
    chances->window = 1u << k;
}
