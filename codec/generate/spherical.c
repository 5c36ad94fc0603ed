/* Uniform points on a sphere, linked when they are within a fixed distance. */
#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "embed/plane.h"
#include "generate/models.h"

/* A point's radius is its angle from the north pole. Zones are belts one `reach` high. */
typedef struct sphere {
    hf_point *points; /* from north to south by zone, and by angle within each */
    uint32_t nodes;
    double reach;
    hf_edge_sink *sink;
} sphere;

/* Draws the heights in order, each as the least of those that remain. */
static void scatter(sphere *globe, uint64_t random) {
    double area_left = 1;
    for (uint32_t v = 0; v < globe->nodes; v++) {
        area_left *= pow(1 - hf_random_unit(&random), 1.0 / (globe->nodes - v));
        globe->points[v] =
            (hf_point){HF_TURN * hf_random_unit(&random), (float)acos(2 * area_left - 1), v};
    }
}

/* Sorts the zone that starts at `start`, and returns its end. */
static uint32_t take_zone(sphere *globe, uint32_t start) {
    uint32_t end = start;
    while (end < globe->nodes &&
           globe->points[end].radius <= globe->points[start].radius + globe->reach)
        end++;
    hf_sort_points(globe->points + start, end - start);
    return end;
}

static bool in_reach(const sphere *globe, hf_point a, hf_point b) {
    double north = sin(((double)a.radius - b.radius) / 2), east = sin((a.angle - b.angle) / 2);
    double limit = sin(globe->reach / 2);
    return north * north + east * east * sin((double)a.radius) * sin((double)b.radius) <=
           limit * limit;
}

/* Links a point to the later points of the zone [start, end). */
static void link_into_zone(const sphere *globe, uint32_t from, uint32_t start, uint32_t end) {
    hf_point own = globe->points[from];
    bool sees_pole = own.radius <= globe->reach || own.radius >= M_PI - globe->reach;
    double spread = sees_pole ? M_PI : asin(fmin(1, sin(globe->reach) / sin((double)own.radius)));
    double west = hf_wrap_angle(own.angle - spread);
    uint64_t count = end - start,
             first = hf_first_point_from(globe->points + start, end - start, west);
    for (uint64_t step = 0; step < count; step++) {
        uint32_t to = start + (uint32_t)((first + step) % count);
        if (hf_wrap_angle(globe->points[to].angle - west) > 2 * spread) break;
        if (to > from && in_reach(globe, own, globe->points[to]))
            hf_sink_edge(globe->sink, from, to);
    }
}

hf_status hf_generate_spherical(const hf_generate_options *options, hf_edge_sink *sink,
                                hf_error *error) {
    double share = options->degree / (double)(options->nodes - 1);
    sphere globe = {hf_array(options->nodes, sizeof(hf_point)), (uint32_t)options->nodes,
                    2 * asin(sqrt(share)), sink};
    if (!globe.points) return HF_FAIL_MEMORY(error);
    scatter(&globe, options->seed);
    for (uint32_t start = 0, end = take_zone(&globe, 0); start < end && sink->status == HF_OK;) {
        uint32_t next_end = take_zone(&globe, end);
        for (uint32_t v = start; v < end; v++) {
            link_into_zone(&globe, v, start, end);
            link_into_zone(&globe, v, end, next_end);
        }
        start = end;
        end = next_end;
    }
    free(globe.points);
    return HF_OK;
}
