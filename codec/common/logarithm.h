/* The logarithm that encoders weigh their choices with. */
#ifndef HF_COMMON_LOGARITHM_H
#define HF_COMMON_LOGARITHM_H

#include "common/bits.h"

/* log2 to about 0.001, for a positive value. Unlike libm's, it is the same everywhere. */
static inline float hf_quick_log2(float value) {
    uint32_t bits = hf_load32(&value);
    float x = (float)(bits & 0x7fffff) * 0x1p-23f;
    return (float)((int)(bits >> 23) - 127) + x * (1.4229f + x * (-0.5821f + x * 0.1592f));
}

#endif
