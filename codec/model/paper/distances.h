/* Distance buckets and their probabilities: the paper's basic rule, and its steps 1 and 4. */
#ifndef HF_MODEL_PAPER_DISTANCES_H
#define HF_MODEL_PAPER_DISTANCES_H

#include "model/paper/census.h"

/* Fills a table that has no cells yet. Returns about how many bits it and the lists will take. */
double hf_paper_choose_cells(const hf_census *census, const hf_compress_options *options,
                             hf_paper_table *table);

/* The odds of an arc at a level above 0. */
static inline double hf_level_odds(unsigned level) {
    return (double)hf_level_weight(level) / (double)((uint64_t)1 << HF_PAPER_ODDS_SHIFT);
}

#endif
