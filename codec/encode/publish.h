/* Writing a draft, and checking it by decoding it. */
#ifndef HF_ENCODE_PUBLISH_H
#define HF_ENCODE_PUBLISH_H

#include "common/output.h"
#include "format/container.h"
#include "source/digest.h"

/* What a file must hold, as digests under `key`. */
typedef struct hf_expectation {
    uint64_t key;
    uint32_t nodes;
    uint64_t arcs; /* by position */
    uint64_t values;
    bool has_ids; /* and so the two below */
    uint64_t order, ids;
} hf_expectation;

/* Of node_at[p] for each position p. NULL is the order of the ids. */
uint64_t hf_digest_order(const uint32_t *node_at, uint32_t nodes, uint64_t key);

/* Writes all but the commit, and frees the draft. A file that differs gives HF_INTERNAL. */
hf_status hf_write_checked(hf_draft *draft, const hf_expectation *expected,
                           const hf_allowance *allowance, hf_output *output, hf_error *error);

#endif
