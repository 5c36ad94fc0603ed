#include "fixture.h"

static void check_prefix(fixture *test, const char *prefix, size_t length) {
    size_t offset = hf_random_below(&test->random, 3), limit = 40, total = 0, matched = 0;
    hf_page page;
    const hf_text *texts;
    CHECK(!hf_search(test->graph, test->query, prefix, length, offset, limit, &page, NULL));
    CHECK(!hf_id_texts(test->graph, test->query, page.nodes, page.count, &texts, NULL));
    for (uint32_t node = 0; node < test->nodes; node++) {
        char id[HF_MAX_NAME + 1];
        size_t id_length = hf_id_table_text(&test->input->ids, node, id);
        if (id_length < length || memcmp(id, prefix, length) != 0) continue;
        if (total++ < offset || matched == limit) continue;
        CHECK(matched < page.count && page.nodes[matched] == node);
        CHECK(texts[matched].length == id_length && !strcmp(texts[matched].bytes, id));
        matched++;
    }
    CHECK(page.count == matched && page.total == total);
}

Test(query_search, prefixes_match_a_plain_scan) {
    static const char *const odd[] = {"", "0", "00", "01", "-", "18446744073709551616", "\xff"};
    for (test_ids ids = 0; ids < IDS_COUNT; ids++) {
        fixture test = fixture_open(test_graph(SHAPE_ISOLATED, 1200, ids, 1), NULL, 0);
        for (size_t i = 0; i < HF_COUNT(odd); i++) check_prefix(&test, odd[i], strlen(odd[i]));
        for (uint32_t node = test.nodes - 1; node < test.nodes; node -= 97) {
            char id[HF_MAX_NAME + 1];
            size_t length = hf_id_text(test.graph, node, id);
            id[length] = '7';
            for (size_t shown = 1; shown <= length + 1; shown++) check_prefix(&test, id, shown);
        }
        fixture_close(&test);
    }
}

Test(query_search, the_empty_graph_has_no_matches) {
    fixture test = fixture_open(test_graph(SHAPE_EMPTY, 0, IDS_DENSE, 1), NULL, 0);
    check_prefix(&test, "", 0);
    check_prefix(&test, "1", 1);
    const hf_text *texts;
    cr_assert_eq(hf_id_texts(test.graph, test.query, &(uint32_t){0}, 1, &texts, NULL), HF_OK);
    cr_assert_str_empty(texts[0].bytes);
    fixture_close(&test);
}
