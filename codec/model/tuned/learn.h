/* Fitting the weights to a sample: logistic regression in whole numbers, by description length. */
#ifndef HF_MODEL_TUNED_LEARN_H
#define HF_MODEL_TUNED_LEARN_H

#include "model/tuned/sample.h"

/* Improves the weights in `sweeps` passes over all tables, and estimates the bits of the whole
 * graph's lists and of the weights. It uses up the sample's answers. */
hf_status hf_learn(hf_tuned_weights *weights, hf_sample *sample, unsigned sweeps, double *bits,
                   hf_error *error);

#endif
