#include <math.h>

#include "weighed.h"

TestSuite(lightest, .fini = test_remove_folder);

static double step(const weighed *test, const hf_column *weight, uint32_t from, uint32_t to) {
    if (!weight) return weighed_either(test, from, to) ? 1 : INFINITY;
    double out = weighed_weight(test, weight, HF_OUT, from, to),
           in = weighed_weight(test, weight, HF_IN, from, to);
    return fmin(out < 0 ? INFINITY : out, in < 0 ? INFINITY : in);
}

static void plain_costs(const weighed *test, const hf_column *weight, double *costs) {
    bool done[400] = {0};
    uint32_t nodes = test->plain.nodes;
    for (uint32_t v = 0; v < nodes; v++) costs[v] = v == test->node ? 0 : INFINITY;
    for (uint32_t next = test->node, u; (u = next) != HF_NO_NODE;) {
        done[u] = true;
        next = HF_NO_NODE;
        for (uint32_t v = 0; v < nodes; v++) {
            costs[v] = fmin(costs[v], costs[u] + step(test, weight, u, v));
            if (!done[v] && costs[v] < (next == HF_NO_NODE ? INFINITY : costs[next])) next = v;
        }
    }
}

static bool close_to(double a, double b) {
    return fabs(a - b) <= 1e-12 * b;
}

static void check_paths(weighed *test) {
    const hf_column *weights[] = {NULL, test->columns[COLUMN_WEIGHT], test->columns[COLUMN_SCORE],
                                  test->columns[COLUMN_PRICE]};
    const hf_column *weight = weights[hf_random_below(&test->random, 4)];
    if (weight == test->columns[COLUMN_PRICE]) {
        test->conditions[0] = (hf_condition){weight, HF_TEST_WITHIN, 0, INT64_MAX};
        test->filter.count = hf_max(test->filter.count, 1);
    }
    double costs[400];
    plain_costs(test, weight, costs);
    for (uint32_t to = 0; to < test->plain.nodes;
         to += 1 + (uint32_t)hf_random_below(&test->random, 20)) {
        const hf_path *path;
        hf_path_options options = {test->direction, .filter = &test->filter, .weight = weight};
        CHECK(!hf_shortest_path(test->graph, test->query, test->node, to, &options, &path, NULL));
        CHECK(!path->cut && !path->count == !!isinf(costs[to]));
        if (!path->count) continue;
        double sum = 0;
        for (size_t i = 1; i < path->count; i++)
            sum += step(test, weight, path->nodes[i - 1], path->nodes[i]);
        CHECK(path->nodes[0] == test->node && path->nodes[path->count - 1] == to);
        CHECK(close_to(sum, costs[to]) && close_to(hf_path_cost(path), costs[to]));
    }
}

Test(lightest, paths_are_those_of_plain_dijkstra) {
    weighed_for_each(20, check_paths);
}

static void check_refusals(weighed *test) {
    static const struct {
        unsigned column;
        uint32_t max_length;
        const char *words;
    } cases[] = {{COLUMN_PRICE, 0, "price>=0"},
                 {COLUMN_KIND, 0, "holds labels"},
                 {COLUMN_AT, 0, "holds times"},
                 {COLUMN_WEIGHT, 3, "no limit"}};
    const hf_path *path;
    hf_error error;
    for (size_t i = 0; i < HF_COUNT(cases); i++) {
        hf_path_options options = {.max_length = cases[i].max_length,
                                   .weight = test->columns[cases[i].column]};
        cr_assert_eq(hf_shortest_path(test->graph, test->query, 0, 1, &options, &path, &error),
                     HF_BAD_ARGUMENT);
        cr_assert(strstr(error.message, cases[i].words), "%s", error.message);
    }
    hf_query_set_budget(test->query, &(hf_budget){.nodes = 3});
    hf_path_options options = {.weight = test->columns[COLUMN_COUNT]};
    cr_assert_eq(hf_shortest_path(test->graph, test->query, 0, 9, &options, &path, NULL), HF_OK);
    cr_assert(path->cut == HF_CUT_NODES && !path->count);
}

Test(lightest, bad_weights_are_refused_and_budgets_hold) {
    weighed_for_each(1, check_refusals);
}
