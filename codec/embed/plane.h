/* Points of the hyperbolic plane, and finding those near an angle. */
#ifndef HF_EMBED_PLANE_H
#define HF_EMBED_PLANE_H

#include <math.h>

#include "common/random.h"
#include "hyperfast.h"

#define HF_TURN (2 * M_PI)

typedef struct hf_point {
    double angle; /* in [0, HF_TURN) */
    float radius;
    uint32_t node;
} hf_point;

static inline double hf_wrap_angle(double angle) {
    angle -= HF_TURN * floor(angle / HF_TURN);
    return angle >= 0 && angle < HF_TURN ? angle : 0;
}

/* Normally distributed, with mean 0 and deviation 1. */
static inline double hf_random_normal(uint64_t *random) {
    double length = sqrt(-2 * log1p(-hf_random_unit(random)));
    return length * cos(HF_TURN * hf_random_unit(random));
}

/* cosh of the distance between two points, given e^radius of each. This form keeps its precision
 * at small angles. */
static inline double hf_cosh_distance(double grown_a, double grown_b, double angle) {
    double half = sin(angle / 2), ratio = grown_a / grown_b;
    return (ratio + 1 / ratio + half * half * (grown_a - 1 / grown_a) * (grown_b - 1 / grown_b)) /
           2;
}

/* By angle, then by node. */
void hf_sort_points(hf_point *points, uint32_t count);

/* In sorted points, the index of the first at `angle` or beyond; `count` if there is none. */
uint32_t hf_first_point_from(const hf_point *points, uint32_t count, double angle);

#endif
