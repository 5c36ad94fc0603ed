#include "checks.h"
#include "common/bits.h"
#include "common/random.h"
#include "thinning.h"

TestSuite(round_trip, .fini = test_remove_folder);

static void check_info(const hf_info *info, const hf_compress_options *options) {
    const hf_sizes *sizes = &info->sizes;
    cr_assert(info->model == options->model && info->archive == options->archive &&
              info->predecessors == (info->symmetric || options->predecessors) &&
              (!options->index || info->index == options->index) &&
              (!options->stride || info->stride == options->stride) &&
              (!options->relabel || !sizes->ids) && (!info->symmetric || !sizes->transpose) &&
              info->bytes == sizes->header + sizes->model + sizes->rings + sizes->lists +
                                 sizes->index + sizes->ids + sizes->transpose);
}

static void try_random_options(hf_model model) {
    static const uint32_t sizes[] = {1, 2, 3, 16, 17, 34, 64, 257, 900};
    for (uint64_t trial = 0; trial < SHAPE_COUNT * HF_COUNT(sizes); trial += test_step(5)) {
        uint64_t seed = 2 * trial + model;
        test_shape shape = trial % SHAPE_COUNT;
        hf_input *input =
            test_graph(shape, sizes[trial / SHAPE_COUNT], hf_random_below(&seed, 3), trial);
        hf_compress_options options = random_options(&seed, model);
        hf_graph *graph = compress_and_open(input, "graph.hfg", &options);
        check_info(hf_graph_info(graph), &options);
        check_same_graph(input, graph, options.map);
        hf_close(graph);
        hf_input_free(input);
    }
}

Test(round_trip, tuned_model_with_random_shapes_and_options) {
    try_random_options(HF_MODEL_TUNED);
}

Test(round_trip, paper_model_with_random_shapes_and_options) {
    try_random_options(HF_MODEL_PAPER);
}

Test(round_trip, fast_model_with_random_shapes_and_options) {
    try_random_options(HF_MODEL_FAST);
}

Test(round_trip, options_of_zero_are_the_defaults_in_every_model) {
    hf_input *input = test_graph(SHAPE_COMMUNITIES, 300, IDS_DENSE, 1);
    CHECK_OK(hf_compress_options_check(NULL, &error));
    for (hf_model model = 0; model <= HF_MODEL_FAST; model++) {
        hf_compress_options zero = {.model = model}, usual;
        hf_compress_options_init(&usual);
        usual.model = model;
        CHECK_OK(hf_compress_options_check(&zero, &error));
        hf_close(compress_and_open(input, "zero.hfg", &zero));
        hf_close(compress_and_open(input, "usual.hfg", &usual));
        cr_assert(same_bytes(test_path("zero.hfg"), test_path("usual.hfg")));
        usual.steps = 0;
        hf_close(compress_and_open(input, "usual.hfg", &usual));
        cr_assert_eq(same_bytes(test_path("zero.hfg"), test_path("usual.hfg")),
                     model != HF_MODEL_PAPER);
    }
    hf_input_free(input);
}

/* Large enough that each stage splits it into several tasks. The embedding is the same under every
 * model, so only the tuned one has it. */
Test(round_trip, threads_do_not_change_the_bytes) {
    static const unsigned kinds[] = {HF_MODEL_TUNED, HF_MODEL_FAST, KIND_ARCHIVE,
                                     KIND_ARCHIVE + HF_MODEL_PAPER};
    for (size_t i = 0; i < HF_COUNT(kinds); i += test_step(5)) {
        unsigned kind = kinds[i];
        hf_input *input = kind == KIND_ARCHIVE ? test_graph(SHAPE_COMMUNITIES, 2500, IDS_DENSE, i)
                                               : test_graph(SHAPE_WEB, 12000, IDS_DENSE, i);
        hf_compress_options options = kind_options(kind);
        options.steps = 5;
        options.radial_buckets = 4;
        if (kind % HF_MODELS != HF_MODEL_TUNED) options.embedder = "input";
        options.threads = 2 + kind;
        hf_close(compress_and_open(input, "many.hfg", &options));
#ifndef __SANITIZE_ADDRESS__ /* One thread would show the sanitizer the same tasks again. */
        options.threads = 1;
        hf_close(compress_and_open(input, "one.hfg", &options));
        cr_assert(same_bytes(test_path("one.hfg"), test_path("many.hfg")), "kind %u", kind);
#endif
        hf_input_free(input);
    }
}

/* A kernel that this CPU lacks falls back to a lesser one. */
Test(round_trip, every_kernel_writes_and_reads_the_same) {
    static const char *const kernels[] = {"scalar", "avx2", "avx512"};
    for (test_shape shape = SHAPE_DIRECTED; shape < SHAPE_COUNT; shape += test_step(4)) {
        hf_input *input = test_graph(shape, shape == SHAPE_CLIQUE ? 70 : 600, IDS_DENSE, 3);
        hf_compress_options options = kind_options(shape % 3 * HF_MODELS);
        options.embedder = "input";
        for (size_t i = 0; i < HF_COUNT(kernels); i++) {
            setenv("HYPERFAST_KERNEL", kernels[i], 1);
            hf_graph *graph = compress_and_open(input, kernels[i], &options);
            if (!i) cr_assert_str_eq(hf_kernel(graph), "scalar");
            cr_assert(same_bytes(test_path(kernels[i]), test_path("scalar")));
            check_same_graph(input, graph, NULL);
            hf_close(graph);
        }
        hf_input_free(input);
    }
}

