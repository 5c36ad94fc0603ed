#include <criterion/criterion.h>
#include <math.h>

#include "allocations.h"
#include "common/bits.h"
#include "common/permutation.h"
#include "embed/embed.h"
#include "shapes.h"
#include "source/transform.h"
#include "thinning.h"

/* Places a graph, and checks that the result is a placement. */
static hf_placement place(const hf_input *graph, const char *embedder, unsigned threads) {
    hf_embed_request request = {.embedder = embedder, .threads = threads};
    hf_placement placement;
    hf_error error;
    hf_allowance allowance = hf_allowance_unbounded(threads, NULL);
    cr_assert_eq(hf_place(graph, &request, &allowance, &placement, &error), HF_OK, "%s",
                 error.message);
    uint32_t nodes = graph->store.plain.nodes;
    bool *seen = calloc(nodes + 1, sizeof *seen), valid = true;
    for (uint32_t p = 0; valid && p < nodes; p++) {
        uint32_t node = placement.order[p];
        valid =
            node < nodes && !seen[node] && placement.radii[p] >= 0 && isfinite(placement.radii[p]);
        if (valid) seen[node] = true;
    }
    free(seen);
    cr_assert(valid, "%s on %u nodes", embedder, nodes);
    return placement;
}

/* The mean log2 of the gaps in lists, walking outward from each source. */
static double gap_cost(const hf_input *graph, const char *embedder) {
    hf_placement placement = place(graph, embedder, 0);
    hf_adjacency lists;
    cr_assert_eq(hf_adjacency_permute(&graph->store.plain, placement.order, 1, &lists, NULL),
                 HF_OK);
    double bits = 0;
    for (uint32_t v = 0; v < lists.nodes; v++) {
        const uint32_t *list = hf_adjacency_list(&lists, v);
        for (uint32_t i = 0, degree = hf_adjacency_degree(&lists, v); i < degree; i++) {
            if (list[i] > v) bits += log2(list[i] - (uint32_t)hf_max(v, i ? list[i - 1] : 0));
            if (list[i] < v)
                bits += log2((uint32_t)hf_min(v, i + 1 < degree ? list[i + 1] : v) - list[i]);
        }
    }
    hf_adjacency_free(&lists);
    hf_placement_free(&placement);
    return bits / (double)hf_input_arcs(graph);
}

static hf_input *generated(const char *model, uint32_t nodes) {
    hf_input *graph;
    cr_assert_eq(hf_generate(&(hf_generate_options){.model = model, .nodes = nodes}, &graph, NULL),
                 HF_OK);
    return graph;
}

/* Links each node to the next `reach` nodes within its row of `width`, and to the one `down` rows
 * on if that is not 0. */
static hf_input *lattice(uint32_t nodes, uint32_t width, uint32_t reach, uint32_t down,
                         bool shuffled) {
    uint32_t *ids = malloc(nodes * sizeof *ids);
    uint64_t random = 1;
    hf_identity(ids, nodes);
    if (shuffled) hf_shuffle(ids, nodes, &random);
    hf_builder *builder;
    hf_input *graph;
    cr_assert_eq(hf_builder_new(&builder, NULL), HF_OK);
    for (uint32_t v = 0; v < nodes; v++) {
        for (uint32_t step = 1; step <= reach && v % width + step < width; step++)
            hf_builder_add_arc(builder, ids[v], ids[v + step], NULL);
        if (down && v + down * width < nodes)
            hf_builder_add_arc(builder, ids[v], ids[v + down * width], NULL);
    }
    cr_assert_eq(hf_builder_finish(builder, true, &graph, NULL), HF_OK);
    hf_builder_free(builder);
    free(ids);
    return graph;
}

Test(embedders, every_shape_gets_a_placement) {
    static const uint32_t sizes[] = {1, 2, 3, 7, 8, 120};
    for (test_shape shape = 0; shape < SHAPE_COUNT; shape++) {
        for (size_t i = 0; i < HF_COUNT(sizes); i++) {
            hf_input *graph = test_graph(shape, sizes[i], IDS_DENSE, i);
            for (size_t e = 0; hf_embedder_name(e); e++) {
                hf_placement placement = place(graph, hf_embedder_name(e), 1);
                hf_placement_free(&placement);
            }
            hf_input_free(graph);
        }
    }
}

