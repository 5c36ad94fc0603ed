#include "common/sort.h"

#include "common/bits.h"

enum { SMALL = 64, DIGIT_BITS = 11 };

/* Counting each item's rank has no branch to mispredict, and compilers vectorise it. */
static void sort_by_rank(uint32_t *items, uint32_t *spare, size_t count) {
    memcpy(spare, items, count * sizeof *items);
    for (size_t i = 0; i < count; i++) {
        uint32_t item = spare[i], rank = 0;
        for (size_t j = 0; j < i; j++) rank += spare[j] <= item;
        for (size_t j = i + 1; j < count; j++) rank += spare[j] < item;
        items[rank] = item;
    }
}

static void sort_by_digits(uint32_t *items, uint32_t *spare, size_t count) {
    uint32_t all = 0, *from = items, *to = spare;
    for (size_t i = 0; i < count; i++) all |= items[i] ^ items[0];
    unsigned width = hf_bit_width(all);
    if (!width) return;
    unsigned passes = (unsigned)hf_divide_up(width, hf_min(hf_log2(count) + 1, DIGIT_BITS));
    unsigned digit = (unsigned)hf_divide_up(width, passes), mask = (1u << digit) - 1;
    for (unsigned shift = 0; shift < width; shift += digit) {
        size_t starts[1 << DIGIT_BITS], sum = 0;
        memset(starts, 0, sizeof *starts << digit);
        for (size_t i = 0; i < count; i++) starts[from[i] >> shift & mask]++;
        for (size_t value = 0; value <= mask; value++) {
            sum += starts[value];
            starts[value] = sum - starts[value];
        }
        for (size_t i = 0; i < count; i++) to[starts[from[i] >> shift & mask]++] = from[i];
        uint32_t *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != items) memcpy(items, from, count * sizeof *items);
}

void hf_sort32(uint32_t *items, uint32_t *spare, size_t count) {
    if (count > SMALL)
        sort_by_digits(items, spare, count);
    else if (count > 1)
        sort_by_rank(items, spare, count);
}
