#include <math.h>

#include "allocations.h"
#include "common/error.h"
#include "weighed.h"

TestSuite(related, .fini = test_remove_folder);

enum { MOST = 400 };

typedef struct plain_link {
    uint32_t from, to;
    double weight;
} plain_link;

/* A loop is one arc, and so is an edge whose two arcs have the same values. */
static size_t plain_links(const weighed *test, const hf_column *weight, plain_link *links) {
    bool one = test->plain.shape == VALUED_UNDIRECTED;
    size_t count = 0;
    for (uint32_t u = 0; u < test->plain.nodes; u++)
        for (uint32_t v = 0; v < test->plain.nodes; v++) {
            double sum = weighed_either(test, u, v) != NULL;
            if (weight && sum) {
                double out = fmax(weighed_weight(test, weight, HF_OUT, u, v), 0),
                       in = fmax(weighed_weight(test, weight, HF_IN, u, v), 0);
                sum = u == v || one ? fmax(out, in) : out + in;
            }
            if (sum > 0) links[count++] = (plain_link){u, v, sum};
        }
    return count;
}

static void plain_scores(const weighed *test, const hf_related_options *options, double *scores) {
    static plain_link links[16 * MOST];
    size_t count = plain_links(test, options->weight, links);
    bool walks = options->method == HF_METHOD_PAGERANK;
    double totals[MOST] = {0}, mass[MOST] = {0};
    for (size_t i = 0; i < count; i++) totals[links[i].from] += links[i].weight;
    memset(scores, 0, MOST * sizeof *scores);
    mass[test->node] = 1;
    for (int step = 0; step < (walks ? 200 : 3); step++) {
        double next[MOST] = {0};
        for (uint32_t v = 0; v < test->plain.nodes; v++) {
            scores[v] = walks ? scores[v] + 0.15 * mass[v] : mass[v];
            if (walks && totals[v] == 0) next[test->node] += 0.85 * mass[v];
        }
        for (size_t i = 0; i < count; i++)
            next[links[i].to] +=
                mass[links[i].from] * links[i].weight * (walks ? 0.85 / totals[links[i].from] : 1);
        memcpy(mass, next, sizeof mass);
    }
}

static void check_ranking(weighed *test) {
    uint64_t *seed = &test->random;
    hf_related_options options = {hf_random_below(seed, 2),
                                  test->direction,
                                  .limit = MOST,
                                  .filter = &test->filter,
                                  .weight = hf_random_below(seed, 2) ? test->columns[COLUMN_WEIGHT]
                                                                     : NULL,
                                  .tolerance = hf_random_below(seed, 2) ? 0 : 0.05};
    bool tight = options.method == HF_METHOD_PAGERANK && !hf_random_below(seed, 3);
    double scores[MOST], lacking = 0;
    const hf_ranking *ranking;
    plain_scores(test, &options, scores);
    hf_query_set_budget(test->query, &(hf_budget){.arcs = tight ? 700 : 0});
    CHECK(!hf_related(test->graph, test->query, &test->node, 1, &options, &ranking, NULL));
    CHECK(tight || (!ranking->cut && ranking->error_bound <= fmax(options.tolerance, 1e-6)));
    size_t conditions = test->filter.count;
    test->filter.count = 0;
    for (uint32_t v = 0; v < test->plain.nodes; v++) {
        if (v == test->node || weighed_either(test, test->node, v)) scores[v] = 0;
        lacking += scores[v];
    }
    for (size_t i = 0; i < ranking->count; i++) {
        CHECK(ranking->scores[i] > 0 && ranking->scores[i] <= scores[ranking->nodes[i]] + 1e-12);
        CHECK(!i || ranking->scores[i - 1] > ranking->scores[i] ||
              (ranking->scores[i - 1] == ranking->scores[i] &&
               ranking->nodes[i - 1] < ranking->nodes[i]));
        lacking -= ranking->scores[i];
    }
    CHECK(lacking <= ranking->error_bound + 1e-12);
    if (tight || ranking->count < 3) return;
    uint32_t third = ranking->nodes[2];
    test->filter.count = conditions;
    options.limit = 3;
    CHECK(!hf_related(test->graph, test->query, &test->node, 1, &options, &ranking, NULL));
    CHECK(ranking->count == 3 && ranking->nodes[2] == third);
}

