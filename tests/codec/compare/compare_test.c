#include <criterion/criterion.h>
#include <sys/stat.h>

#include "allocations.h"
#include "common/bits.h"
#include "files.h"
#include "shapes.h"

TestSuite(compare, .fini = test_remove_folder);

typedef struct results {
    hf_measurement all[64];
    size_t count;
} results;

static void record(void *context, const hf_measurement *measurement) {
    results *seen = context;
    seen->all[seen->count++] = *measurement;
}

static uint64_t file_size(const hf_input *graph, const hf_compress_options *options) {
    struct stat file;
    cr_assert_eq(hf_compress(graph, test_path("graph.hfg"), options, NULL), HF_OK);
    cr_assert_eq(stat(test_path("graph.hfg"), &file), 0);
    return (uint64_t)file.st_size;
}

Test(compare, sizes_are_those_of_real_files) {
    hf_input *graph = test_graph(SHAPE_COMMUNITIES, 500, IDS_NAMES, 2);
    results seen = {0};
    hf_compare_options request = {.embedders = "clove,input,clove", .seed = 7};
    cr_assert_eq(hf_compare(graph, &request, record, &seen, NULL), HF_OK);
    static const char *const codes[] = {"trivial",  "bvgraph", "paper-8", "paper-16",
                                        "tuned",    "served",  "bvgraph", "paper-8",
                                        "paper-16", "tuned",   "served"};
    cr_assert_eq(seen.count, HF_COUNT(codes));
    for (size_t i = 0; i < seen.count; i++) cr_expect_str_eq(seen.all[i].code, codes[i]);
    cr_expect_str_eq(seen.all[6].order, "input");

    hf_compress_options options;
    hf_compress_options_init(&options);
    options.embedder = "clove";
    options.seed = 7;
    cr_expect_eq(seen.all[5].bytes, file_size(graph, &options));
    options.embedder = "input";
    cr_expect_eq(seen.all[10].bytes, file_size(graph, &options));
    options.embedder = "clove";
    options.archive = options.relabel = true;
    cr_expect_eq(seen.all[4].bytes, file_size(graph, &options));
    options.model = HF_MODEL_PAPER;
    options.radial_buckets = options.distance_buckets = 8;
    cr_expect_eq(seen.all[2].bytes, file_size(graph, &options));
    hf_input_free(graph);
}

Test(compare, the_trivial_code_costs_a_bit_a_pair_at_half_density) {
    hf_builder *builder;
    hf_input *graph;
    cr_assert_eq(hf_builder_new(&builder, NULL), HF_OK);
    for (uint64_t from = 0; from < 20; from++)
        for (uint64_t to = 0; to < from; to++) hf_builder_add_arc(builder, from, to, NULL);
    cr_assert_eq(hf_builder_finish(builder, false, &graph, NULL), HF_OK);
    results seen = {0};
    cr_assert_eq(
        hf_compare(graph, &(hf_compare_options){.embedders = "input"}, record, &seen, NULL), HF_OK);
    cr_expect_eq(seen.all[0].bytes, hf_divide_up(20 * 19, 8));
    hf_input_free(graph);
    hf_builder_free(builder);
}

Test(compare, unknown_embedders_are_refused) {
    static const char *const lists[] = {"", "tree,", "tree,nothing", "tree llp"};
    for (size_t i = 0; i < HF_COUNT(lists); i++)
        cr_expect_eq(hf_compare_options_check(&(hf_compare_options){.embedders = lists[i]}, NULL),
                     HF_BAD_ARGUMENT);
}

static hf_status try_to_compare(void *context, hf_error *error) {
    results seen = {0};
    return hf_compare(context, &(hf_compare_options){.embedders = "input", .threads = 1}, record,
                      &seen, error);
}

Test(compare, survives_every_failed_allocation) {
    hf_input *graph = test_graph(SHAPE_UNDIRECTED, 5, IDS_SPARSE, 2);
    cr_expect_gt(test_fail_each_allocation(try_to_compare, graph), 10);
    hf_input_free(graph);
}
