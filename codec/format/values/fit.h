/* Learning a column's code: its spelling from a sample, and its lengths from all its tokens. */
#ifndef HF_FORMAT_VALUES_FIT_H
#define HF_FORMAT_VALUES_FIT_H

#include "format/values/speller.h"

/* Stretches of lists, end to end. */
typedef struct hf_value_sample {
    int64_t *values;
    uint8_t *marks;
    size_t count;
} hf_value_sample;

enum { HF_SAMPLE_STARTS_LIST = 1, HF_SAMPLE_MISSING = 2 };

/* Sets the spelling, and the code's common and usual keys. Its keying has admitted every value.
 * `counts` is scratch space. False without memory. */
bool hf_fit_spelling(const hf_value_sample *sample, hf_value_code *code, hf_spelling *spelling,
                     hf_token_counts *counts);

/* Sets the code's contexts and lengths, so that every token that was counted has a code. It uses
 * the counts up. False without memory. */
bool hf_fit_lengths(hf_token_counts *counts, hf_value_code *code);

#endif
