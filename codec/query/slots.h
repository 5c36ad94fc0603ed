/* Numbers the nodes that a query reaches from 0, so that what it knows of them can lie in arrays.
 */
#ifndef HF_QUERY_SLOTS_H
#define HF_QUERY_SLOTS_H

#include "query/arrays.h"

typedef struct hf_slots {
    hf_nodes nodes; /* by slot */
    hf_pairs table; /* a node and its slot, or all ones; at most half full */
    unsigned bits;
} hf_slots;

/* Empties it, in constant time. hf_slots_reserve must follow. */
HF_INLINE void hf_slots_clear(hf_slots *slots) {
    slots->nodes.count = slots->bits = 0;
}

hf_status hf_slots_reserve(hf_slots *slots, size_t more, hf_error *error);

/* The entry that holds the node, or the free one that would. */
HF_INLINE uint64_t *hf_slots_entry(const hf_slots *slots, uint32_t node) {
    uint64_t *table = slots->table.items;
    size_t at = node * 0x9e3779b97f4a7c15u >> (64 - slots->bits);
    while (table[at] >> 32 != node && table[at] != UINT64_MAX)
        at = hf_low_bits(at + 1, slots->bits);
    return &table[at];
}

/* HF_NO_NODE if it has none. */
HF_INLINE uint32_t hf_slot_of(const hf_slots *slots, uint32_t node) {
    return (uint32_t)*hf_slots_entry(slots, node);
}

/* For a node that has no slot, and room. Returns its slot. */
HF_INLINE uint32_t hf_slots_add(hf_slots *slots, uint32_t node) {
    uint32_t slot = (uint32_t)slots->nodes.count++;
    slots->nodes.items[slot] = node;
    *hf_slots_entry(slots, node) = hf_pair(node, slot);
    return slot;
}

#endif
