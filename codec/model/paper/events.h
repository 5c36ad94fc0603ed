/* What the encoder and the decoder must compute alike: the nodes in a cell, and the chance of each
 * event. Integer arithmetic only. */
#ifndef HF_MODEL_PAPER_EVENTS_H
#define HF_MODEL_PAPER_EVENTS_H

#include "model/model.h"
#include "model/paper/table.h"

/* ---- Chances ---- */

enum { HF_HIT_BITS = 62 };

/* The chances at one level. A cell is searched one window at a time, and a window expects about
 * one arc: so an arc in a dense cell costs a few events, however large the cell is. */
typedef struct hf_paper_chances {
    uint32_t window;   /* a power of two */
    uint64_t hit[32];  /* that 2^k nodes hold an arc, over 2^HF_HIT_BITS; up to the window */
    uint32_t left[32]; /* that 2^(k+1) nodes which hold an arc have one in their first half */
} hf_paper_chances;

HF_INLINE uint64_t hf_hit_either(uint64_t a, uint64_t b) {
    return a + b - (uint64_t)((unsigned __int128)a * b >> HF_HIT_BITS);
}

HF_INLINE uint32_t hf_hit_ratio(uint64_t part, uint64_t whole) {
    return (uint32_t)hf_min((uint64_t)(((unsigned __int128)part << 32) / whole), UINT32_MAX);
}

/* 1 - (1 - p)^size, for a size from 1 to the window. */
HF_INLINE uint64_t hf_hit(const hf_paper_chances *chances, uint32_t size) {
    uint64_t hit = chances->hit[__builtin_ctz(size)];
    while (size &= size - 1) hit = hf_hit_either(hit, chances->hit[__builtin_ctz(size)]);
    return hit;
}

/* That `size` nodes are not empty of arcs, for the coder. */
HF_INLINE uint32_t hf_chance_of_any(const hf_paper_chances *chances, uint32_t size) {
    return (uint32_t)(hf_hit(chances, size) >> (HF_HIT_BITS - 32));
}

/* A step of the binary search cuts `size` nodes, at least 2, after the largest power of two below
 * it: from then on most chances are in the table. */
HF_INLINE uint32_t hf_left_size(uint32_t size) {
    return 1u << hf_log2(size - 1);
}

HF_INLINE uint32_t hf_chance_of_left(const hf_paper_chances *chances, uint32_t size) {
    unsigned k = hf_log2(size - 1);
    return size & (size - 1) ? hf_hit_ratio(chances->hit[k], hf_hit(chances, size))
                             : chances->left[k];
}

/* ---- Cells ---- */

typedef enum hf_paper_side { HF_AHEAD, HF_BEHIND } hf_paper_side;

/* The nodes of one ring on one side of a position, numbered from 0 outward. */
typedef struct hf_sweep {
    const hf_rings *rings;
    unsigned ring;
    hf_paper_side side;
    uint32_t edge, edge_rank; /* the side starts between positions edge - 1 and edge */
    uint32_t most_steps;      /* a node exactly opposite counts as ahead */
} hf_sweep;

HF_INLINE hf_sweep hf_sweep_from(const hf_rings *rings, unsigned ring, uint32_t position,
                                 hf_paper_side side) {
    uint32_t edge = position + (side == HF_AHEAD);
    uint32_t most_steps = (rings->nodes - (side == HF_BEHIND)) / 2;
    return (hf_sweep){rings, ring, side, edge, hf_rings_rank(rings, ring, edge), most_steps};
}

/* How many of its nodes lie within a mark. At most the ring's size, whatever the rings' bytes. */
HF_INLINE uint32_t hf_sweep_count(const hf_sweep *sweep, unsigned mark) {
    int64_t nodes = sweep->rings->nodes, size = sweep->rings->sizes[sweep->ring];
    int64_t steps = (int64_t)hf_min(hf_mark_steps(mark), sweep->most_steps);
    int64_t end = sweep->side == HF_AHEAD ? sweep->edge + steps : sweep->edge - steps;
    int64_t laps = (end > nodes) - (end < 0);
    int64_t rank = hf_rings_rank(sweep->rings, sweep->ring, (uint32_t)(end - laps * nodes));
    int64_t count = rank + laps * size - sweep->edge_rank;
    return (uint32_t)hf_min((uint64_t)(sweep->side == HF_AHEAD ? count : -count), (uint64_t)size);
}

/* The position of its node `number`, which is below the ring's size. */
HF_INLINE uint32_t hf_sweep_position(const hf_sweep *sweep, uint32_t number) {
    uint64_t size = sweep->rings->sizes[sweep->ring];
    uint64_t rank = sweep->edge_rank + (sweep->side == HF_AHEAD ? number : size - 1 - number);
    return hf_rings_select(sweep->rings, sweep->ring, (uint32_t)(rank < size ? rank : rank - size));
}

/* The number of its node at `position`. */
HF_INLINE uint32_t hf_sweep_number(const hf_sweep *sweep, uint32_t position) {
    uint32_t size = sweep->rings->sizes[sweep->ring];
    uint32_t rank = hf_rings_rank(sweep->rings, sweep->ring, position);
    uint32_t ahead = rank - sweep->edge_rank + (rank < sweep->edge_rank ? size : 0);
    return sweep->side == HF_AHEAD ? ahead : size - 1 - ahead;
}

/* ---- The model ---- */

struct hf_paper {
    hf_model_view view;
    hf_paper_table table;
    hf_paper_chances chances[HF_PAPER_LEVELS]; /* from level 1 */
};

void hf_paper_chances_init(hf_paper_chances *chances, unsigned level);

#endif
