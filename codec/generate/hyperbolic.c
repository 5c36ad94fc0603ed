/* Points in a hyperbolic disk, linked with chance 1 / (1 + exp((distance - R) / 2T)).
 *
 * Band b holds the 2^b points from rank 2^b - 1 by radius, sorted by angle. A point walks outward
 * from its own angle through its band and each outer one. The chance at the band's inner edge and
 * the last angle seen bounds all that follow, so the walk skips most points unseen. */
#include "generate/hyperbolic.h"

#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "generate/models.h"

enum { MOST_BANDS = 33, SAMPLES_PER_BAND = 2048, MOST_TRIALS = 60 };

typedef struct disk {
    hf_point *points;
    uint32_t nodes;
    unsigned bands;
    double inner_edges[MOST_BANDS]; /* e^radius */
    double threshold, temperature;  /* R and T */
    uint64_t seed;
} disk;

/* The radius at which a uniform disk has about the wanted degree (Krioukov and others). */
static double disk_radius(const hf_generate_options *options) {
    double xi = (options->exponent - 1) / (options->exponent - 2), heat = options->temperature;
    double ratio = 2 * xi * xi * heat * (double)options->nodes / sin(M_PI * heat) / options->degree;
    return fmin(fmax(1, 2 * log(ratio)), 70);
}

/* A mixture of bell curves at equal steps, each with a random share (Muscoloni and Cannistraci). */
static double community_angle(const double *share_ends, uint32_t communities, uint64_t *random) {
    double draw = hf_random_unit(random) * share_ends[communities - 1];
    uint32_t low = 0;
    for (uint32_t high = communities - 1; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (share_ends[middle] <= draw)
            low = middle + 1;
        else
            high = middle;
    }
    return hf_wrap_angle(HF_TURN / communities * (low + 0.5 + hf_random_normal(random) / 6));
}

hf_point *hf_hyperbolic_points(const hf_generate_options *options, uint32_t communities) {
    double *share_ends = hf_array(communities, sizeof *share_ends), total = 0;
    hf_point *points = share_ends ? hf_array(options->nodes, sizeof *points) : NULL;
    uint64_t random = options->seed;
    for (uint32_t i = 0; points && i < communities; i++)
        share_ends[i] = total += 0.25 + hf_random_unit(&random);
    double alpha = (options->exponent - 1) / 2, area = cosh(alpha * disk_radius(options)) - 1;
    for (uint32_t v = 0; points && v < options->nodes; v++) {
        /* One radius from each quantile, so that no seed is ruled by a freak hub. */
        double quantile = (v + 0.25 + hf_random_unit(&random) / 2) / (double)options->nodes;
        double angle = communities ? community_angle(share_ends, communities, &random)
                                   : HF_TURN * hf_random_unit(&random);
        points[v] = (hf_point){angle, (float)(acosh(1 + quantile * area) / alpha), v};
    }
    free(share_ends);
    return points;
}

static uint32_t band_start(const disk *plane, unsigned band) {
    return (uint32_t)hf_min(((uint64_t)1 << band) - 1, plane->nodes);
}

static double link_chance(const disk *plane, double grown_a, double grown_b, double angle) {
    double distance = acosh(fmax(1, hf_cosh_distance(grown_a, grown_b, angle)));
    return 1 / (1 + exp((distance - plane->threshold) / (2 * plane->temperature)));
}

/* One point's walks. Without a sink they only count edges. */
typedef struct walker {
    uint32_t index;
    double grown; /* e^radius */
    uint64_t random, edges;
    hf_edge_sink *sink;
} walker;

