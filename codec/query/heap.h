/* A binary heap, with the least key on top and ties by the least item. */
#ifndef HF_QUERY_HEAP_H
#define HF_QUERY_HEAP_H

#include "query/arrays.h"

typedef struct hf_heap_entry {
    double key;
    uint32_t item;
} hf_heap_entry;

typedef HF_ARRAY_OF(hf_heap_entry) hf_heap;

HF_INLINE bool hf_heap_before(hf_heap_entry a, hf_heap_entry b) {
    return a.key < b.key || (a.key == b.key && a.item < b.item);
}

/* It has room. */
static inline void hf_heap_push(hf_heap *heap, hf_heap_entry entry) {
    size_t at = heap->count++;
    for (; at && hf_heap_before(entry, heap->items[(at - 1) / 2]); at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = entry;
}

static inline hf_heap_entry hf_heap_pop(hf_heap *heap) {
    hf_heap_entry *items = heap->items, top = items[0], last = items[--heap->count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < heap->count; at = child) {
        child += child + 1 < heap->count && hf_heap_before(items[child + 1], items[child]);
        if (!hf_heap_before(items[child], last)) break;
        items[at] = items[child];
    }
    items[at] = last;
    return top;
}

/* Keeps the `most` greatest entries of all that are offered. It has room for those. */
static inline void hf_heap_offer(hf_heap *heap, size_t most, hf_heap_entry entry) {
    if (heap->count == most) {
        if (!most || !hf_heap_before(heap->items[0], entry)) return;
        hf_heap_pop(heap);
    }
    hf_heap_push(heap, entry);
}

#endif
