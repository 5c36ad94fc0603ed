#include <criterion/criterion.h>
#include <math.h>

#include "common/random.h"
#include "common/sort.h"
#include "model/paper/census.h"
#include "model/paper/distances.h"
#include "model/paper/encode.h"
#include "model/paper/events.h"
#include "model/paper/radial.h"
#include "shapes.h"

/* A graph in its own order, and the model fitted to it. */
typedef struct trial {
    hf_input *input;
    float *radii;
    hf_compress_options options;
    hf_list_source lists;
    hf_allowance allowance;
    hf_fit_request request;
    hf_fit fit;
} trial;

static void fit(trial *test, test_shape shape, uint32_t nodes, uint32_t steps, uint64_t seed) {
    *test = (trial){.input = test_graph(shape, nodes, IDS_DENSE, seed),
                    .radii = calloc(nodes + 1, sizeof(float)),
                    .options = {.steps = steps, .radial_buckets = 16, .distance_buckets = 16}};
    if (seed % 2) {
        test->options.radial_buckets = 1 + (uint32_t)hf_random_below(&seed, 64);
        test->options.distance_buckets = 2 + (uint32_t)hf_random_below(&seed, 63);
    }
    for (uint32_t i = 0; i < nodes; i++) test->radii[i] = (float)(20 * hf_random_unit(&seed));
    test->lists = hf_store_source(&test->input->store);
    test->allowance = hf_allowance_unbounded(test->options.threads, NULL);
    test->request =
        (hf_fit_request){&test->lists, test->radii, 1, &test->options, &test->allowance, NULL};
    hf_error error;
    cr_assert_eq(hf_paper_writer.fit(&test->request, &test->fit, &error), HF_OK, "%s",
                 error.message);
}

static void release(trial *test) {
    hf_paper_writer.free_state(test->fit.state);
    hf_buffer_free(&test->fit.table);
    free(test->fit.source_rings.ring_at);
    free(test->fit.target_rings.ring_at);
    free(test->radii);
    hf_input_free(test->input);
}

static hf_model_view view_of(const trial *test) {
    hf_model_view view = ((const hf_paper_state *)test->fit.state)->model->view;
    view.max_degree = hf_adjacency_max_degree(&test->input->store.plain);
    return view;
}

static hf_encoder encode_all(const trial *test) {
    hf_encoder encoder = HF_ENCODER_INIT;
    hf_coding coding = hf_coding_of(&test->lists);
    for (uint32_t node = 0; node < test->input->store.plain.nodes; node++)
        if (hf_paper_writer.encode(test->fit.state, node, &coding, &encoder, NULL) != HF_OK)
            cr_assert_fail("list %u cannot be coded", node);
    hf_coding_free(&coding);
    hf_encoder_flush(&encoder);
    return encoder;
}

static void check_round_trip(const trial *test) {
    const hf_adjacency *lists = &test->input->store.plain;
    hf_encoder encoder = encode_all(test);
    hf_decoder decoder = hf_decoder_at(encoder.stream.bytes, 0, encoder.bits, 0, HF_FULL_RANGE);
    hf_model_view view = view_of(test);
    hf_paper *model;
    cr_assert_eq(hf_paper_open(&view, test->fit.table.bytes, test->fit.table.size, &model, NULL),
                 HF_OK);
    hf_items out = {.limit = SIZE_MAX};
    uint32_t *spare = hf_array(lists->nodes, sizeof *spare);
    for (uint32_t node = 0; node < lists->nodes; node++, out.count = 0) {
        bool same = hf_paper_decode(model, node, &decoder, &out) == HF_OK &&
                    out.count == hf_adjacency_degree(lists, node);
        if (same && out.count) {
            hf_sort32(out.items, spare, out.count);
            same = !memcmp(out.items, hf_adjacency_list(lists, node), 4 * out.count);
        }
        if (!same) cr_assert_fail("list %u differs at step %u", node, test->options.steps);
    }
    free(spare);
    free(out.items);
    hf_paper_close(model);
    hf_buffer_free(&encoder.stream);
}

Test(paper, every_shape_comes_back_at_every_step) {
    static const uint32_t sizes[] = {1, 2, 3, 4, 17, 120};
    uint64_t seed = 0;
    for (test_shape shape = 0; shape < SHAPE_COUNT; shape++, seed++) {
        for (uint32_t i = 0; i < 6 * HF_COUNT(sizes); i++) {
            trial test;
            fit(&test, shape, sizes[i / 6], i % 6, seed += 1 + i / 6 % 2);
            check_round_trip(&test);
            release(&test);
        }
    }
}

