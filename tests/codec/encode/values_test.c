#include "allocations.h"
#include "checks.h"
#include "common/random.h"
#include "exercise.h"
#include "format/values/column.h"
#include "squeeze.h"
#include "thinning.h"
#include "valued.h"

TestSuite(values, .fini = test_remove_folder);

static valued_graph make(uint32_t nodes, valued_shape shape, uint64_t seed) {
    valued_graph graph;
    hf_error error;
    cr_assert_eq(valued_make(&graph, nodes, shape, seed, &error), HF_OK, "%s", error.message);
    return graph;
}

static hf_graph *write_and_open(const valued_graph *graph, const hf_graph *from, const char *name,
                                const hf_compress_options *options) {
    hf_graph *file;
    hf_error error;
    hf_status status = from ? hf_convert(from, test_path(name), options, &error)
                            : hf_compress(graph->input, test_path(name), options, &error);
    if (status == HF_OK) status = hf_open(test_path(name), 0, &file, &error);
    CHECK(status == HF_OK, "%s", error.message);
    uint32_t *original = options->map ? hf_array(graph->nodes, sizeof *original) : NULL;
    char *map = original ? (char *)test_read_file(options->map, &(size_t){0}) : NULL, *next = map;
    for (uint32_t node = 0; map && node < graph->nodes; node++)
        original[node] = (uint32_t)strtoul(next, &next, 10);
    valued_require_equal(graph, file, original);
    free(original);
    free(map);
    return file;
}

Test(values, come_back_from_every_kind_of_file_and_through_convert) {
    for (unsigned kind = 0; kind < KIND_COUNT; kind += test_step(4)) {
        valued_graph graph = make(60 + 9 * kind, (kind + kind / 3) % VALUED_SHAPES, kind);
        hf_compress_options options = kind_options(kind),
                            next = kind_options((kind + 4) % KIND_COUNT);
        options.predecessors = kind % 2;
        next.predecessors = true;
        hf_graph *file = write_and_open(&graph, NULL, "a.hfg", &options);
        cr_assert_eq(hf_graph_info(file)->format_version, 2);
        hf_close(write_and_open(&graph, file, "b.hfg", &next));
        options.relabel = true;
        options.map = test_path("map");
        hf_close(write_and_open(&graph, kind % 2 ? file : NULL, "b.hfg", &options));
        hf_close(file);
        valued_free(&graph);
    }
}

Test(values, those_of_an_undirected_graph_serve_both_directions) {
    for (valued_shape shape = VALUED_UNDIRECTED; shape < VALUED_SHAPES; shape++) {
        valued_graph graph = make(50, shape, 1);
        hf_compress_options options = kind_options(HF_MODEL_FAST);
        hf_graph *file = write_and_open(&graph, NULL, "a.hfg", &options);
        uint64_t bytes = 0;
        for (uint32_t c = 0; c < VALUED_COLUMNS; c++) bytes += hf_column_at(file, c)->bytes;
        cr_assert_eq(bytes, hf_graph_info(file)->sizes.values);
        cr_assert_eq(hf_stored(hf_column_at(file, COLUMN_AT))->has_in, shape == VALUED_MUTUAL);
        hf_close(file);
        valued_free(&graph);
    }
}

Test(values, a_column_may_be_constant_empty_or_without_arcs) {
    for (uint64_t arcs = 0; arcs < 4; arcs += 3) {
        hf_builder *builder;
        hf_input *input;
        CHECK_OK(hf_builder_new(&builder, &error));
        CHECK_OK(hf_builder_add_count(builder, "ones", &error));
        CHECK_OK(hf_builder_add_column(builder, "none", HF_TYPE_LABEL, 0, &error));
        for (uint64_t i = 0; i < arcs; i++) CHECK_OK(hf_builder_add_arc(builder, 0, i, &error));
        CHECK_OK(hf_builder_finish(builder, false, &input, &error));
        hf_graph *file = compress_and_open(input, "a.hfg", NULL);
        CHECK_OK(hf_convert(file, test_path("b.hfg"), NULL, &error));
        cr_assert(same_bytes(test_path("a.hfg"), test_path("b.hfg")));
        cr_assert_eq(hf_column_at(file, 0)->most, arcs != 0);
        cr_assert_eq(hf_column_at(file, 1)->missing, arcs);
        hf_close(file);
        hf_input_free(input);
        hf_builder_free(builder);
    }
}

