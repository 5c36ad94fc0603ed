/* Lists, intersections and neighborhoods with values, against a plain matrix. */
#include <math.h>

#include "weighed.h"

TestSuite(selection, .fini = test_remove_folder);

static bool has_values(const valued_arc *arc, const hf_column *const *columns, size_t count,
                       const hf_values *values, size_t index) {
    for (size_t c = 0; arc && c < count; c++)
        if (values[c].integers[index] != arc->values[columns[c]->index] ||
            values[c].missing[index] != arc->missing[columns[c]->index])
            return false;
    return arc;
}

static bool comes_before(const weighed *test, const hf_list_options *options, uint32_t a,
                         uint32_t b) {
    if (!options->order) return a < b;
    const valued_arc *first = weighed_either(test, test->node, a),
                     *second = weighed_either(test, test->node, b);
    uint32_t c = options->order->index;
    if (first->missing[c] != second->missing[c]) return second->missing[c];
    if (first->values[c] == second->values[c]) return a < b;
    return (first->values[c] < second->values[c]) != options->descending;
}

static void check_page(weighed *test) {
    uint64_t *seed = &test->random;
    const hf_column *columns[] = {test->columns[hf_random_below(seed, VALUED_COLUMNS)],
                                  test->columns[COLUMN_WEIGHT]};
    hf_list_options options = {test->direction,
                               .offset = hf_random_below(seed, 3),
                               .limit = hf_random_below(seed, 2) ? HF_ALL : 4,
                               .filter = &test->filter,
                               .columns = columns,
                               .column_count = hf_random_below(seed, 3)};
    if (hf_random_below(seed, 3))
        options.order = test->columns[hf_random_below(seed, VALUED_COLUMNS)];
    options.descending = options.order && hf_random_below(seed, 2);
    uint32_t expected[400], total = 0;
    for (uint32_t other = 0; other < test->plain.nodes; other++) {
        if (!weighed_either(test, test->node, other)) continue;
        uint32_t at = total++;
        for (; at && comes_before(test, &options, other, expected[at - 1]); at--)
            expected[at] = expected[at - 1];
        expected[at] = other;
    }
    /* The second time a hub comes from the cache. */
    for (int round = 0; round < 2; round++) {
        hf_page pages[3];
        hf_values values[6];
        CHECK(!hf_select(test->graph, test->query, (uint32_t[]){1, HF_NO_NODE, test->node}, 3,
                         &options, pages, values, NULL));
        CHECK(pages[2].total == total && !pages[1].total);
        CHECK(pages[2].count == hf_min(total - hf_min(total, options.offset), options.limit));
        for (size_t i = 0; i < pages[2].count; i++) {
            CHECK(pages[2].nodes[i] == expected[options.offset + i]);
            CHECK(has_values(weighed_either(test, test->node, pages[2].nodes[i]), columns,
                             options.column_count, values + 2 * options.column_count, i));
        }
    }
}

Test(selection, pages_are_filtered_and_ordered) {
    weighed_for_each(400, check_page);
}

static void check_cost_of_hub(weighed *test) {
    hf_list_options options = {HF_OUT,
                               true,
                               .limit = 10,
                               .order = test->columns[COLUMN_AT],
                               .columns = test->columns,
                               .column_count = 2};
    hf_page page;
    hf_values values[2];
    for (int round = 0; round < 2; round++)
        CHECK(
            !hf_select(test->graph, test->query, &(uint32_t){0}, 1, &options, &page, values, NULL));
    CHECK(test->plain.nodes < 256 ||
          (page.total >= 256 && hf_query_spent(test->query)->arcs == 10));
}

Test(selection, a_cached_hubs_top_ten_costs_ten) {
    weighed_for_each(1, check_cost_of_hub);
}

