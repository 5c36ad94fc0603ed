#include "trials.h"

#include <inttypes.h>

#include "model/tuned/events.h"
#include "require.h"
#include "shapes.h"
#include "weights.h"

static hf_rings random_rings(uint32_t count, uint32_t nodes, uint64_t seed) {
    if (nodes == HF_MAX_NODES) return (hf_rings){.nodes = nodes, .count = 1, .sizes = {nodes}};
    hf_ring_map map = {count, hf_array(nodes, 1), {0}};
    for (uint32_t p = 0; p < nodes; p++)
        map.ring_at[p] = (uint8_t)hf_random_below(&seed, 1 + hf_random_below(&seed, count));
    hf_rings rings;
    REQUIRE(hf_rings_build(&rings, &map, nodes, NULL) == HF_OK, "out of memory");
    free(map.ring_at);
    return rings;
}

/* Codes the first `count` lists as one stretch, each with a random reference or none. */
static hf_encoder encode_lists(const hf_tuned *model, const hf_adjacency *lists, uint32_t count) {
    hf_encoder encoder = HF_ENCODER_INIT;
    hf_buffer scratch = {0};
    uint64_t seed = count;
    for (uint32_t p = 0; p < count; p++) {
        uint32_t back =
            p % 3 ? (uint32_t)hf_random_below(&seed, hf_reference_reach(model, p) + 1) : 0;
        hf_window all = {0, count, lists->offsets, .targets = lists->targets};
        hf_subject subject = {p, back, hf_window_list(&all, p), hf_window_list(&all, p - back)};
        REQUIRE(hf_list_encode(model, &subject, &scratch, &encoder), "out of memory");
    }
    hf_encoder_flush(&encoder);
    hf_buffer_free(&scratch);
    return encoder;
}

static void expect_lists(const hf_tuned *model, const hf_encoder *encoder,
                         const hf_adjacency *lists, uint32_t count) {
    hf_decoder decoder = hf_decoder_at(encoder->stream.bytes, 0, encoder->bits, 0, HF_FULL_RANGE);
    hf_stretch stretch = {.lists.limit = SIZE_MAX / 8, .ends = hf_zeros(count + 1, sizeof(size_t))};
    REQUIRE(HF_RESERVE(stretch.lists.items, stretch.lists.capacity, 1), "out of memory");
    hf_decoding scratch = {0};
    while (stretch.decoded < count &&
           hf_tuned_reader.decode_next(model, &stretch, &decoder, &scratch) == HF_OK)
        stretch.ends[++stretch.decoded] = stretch.lists.count;
    REQUIRE(stretch.decoded == count, "a list does not decode");
    REQUIRE(!memcmp(stretch.ends, lists->offsets, (count + 1) * sizeof(size_t)),
            "the lengths differ");
    REQUIRE(!memcmp(stretch.lists.items, lists->targets, lists->offsets[count] * sizeof(uint32_t)),
            "the arcs differ");
    hf_decoding_free(&scratch);
    free(stretch.lists.items);
    free(stretch.ends);
}

static void try_lists(const hf_adjacency *lists, bool symmetric, uint32_t count,
                      unsigned ring_count, int most_weight) {
    hf_rings targets = random_rings(ring_count, lists->nodes, 1),
             sources = random_rings(9 - ring_count, lists->nodes, 2);
    hf_model_view view = {.nodes = lists->nodes,
                          .max_degree = lists->nodes,
                          .target_rings = &targets,
                          .source_rings = &sources,
                          .stride = lists->nodes + 1,
                          .symmetric = symmetric};
    hf_tuned_weights weights = random_weights(most_weight, ring_count);
    hf_tuned *model;
    REQUIRE(hf_tuned_make(&view, &weights, &model, NULL) == HF_OK, "out of memory");
    hf_encoder encoder = encode_lists(model, lists, count);
    uint64_t digest = encoder.bits;
    for (size_t i = 0; i < encoder.bits / 8; i++) digest = hf_mix(digest + encoder.stream.bytes[i]);
    printf("%" PRIu32 " nodes, %u rings: %016" PRIx64 "\n", lists->nodes, ring_count, digest);
    expect_lists(model, &encoder, lists, count);
    hf_buffer_free(&encoder.stream);
    hf_tuned_close(model);
    hf_rings_free(&targets);
    hf_rings_free(&sources);
}

static void try_shapes(void) {
    const test_shape shapes[] = {SHAPE_COMMUNITIES, SHAPE_WEB, SHAPE_LOOPS};
    for (unsigned rings = 1; rings <= HF_TUNED_RINGS; rings++) {
        for (size_t i = 0; i < HF_COUNT(shapes); i++) {
            hf_input *input =
                test_graph(shapes[i], rings == 4 ? 5000 : 40 * rings, IDS_DENSE, rings);
            /* Large weights saturate the sums. */
            try_lists(&input->store.plain, input->store.symmetric, input->store.plain.nodes, rings,
                      (rings + i) % 2 ? 6 : HF_MAX_WEIGHT);
            hf_input_free(input);
        }
    }
}

/* Only the first lists exist, and they point all the way across the graph. */
static void try_long_jumps(uint32_t nodes) {
    enum { LISTS = 50 };
    uint64_t offsets[LISTS + 1] = {0};
    uint32_t targets[2 * LISTS];
    for (uint32_t p = 0; p < LISTS; p++) {
        targets[2 * p] = 100 + p * (nodes / 80);
        targets[2 * p + 1] = nodes - 1 - p;
        offsets[p + 1] = 2 * p + 2;
    }
    try_lists(&(hf_adjacency){nodes, offsets, targets}, false, LISTS, 2, 3);
}

void run_trials(void) {
    try_shapes();
    try_long_jumps(5000000);
    try_long_jumps(HF_MAX_NODES);
}
