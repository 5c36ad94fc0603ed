#include <sys/wait.h>
#include <unistd.h>

#include "allocations.h"
#include "common/error.h"
#include "common/parallel.h"
#include "fixture.h"
#include "thinning.h"

TestSuite(degrees, .fini = test_remove_folder);

static void check_against(const fixture *test, hf_direction direction, const uint32_t *degrees,
                          size_t limit) {
    hf_top_nodes top;
    hf_distribution all;
    CHECK(!hf_top(test->graph, test->query, direction, limit, &top, NULL));
    CHECK(!hf_degrees(test->graph, test->query, direction, &all, NULL));
    CHECK(top.count == hf_min(hf_min(limit, HF_MAX_TOP), test->nodes));
    uint32_t *counts = hf_zeros(test->nodes + 1, sizeof *counts);
    size_t ahead = 0, distinct = 0;
    for (uint32_t v = 0; v < test->nodes; v++) {
        uint32_t last = top.nodes[top.count - 1];
        distinct += !counts[degrees[v]]++;
        ahead += degrees[v] > degrees[last] || (degrees[v] == degrees[last] && v <= last);
    }
    CHECK(ahead == top.count && distinct == all.count);
    for (size_t i = 0; i < top.count; i++)
        CHECK(top.degrees[i] == degrees[top.nodes[i]] &&
              (!i || top.degrees[i - 1] > top.degrees[i] ||
               (top.degrees[i - 1] == top.degrees[i] && top.nodes[i - 1] < top.nodes[i])));
    for (size_t i = 0; i < all.count; i++)
        CHECK(all.counts[i] && all.counts[i] == counts[all.degrees[i]] &&
              (!i || all.degrees[i - 1] < all.degrees[i]));
    free(counts);
}

static void check_small(fixture *test) {
    uint32_t *degrees = hf_array(test->nodes, sizeof *degrees);
    for (hf_direction direction = HF_OUT; test->nodes && direction <= HF_BOTH; direction++) {
        if (direction == HF_BOTH && !hf_graph_info(test->graph)->predecessors) {
            CHECK(hf_degrees(test->graph, test->query, direction, &(hf_distribution){0}, NULL) ==
                  HF_NOT_STORED);
            continue;
        }
        for (uint32_t v = 0; v < test->nodes; v++) {
            degrees[v] = 0;
            for (uint32_t other = 0; other < test->nodes; other++)
                degrees[v] += plain_is_neighbor(test, direction, v, other);
        }
        check_against(test, direction, degrees,
                      1 + hf_random_below(&test->random, 2 * (uint64_t)test->nodes));
        CHECK(hf_degrees_ready(test->graph, direction, HF_ALL));
    }
    free(degrees);
}

Test(degrees, are_worked_out_for_a_file_without_a_summary) {
    fixture_for_each(check_small);
}

enum { NODES = 11000, ARCS = 1200000 };

/* An order that is not that of the ids, without the time for an embedding. */
static const char *write_shuffled_places(void) {
    FILE *file = fopen(test_path("places.txt"), "w");
    CHECK(file);
    fputs("node\tradius\tangle\n", file);
    for (int node = 0; node < NODES; node++)
        fprintf(file, "%d\t10\t%f\n", node, (node ^ 5) * 6.0 / NODES);
    CHECK(fclose(file) == 0);
    return test_path("places.txt");
}

static hf_input *large_graph(void) {
    hf_builder *builder;
    hf_input *input;
    CHECK(!hf_builder_new(&builder, NULL));
    for (uint64_t seed = 1, i = 0; i < ARCS; i++) {
        uint64_t from = hf_random_below(&seed, NODES);
        CHECK(!hf_builder_add_arc(builder, from,
                                  (from + hf_random_below(&seed, 1 + i % 3000)) % NODES, NULL));
    }
    CHECK(!hf_builder_finish(builder, false, &input, NULL));
    hf_builder_free(builder);
    return input;
}

Test(degrees, a_large_file_stores_them_and_works_out_only_a_longer_top) {
    SKIP_IF_THINNED_MOST();
    hf_compress_options options = fixture_options();
    options.model = HF_MODEL_FAST;
    options.coordinates = write_shuffled_places();
    fixture test = fixture_open(large_graph(), &options, 0);
    uint32_t *degrees = hf_array(test.nodes, sizeof *degrees);
    for (hf_direction direction = HF_OUT; direction <= HF_BOTH; direction++) {
        for (uint32_t v = 0; v < test.nodes; v++) {
            size_t degree;
            CHECK(!hf_degree(test.graph, test.query, direction, v, &degree, NULL));
            degrees[v] = (uint32_t)degree;
        }
        cr_assert(hf_degrees_ready(test.graph, direction, 100));
        check_against(&test, direction, degrees, 100);
        cr_assert(!hf_degrees_ready(test.graph, direction, HF_ALL));
        if (direction == HF_BOTH) check_against(&test, direction, degrees, HF_ALL);
    }
    free(degrees);
    fixture_close(&test);
}

static bool always(void *context) {
    (void)context;
    return true;
}

static hf_status ask_top(void *graph, size_t task, unsigned worker, hf_error *error) {
    (void)task, (void)worker;
    hf_query *query;
    hf_top_nodes top;
    HF_TRY(hf_query_new(NULL, &query, error));
    hf_query_set_budget(query, &(hf_budget){.arcs = 1, .nanoseconds = 1});
    hf_status status = hf_top(graph, query, HF_BOTH, 1, &top, error);
    CHECK(status != HF_OK || top.nodes[0] == 0);
    hf_query_free(query);
    return status;
}

static hf_status open_and_ask(void *path, hf_error *error) {
    hf_graph *graph;
    HF_TRY(hf_open(path, 0, &graph, error));
    hf_status status = ask_top(graph, 0, 0, error);
    hf_close(graph);
    return status;
}

Test(degrees, the_work_heeds_only_the_hook_and_may_be_tried_again_by_many) {
    fixture test = fixture_open(fixture_hubs(300, 1, 1), NULL, 0);
    hf_query_set_budget(test.query, &(hf_budget){.cancelled = always});
    cr_assert_eq(hf_top(test.graph, test.query, HF_BOTH, 1, &(hf_top_nodes){0}, NULL), HF_LIMIT);
    cr_assert(!hf_degrees_ready(test.graph, HF_BOTH, 0));
    cr_assert_eq(hf_parallel(4, 8, ask_top, test.graph, NULL), HF_OK);
    hf_compress_options options = fixture_options();
    cr_assert_eq(hf_compress(test.input, test_path("again.hfg"), &options, NULL), HF_OK);
    cr_assert_gt(test_fail_each_allocation(open_and_ask, (void *)test_path("again.hfg")), 5);
    fixture_close(&test);
}

/* The hook runs while the summary is busy, so the child inherits that state, and not the work. */
static bool ask_in_child(void *graph) {
    pid_t child = fork();
    if (!child) {
        alarm(120);
        _exit(ask_top(graph, 0, 0, NULL));
    }
    int status;
    cr_assert(waitpid(child, &status, 0) == child && status == 0);
    return true;
}

Test(degrees, a_forked_child_does_not_wait_for_its_parents_work) {
    fixture test = fixture_open(fixture_hubs(300, 1, 1), NULL, 0);
    hf_query_set_budget(test.query, &(hf_budget){.cancelled = ask_in_child, .context = test.graph});
    cr_assert_eq(hf_top(test.graph, test.query, HF_BOTH, 1, &(hf_top_nodes){0}, NULL), HF_LIMIT);
    fixture_close(&test);
}
