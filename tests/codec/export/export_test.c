#include <stdio.h>

#include "../import/cases.h"
#include "allocations.h"
#include "common/bits.h"
#include "common/random.h"
#include "files.h"
#include "import/read.h"
#include "shapes.h"

TestSuite(export, .fini = test_remove_folder);

static const char *const formats[] = {"edges", "csv", "tsv", "mtx", "bvgraph"};

static hf_graph *compressed(const hf_input *input, bool archive) {
    hf_compress_options options;
    hf_compress_options_init(&options);
    options.embedder = archive ? NULL : "input";
    options.archive = archive;
    options.model = archive ? HF_MODEL_TUNED : HF_MODEL_FAST;
    hf_graph *graph;
    hf_error error;
    cr_assert_eq(hf_compress(input, test_path("g.hfg"), &options, &error), HF_OK, "%s",
                 error.message);
    cr_assert_eq(hf_open(test_path("g.hfg"), 0, &graph, NULL), HF_OK);
    return graph;
}

/* Reading gets no hint of the format. Frees the input. */
static void check_round_trips(hf_input *input, bool archive, size_t format_count) {
    hf_graph *graph = compressed(input, archive);
    for (size_t i = 0; i < format_count; i++) {
        const char *path = test_path(strcmp(formats[i], "bvgraph") ? "plain" : "web");
        hf_export_options options = {.format = formats[i], .threads = 1 + i % 3};
        hf_input *back;
        hf_error error;
        cr_assert_eq(hf_export(graph, path, &options, &error), HF_OK, "%s", error.message);
        cr_assert_eq(hf_read(&path, 1, NULL, &back, &error), HF_OK, "%s", error.message);
        test_assert_same_graph(input, back, formats[i]);
        hf_input_free(back);
    }
    hf_close(graph);
    hf_input_free(input);
}

Test(export, every_shape_reads_back) {
    for (int shape = 0; shape < SHAPE_COUNT; shape++)
        for (int ids = 0; ids < IDS_COUNT; ids++)
            check_round_trips(test_graph(shape, 60, ids, 1), (shape + ids) % 2, HF_COUNT(formats));
}

Test(export, a_graph_of_many_pieces_reads_back) {
    check_round_trips(test_graph(SHAPE_DIRECTED, 60000, IDS_SPARSE, 2), false, HF_COUNT(formats));
}

/* Names that a reader could take for a header, a comment, a number or another format. */
static const char *const awkward[] = {"source",     "target",
                                      "from",       "to",
                                      "id",         "node1",
                                      "node2",      "#",
                                      "#a",         "% sym",
                                      "\"",         "a\"b",
                                      "\"a\"",      "a b",
                                      " a",         "a ",
                                      "a\tb",       "a\nb",
                                      "\r",         "a,b",
                                      "a;b",        "=1+1",
                                      "'=1",        "''@",
                                      "-1",         "+",
                                      "1",          "2",
                                      "007",        "1 2",
                                      "1,2",        "p tw 1",
                                      "graph",      "[",
                                      "{",          "<?xml",
                                      "sep=",       "// a",
                                      "%41",        "\\",
                                      "\\\"",       "*Vertices",
                                      "\xc2\xa0",   "\xef\xbb\xbfx",
                                      "BZh91AY&SY", "\x1a",
                                      "é",          "c",
                                      "digraph {",  "# isolated node: x"};

Test(export, awkward_names_read_back) {
    for (uint64_t seed = 0; seed < 150; seed++) {
        uint64_t state = seed;
        hf_builder *builder;
        hf_input *input;
        cr_assert_eq(hf_builder_new(&builder, NULL), HF_OK);
        for (uint64_t i = 0; i <= seed % 4; i++) {
            const char *from = awkward[(i ? hf_random(&state) : seed) % HF_COUNT(awkward)];
            const char *to =
                awkward[(seed < 50 ? seed + 1 : hf_random(&state)) % HF_COUNT(awkward)];
            hf_builder_add_named_arc(builder, from, strlen(from), to, strlen(to), NULL);
            const char *lone = awkward[hf_random_below(&state, HF_COUNT(awkward))];
            if (seed % 3 == 0) hf_builder_add_named_node(builder, lone, strlen(lone), NULL);
        }
        cr_assert_eq(hf_builder_finish(builder, false, &input, NULL), HF_OK);
        hf_builder_free(builder);
        check_round_trips(input, false, seed % 3 ? 3 : HF_COUNT(formats));
    }
}

static hf_graph *graph_of(const char *text) {
    hf_input *input;
    cr_assert_eq(hf_read_bytes(&(hf_named_bytes){"", hf_word_of(text)}, 1, NULL, 0, &input, NULL),
                 HF_OK);
    hf_graph *graph = compressed(input, false);
    hf_input_free(input);
    return graph;
}

static void expect_written(const char *text, const char *name, const char *expected) {
    hf_graph *graph = graph_of(text);
    size_t size;
    cr_assert_eq(hf_export(graph, test_path(name), NULL, NULL), HF_OK);
    char *written = (char *)test_read_file(test_path(name), &size);
    cr_expect_str_eq(written, expected);
    free(written);
    hf_close(graph);
}

Test(export, writes_each_format_as_others_expect_it) {
    expect_written("10 9\n9 10\n9 2\n", "out", "9\t2\n9\t10\n10\t9\n");
    expect_written("Jon Snow\tDoe, J\n", "out.txt", "Jon Snow\tDoe, J\n");
    expect_written("=cmd\t@a,\"b\n# isolated node: c\n", "out.CSV",
                   "source,target\n'=cmd,\"'@a,\"\"b\"\nc,\"\"\n");
    expect_written("1 2\n", "out.mtx",
                   "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n");
}

Test(export, refuses_what_it_cannot_write_and_leaves_no_file) {
    hf_graph *graph = graph_of("1 2\n");
    size_t files = test_count_files();
    hf_export_options unknown = {.format = "gml"}, web = {.format = "bvgraph"};
    cr_expect_eq(hf_export(graph, test_path("out"), &unknown, NULL), HF_BAD_ARGUMENT);
    cr_expect_eq(hf_export(graph, "-", &web, NULL), HF_BAD_ARGUMENT);
    cr_expect_eq(hf_export(graph, test_path("out.txt.gz"), NULL, NULL), HF_BAD_ARGUMENT);
    cr_expect_eq(hf_export(graph, test_path("out.graphml"), NULL, NULL), HF_BAD_ARGUMENT);
    cr_expect_eq(hf_export(graph, test_path("no/folder"), NULL, NULL), HF_IO);
    cr_expect_eq(test_count_files(), files);
    hf_close(graph);
}

typedef struct attempt {
    hf_graph *graph;
    hf_export_options options;
} attempt;

static hf_status export_once(void *context, hf_error *error) {
    attempt *what = context;
    return hf_export(what->graph, test_path("out"), &what->options, error);
}

Test(export, survives_each_failed_allocation) {
    for (size_t i = 0; i < HF_COUNT(formats); i++) {
        hf_input *input = test_graph(SHAPE_DISCONNECTED, 30, i % 2 ? IDS_SPARSE : IDS_NAMES, 3);
        attempt what = {compressed(input, i % 2), {.format = formats[i], .threads = 1}};
        cr_assert_gt(test_fail_each_allocation(export_once, &what), 5);
        hf_close(what.graph);
        hf_input_free(input);
    }
}
