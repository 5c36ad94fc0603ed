/* Counting arcs and pairs of nodes by their two rings and their hyperbolic distance. */
#ifndef HF_MODEL_PAPER_CENSUS_H
#define HF_MODEL_PAPER_CENSUS_H

#include "model/model.h"
#include "model/paper/table.h"

enum { HF_PAPER_MAX_BUCKETS = 2 * HF_PAPER_MAX_CELLS };

/* The counts for one source ring and one target ring. Both arrays of counts are running totals by
 * mark, so that entry 0 counts loops. */
typedef struct hf_tally {
    uint8_t ends[HF_PAPER_MAX_BUCKETS]; /* the mark at which each distance bucket ends */
    uint64_t arcs[HF_PAPER_MARKS];
    uint64_t pairs[HF_PAPER_MARKS]; /* only at mark 0 and at the ends */
} hf_tally;

typedef struct hf_census {
    uint32_t sources, targets; /* rings */
    unsigned buckets;
    bool mirrored; /* tally (a, b) equals tally (b, a) */
    hf_tally *tallies;
} hf_census;

/* Splits the distances of arcs into equal buckets, as many as the request's step asks for, and
 * counts what falls into each. The caller frees `tallies`, even after a failure. */
hf_status hf_census_take(const hf_fit_request *request, const hf_ring_map *sources,
                         const hf_ring_map *targets, hf_census *census, hf_error *error);

HF_INLINE uint32_t hf_steps_between(uint32_t a, uint32_t b, uint32_t nodes) {
    uint32_t apart = a > b ? a - b : b - a;
    return (uint32_t)hf_min(apart, nodes - apart);
}

#endif