Test(values, spill_and_give_the_same_bytes_at_any_thread_count) {
    for (valued_shape shape = 0; shape < VALUED_SHAPES; shape++) {
        uint64_t files = test_scratch_files(), checksums[2];
        test_squeeze(6000);
        valued_graph graph = make(700, shape, 2);
        hf_compress_options options = kind_options(HF_MODEL_FAST);
        options.predecessors = true;
        for (unsigned i = 0; i < 2; i++) {
            options.threads = 1 + 2 * i;
            hf_graph *file = write_and_open(&graph, NULL, "a.hfg", &options);
            checksums[i] = hf_graph_info(file)->checksum;
            if (i) hf_close(write_and_open(&graph, file, "b.hfg", &options));
            hf_close(file);
        }
        test_squeeze(0);
        cr_assert_eq(checksums[0], checksums[1]);
        cr_assert_gt(test_scratch_files(), files);
        valued_free(&graph);
    }
}

static hf_status build(hf_builder *builder, hf_input **input, hf_error *error) {
    HF_TRY(hf_builder_add_column(builder, "score", HF_TYPE_DETECT, HF_REPEATS_SUM, error));
    HF_TRY(hf_builder_add_column(builder, "kind", HF_TYPE_DETECT, HF_REPEATS_MAX, error));
    for (uint64_t i = 0; i < 12; i++) {
        HF_TRY(hf_builder_set_number(builder, 0, (double)i / 7, error));
        HF_TRY(hf_builder_set_text(builder, 1, "abc", 1 + i % 3, error));
        HF_TRY(hf_builder_add_arc(builder, i % 5, i % 2, error));
    }
    return hf_builder_finish(builder, false, input, error);
}

static hf_status build_and_use(void *context, hf_error *error) {
    hf_builder *builder = NULL;
    hf_input *input = NULL;
    hf_graph *file = NULL;
    hf_status status = hf_builder_new(&builder, error);
    if (status == HF_OK) status = build(builder, &input, error);
    if (status == HF_OK) status = hf_compress(input, test_path("a.hfg"), context, error);
    if (status == HF_OK) status = hf_open(test_path("a.hfg"), 0, &file, error);
    if (status == HF_OK) status = hf_export(file, test_path("a.csv"), NULL, error);
    hf_close(file);
    hf_input_free(input);
    hf_builder_free(builder);
    return status;
}

Test(values, each_allocation_may_fail) {
    hf_compress_options options = kind_options(HF_MODEL_FAST);
    options.embedder = "input";
    options.threads = 1;
    cr_assert_gt(test_fail_each_allocation(build_and_use, &options), 100);
}

Test(values, forged_ones_give_errors_or_stay_in_bounds) {
    valued_graph graph = make(30, VALUED_MUTUAL, 4);
    hf_compress_options options = kind_options(HF_MODEL_FAST);
    hf_graph *file = write_and_open(&graph, NULL, "a.hfg", &options);
    size_t size, caught = 0, values = hf_graph_info(file)->sizes.values;
    uint8_t *bytes = test_read_file(test_path("a.hfg"), &size);
    cr_assert_eq(test_exercise(bytes, size), HF_OK);
    for (uint64_t seed = 0, trial = 0; trial < 600; trial++) {
        uint64_t at = size - 9 - hf_random_below(&seed, values),
                 change = 1 + hf_random_below(&seed, 255);
        bytes[at] ^= change;
        caught += test_exercise(bytes, size) != HF_OK;
        bytes[at] ^= change;
    }
    cr_assert_gt(caught, 200);
    free(bytes);
    hf_close(file);
    valued_free(&graph);
}
