#include <criterion/criterion.h>

#include "common/bits.h"
#include "common/random.h"
#include "files.h"
#include "format/container.h"
#include "shapes.h"
#include "thinning.h"

enum { NODES = 900 };

TestSuite(cursor, .fini = test_remove_folder);

static hf_graph *compressed(test_shape shape, hf_model model, uint32_t stride) {
    hf_input *input = test_graph(shape, NODES, IDS_DENSE, 1);
    hf_compress_options options;
    hf_compress_options_init(&options);
    options.model = model;
    options.stride = stride;
    options.embedder = "input";
    hf_graph *graph;
    cr_assert_eq(hf_compress(input, test_path("graph.hfg"), &options, NULL), HF_OK);
    cr_assert_eq(hf_open(test_path("graph.hfg"), 0, &graph, NULL), HF_OK);
    hf_input_free(input);
    return graph;
}

/* The same for the same items in any order. */
static uint64_t digest(hf_list list) {
    uint64_t sum = 0;
    for (size_t i = 0; i < list.count; i++) sum += hf_mix(list.items[i] + 1);
    return sum;
}

static void for_each_layout(void (*check)(const hf_graph *, hf_cursor *, const uint64_t *digests)) {
    const uint32_t strides[] = {0, 1, 50};
    hf_cursor *cursor;
    cr_assert_eq(hf_cursor_new(&cursor, NULL), HF_OK);
    for (unsigned i = 0; i < 2 * HF_MODELS * HF_COUNT(strides); i += test_step(5)) {
        hf_graph *graph = compressed(i % 2 ? SHAPE_WEB : SHAPE_COMMUNITIES,
                                     (hf_model)(i / 2 % HF_MODELS), strides[i / 2 / HF_MODELS]);
        uint64_t digests[NODES];
        hf_cursor_set_limit(cursor, 0);
        for (uint32_t p = 0; p < NODES; p++) {
            hf_list list;
            cr_assert_eq(hf_list_at(graph, cursor, HF_OUT, p, &list, NULL), HF_OK);
            digests[p] = digest(list);
        }
        check(graph, cursor, digests);
        hf_close(graph);
    }
    hf_cursor_free(cursor);
}

static void check_batches(const hf_graph *graph, hf_cursor *cursor, const uint64_t *digests) {
    uint64_t seed = 1;
    for (size_t count = 0; count < 200; count += 1 + count / 3) {
        uint32_t positions[200];
        hf_list lists[200];
        /* Close together, so that they repeat and refer to one another. */
        uint32_t spread = count % 2 ? NODES : 60;
        for (size_t i = 0; i < count; i++) positions[i] = (uint32_t)hf_random_below(&seed, spread);
        cr_assert_eq(hf_lists_at(graph, cursor, HF_OUT, positions, count, lists, NULL), HF_OK);
        for (size_t i = 0; i < count; i++) cr_assert_eq(digest(lists[i]), digests[positions[i]]);
    }
}

Test(cursor, a_batch_in_any_order_matches_single_lists) {
    for_each_layout(check_batches);
}

static void check_limits(const hf_graph *graph, hf_cursor *cursor, const uint64_t *digests) {
    size_t stops = 0;
    for (uint32_t p = 0; p < NODES; p += 7) {
        hf_list list;
        hf_status status = HF_LIMIT;
        hf_cursor_reset(cursor, SIZE_MAX);
        for (uint64_t limit = 1; status == HF_LIMIT; limit += 1 + limit / 2) {
            hf_cursor_set_limit(cursor, limit);
            status = hf_list_at(graph, cursor, HF_OUT, p, &list, NULL);
            stops += status == HF_LIMIT;
            if (status == HF_OK) cr_assert_leq(list.count, limit);
        }
        cr_assert_eq(status, HF_OK);
        cr_assert_eq(digest(list), digests[p]);
    }
    cr_assert_gt(stops, 100);
}

Test(cursor, a_limit_stops_a_list_and_harms_nothing) {
    for_each_layout(check_limits);
}

Test(cursor, bad_requests_are_named) {
    hf_graph *graph = compressed(SHAPE_WEB, HF_MODEL_TUNED, 0);
    hf_cursor *cursor;
    hf_list list;
    hf_error error;
    cr_assert_eq(hf_cursor_new(&cursor, NULL), HF_OK);
    cr_assert_eq(hf_list_at(graph, cursor, HF_OUT, NODES, &list, &error), HF_NOT_FOUND);
    cr_assert_eq(hf_list_at(graph, cursor, HF_BOTH, 0, &list, &error), HF_BAD_ARGUMENT);
    cr_assert_eq(hf_list_at(graph, cursor, HF_IN, 0, &list, &error), HF_NOT_STORED);
    cr_assert_not_null(strstr(error.message, "--predecessors"));
    hf_cursor_free(cursor);
    hf_close(graph);
}
