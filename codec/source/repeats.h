/* The values that a repeated arc keeps. */
#ifndef HF_SOURCE_REPEATS_H
#define HF_SOURCE_REPEATS_H

#include "source/input.h"
#include "source/intake.h"
#include "source/runs.h"

typedef struct hf_repeat_rules {
    const hf_intake *intake;
    const hf_input *input; /* whose ids and schema are complete */
} hf_repeat_rules;

/* The context is an hf_repeat_rules. */
hf_row_settler hf_settle_repeat;

#endif