Test(round_trip, a_hub_comes_back) {
    hf_input *input = test_graph(SHAPE_STAR, 70000, IDS_DENSE, 0);
    for (unsigned kind = 0; kind < HF_MODELS; kind++) {
        hf_compress_options options = kind_options(kind);
        if (kind != HF_MODEL_FAST) options.embedder = "input";
        hf_graph *graph = compress_and_open(input, "star.hfg", &options);
        cr_assert_eq(hf_graph_info(graph)->max_degree, 69999);
        check_same_graph(input, graph, NULL);
        hf_close(graph);
    }
    hf_input_free(input);
}

static hf_graph *convert_and_open(hf_graph *source, const hf_compress_options *options) {
    hf_graph *graph;
    CHECK_OK(hf_convert(source, test_path("graph.hfg"), options, &error));
    CHECK_OK(hf_open(test_path("graph.hfg"), 0, &graph, &error));
    for (uint32_t position = 0; !options->relabel && position < hf_graph_info(graph)->nodes;
         position++)
        CHECK(hf_node_at(graph, position) == hf_node_at(source, position), "a node moved");
    hf_close(source);
    return graph;
}

Test(round_trip, converting_keeps_positions_ids_and_predecessors) {
    for (test_shape shape = 0; shape < SHAPE_COUNT; shape += test_step(5)) {
        hf_input *input = test_graph(shape, 120, shape % IDS_COUNT, 9);
        hf_compress_options options = kind_options(0);
        options.predecessors = shape % 2;
        hf_graph *graph = compress_and_open(input, "graph.hfg", &options);
        for (unsigned kind = KIND_COUNT; kind--;) {
            options = kind_options(kind);
            options.relabel = !kind;
            options.map = options.relabel ? test_path("map") : NULL;
            graph = convert_and_open(graph, &options);
            options.predecessors = shape % 2;
            check_info(hf_graph_info(graph), &options);
            check_same_graph(input, graph, options.map);
        }
        hf_close(graph);
        hf_input_free(input);
    }
}

Test(round_trip, a_query_that_cannot_be_answered_says_why) {
    hf_input *input = test_graph(SHAPE_WEB, 200, IDS_DENSE, 1);
    hf_compress_options options = kind_options(0);
    hf_graph *graph = compress_and_open(input, "graph.hfg", &options);
    hf_cursor *cursor;
    hf_list list;
    hf_error why;
    CHECK_OK(hf_cursor_new(&cursor, &error));
    cr_assert_eq(hf_list_at(graph, cursor, HF_OUT, 200, &list, &why), HF_NOT_FOUND);
    cr_assert_eq(hf_list_at(graph, cursor, HF_IN, 0, &list, &why), HF_NOT_STORED);
    cr_assert(strstr(why.message, "--predecessors"));
    hf_cursor_free(cursor);
    hf_close(graph);
    hf_input_free(input);
}

Test(round_trip, a_limit_stops_a_long_list_and_the_cursor_recovers) {
    hf_input *input = test_graph(SHAPE_STAR, 3000, IDS_DENSE, 0);
    for (unsigned kind = 0; kind < KIND_ARCHIVE; kind++) {
        hf_compress_options options = kind_options(kind);
        options.embedder = "input";
        hf_graph *graph = compress_and_open(input, "star.hfg", &options);
        uint32_t hub = hf_position_of(graph, 1000);
        hf_cursor *cursor;
        hf_list list;
        CHECK_OK(hf_cursor_new(&cursor, &error));
        hf_cursor_set_limit(cursor, 100);
        cr_assert_eq(hf_list_at(graph, cursor, HF_OUT, hub, &list, NULL), HF_LIMIT);
        hf_cursor_set_limit(cursor, 0);
        CHECK_OK(hf_list_at(graph, cursor, HF_OUT, hub, &list, &error));
        cr_assert_eq(list.count, 2999);
        hf_cursor_free(cursor);
        hf_close(graph);
    }
    hf_input_free(input);
}

/* Numbered row by row, a grid gains less from an embedding than the order section would take. */
Test(round_trip, ids_that_follow_the_graph_keep_their_order) {
    SKIP_IF_THINNED_MOST();
    enum { SIDE = 60 };
    hf_builder *builder;
    hf_input *input;
    cr_assert_eq(hf_builder_new(&builder, NULL), HF_OK);
    for (uint64_t v = 0; v < SIDE * SIDE; v++) {
        if (v % SIDE) cr_assert_eq(hf_builder_add_arc(builder, v, v - 1, NULL), HF_OK);
        if (v >= SIDE && v % 7) cr_assert_eq(hf_builder_add_arc(builder, v, v - SIDE, NULL), HF_OK);
    }
    cr_assert_eq(hf_builder_finish(builder, true, &input, NULL), HF_OK);
    hf_compress_options options;
    hf_compress_options_init(&options);
    hf_graph *kept = compress_and_open(input, "kept.hfg", &options);
    options.embedder = hf_embedder_name(0);
    hf_graph *embedded = compress_and_open(input, "embedded.hfg", &options);
    cr_assert_eq(hf_graph_info(kept)->sizes.ids, 0);
    cr_assert_gt(hf_graph_info(embedded)->sizes.ids, 0);
    cr_assert_lt(hf_graph_info(kept)->bytes, hf_graph_info(embedded)->bytes);
    hf_close(kept);
    hf_close(embedded);
    hf_input_free(input);
    hf_builder_free(builder);
}