static void check_intersection(weighed *test) {
    uint32_t nodes[] = {test->node, (uint32_t)hf_random_below(&test->random, 4)};
    hf_direction directions[] = {test->direction, hf_graph_info(test->graph)->predecessors
                                                      ? hf_random_below(&test->random, 3)
                                                      : HF_OUT};
    hf_page page;
    size_t found = 0;
    CHECK(!hf_intersect(test->graph, test->query, nodes, directions, 2, &test->filter, 0, HF_ALL,
                        &page, NULL));
    for (uint32_t other = 0; other < test->plain.nodes; other++) {
        bool shared = true;
        for (int i = 0; i < 2; i++) {
            test->direction = directions[i];
            shared &= weighed_either(test, nodes[i], other) != NULL;
        }
        if (shared) CHECK(found < page.count && page.nodes[found++] == other);
    }
    CHECK(found == page.total);
}

Test(selection, intersections_take_a_direction_for_each_node) {
    weighed_for_each(200, check_intersection);
}

static void check_neighborhood(weighed *test) {
    const hf_column *columns[] = {test->columns[COLUMN_SCORE], test->columns[COLUMN_WEIGHT]};
    hf_neighborhood_options options = {test->direction,
                                       1,
                                       HF_ARCS_FOLLOWED + hf_random_below(&test->random, 2),
                                       .filter = &test->filter,
                                       .columns = columns,
                                       .column_count = 2};
    const hf_neighborhood *found;
    CHECK(!hf_explore(test->graph, test->query, &test->node, 1, &options, &found, NULL));
    bool near[400], walked[2][400];
    size_t nodes = 0, arcs = 0;
    for (uint32_t v = 0; v < test->plain.nodes; v++) {
        for (int way = HF_OUT; way <= HF_IN; way++)
            walked[way][v] = weighed_arc(test, way, test->node, v);
        nodes += near[v] = v == test->node || walked[HF_OUT][v] || walked[HF_IN][v];
    }
    CHECK(found->node_count == nodes);
    test->direction = HF_OUT;
    for (uint32_t u = 0; u < test->plain.nodes; u++)
        for (uint32_t v = 0; near[u] && v < test->plain.nodes; v++) {
            const valued_arc *arc = weighed_arc(test, HF_OUT, u, v);
            bool followed =
                (u == test->node && walked[HF_OUT][v]) || (v == test->node && walked[HF_IN][u]);
            if (!arc || !near[v] || (options.arcs == HF_ARCS_FOLLOWED && !followed)) continue;
            CHECK(arcs < found->arc_count && found->arcs[arcs].from == u &&
                  found->arcs[arcs].to == v);
            CHECK(has_values(arc, columns, 2, hf_neighborhood_values(found), arcs++));
        }
    CHECK(arcs == found->arc_count);
}

Test(selection, neighborhoods_follow_what_passes_and_give_its_values) {
    weighed_for_each(100, check_neighborhood);
}

static uint64_t sample_digest(const weighed *test, const hf_neighborhood_options *options) {
    const hf_neighborhood *found;
    uint64_t digest = 0;
    CHECK(!hf_explore(test->graph, test->query, &test->node, 1, options, &found, NULL));
    for (size_t i = 0; i < found->arc_count; i++)
        digest = hf_mix(digest + ((uint64_t)found->arcs[i].from << 32 | found->arcs[i].to));
    return digest;
}

static void check_even_sample(weighed *test) {
    hf_neighborhood_options options = {test->direction,        2,
                                       HF_ARCS_FOLLOWED,       .samples = (uint32_t[]){5, 2},
                                       .sample_count = 2,      .seed = hf_random(&test->random),
                                       .filter = &test->filter};
    uint64_t bare = sample_digest(test, &options);
    options.columns = test->columns;
    options.column_count = VALUED_COLUMNS;
    CHECK(sample_digest(test, &options) == bare);
}

Test(selection, asking_for_values_does_not_change_a_sample) {
    weighed_for_each(60, check_even_sample);
}

