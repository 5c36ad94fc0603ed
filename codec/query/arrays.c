#include "query/arrays.h"

enum { FEW = 24, DIGITS = 256 };

static void sort_by_insertion(uint64_t *pairs, size_t count, unsigned low_bit) {
    for (size_t i = 1; i < count; i++) {
        uint64_t pair = pairs[i];
        size_t at = i;
        for (; at && pairs[at - 1] >> low_bit > pair >> low_bit; at--) pairs[at] = pairs[at - 1];
        pairs[at] = pair;
    }
}

static void distribute(const uint64_t *from, uint64_t *to, size_t count, unsigned shift) {
    size_t starts[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++) starts[(from[i] >> shift) % DIGITS + 1]++;
    for (size_t digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
    for (size_t i = 0; i < count; i++) to[starts[(from[i] >> shift) % DIGITS]++] = from[i];
}

void hf_sort_pairs(uint64_t *pairs, uint64_t *spare, size_t count, unsigned low_bit) {
    if (count <= FEW) {
        sort_by_insertion(pairs, count, low_bit);
        return;
    }
    uint64_t varying = 0, *current = pairs;
    for (size_t i = 1; i < count; i++) varying |= pairs[i] ^ pairs[0];
    for (unsigned shift = low_bit; shift < 64; shift += 8) {
        if ((varying >> shift) % DIGITS == 0) continue;
        uint64_t *other = current == pairs ? spare : pairs;
        distribute(current, other, count, shift);
        current = other;
    }
    if (current != pairs) memcpy(pairs, current, count * sizeof *pairs);
}

size_t hf_drop_repeats(uint32_t *nodes, size_t count) {
    size_t kept = hf_min(count, 1);
    for (size_t i = 1; i < count; i++)
        if (nodes[i] != nodes[kept - 1]) nodes[kept++] = nodes[i];
    return kept;
}

size_t hf_count_below(const uint32_t *nodes, size_t count, uint32_t node) {
    size_t below = 0, step = 1;
    for (; below + step <= count && nodes[below + step - 1] < node; step *= 2) below += step;
    while (step /= 2) below += below + step <= count && nodes[below + step - 1] < node ? step : 0;
    return below;
}
