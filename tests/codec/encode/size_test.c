/* A change that makes files larger must be meant. The bounds are 2% above what is reached. */
#include "checks.h"
#include "squeeze.h"
#include "thinning.h"

TestSuite(size, .fini = test_remove_folder);

static double bits_per_arc(const hf_input *input, hf_model model) {
    hf_compress_options options;
    hf_compress_options_init(&options);
    options.model = model;
    options.relabel = true;
    hf_graph *graph = compress_and_open(input, "graph.hfg", &options);
    double bits = 8 * (double)hf_graph_info(graph)->bytes / (double)hf_graph_info(graph)->arcs;
    hf_close(graph);
    return bits;
}

Test(size, of_a_hyperbolic_graph_whole_and_in_parts) {
    SKIP_IF_THINNED_MOST();
    hf_input *input;
    CHECK_OK(hf_generate(&(hf_generate_options){.model = "rh", .nodes = 10000}, &input, &error));
    double whole = bits_per_arc(input, HF_MODEL_TUNED);
    test_squeeze(1 << 20);
    double in_parts = bits_per_arc(input, HF_MODEL_TUNED);
    cr_expect_leq(whole, 2.59, "%.3f", whole);
    cr_expect(in_parts != whole && in_parts <= 2.89, "%.3f", in_parts);
    hf_input_free(input);
}

Test(size, of_fast_files_with_and_without_repeats) {
    SKIP_IF_THINNED_MOST();
    hf_input *input;
    CHECK_OK(hf_generate(&(hf_generate_options){.model = "rh", .nodes = 10000}, &input, &error));
    double bits = bits_per_arc(input, HF_MODEL_FAST);
    cr_expect_leq(bits, 3.21, "%.3f", bits);
    hf_input_free(input);
    input = test_graph(SHAPE_WEB, 5000, IDS_DENSE, 1);
    bits = bits_per_arc(input, HF_MODEL_FAST);
    cr_expect_leq(bits, 3.15, "%.3f", bits);
    hf_input_free(input);
}

static uint64_t archive_bytes(const hf_input *input, const char *embedder) {
    hf_compress_options options = kind_options(KIND_ARCHIVE);
    options.embedder = embedder;
    hf_graph *graph = compress_and_open(input, "graph.hfg", &options);
    uint64_t bytes = hf_graph_info(graph)->bytes;
    hf_close(graph);
    return bytes;
}

Test(size, of_an_archive_is_the_smaller_of_both_orders) {
    SKIP_IF_THINNED_MOST();
    const test_shape shapes[] = {SHAPE_COMMUNITIES, SHAPE_WEB, SHAPE_MESH, SHAPE_BIPARTITE};
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        hf_input *input = test_graph(shapes[i], 1500, IDS_DENSE, i);
        uint64_t bytes = archive_bytes(input, NULL);
        cr_expect_leq(bytes, archive_bytes(input, "tree"), "shape %d", shapes[i]);
        cr_expect_leq(bytes, archive_bytes(input, "input"), "shape %d", shapes[i]);
        hf_input_free(input);
    }
}
