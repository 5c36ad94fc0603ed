/* Small graphs through every stage that a graph larger than memory goes through. */
#include <unistd.h>

#include "../import/cases.h"
#include "allocations.h"
#include "checks.h"
#include "common/bits.h"
#include "common/random.h"
#include "graph/lists.h"
#include "squeeze.h"
#include "thinning.h"

TestSuite(spill, .fini = test_remove_folder);

/* The same graph, built again from its arcs in no order and with repeats. */
static hf_status rebuild(const hf_input *graph, uint64_t seed, hf_input **copy, hf_error *error) {
    hf_builder *builder;
    HF_TRY(hf_builder_new(&builder, error));
    const hf_adjacency *lists = &graph->store.plain;
    char from[HF_MAX_NAME + 1], to[HF_MAX_NAME + 1];
    hf_status status = HF_OK;
    for (uint64_t i = 0; i < 2 * (uint64_t)lists->nodes && status == HF_OK; i++) {
        uint32_t v =
            (uint32_t)(i % 2 ? hf_random_below(&seed, lists->nodes) : lists->nodes - 1 - i / 2);
        size_t length = hf_id_table_text(&graph->ids, v, from);
        status = hf_builder_add_named_node(builder, from, length, error);
        for (uint64_t arc = lists->offsets[v]; arc < lists->offsets[v + 1] && status == HF_OK;
             arc++)
            status = hf_builder_add_named_arc(
                builder, from, length, to, hf_id_table_text(&graph->ids, lists->targets[arc], to),
                error);
    }
    if (status == HF_OK) status = hf_builder_finish(builder, false, copy, error);
    hf_builder_free(builder);
    return status;
}

static hf_input *spilled_copy(const hf_input *graph, uint64_t squeeze) {
    hf_input *copy;
    test_squeeze(squeeze);
    CHECK_OK(rebuild(graph, squeeze, &copy, &error));
    return copy;
}

static void count_parts(void *parts, const char *sentence) {
    const char *count = strstr(sentence, "embedded in ");
    if (count) *(unsigned long *)parts = strtoul(count + strlen("embedded in "), NULL, 10);
}

Test(spill, random_shapes_and_options_come_back) {
    static const uint32_t sizes[] = {1, 3, 40, 257, 700};
    unsigned long most_parts = 0, parts = 0;
    for (uint64_t trial = 0; trial < SHAPE_COUNT * HF_COUNT(sizes); trial++) {
        uint64_t seed = trial;
        uint32_t nodes = trial % SHAPE_COUNT == SHAPE_CLIQUE ? 60 : sizes[trial / SHAPE_COUNT];
        test_squeeze(0);
        hf_input *graph = test_graph(trial % SHAPE_COUNT, nodes, trial % IDS_COUNT, trial);
        hf_input *copy = spilled_copy(graph, 2000 << hf_random_below(&seed, 5));
        hf_compress_options options = random_options(&seed, trial / 2 % HF_MODELS);
        options.embedder = trial % 7 ? NULL : "input";
        options.stride = options.stride > 2 ? 0 : options.stride;
        options.observer = (hf_observer){.notice = count_parts, .context = &parts};
        hf_graph *file = compress_and_open(copy, "graph.hfg", &options);
        test_squeeze(0);
        check_same_graph(graph, file, options.map);
        most_parts = hf_max(most_parts, parts);
        hf_close(file);
        hf_input_free(copy);
        hf_input_free(graph);
    }
    cr_assert(most_parts >= 50 && test_scratch_files() >= 300);
}

Test(spill, threads_do_not_change_the_bytes) {
    SKIP_IF_THINNED_MOST();
    for (test_shape shape = SHAPE_COMMUNITIES; shape <= SHAPE_WEB; shape++) {
        test_squeeze(0);
        hf_input *graph = test_graph(shape, shape == SHAPE_WEB ? 9000 : 2000, IDS_DENSE, 1);
        hf_input *copy = spilled_copy(graph, 200000);
        hf_compress_options options = kind_options(0);
        options.predecessors = true;
        hf_close(compress_and_open(copy, "one.hfg", &options));
        options.threads = 5;
        hf_close(compress_and_open(copy, "many.hfg", &options));
        cr_assert(copy->store.spill && same_bytes(test_path("one.hfg"), test_path("many.hfg")));
        hf_input_free(copy);
        hf_input_free(graph);
    }
}

Test(spill, converting_and_exporting_give_the_same_graph) {
    static const char *const formats[] = {"edges", "csv", "mtx", "bvgraph"};
    for (test_shape shape = 0; shape < SHAPE_COUNT; shape++) {
        test_squeeze(0);
        hf_input *input = test_graph(shape, shape == SHAPE_CLIQUE ? 40 : 300, shape % IDS_COUNT, 2),
                 *back;
        hf_compress_options options = kind_options(shape % HF_MODELS);
        options.predecessors = true;
        hf_graph *graph = compress_and_open(input, "graph.hfg", &options), *converted;
        test_squeeze(6000);
        options = kind_options(shape % KIND_COUNT);
        options.stride = options.stride ? 2 : 0;
        CHECK_OK(hf_convert(graph, test_path("new.hfg"), &options, &error));
        CHECK_OK(hf_open(test_path("new.hfg"), HF_OPEN_RELEASE_PAGES, &converted, &error));
        const char *path = test_path(formats[shape % HF_COUNT(formats)]);
        hf_export_options write = {.format = formats[shape % HF_COUNT(formats)], .threads = 3};
        CHECK_OK(hf_export(converted, path, &write, &error));
        test_squeeze(0);
        check_same_graph(input, converted, NULL);
        CHECK_OK(hf_read(&path, 1, &(hf_read_options){.format = write.format}, &back, &error));
        test_assert_same_graph(input, back, write.format);
        hf_input_free(back);
        hf_close(converted);
        hf_close(graph);
        hf_input_free(input);
    }
    cr_assert_geq(test_scratch_files(), 50);
}

