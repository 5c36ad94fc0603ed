/* Archives of graphs whose arcs follow from their ids. */
#include <stdio.h>

#include "../../encode/checks.h"
#include "allocations.h"
#include "squeeze.h"
#include "thinning.h"

TestSuite(rules, .fini = test_remove_folder);

static unsigned stored_model(const char *name) {
    enum { AT_MODEL = 22 };
    uint8_t header[AT_MODEL + 1];
    FILE *file = fopen(test_path(name), "rb");
    cr_assert(file && fread(header, sizeof header, 1, file) == 1);
    fclose(file);
    return header[AT_MODEL];
}

static void check_linear(const hf_input *input, const hf_compress_options *options) {
    hf_graph *graph = compress_and_open(input, "graph.hfg", options);
    cr_assert_eq(stored_model("graph.hfg"), HF_MODEL_LINEAR);
    cr_assert_eq(hf_graph_info(graph)->model, HF_MODEL_TUNED);
    cr_assert_eq(hf_graph_info(graph)->format_version, 2);
    check_same_graph(input, graph, NULL);
    hf_close(graph);
}

Test(rules, a_mesh_comes_back_with_any_index_and_when_spilled) {
    for (uint64_t seed = 0; seed < 4; seed++) {
        hf_input *input = test_graph(SHAPE_MESH, 1500 + 100 * (uint32_t)seed, IDS_DENSE, seed);
        hf_compress_options options = kind_options(KIND_ARCHIVE);
        options.predecessors = seed % 2;
        options.stride = seed == 1 ? 50 : 0;
        options.index = seed == 2 ? HF_INDEX_RESTART : HF_INDEX_DEFAULT;
        if (seed == 1 || seed == 2) options.embedder = "input";
        if (seed == 3) test_squeeze(1 << 18);
        check_linear(input, &options);
        hf_input_free(input);
    }
}

Test(rules, other_targets_may_need_two_parts) {
    SKIP_IF_THINNED_MOST();
    hf_input *input = test_graph(SHAPE_MESH, 70000, IDS_DENSE, 1);
    hf_compress_options options = kind_options(KIND_ARCHIVE);
    options.embedder = "input";
    check_linear(input, &options);
    hf_input_free(input);
}

Test(rules, converting_leaves_them_and_finds_them_again) {
    hf_input *input = test_graph(SHAPE_MESH, 1500, IDS_DENSE, 1);
    hf_compress_options options = kind_options(KIND_ARCHIVE);
    hf_graph *archive = compress_and_open(input, "archive.hfg", &options), *plain;
    CHECK_OK(hf_convert(archive, test_path("plain.hfg"), NULL, &error));
    cr_assert_eq(stored_model("plain.hfg"), HF_MODEL_TUNED);
    CHECK_OK(hf_open(test_path("plain.hfg"), 0, &plain, &error));
    check_same_graph(input, plain, NULL);
    CHECK_OK(hf_convert(plain, test_path("again.hfg"), &options, &error));
    cr_assert_eq(stored_model("again.hfg"), HF_MODEL_LINEAR);
    hf_close(plain);
    hf_close(archive);
    hf_input_free(input);
}

Test(rules, other_graphs_stay_tuned) {
    hf_input *input = test_graph(SHAPE_COMMUNITIES, 1500, IDS_DENSE, 1);
    hf_compress_options options = kind_options(KIND_ARCHIVE);
    hf_close(compress_and_open(input, "graph.hfg", &options));
    cr_assert_eq(stored_model("graph.hfg"), HF_MODEL_TUNED);
    hf_input_free(input);
}

static hf_status archive(void *input, hf_error *error) {
    hf_compress_options options = kind_options(KIND_ARCHIVE);
    options.embedder = "input";
    return hf_compress(input, test_path("graph.hfg"), &options, error);
}

Test(rules, each_allocation_may_fail) {
    SKIP_IF_THINNED_MOST();
    hf_input *input = test_graph(SHAPE_MESH, 400, IDS_DENSE, 1);
    cr_assert_gt(test_fail_each_allocation(archive, input), 20);
    cr_assert_eq(stored_model("graph.hfg"), HF_MODEL_LINEAR);
    hf_input_free(input);
}
