#include "weighed.h"

#include <math.h>

static void ask(weighed *test) {
    uint64_t *seed = &test->random;
    uint32_t nodes = test->plain.nodes;
    test->direction = hf_graph_info(test->graph)->predecessors ? hf_random_below(seed, 3) : HF_OUT;
    test->node = hf_random_below(seed, 3) ? (uint32_t)hf_random_below(seed, nodes) : 0;
    test->filter = (hf_filter){test->conditions, hf_random_below(seed, 5) / 2};
    for (size_t i = 0; i < test->filter.count; i++) {
        uint64_t c = hf_random_below(seed, VALUED_COLUMNS), test_kind = hf_random_below(seed, 12);
        int64_t a = valued_at(&test->plain, 0, (uint32_t)hf_random_below(seed, nodes))->values[c];
        test->conditions[i] = (hf_condition){test->columns[c],
                                             !test_kind      ? HF_TEST_MISSING
                                             : test_kind % 2 ? HF_TEST_OUTSIDE
                                                             : HF_TEST_WITHIN,
                                             a, test_kind % 3 ? INT64_MAX : a};
    }
}

void weighed_for_each(unsigned questions, void (*check)(weighed *test)) {
    for (unsigned kind = 0; kind <= VALUED_SHAPES; kind++) {
        weighed test = {.random = kind};
        hf_compress_options options = fixture_options();
        options.model = HF_MODEL_FAST;
        options.predecessors = kind < VALUED_SHAPES;
        options.stride = kind == VALUED_UNDIRECTED ? 5 : 0;
        CHECK(!valued_make(&test.plain, options.predecessors ? 340 : 60, kind % VALUED_SHAPES, kind,
                           NULL));
        CHECK(!hf_compress(test.plain.input, test_path("valued.hfg"), &options, NULL));
        CHECK(!hf_open(test_path("valued.hfg"), 0, &test.graph, NULL));
        CHECK(!hf_cache_new(1 << 18, &test.cache, NULL) &&
              !hf_query_new(test.cache, &test.query, NULL));
        for (uint32_t c = 0; c < VALUED_COLUMNS; c++) test.columns[c] = hf_column_at(test.graph, c);
        for (unsigned i = 0; i < questions; i++) {
            ask(&test);
            check(&test);
        }
        hf_query_free(test.query);
        hf_cache_free(test.cache);
        hf_close(test.graph);
        valued_free(&test.plain);
    }
}

const valued_arc *weighed_arc(const weighed *test, hf_direction way, uint32_t node,
                              uint32_t other) {
    const valued_arc *arc =
        way == HF_OUT ? valued_at(&test->plain, node, other) : valued_at(&test->plain, other, node);
    if (!arc->exists || (test->direction != way && test->direction != HF_BOTH)) return NULL;
    for (size_t i = 0; i < test->filter.count; i++) {
        hf_condition condition = test->conditions[i];
        int64_t value = arc->values[condition.column->index];
        hf_test outcome = arc->missing[condition.column->index]                 ? HF_TEST_MISSING
                          : value >= condition.least && value <= condition.most ? HF_TEST_WITHIN
                                                                                : HF_TEST_OUTSIDE;
        if (outcome != condition.test) return NULL;
    }
    return arc;
}

const valued_arc *weighed_either(const weighed *test, uint32_t node, uint32_t other) {
    const valued_arc *out = weighed_arc(test, HF_OUT, node, other);
    return out ? out : weighed_arc(test, HF_IN, node, other);
}

double weighed_weight(const weighed *test, const hf_column *weight, hf_direction way, uint32_t node,
                      uint32_t other) {
    const valued_arc *arc = weighed_arc(test, way, node, other);
    if (!arc || arc->missing[weight->index]) return -1;
    double number = hf_value_number(weight, arc->values[weight->index]);
    return isfinite(number) ? number : -1;
}
