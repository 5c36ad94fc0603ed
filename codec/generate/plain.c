/* The models without geometry. */
#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "generate/models.h"

enum { BISECTIONS = 24 };

hf_status hf_generate_uniform(const hf_generate_options *options, hf_edge_sink *sink,
                              hf_error *error) {
    (void)error;
    uint64_t random = options->seed;
    double chance = options->degree / (double)(options->nodes - 1);
    for (uint32_t v = 1; v < options->nodes && sink->status == HF_OK; v++)
        for (uint64_t u = 0; (u += hf_random_skip(&random, chance)) < v; u++)
            hf_sink_edge(sink, v, (uint32_t)u);
    return HF_OK;
}

/* Early nodes have fewer than `links` nodes to link to, so the later ones make up for them. */
static double links_per_node(double nodes, double degree) {
    if (degree <= 2) return degree / 2 * nodes / (nodes - 1);
    double half = nodes - 0.5;
    return half - sqrt(fmax(0, half * half - nodes * degree));
}

hf_status hf_generate_preferential(const hf_generate_options *options, hf_edge_sink *sink,
                                   hf_error *error) {
    double links = links_per_node((double)options->nodes, options->degree);
    if (fabs(links - round(links)) < 0.01 * links) links = round(links);
    /* A node stands here once for each of its edges, so a uniform draw prefers high degrees. */
    uint32_t *ends = hf_array((size_t)(links * (double)options->nodes) + 1, 2 * sizeof *ends);
    uint32_t *linked_from = hf_zeros(options->nodes, sizeof *linked_from);
    hf_status status = ends && linked_from ? HF_OK : HF_FAIL_MEMORY(error);
    uint64_t random = options->seed, count = 0;
    for (uint32_t v = 1; status == HF_OK && v < options->nodes && sink->status == HF_OK; v++) {
        uint64_t wanted = (uint64_t)(links * v) - (uint64_t)(links * (v - 1)), earlier = count;
        for (uint32_t made = 0; made < hf_min(wanted, v);) {
            uint32_t u = wanted >= v || !earlier ? made : ends[hf_random_below(&random, earlier)];
            if (linked_from[u] == v) continue;
            linked_from[u] = v;
            ends[count++] = u;
            ends[count++] = v;
            hf_sink_edge(sink, v, u);
            made++;
        }
    }
    free(ends);
    free(linked_from);
    return status;
}

/* The expected sum of degrees if a pair's chance is scale * weight * weight, or 1 at most. */
static double expected_arcs(const float *weights, uint32_t nodes, double scale) {
    double arcs = 0, rest = 0; /* the weight of the nodes from `certain` on */
    for (uint32_t v = 0, certain = nodes; v < nodes; v++) {
        double own = scale * weights[v];
        while (certain && own * weights[certain - 1] < 1) rest += weights[--certain];
        arcs += certain + own * rest - fmin(1, own * weights[v]);
    }
    return arcs;
}

static double chung_lu_scale(const float *weights, uint32_t nodes, double degree) {
    double low = -100, high = 60;
    for (unsigned step = 0; step < BISECTIONS; step++) {
        double middle = (low + high) / 2;
        *(expected_arcs(weights, nodes, exp(middle)) < degree * nodes ? &low : &high) = middle;
    }
    return exp(high);
}

/* Chances fall along each row, so the last one seen bounds the rest (Miller and Hagberg). */
hf_status hf_generate_chung_lu(const hf_generate_options *options, hf_edge_sink *sink,
                               hf_error *error) {
    uint32_t nodes = (uint32_t)options->nodes;
    float *weights = hf_array(nodes, sizeof *weights);
    if (!weights) return HF_FAIL_MEMORY(error);
    for (uint32_t v = 0; v < nodes; v++)
        weights[v] = (float)pow(v + 1.0, -1 / (options->exponent - 1));
    double scale = chung_lu_scale(weights, nodes, options->degree);
    uint64_t random = options->seed;
    for (uint32_t v = 0; v < nodes && sink->status == HF_OK; v++) {
        double bound = fmin(1, scale * weights[v] * weights[v]);
        for (uint64_t u = v + 1; (u += hf_random_skip(&random, bound)) < nodes; u++) {
            double chance = fmin(1, scale * weights[v] * weights[u]);
            if (hf_random_unit(&random) * bound < chance) hf_sink_edge(sink, v, (uint32_t)u);
            bound = chance;
        }
    }
    free(weights);
    return HF_OK;
}
