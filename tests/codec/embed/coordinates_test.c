#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>

#include "allocations.h"
#include "common/bits.h"
#include "files.h"
#include "shapes.h"

static hf_input *graph; /* a path a - b - c - d, and e - f apart from it */
static hf_error error;

static hf_input *graph_of(const char *const *ends, size_t count) {
    hf_builder *builder;
    hf_input *built;
    cr_assert_eq(hf_builder_new(&builder, NULL), HF_OK);
    for (size_t i = 0; i < count; i += 2)
        hf_builder_add_named_arc(builder, ends[i], strlen(ends[i]), ends[i + 1],
                                 strlen(ends[i + 1]), NULL);
    cr_assert_eq(hf_builder_finish(builder, true, &built, NULL), HF_OK);
    hf_builder_free(builder);
    return built;
}

static void set_up(void) {
    graph = graph_of((const char *[]){"a", "b", "b", "c", "c", "d", "e", "f"}, 8);
}

static void tear_down(void) {
    hf_input_free(graph);
    test_remove_folder();
}

TestSuite(coordinates, .init = set_up, .fini = tear_down);

static hf_status read_text(const char *text, hf_embedding **embedding) {
    hf_embed_options options = {.coordinates = test_write_file("points", text, strlen(text))};
    return hf_embed(graph, &options, embedding, &error);
}

/* Each text puts c, a, b and d at a quarter, a half, five eighths and three quarters of a turn. */
static void expect_the_path_placed(const char *text) {
    hf_embedding *embedding;
    cr_assert_eq(read_text(text, &embedding), HF_OK, "%s", error.message);
    static const double eighths[] = {2, 4, 5, 6}, radii[] = {0, 3, 1.5, 4, 4, 4};
    for (uint32_t p = 0; p < 6; p++) {
        double radius, angle;
        cr_expect_eq('a' + hf_embedding_point(embedding, p, &radius, &angle),
                     (uint32_t) "cabdef"[p]);
        cr_expect_eq(radius, radii[p]);
        if (p < 4) cr_expect_float_eq(angle, eighths[p] * M_PI / 4, 1e-3);
    }
    hf_embedding_free(embedding);
}

Test(coordinates, bfkl_files_give_degrees) {
    expect_the_path_placed("n\tR\talpha\tT\n4\t4.1\t0.75\t0.1\n"
                           "b\t1.5\t225\nc\t0\t90\na\t3\t180\nd\t4\t270\n");
}

Test(coordinates, mercator_files_give_the_angle_first) {
    expect_the_path_placed(
        "# Embedding\n#   - beta: 2.5\n#  Vertex  Inf.Kappa  Inf.Theta  Inf.Hyp.Rad.\n"
        "     a    1.1   3.1416     3\n     b    2.2   3.9270   1.5\n"
        "     c    9.9   1.5708  -0.2\n     d    1.0   4.7124     4\n# the end\n");
}

Test(coordinates, marks_line_ends_and_negative_angles_do_no_harm) {
    expect_the_path_placed(
        "\xef\xbb\xbfnode\tradius\tangle\r\n\r\na\t3\t3.1416\r\nb\t1.5\t3.927\r\n"
        "c\t0\t1.5708\r\nd\t4\t-1.5708");
}

Test(coordinates, a_node_without_a_row_joins_a_neighbour) {
    hf_embedding *embedding;
    cr_assert_eq(read_text("node\tradius\tangle\na\t1\t2\ne\t2\t1\n", &embedding), HF_OK);
    for (uint32_t p = 0; p < 6; p++) {
        double radius, angle;
        cr_expect_eq(hf_embedding_point(embedding, p, &radius, &angle), (p + 4) % 6);
        cr_expect_eq(angle, p < 2 ? 1 : 2);
    }
    hf_embedding_free(embedding);
}

Test(coordinates, faults_are_named_with_their_line) {
    static const char *const cases[][2] = {
        {"", "holds no coordinates"},
        {"a 1 2\n", "line 1: expected node, kappa"},
        {"a 1 2 3\nb 1 2\n", "line 2: expected"},
        {"a 1 nan 3\n", "line 1: expected"},
        {"a 1 2 3x\n", "line 1: expected"},
        {"a 1 2 3\n\nz 1 2 3\n", "line 3: the graph has no node \"z\""},
        {"a 1 2 3\na 1 2 3\n", "line 2: node \"a\" has a row already"},
        {"a 1 2 1e9\n", "line 1: a radius"},
        {"n\tR\talpha\tT\n4\t4\t0.75\t0.1\na\t1\t2\n", "cut off"},
    };
    hf_embedding *embedding;
    for (size_t i = 0; i < HF_COUNT(cases); i++) {
        cr_expect_eq(read_text(cases[i][0], &embedding), HF_BAD_INPUT, "%zu", i);
        cr_expect(strstr(error.message, cases[i][1]), "%s", error.message);
    }
    static char long_line[20000];
    memset(long_line, 'a', sizeof long_line - 1);
    cr_expect_eq(read_text(long_line, &embedding), HF_BAD_INPUT);
    hf_embed_options missing = {.coordinates = test_path("missing")};
    cr_expect_eq(hf_embed(graph, &missing, &embedding, &error), HF_IO);
}

static void expect_read_back(hf_input *input, const char *embedder) {
    hf_embedding *written, *read;
    cr_assert_eq(hf_embed(input, &(hf_embed_options){.embedder = embedder}, &written, NULL), HF_OK);
    cr_assert_eq(hf_embedding_write(written, test_path("points"), NULL), HF_OK);
    hf_embed_options options = {.coordinates = test_path("points")};
    cr_assert_eq(hf_embed(input, &options, &read, &error), HF_OK, "%s", error.message);
    for (uint32_t p = 0; p < hf_input_nodes(input); p++) {
        double radii[2], angles[2];
        cr_assert_eq(hf_embedding_point(written, p, &radii[0], &angles[0]),
                     hf_embedding_point(read, p, &radii[1], &angles[1]));
        cr_assert(radii[0] == radii[1] && angles[0] == angles[1]);
    }
    hf_embedding_free(written);
    hf_embedding_free(read);
    hf_input_free(input);
}

Test(coordinates, what_is_written_reads_back) {
    for (test_ids ids = 0; ids < IDS_COUNT; ids++)
        expect_read_back(test_graph(SHAPE_COMMUNITIES, 300, ids, 1), ids ? NULL : "bfkl");
    expect_read_back(
        graph_of((const char *[]){"#1", "two words 3", "=A1", " a\tb\n", "-", "50%"}, 6), NULL);
}

static hf_status read_and_write(void *context, hf_error *failure) {
    hf_embedding *embedding;
    hf_status status = hf_embed(graph, context, &embedding, failure);
    if (status == HF_OK) status = hf_embedding_write(embedding, test_path("copy"), failure);
    if (status == HF_OK)
        status = hf_embedding_write_bvgraph(embedding, test_path("web"), false, failure);
    hf_embedding_free(embedding);
    return status;
}

Test(coordinates, survive_every_failed_allocation) {
    char path[4096];
    snprintf(path, sizeof path, "%s", test_write_file("points", "a 1 2 3\n", 8));
    cr_expect_gt(
        test_fail_each_allocation(read_and_write, &(hf_embed_options){.coordinates = path}), 10);
}
