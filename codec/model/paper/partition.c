#include "model/paper/partition.h"

#include <math.h>

unsigned hf_partition(unsigned items, unsigned most, hf_part_cost cost, const void *context,
                      unsigned ends[HF_PARTITION_PARTS]) {
    /* The best way to cut the first `end` items into at most `more` + 1 parts. */
    double least[HF_PARTITION_ITEMS + 1][HF_PARTITION_PARTS];
    uint8_t last_start[HF_PARTITION_ITEMS + 1][HF_PARTITION_PARTS] = {0};
    for (unsigned end = 1; end <= items; end++) {
        double whole = cost(context, 0, end);
        for (unsigned more = 0; more < most; more++) least[end][more] = whole;
        for (unsigned start = 1; start < end; start++) {
            double part = cost(context, start, end);
            for (unsigned more = 1; more < most; more++) {
                if (least[start][more - 1] + part >= least[end][more]) continue;
                least[end][more] = least[start][more - 1] + part;
                last_start[end][more] = (uint8_t)start;
            }
        }
    }
    unsigned count = 0;
    for (unsigned end = items; end;) end = last_start[end][most - ++count];
    for (unsigned end = items, i = 1; end; i++) {
        ends[count - i] = end;
        end = last_start[end][most - i];
    }
    return count;
}

double hf_entropy_bits(double hits, double trials) {
    if (hits <= 0 || hits >= trials) return 0;
    double p = hits / trials;
    return -(hits * log(p) + (trials - hits) * log1p(-p)) / M_LN2;
}
