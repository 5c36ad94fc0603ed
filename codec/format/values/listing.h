/* One column's values in one direction: a run of tokens for each node, and an index of the runs.
 *
 * Runs are by node, and a run's values ascend by the node at their arcs' other end. That is the
 * order of a query's result, so values need no sorting, and do not depend on the embedding. A run
 * does not say how long its list is. */
#ifndef HF_FORMAT_VALUES_LISTING_H
#define HF_FORMAT_VALUES_LISTING_H

#include "coder/elias_fano.h"
#include "format/values/code.h"
#include "source/list_source.h"

enum { HF_VALUES_CODE, HF_VALUES_RUNS, HF_VALUES_MARKS, HF_VALUES_INDEX, HF_VALUES_PARTS };

/* Where many runs are empty, a bitmap marks the others, and the index has only those. */
enum { HF_MARK_BLOCK = 256, HF_MARK_BLOCK_BYTES = 4 + HF_MARK_BLOCK / 8 };

/* Starts as {0}. */
typedef struct hf_value_listing {
    hf_value_tables tables;
    const uint8_t *runs, *marks; /* `marks` is NULL if the index has every node */
    hf_elias_fano index;
} hf_value_listing;

/* The parts lie one after another. Close it even after a failure. */
hf_status hf_value_listing_open(hf_value_listing *listing, const hf_section *parts, uint32_t nodes,
                                hf_error *error);
void hf_value_listing_close(hf_value_listing *listing);

/* How many of the nodes before this one are marked. */
HF_INLINE uint64_t hf_marks_before(const uint8_t *marks, uint32_t node, bool *marked) {
    const uint8_t *block = marks + (size_t)(node / HF_MARK_BLOCK) * HF_MARK_BLOCK_BYTES;
    const uint8_t *words = block + sizeof(uint32_t), *own = words + node % HF_MARK_BLOCK / 64 * 8;
    uint64_t before = hf_load32(block) + hf_popcount(hf_low_bits(hf_load64(own), node % 64));
    for (; words < own; words += 8) before += hf_popcount(hf_load64(words));
    *marked = hf_load64(own) >> node % 64 & 1;
    return before;
}

/* ---- Writing ---- */

/* A term of the digest of a listing, for the value at `place` in a node's list. */
uint64_t hf_digest_value(uint64_t key, uint32_t node, uint32_t place, int64_t value, bool missing);

typedef struct hf_value_listing_request {
    const hf_list_source *lists; /* by node, with rows */
    unsigned column;
    bool floats;
    const hf_allowance *allowance;
    uint64_t key; /* of the digest */
} hf_value_listing_request;

/* Fills the spools, and adds to the digest. */
hf_status hf_value_listing_write(const hf_value_listing_request *request,
                                 hf_spool parts[HF_VALUES_PARTS], uint64_t *digest,
                                 hf_error *error);

#endif