/* Walks over half a turn, from the band's point `first` up or from the one before it down. */
static void walk(const disk *plane, walker *from, unsigned band, uint64_t first, bool up) {
    uint32_t start = band_start(plane, band);
    uint64_t count = band_start(plane, band + 1) - start;
    hf_point own = plane->points[from->index];
    double bound = 1, edge = fmax(plane->inner_edges[band], from->grown);
    for (uint64_t step = 0; (step += hf_random_skip(&from->random, bound)) < count; step++) {
        bool wrapped = up ? first + step >= count : step >= first;
        uint64_t index = (up ? first + step : first + count - 1 - step) % count;
        hf_point other = plane->points[start + index];
        double angle = (up ? 1 : -1) * (other.angle - own.angle) + (wrapped ? HF_TURN : 0);
        if (up ? angle > M_PI : angle >= M_PI) break;
        if (other.node > own.node &&
            hf_random_unit(&from->random) * bound <
                link_chance(plane, from->grown, exp((double)other.radius), angle)) {
            from->edges++;
            if (from->sink) hf_sink_edge(from->sink, own.node, other.node);
        }
        bound = link_chance(plane, from->grown, edge, angle);
    }
}

/* The edges from a point to those of a larger radius. */
static uint64_t link_outward(const disk *plane, uint32_t index, hf_edge_sink *sink) {
    hf_point own = plane->points[index];
    walker from = {index, exp((double)own.radius), hf_mix(hf_mix(plane->seed) + index), 0, sink};
    for (unsigned band = hf_log2((uint64_t)index + 1); band < plane->bands; band++) {
        uint32_t start = band_start(plane, band), count = band_start(plane, band + 1) - start;
        uint32_t first = hf_first_point_from(plane->points + start, count, own.angle);
        walk(plane, &from, band, first, true);
        walk(plane, &from, band, first, false);
    }
    return from.edges;
}

static double estimate_edges(const disk *plane) {
    double edges = 0;
    for (unsigned band = 0; band < plane->bands; band++) {
        uint64_t start = band_start(plane, band), count = band_start(plane, band + 1) - start;
        uint64_t samples = hf_min(count, SAMPLES_PER_BAND), found = 0;
        for (uint64_t i = 0; i < samples; i++)
            found += link_outward(plane, (uint32_t)(start + i * count / samples), NULL);
        edges += (double)found * (double)count / (double)samples;
    }
    return edges;
}

/* The formula for R holds only in large, sparse, uniform disks, so trials correct it. */
static void calibrate(disk *plane, double wanted_edges) {
    double low = -INFINITY, high = INFINITY;
    for (unsigned trial = 0; trial < MOST_TRIALS; trial++) {
        double ratio = wanted_edges / fmax(estimate_edges(plane), wanted_edges / 16);
        if (fabs(ratio - 1) < 0.02) return;
        *(ratio > 1 ? &low : &high) = plane->threshold;
        plane->threshold = isinf(high - low) ? plane->threshold + 2 * log(ratio) : (low + high) / 2;
    }
}

static hf_status generate(const hf_generate_options *options, uint32_t communities,
                          hf_edge_sink *sink, hf_error *error) {
    disk plane = {.points = hf_hyperbolic_points(options, communities),
                  .nodes = (uint32_t)options->nodes,
                  .bands = hf_bit_width(options->nodes),
                  .threshold = disk_radius(options),
                  .temperature = options->temperature,
                  .seed = options->seed};
    if (!plane.points) return HF_FAIL_MEMORY(error);
    for (unsigned band = 0; band < plane.bands; band++) {
        uint32_t start = band_start(&plane, band);
        plane.inner_edges[band] = exp((double)plane.points[start].radius);
        hf_sort_points(plane.points + start, band_start(&plane, band + 1) - start);
    }
    calibrate(&plane, options->degree * plane.nodes / 2);
    for (uint32_t i = 0; i < plane.nodes && sink->status == HF_OK; i++)
        link_outward(&plane, i, sink);
    free(plane.points);
    return HF_OK;
}

hf_status hf_generate_hyperbolic(const hf_generate_options *options, hf_edge_sink *sink,
                                 hf_error *error) {
    return generate(options, 0, sink, error);
}

hf_status hf_generate_nonuniform(const hf_generate_options *options, hf_edge_sink *sink,
                                 hf_error *error) {
    return generate(options, options->communities, sink, error);
}
