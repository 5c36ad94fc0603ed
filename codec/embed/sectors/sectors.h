/* The frame of CLOVE, HMCS and LPCS: sectors of the circle are divided, level by level, into
 * groups, and the groups of each sector are put in order between its two neighbours. */
#ifndef HF_EMBED_SECTORS_SECTORS_H
#define HF_EMBED_SECTORS_SECTORS_H

#include "embed/network.h"

/* One sector's groups are nodes 0 .. count of `network`. Two anchors follow them: the sector before
 * and the sector after. An anchor that does not exist has no volume. */
typedef struct hf_siblings {
    uint32_t count;
    hf_network network;
    float *inner_edges; /* by node */
} hf_siblings;

/* Fills order[0 .. count), for a count of at least 2. */
typedef hf_status hf_arranger(const hf_siblings *siblings, uint32_t *order, hf_error *error);

/* Group g lies in sector sectors[g], counted around the circle. That becomes its own place among
 * the groups. */
hf_status hf_arrange_groups(const hf_network *groups, uint32_t *sectors, uint32_t sector_count,
                            hf_arranger *arrange, hf_error *error);

/* CLOVE's rule: a short travelling salesman's tour. */
hf_arranger hf_arrange_by_tour;

/* Greedy chains, for HMCS and for LPCS. */
hf_arranger hf_arrange_by_closeness, hf_arrange_by_intimacy;

/* For qsort: by falling weight, then by the two nodes. */
typedef struct hf_link {
    double weight;
    uint32_t from, to;
} hf_link;

int hf_heaviest_first(const void *left, const void *right);

#endif
