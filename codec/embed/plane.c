#include "embed/plane.h"

#include <stdlib.h>

static int by_angle(const void *left, const void *right) {
    const hf_point *a = left, *b = right;
    if (a->angle != b->angle) return a->angle < b->angle ? -1 : 1;
    return (a->node > b->node) - (a->node < b->node);
}

void hf_sort_points(hf_point *points, uint32_t count) {
    qsort(points, count, sizeof *points, by_angle);
}

uint32_t hf_first_point_from(const hf_point *points, uint32_t count, double angle) {
    uint32_t low = 0;
    while (count) {
        uint32_t half = count / 2;
        bool beyond = points[low + half].angle < angle;
        low += beyond ? half + 1 : 0;
        count = beyond ? count - half - 1 : half;
    }
    return low;
}
