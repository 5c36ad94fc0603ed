/* Each position's ring, with rank and select. */
#ifndef HF_FILE_RINGS_H
#define HF_FILE_RINGS_H

#include "common/bits.h"
#include "common/memory.h"
#include "hyperfast.h"

enum { HF_MAX_RINGS = 72 };

/* Rings as a model chooses them. */
typedef struct hf_ring_map {
    uint32_t count;            /* 1 .. HF_MAX_RINGS; a ring may be empty */
    uint8_t *ring_at;          /* by position; from malloc */
    float radii[HF_MAX_RINGS]; /* finite; only for drawing */
} hf_ring_map;

/* Rings as a decoder sees them. Whatever the bytes, results stay in the stated bounds, but rank
 * and select may then disagree with each other. */
typedef struct hf_rings {
    uint32_t nodes, count;
    uint32_t sizes[HF_MAX_RINGS]; /* nodes on each ring; they add up to `nodes` */
    float radii[HF_MAX_RINGS];
    unsigned planes;
    const uint8_t *groups, *blocks, *spans;
    void *owned;
} hf_rings;

/* Builds the decoder's view of a map, in memory that hf_rings_free releases. */
hf_status hf_rings_build(hf_rings *rings, const hf_ring_map *map, uint32_t nodes, hf_error *error);

/* Fills an empty section. A packed one is smaller, and is expanded in memory when opened. `guide`
 * is NULL, or other rings of the same nodes that help to predict these. */
hf_status hf_rings_write(const hf_ring_map *map, uint32_t nodes, bool packed,
                         const hf_ring_map *guide, hf_buffer *section, hf_error *error);
hf_status hf_rings_open(hf_rings *rings, const uint8_t *bytes, size_t size, uint32_t nodes,
                        bool packed, const hf_rings *guide, hf_error *error);
void hf_rings_free(hf_rings *rings);

/* Below rings->count. */
unsigned hf_rings_at(const hf_rings *rings, uint32_t position);

/* How many nodes of `ring` lie before `position`, which may be `nodes`. At most its size. */
uint32_t hf_rings_rank(const hf_rings *rings, unsigned ring, uint32_t position);

/* The position of the node of `ring` with this rank, which is below its size. Below `nodes`. */
uint32_t hf_rings_select(const hf_rings *rings, unsigned ring, uint32_t rank);

#endif