Test(paper, a_mark_is_the_first_to_cover_its_steps) {
    for (unsigned mark = 1; mark < HF_PAPER_MARKS; mark++) {
        cr_assert_eq(hf_mark_of(hf_mark_steps(mark)), mark);
        cr_assert_eq(hf_mark_of(hf_mark_steps(mark - 1) + 1), mark);
    }
    cr_assert_eq(hf_mark_steps(HF_PAPER_MARKS - 1), 1u << 31);
}

Test(paper, integer_chances_match_the_formula) {
    uint64_t seed = 1;
    for (unsigned level = 1; level < HF_PAPER_LEVELS; level++) {
        hf_paper_chances chances;
        hf_paper_chances_init(&chances, level);
        uint32_t size = 1 + (uint32_t)hf_random_below(&seed, chances.window);
        double exact = -expm1(-(double)size * log1p(hf_level_odds(level)));
        cr_assert_float_eq((double)hf_hit(&chances, size) * 0x1p-62 / exact, 1, 1e-6);
    }
}

static uint64_t pairs_one_by_one(trial *test, unsigned source, unsigned target, uint32_t steps) {
    uint32_t nodes = test->input->store.plain.nodes;
    uint64_t pairs = 0;
    for (uint32_t from = 0; from < nodes; from++)
        if (hf_fit_source_rings(&test->fit)->ring_at[from] == source)
            for (uint32_t to = 0; to < nodes; to++)
                pairs += test->fit.target_rings.ring_at[to] == target &&
                         hf_steps_between(from, to, nodes) <= steps;
    return pairs;
}

Test(paper, two_pointers_count_the_same_pairs_as_a_plain_search) {
    for (uint32_t nodes = 100; nodes < 104; nodes++) {
        trial test;
        fit(&test, nodes < 102 ? SHAPE_WEB : SHAPE_COMMUNITIES, nodes, 2, 0);
        hf_census census;
        cr_assert_eq(hf_census_take(&test.request, hf_fit_source_rings(&test.fit),
                                    &test.fit.target_rings, &census, NULL),
                     HF_OK);
        for (unsigned pair = 0; pair < census.sources * census.targets; pair++) {
            const hf_tally *tally = &census.tallies[pair];
            unsigned mark = tally->ends[pair % census.buckets];
            cr_assert_eq(tally->pairs[mark],
                         pairs_one_by_one(&test, pair / census.targets, pair % census.targets,
                                          hf_mark_steps(mark)));
        }
        free(census.tallies);
        release(&test);
    }
}

Test(paper, degrees_and_triangles_shorten_the_lists) {
    uint64_t bits[6];
    for (uint32_t steps = 0; steps < 6; steps++) {
        trial test;
        fit(&test, SHAPE_COMMUNITIES, 3000, steps, 0);
        hf_encoder encoder = encode_all(&test);
        bits[steps] = encoder.bits;
        hf_buffer_free(&encoder.stream);
        release(&test);
    }
    cr_assert_lt(bits[2], bits[1]);
    cr_assert_lt(bits[4], bits[3]);
}

Test(paper, any_table_and_stream_stay_in_bounds) {
    trial test;
    fit(&test, SHAPE_WEB, 300, 2, 0);
    hf_model_view view = view_of(&test);
    hf_items out = {.limit = SIZE_MAX};
    uint64_t seed = 5, noise[64];
    unsigned opened = 0;
    for (int round = 0; round < 400; round++) {
        test.fit.table.bytes[test.fit.table.size - 1 - hf_random_below(&seed, 4)] ^= round;
        for (size_t i = 0; i < HF_COUNT(noise); i++) noise[i] = hf_random(&seed);
        hf_paper *model;
        if (hf_paper_open(&view, test.fit.table.bytes, test.fit.table.size, &model, NULL)) continue;
        opened++;
        hf_decoder decoder = hf_decoder_at((uint8_t *)noise, 0, round, 0, HF_FULL_RANGE);
        out.count = 0;
        hf_status status = hf_paper_decode(model, round % 300, &decoder, &out);
        cr_assert(status == HF_OK || status == HF_CORRUPT);
        cr_assert_leq(out.count, view.max_degree);
        for (size_t i = 0; i < out.count; i++) cr_assert_lt(out.items[i], 300);
        hf_paper_close(model);
    }
    cr_assert_gt(opened, 0);
    free(out.items);
    release(&test);
}
