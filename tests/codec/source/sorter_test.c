#include "source/sorter.h"

#include <criterion/criterion.h>

#include "common/random.h"
#include "source/varint.h"
#include "squeeze.h"

Test(varint, every_length_comes_back) {
    for (unsigned width = 0; width <= 35; width++) {
        for (uint64_t value = ((uint64_t)1 << width) - 1, i = 0; i < 2 && !(value >> 35);
             value++, i++) {
            uint8_t bytes[HF_VARINT_SLACK];
            const uint8_t *end = hf_varint_put(bytes, value), *next = bytes;
            cr_assert_eq((size_t)(end - bytes), hf_divide_up(hf_bit_width(value | 1), 7));
            cr_assert(hf_varint_take(&next) == value && next == end);
        }
    }
}

static int compare_arcs(const void *a, const void *b) {
    return (hf_load64(a) > hf_load64(b)) - (hf_load64(a) < hf_load64(b));
}

/* Reads the lists backward, against the grain of every cache. */
static void expect_arcs(const hf_store *store, const uint64_t *arcs, size_t count) {
    hf_list_source lists = hf_store_source(store);
    hf_list_reader reader = {.lists = &lists};
    bool same = lists.arcs == count;
    for (uint32_t v = lists.nodes; same && v--;) {
        hf_list list = {0};
        same = hf_read_list(&reader, v, &list, NULL) == HF_OK && list.count <= lists.max_degree;
        for (size_t i = list.count; same && i--;)
            same = count && arcs[--count] == ((uint64_t)v << 32 | list.items[i]);
    }
    hf_list_reader_free(&reader);
    cr_assert(same && !count);
}

/* A third of the arcs leave one node, whose list outgrows a chunk. */
static void sort_random_arcs(uint64_t seed, size_t count, uint64_t squeeze, bool keep_repeats) {
    uint32_t nodes = 1 + (uint32_t)hf_random_below(&seed, 3000);
    uint64_t *arcs = hf_array(count, sizeof *arcs), targets = seed % 2 ? HF_MAX_NODES : nodes;
    test_squeeze(squeeze);
    hf_allowance allowance = hf_allowance_of(NULL, 1, NULL);
    allowance.ample = !squeeze;
    hf_sorter sorter;
    hf_sorter_init(&sorter, (hf_sort_request){nodes, count, .repeats.keep = keep_repeats},
                   &allowance);
    bool added = true;
    for (size_t i = 0; i < count; i++) {
        arcs[i] = (i % 3 ? hf_random_below(&seed, nodes) : nodes / 2) << 32 |
                  hf_random_below(&seed, targets);
        added &= hf_lane_add(sorter.lanes, arcs[i] >> 32, (uint32_t)arcs[i], NULL) == HF_OK;
    }
    hf_store store = {0};
    cr_assert(added && hf_sorter_finish(&sorter, &store, NULL) == HF_OK && sorter.added == count);
    qsort(arcs, count, sizeof *arcs, compare_arcs);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (keep_repeats || !kept || arcs[kept - 1] != arcs[i]) arcs[kept++] = arcs[i];
    expect_arcs(&store, arcs, kept);
    hf_sorter_free(&sorter);
    hf_store_free(&store);
    free(arcs);
}

Test(sorter, agrees_with_qsort_in_any_amount_of_memory) {
    static const uint64_t squeezes[] = {0, 100, 5000, 300000};
    static const size_t counts[] = {0, 1, 1024, 30000};
    for (uint64_t seed = 0; seed < 48; seed++)
        sort_random_arcs(seed, counts[seed % 4], squeezes[seed / 4 % 4], seed % 3 == 0);
    cr_assert_gt(test_scratch_files(), 20);
}