Test(related, scores_are_within_their_bound_of_plain_ones) {
    weighed_for_each(40, check_ranking);
}

/* Users 0 to 19 and items 100 to 119, in two groups of taste that one user joins. */
static hf_input *ratings(void) {
    hf_builder *builder;
    hf_input *input;
    CHECK(!hf_builder_new(&builder, NULL));
    for (uint64_t user = 0; user < 20; user++)
        for (uint64_t i = 0; i < 5; i++)
            CHECK(!hf_builder_add_arc(builder, user, 100 + user / 10 * 10 + (user + i) % 10, NULL));
    CHECK(!hf_builder_add_arc(builder, 9, 110, NULL) &&
          !hf_builder_finish(builder, false, &input, NULL));
    hf_builder_free(builder);
    return input;
}

Test(related, pagerank_recommends_items_to_users_and_items_like_an_item) {
    fixture test = fixture_open(ratings(), NULL, 0);
    hf_related_options options = {HF_METHOD_PAGERANK, .side = HF_SIDE_OTHER, .limit = 5};
    const hf_ranking *ranking;
    for (uint32_t seed = 0; seed <= 20; seed += 20, options.side = HF_SIDE_SAME) {
        cr_assert_eq(hf_related(test.graph, test.query, &seed, 1, &options, &ranking, NULL), HF_OK);
        cr_assert(ranking->count == 5 && ranking->direction == HF_BOTH);
        for (size_t i = 0; i < 5; i++)
            cr_assert(ranking->nodes[i] >= (seed ? 21 : 25) && ranking->nodes[i] < 30);
    }
    fixture_close(&test);
    hf_compress_options one_way = fixture_options();
    hf_error error;
    one_way.predecessors = false;
    test = fixture_open(ratings(), &one_way, 0);
    cr_assert_eq(hf_related(test.graph, test.query, &(uint32_t){0}, 1, &options, &ranking, &error),
                 HF_NOT_STORED);
    cr_assert(strstr(error.message, "--predecessors"));
    fixture_close(&test);
}

static hf_status ask_all(weighed *test, hf_query *query, hf_error *error) {
    const hf_column *weight = test->columns[COLUMN_WEIGHT];
    const hf_ranking *ranking;
    const hf_path *path;
    const hf_neighborhood *found;
    hf_page page;
    hf_values values;
    for (hf_method method = 0; method <= HF_METHOD_PAGERANK; method++)
        HF_TRY(hf_related(test->graph, query, &(uint32_t){1}, 1,
                          &(hf_related_options){method, test->direction, .weight = weight},
                          &ranking, error));
    HF_TRY(hf_shortest_path(test->graph, query, 1, 7,
                            &(hf_path_options){test->direction, .weight = weight}, &path, error));
    HF_TRY(hf_select(test->graph, query, &(uint32_t){0}, 1,
                     &(hf_list_options){test->direction, .limit = 9, .order = weight,
                                        .columns = &weight, .column_count = 1},
                     &page, &values, error));
    hf_neighborhood_options options = {test->direction,    2,
                                       HF_ARCS_INDUCED,    .samples = (uint32_t[]){3},
                                       .sample_count = 1,  .weight = weight,
                                       .columns = &weight, .column_count = 1};
    return hf_explore(test->graph, query, &(uint32_t){0}, 1, &options, &found, error);
}

static hf_status ask_afresh(void *test, hf_error *error) {
    hf_query *query;
    HF_TRY(hf_query_new(NULL, &query, error));
    hf_status status = ask_all(test, query, error);
    hf_query_free(query);
    return status;
}

static void check_allocations(weighed *test) {
    /* The graph keeps a summary that a walk has needed, and that would count as a leak. */
    cr_assert_eq(ask_afresh(test, NULL), HF_OK);
    cr_assert_gt(test_fail_each_allocation(ask_afresh, test), 20);
}

Test(related, each_allocation_of_the_queries_with_values_may_fail) {
    weighed_for_each(1, check_allocations);
}
