#include "model/tuned/context.h"

/* 0 to 4 stand for themselves, and then each class is half an octave. */
const uint8_t hf_count_classes[HF_COUNT_CAP + 1] = {
    0,  1,  2,  3,  4,  5,  6,  6,  7,  7,  7,  7,  8,  8,  8,  8,  9,  9,  9,  9,  9,  9,
    9,  9,  10, 10, 10, 10, 10, 10, 10, 10, 11, 11, 11, 11, 11, 11, 11, 11, 11, 11, 11, 11,
    11, 11, 11, 11, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 12, 13, 13,
    13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13, 13,
    13, 13, 13, 13, 13, 13, 13, 13, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14,
    14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 14, 15};

/* Four times the class of a near lane's gap. A side's start has class 5, and jumps 6 and 7. */
const uint8_t hf_near_classes[HF_NEAR] = {0,  4,  8,  8,  12, 12, 12, 12, 12, 12, 12, 12,
                                          12, 12, 12, 12, 16, 16, 16, 16, 16, 16, 16, 16};

/* The coarser class that a gap keeps for one more step. */
const uint8_t hf_earlier_classes[HF_GAP_ROWS] = {0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
                                                 1, 1, 1, 1, 0, 0, 0, 0, 2, 2, 2, 2, 3, 3, 3, 3};