Test(spill, other_embedders_load_a_spilled_input_unless_memory_is_stated) {
    hf_input *graph = test_graph(SHAPE_COMMUNITIES, 200, IDS_NAMES, 1);
    hf_input *copy = spilled_copy(graph, 8000);
    hf_compress_options options = kind_options(0);
    hf_embedding *embedding;
    hf_error why;
    CHECK_OK(hf_embed(copy, NULL, &embedding, &error));
    hf_embedding_free(embedding);
    options.embedder = "llp";
    hf_graph *file = compress_and_open(copy, "graph.hfg", &options);
    options.workspace.memory = 1 << 30;
    cr_assert_eq(hf_compress(copy, test_path("graph.hfg"), &options, &why), HF_LIMIT);
    cr_assert(strstr(why.message, "--embedder llp") && strstr(why.message, "cannot work in parts"));
    test_squeeze(0);
    check_same_graph(graph, file, NULL);
    hf_close(file);
    hf_input_free(copy);
    hf_input_free(graph);
}

Test(spill, a_stretch_that_does_not_fit_is_refused_and_an_archive_shortens_it) {
    hf_input *graph = test_graph(SHAPE_CLIQUE, 100, IDS_DENSE, 0);
    hf_compress_options options = kind_options(KIND_ARCHIVE);
    hf_graph *long_stride = compress_and_open(graph, "long.hfg", &options);
    test_squeeze(20000);
    hf_graph *short_stride = compress_and_open(graph, "short.hfg", &options);
    cr_assert_lt(hf_graph_info(short_stride)->stride, 20);
    hf_error why;
    cr_assert_eq(hf_export(long_stride, test_path("out"), NULL, &why), HF_LIMIT);
    cr_assert(strstr(why.message, "would do"), "%s", why.message);
    options.stride = 100;
    cr_assert_eq(hf_compress(graph, test_path("out"), &options, &why), HF_LIMIT);
    cr_assert_eq(test_count_files(), 2);
    hf_close(long_stride);
    hf_close(short_stride);
    hf_input_free(graph);
}

Test(spill, a_long_stretch_is_read_without_holding_it) {
    for (test_shape shape = SHAPE_COMMUNITIES; shape <= SHAPE_WEB; shape++) {
        test_squeeze(0);
        hf_input *input = test_graph(shape, 12000, IDS_DENSE, 5);
        hf_compress_options options = kind_options(0);
        options.embedder = "input";
        options.stride = 12000;
        hf_graph *graph = compress_and_open(input, "long.hfg", &options), *converted;
        /* Just too little for the whole stretch. */
        test_squeeze(hf_stretch_bytes(12000, hf_input_arcs(input), input->store.symmetric));
        CHECK_OK(hf_convert(graph, test_path("new.hfg"), NULL, &error));
        test_squeeze(0);
        CHECK_OK(hf_open(test_path("new.hfg"), 0, &converted, &error));
        check_same_graph(input, converted, NULL);
        hf_close(converted);
        hf_close(graph);
        hf_input_free(input);
    }
}

/* ---- Failed allocations ---- */

static hf_status build_and_compress(void *graph, hf_error *error) {
    hf_input *copy = NULL;
    hf_compress_options options = kind_options(0);
    options.predecessors = true;
    hf_status status = rebuild(graph, 1, &copy, error);
    if (status == HF_OK) status = hf_compress(copy, test_path("graph.hfg"), &options, error);
    hf_input_free(copy);
    return status;
}

static hf_status convert_and_export(void *graph, hf_error *error) {
    hf_compress_options options = kind_options(1);
    options.radial_buckets = options.distance_buckets = 2;
    HF_TRY(hf_convert(graph, test_path("new.hfg"), &options, error));
    return hf_export(graph, test_path("out.csv"), &(hf_export_options){.threads = 1}, error);
}

static int lowest_free_descriptor(void) {
    int fd = dup(STDERR_FILENO);
    close(fd);
    return fd;
}

Test(spill, each_allocation_may_fail) {
    hf_input *input = test_graph(SHAPE_WEB, 9, IDS_NAMES, 1);
    hf_graph *graph;
    int descriptor = lowest_free_descriptor();
    test_squeeze(2400);
    cr_assert_gt(test_fail_each_allocation(build_and_compress, input), 100);
    CHECK_OK(hf_open(test_path("graph.hfg"), 0, &graph, &error));
    test_squeeze(300);
    cr_assert_gt(test_fail_each_allocation(convert_and_export, graph), 50);
    cr_assert(test_scratch_files() > 100 && lowest_free_descriptor() == descriptor);
    hf_close(graph);
    hf_input_free(input);
}
