/* A sample of a graph's events, taken apart into the yes-or-no questions that the tables answer. */
#ifndef HF_MODEL_TUNED_SAMPLE_H
#define HF_MODEL_TUNED_SAMPLE_H

#include "model/tuned/context.h"

/* Questions of one kind. Each table that they add up is a slot. */
typedef struct hf_questions {
    uint16_t *cells[HF_MAX_SLOTS]; /* by slot, then by question */
    uint16_t *answers;             /* 1 for yes */
    unsigned slots;
    size_t count, capacity;
} hf_questions;

typedef struct hf_sample {
    hf_questions by_kind[HF_QUESTIONS];
    double plain_bits; /* which no table predicts */
    double rate;       /* the share of all events that was taken */
} hf_sample;

/* Takes about `events` events. Only the model's shape matters, not its weights, and the same lists
 * and references give the same events under any rings. `backs` holds each list's reference. */
hf_status hf_sample_take(hf_sample *sample, const hf_tuned *model, const hf_adjacency *lists,
                         const uint8_t *backs, uint64_t events, hf_error *error);
void hf_sample_free(hf_sample *sample);

#endif