static void check_weighted_sample(weighed *test) {
    enum { DRAWS = 1500 };
    const hf_column *weight = test->columns[COLUMN_WEIGHT];
    hf_neighborhood_options options = {
        test->direction, 1, .samples = (uint32_t[]){1}, .sample_count = 1, .filter = &test->filter,
        .weight = weight};
    double shares[400], total = 0;
    unsigned drawn[400] = {0};
    for (uint32_t v = 0; v < test->plain.nodes; v++) {
        shares[v] = fmax(weighed_weight(test, weight, HF_OUT, test->node, v), 0);
        if (v != test->node || test->direction == HF_IN)
            shares[v] += fmax(weighed_weight(test, weight, HF_IN, test->node, v), 0);
        total += shares[v];
    }
    if (shares[test->node] > 0) return; /* a loop's draw does not show in the levels */
    for (options.seed = 0; options.seed < DRAWS; options.seed++) {
        const hf_neighborhood *found;
        CHECK(!hf_explore(test->graph, test->query, &test->node, 1, &options, &found, NULL));
        CHECK(found->node_count == 1u + (total > 0));
        if (total > 0) drawn[found->nodes[1]]++;
    }
    for (uint32_t v = 0; total > 0 && v < test->plain.nodes; v++) {
        double expected = DRAWS * shares[v] / total;
        CHECK(fabs(drawn[v] - expected) <= 5 * sqrt(expected));
    }
}

Test(selection, samples_are_in_proportion_to_their_weight) {
    weighed_for_each(10, check_weighted_sample);
}

static void check_conditions(weighed *test) {
    static const struct {
        const char *text;
        hf_test test;
        int64_t least, most;
    } cases[] = {
        {"weight>=2.5", HF_TEST_WITHIN, 3, INT64_MAX},
        {"weight < 3", HF_TEST_WITHIN, INT64_MIN, 2},
        {"weight=2.5", HF_TEST_WITHIN, INT64_MAX, INT64_MIN},
        {"weight!=2", HF_TEST_OUTSIDE, 2, 2},
        {"weight=", HF_TEST_MISSING, INT64_MIN, INT64_MAX},
        {"weight!=", HF_TEST_WITHIN, INT64_MIN, INT64_MAX},
        {"wide>9223372036854775807", HF_TEST_WITHIN, INT64_MAX, INT64_MIN},
        {"wide>-1e99", HF_TEST_WITHIN, INT64_MIN, INT64_MAX},
        {"price<=-0.101", HF_TEST_WITHIN, INT64_MIN, -11},
        {"score>0", HF_TEST_WITHIN, 1, INT64_MAX},
        {"at>1969-12-31T23:59:59.9995Z", HF_TEST_WITHIN, 0, INT64_MAX},
        {"at<1970-01-02", HF_TEST_WITHIN, INT64_MIN, 86399999},
        {"at=77", HF_TEST_WITHIN, 77, 77},
        {"kind=kind 3", HF_TEST_WITHIN, 3, 3},
        {"kind>kind 1x", HF_TEST_WITHIN, 2, INT64_MAX},
        {"kind!=none", HF_TEST_OUTSIDE, INT64_MAX, INT64_MIN},
    };
    static const char *const bad[][2] = {
        {"weight", "no condition"},   {"weight>", "no condition"},
        {"weight!3", "no condition"}, {"size>1", "it has weight, wide"},
        {"weight>x", "not a number"}, {"at>noon", "not a time"}};
    hf_condition got;
    hf_error error;
    for (size_t i = 0; i < HF_COUNT(cases); i++)
        cr_assert(
            !hf_condition_parse(test->graph, cases[i].text, strlen(cases[i].text), &got, NULL) &&
                got.test == cases[i].test && got.least == cases[i].least &&
                got.most == cases[i].most,
            "%s", cases[i].text);
    for (size_t i = 0; i < HF_COUNT(bad); i++)
        cr_assert(hf_condition_parse(test->graph, bad[i][0], strlen(bad[i][0]), &got, &error) ==
                          HF_BAD_ARGUMENT &&
                      strstr(error.message, bad[i][1]),
                  "%s", bad[i][0]);
    hf_column foreign = *test->columns[0];
    hf_page page;
    cr_assert_eq(hf_select(test->graph, test->query, &test->node, 1,
                           &(hf_list_options){.order = &foreign}, &page, NULL, NULL),
                 HF_BAD_ARGUMENT);
}

Test(selection, conditions_compare_exactly) {
    weighed_for_each(1, check_conditions);
}
