/* What a list may copy from its reference. */
#ifndef HF_MODEL_TUNED_CANDIDATES_H
#define HF_MODEL_TUNED_CANDIDATES_H

#include "model/tuned/context.h"

/* How many of the sorted items lie below `value`. */
HF_INLINE size_t hf_count_below(const uint32_t *items, size_t count, uint32_t value) {
    if (!count) return 0;
    size_t low = 0;
    for (; count > 1; count -= count / 2) low += items[low + count / 2] < value ? count / 2 : 0;
    return low + (items[low] < value);
}

typedef struct hf_candidates {
    size_t count;
    unsigned reference; /* for hf_loop_context */
} hf_candidates;

/* Turns the reference's sorted list into the sorted candidates, in place. The source is never one,
 * nor is a position whose arc is known. A reference that points to the source is one itself. */
HF_INLINE hf_candidates hf_candidates_make(const hf_list_state *list, uint32_t reference,
                                           uint32_t *items, size_t count) {
    /* The reference and the source lie close together. */
    size_t own = hf_count_below(items, count, reference), end = own;
    bool loop = own < count && items[own] == reference;
    while (end < count && items[end] <= list->source) end++;
    bool back = end > own && items[end - 1] == list->source;
    size_t start =
        list->first < list->source ? hf_count_below(items, end, list->first) : end - back;
    if (back && !loop && list->first == list->source) {
        for (size_t i = start++; i > own; i--) items[i] = items[i - 1];
        items[own] = reference;
    }
    if (start < end) memmove(items + start, items + end, (count - end) * sizeof *items);
    return (hf_candidates){count - (end - start), 1 + loop};
}

#endif
