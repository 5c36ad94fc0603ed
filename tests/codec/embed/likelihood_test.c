#include <criterion/criterion.h>

#include "embed/likelihood.h"
#include "embed/plane.h"
#include "shapes.h"

#define TRUE_RADIUS 11.0
#define TRUE_TEMPERATURE 0.4

/* Draws a graph from the model pair by pair, and checks the fit against the truth. */
static void check_fit(uint32_t nodes, bool sampled) {
    hf_embedded points = {malloc(nodes * sizeof(uint32_t)), malloc(nodes * sizeof(float)),
                          malloc(nodes * sizeof(double))};
    hf_builder *builder;
    cr_assert_eq(hf_builder_new(&builder, NULL), HF_OK);
    uint64_t random = nodes;
    double truth = 0;
    for (uint32_t v = 0; v < nodes; v++) {
        points.radii[v] = (float)fmax(0, TRUE_RADIUS + log1p(-hf_random_unit(&random)) / 0.75);
        points.angles[v] = HF_TURN * pow(hf_random_unit(&random), 2);
        hf_builder_add_node(builder, v, NULL);
        for (uint32_t u = 0; u < v; u++) {
            double distance =
                acosh(hf_cosh_distance(exp((double)points.radii[u]), exp((double)points.radii[v]),
                                       points.angles[u] - points.angles[v]));
            double chance = 1 / (1 + exp((distance - TRUE_RADIUS) / (2 * TRUE_TEMPERATURE)));
            bool linked = hf_random_unit(&random) < chance;
            truth += log(linked ? chance : 1 - chance);
            if (linked) hf_builder_add_arc(builder, u, v, NULL);
        }
    }
    hf_input *graph;
    hf_likelihood fit;
    cr_assert_eq(hf_builder_finish(builder, false, &graph, NULL), HF_OK);
    cr_assert_eq(hf_order_by_angle(&points, nodes, NULL), HF_OK);
    cr_assert_eq(hf_fit_likelihood(graph, &points, &fit, NULL), HF_OK);
    cr_expect_eq(fit.sampled, sampled);
    cr_expect_float_eq(fit.radius, TRUE_RADIUS, 0.06);
    cr_expect_float_eq(fit.temperature, TRUE_TEMPERATURE, 0.015);
    cr_expect_float_eq(fit.log_likelihood / truth, 1, 0.01);
    hf_embedded_free(&points);
    hf_input_free(graph);
    hf_builder_free(builder);
}

Test(likelihood, recovers_the_model_from_all_pairs) {
    check_fit(1000, false);
}

Test(likelihood, recovers_the_model_from_a_sample) {
    check_fit(2100, true);
}

Test(likelihood, has_no_fit_where_all_pairs_are_alike) {
    static const test_shape shapes[] = {SHAPE_EMPTY, SHAPE_ISOLATED, SHAPE_CLIQUE};
    for (size_t i = 0; i < 3; i++) {
        hf_input *graph = test_graph(shapes[i], 20, IDS_DENSE, 0);
        hf_embedding *embedding;
        cr_assert_eq(hf_embed(graph, NULL, &embedding, NULL), HF_OK);
        const hf_likelihood *fit = hf_embedding_likelihood(embedding);
        cr_expect(isnan(fit->radius) && isnan(fit->temperature) && fit->log_likelihood == 0);
        hf_embedding_free(embedding);
        hf_input_free(graph);
    }
}
