#include <criterion/criterion.h>

#include "allocations.h"
#include "common/error.h"
#include "files.h"
#include "require.h"
#include "squeeze.h"
#include "valued.h"

TestSuite(update, .fini = test_remove_folder);

/* Three graphs on the same nodes but for the last few: old, removed and added. */
typedef struct trio {
    valued_graph graphs[3];
    hf_graph *old;
} trio;

static trio make_trio(uint32_t nodes, valued_shape shape) {
    trio made;
    hf_compress_options options;
    hf_compress_options_init(&options);
    options.model = HF_MODEL_FAST;
    options.embedder = "tree";
    options.predecessors = true;
    for (unsigned i = 0; i < 3; i++)
        cr_assert_eq(
            valued_make(&made.graphs[i], i == 2 ? nodes + nodes / 4 : nodes, shape, i, NULL),
            HF_OK);
    cr_assert_eq(hf_compress(made.graphs[0].input, test_path("old.hfg"), &options, NULL), HF_OK);
    cr_assert_eq(hf_open(test_path("old.hfg"), 0, &made.old, NULL), HF_OK);
    return made;
}

static void free_trio(trio *made) {
    for (unsigned i = 0; i < 3; i++) valued_free(&made->graphs[i]);
    hf_close(made->old);
}

/* Makes the added graph's matrix that of the result. Returns the arcs that went. */
static uint64_t apply_plainly(const trio *made) {
    const valued_graph *old = &made->graphs[0], *removed = &made->graphs[1];
    bool linked[400] = {0};
    uint64_t gone = 0;
    for (uint32_t u = 0; u < old->nodes; u++)
        for (uint32_t v = 0; v < old->nodes; v++)
            if (valued_at(removed, u, v)->exists) linked[u] = linked[v] = true;
    for (uint32_t u = 0; u < old->nodes; u++)
        for (uint32_t v = 0; v < old->nodes; v++) {
            valued_arc *result = valued_at(&made->graphs[2], u, v);
            bool goes = valued_at(removed, u, v)->exists || !linked[u] || !linked[v];
            gone += goes && valued_at(old, u, v)->exists;
            if (!goes && !result->exists) *result = *valued_at(old, u, v);
        }
    return gone;
}

static hf_graph *update_and_open(const trio *made, unsigned threads, hf_changes *changes) {
    hf_graph *updated;
    hf_error error;
    REQUIRE(!hf_update(made->old, made->graphs[1].input, made->graphs[2].input,
                       test_path("new.hfg"), &(hf_update_options){.threads = threads}, changes,
                       &error) &&
                !hf_open(test_path("new.hfg"), 0, &updated, &error),
            "%s", error.message);
    return updated;
}

Test(update, spills_and_gives_the_same_bytes_at_any_thread_count) {
    for (valued_shape shape = 0; shape < VALUED_SHAPES; shape++) {
        test_squeeze(shape == VALUED_MUTUAL ? 0 : 6000);
        trio made = make_trio(300, shape);
        hf_changes changes, between;
        hf_graph *one = update_and_open(&made, 1, &changes),
                 *three = update_and_open(&made, 3, NULL);
        cr_assert_eq(hf_diff(made.old, one, test_path("less.tsv"), test_path("more.tsv"), NULL,
                             &between, NULL),
                     HF_OK);
        test_squeeze(0);
        cr_assert_eq(hf_graph_info(one)->checksum, hf_graph_info(three)->checksum);
        cr_assert_eq(changes.arcs_removed, apply_plainly(&made));
        valued_require_equal(&made.graphs[2], one, NULL);
        cr_assert_eq(changes.nodes_added, 75);
        cr_assert_eq(between.nodes_added, 75);
        cr_assert_eq(between.arcs_added - between.arcs_removed,
                     changes.arcs_added - changes.arcs_removed);
        hf_close(one);
        hf_close(three);
        free_trio(&made);
    }
}

static hf_status update_and_compare(void *context, hf_error *error) {
    const trio *made = context;
    hf_graph *updated = NULL;
    hf_status status =
        hf_update(made->old, made->graphs[1].input, made->graphs[2].input, test_path("new.hfg"),
                  &(hf_update_options){.threads = 1}, NULL, error);
    if (status == HF_OK) status = hf_open(test_path("new.hfg"), 0, &updated, error);
    if (status == HF_OK)
        status = hf_diff(made->old, updated, test_path("less.tsv"), test_path("more.tsv"), NULL,
                         NULL, error);
    hf_close(updated);
    return status;
}

static hf_input *small_graph(uint64_t first, const char *label) {
    hf_builder *builder;
    hf_input *input;
    REQUIRE(!hf_builder_new(&builder, NULL) &&
                !hf_builder_add_column(builder, "kind", HF_TYPE_LABEL, 0, NULL),
            "no builder");
    for (uint64_t i = first; i < first + 9; i++)
        REQUIRE(!hf_builder_set_text(builder, 0, label, 1, NULL) &&
                    !hf_builder_add_arc(builder, i, i * 5 % 11, NULL),
                "no arc");
    REQUIRE(!hf_builder_finish(builder, false, &input, NULL), "no input");
    hf_builder_free(builder);
    return input;
}

Test(update, each_allocation_may_fail) {
    trio made = {{{.input = small_graph(0, "a")},
                  {.input = small_graph(7, "a")},
                  {.input = small_graph(5, "b")}},
                 NULL};
    hf_compress_options options = {HF_MODEL_FAST, .embedder = "tree"};
    cr_assert_eq(hf_compress(made.graphs[0].input, test_path("old.hfg"), &options, NULL), HF_OK);
    cr_assert_eq(hf_open(test_path("old.hfg"), 0, &made.old, NULL), HF_OK);
    cr_assert_gt(test_fail_each_allocation(update_and_compare, &made), 100);
    free_trio(&made);
}
