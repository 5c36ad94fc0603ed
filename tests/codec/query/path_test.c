#include "fixture.h"

static void check_path(fixture *test, uint32_t from, uint32_t to, hf_path_options options,
                       int distance) {
    const hf_path *path;
    CHECK(!hf_shortest_path(test->graph, test->query, from, to, &options, &path, NULL));
    bool too_long = options.max_length && distance > (int)options.max_length;
    CHECK(path->cut == HF_CUT_NONE && path->count == (too_long ? 0 : (size_t)(distance + 1)));
    if (!path->count) return;
    CHECK(path->nodes[0] == from && path->nodes[distance] == to);
    for (int i = 0; i < distance; i++)
        CHECK(plain_is_neighbor(test, options.direction, path->nodes[i], path->nodes[i + 1]));
}

static void check_paths(fixture *test) {
    for (int round = 0; round < 8; round++) {
        hf_path_options options = {.direction = fixture_direction(test)};
        uint32_t from = fixture_node(test);
        int *distances = plain_distances(test, options.direction, &from, 1);
        for (uint32_t i = 0; i < 12; i++) {
            uint32_t to = i < 3 ? (from + i) % test->nodes : fixture_node(test);
            options.max_length = i % 2 ? hf_random_below(&test->random, 5) : 0;
            check_path(test, from, to, options, distances[to]);
        }
        free(distances);
    }
}

Test(query_path, is_as_short_as_a_plain_search_finds) {
    fixture_for_each(check_paths);
}

Test(query_path, meets_at_a_hub_without_reading_it) {
    fixture test = fixture_open(test_graph(SHAPE_STAR, 1000, IDS_DENSE, 1), NULL, 0);
    check_path(&test, 1, 2, (hf_path_options){0}, 2);
    cr_assert_lt(hf_query_spent(test.query)->arcs, 100);
    fixture_close(&test);
}
