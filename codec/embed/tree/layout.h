/* A graph whose nodes are being put in order, and a binary tree over that order. */
#ifndef HF_EMBED_TREE_LAYOUT_H
#define HF_EMBED_TREE_LAYOUT_H

#include "input/input.h"

/* A node has one list in a symmetric graph, and otherwise two: successors, then predecessors.
 * Lists stay where they were built and hold positions. Each includes its own node, from which a
 * decoder walks outward, so the gaps between a list's items are what the list costs. */
typedef struct hf_layout {
    uint32_t nodes;
    unsigned sides;          /* lists per node */
    uint64_t *offsets;       /* list `side` of row r starts at offsets[r * sides + side] */
    uint32_t *items;         /* ascending within each list, after hf_layout_sort */
    uint32_t *rows;          /* by position */
    const uint32_t *origins; /* by row: the input's node */

    /* cuts[p] is the height of the tree node that parts positions p - 1 and p, or 0 while a stretch
     * has no tree yet. A subtree is a stretch with a higher cut at each end than any within. */
    uint16_t *cuts;

    /* A stage leaves the old position of each new position here, and calls hf_layout_move. */
    uint32_t *moves;
    unsigned threads;
} hf_layout;

enum { HF_TOP_CUT = UINT16_MAX }; /* cuts[0] and cuts[nodes] */

/* The items of all lists of the node at `position`. */
static inline const uint32_t *hf_layout_items(const hf_layout *layout, uint32_t position,
                                              uint64_t *count) {
    const uint64_t *offsets = layout->offsets + (uint64_t)layout->rows[position] * layout->sides;
    *count = offsets[layout->sides] - offsets[0];
    return layout->items + offsets[0];
}

/* Starts from `order`, the input's node at each position, with no tree. `order` must outlive
 * the layout. */
hf_status hf_layout_init(hf_layout *layout, const hf_input *input, const uint32_t *order,
                         unsigned threads, hf_error *error);
void hf_layout_free(hf_layout *layout);

/* Carries out `moves`, and resets it to move nothing. */
hf_status hf_layout_move(hf_layout *layout, hf_error *error);
hf_status hf_layout_sort(hf_layout *layout, hf_error *error);

/* The sum of log2 gap over all lists, which must be sorted. */
double hf_layout_cost(const hf_layout *layout);

#endif