static void expect_same_at_any_thread_count(hf_input *graph, const char *embedder) {
    hf_placement alone = place(graph, embedder, 1), together = place(graph, embedder, 5);
    cr_expect_arr_eq(alone.order, together.order, graph->store.plain.nodes * sizeof(uint32_t), "%s",
                     embedder);
    hf_placement_free(&alone);
    hf_placement_free(&together);
    hf_input_free(graph);
}

Test(embedders, the_order_does_not_depend_on_threads) {
    SKIP_IF_THINNED_MOST();
    expect_same_at_any_thread_count(generated("rh", 5000), "tree");
    expect_same_at_any_thread_count(test_graph(SHAPE_WEB, 2500, IDS_DENSE, 1), "tree");
    expect_same_at_any_thread_count(generated("rh", 1500), "llp");
    expect_same_at_any_thread_count(generated("rh", 1500), "bp");
}

Test(embedders, each_finds_the_geometry_of_a_hyperbolic_graph) {
    hf_input *graph = generated("rh", 2000);
    double shuffled = gap_cost(graph, "input"), best = gap_cost(graph, "tree");
    for (size_t e = 1; strcmp(hf_embedder_name(e), "input") != 0; e++) {
        double cost = gap_cost(graph, hf_embedder_name(e));
        cr_expect_lt(cost, shuffled / 2, "%s: %f", hf_embedder_name(e), cost);
        cr_expect_lt(best, cost, "%s: %f", hf_embedder_name(e), cost);
    }
    hf_input_free(graph);
}

Test(embedders, components_stay_together) {
    static const char *const embedders[] = {"tree", "clove", "bfkl", "hmcs", "lpcs", "llp"};
    hf_input *cliques = lattice(400, 8, 8, 0, true);
    for (size_t e = 0; e < HF_COUNT(embedders); e++)
        cr_expect_eq(gap_cost(cliques, embedders[e]), 0, "%s", embedders[e]);
    hf_input_free(cliques);
}

Test(embedders, the_default_straightens_a_long_path) {
    hf_input *path = lattice(30000, 30000, 1, 0, true);
    cr_expect_lt(gap_cost(path, NULL), 0.01);
    hf_input_free(path);
}

Test(embedders, the_default_keeps_an_input_order_that_is_better) {
    hf_input *band = lattice(3000, 3000, 12, 0, false);
    hf_input *shuffled = lattice(3000, 3000, 12, 0, true);
    double cost = gap_cost(band, NULL);
    cr_expect(cost < 0.001 && cost < gap_cost(shuffled, NULL), "%f", cost);
    hf_input_free(shuffled);
    hf_input_free(band);
}

Test(embedders, the_default_keeps_a_grid_local) {
    hf_input *grid = lattice(4096, 64, 1, 1, true);
    cr_expect_lt(gap_cost(grid, NULL), 2);
    hf_input_free(grid);
}

Test(embedders, the_default_takes_hubs_that_outgrow_its_blocks) {
    hf_input *star = test_graph(SHAPE_STAR, 20000, IDS_DENSE, 0);
    hf_placement placement = place(star, NULL, 2);
    hf_placement_free(&placement);
    hf_input_free(star);
}

Test(embedders, an_unknown_name_lists_the_choices) {
    hf_error error;
    cr_expect_eq(hf_embedder_check("mercator", &error), HF_BAD_ARGUMENT);
    for (size_t e = 0; hf_embedder_name(e); e++)
        cr_expect(strstr(error.message, hf_embedder_name(e)));
}

typedef struct attempt {
    hf_input *graph;
    hf_embed_request request;
} attempt;

static hf_status try_to_place(void *context, hf_error *error) {
    const attempt *job = context;
    hf_placement placement;
    hf_allowance allowance = hf_allowance_unbounded(job->request.threads, NULL);
    hf_status status = hf_place(job->graph, &job->request, &allowance, &placement, error);
    hf_placement_free(&placement);
    return status;
}

Test(embedders, survive_every_failed_allocation) {
    static const test_shape shapes[] = {SHAPE_COMMUNITIES, SHAPE_WEB};
    for (size_t i = 0; i < HF_COUNT(shapes); i++) {
        attempt job = {test_graph(shapes[i], 32, IDS_DENSE, 3), {.threads = 1}};
        for (size_t e = 0; (job.request.embedder = hf_embedder_name(e)); e++)
            cr_expect_gt(test_fail_each_allocation(try_to_place, &job), 3);
        hf_input_free(job.graph);
    }
}
