/* Lists with references that no sensible encoder would choose, under codes that hardly fit them. */
#include <criterion/criterion.h>

#include "common/random.h"
#include "common/sort.h"
#include "model/fast/copier.h"
#include "model/fast/fast.h"
#include "thinning.h"

enum { LISTS = 40, MOST = 20000 };

/* The lists of LISTS nodes in a row, in the order in which they must decode. */
typedef struct trial {
    uint32_t nodes, first;
    hf_fast_book book;
    hf_encoder encoder;
    size_t ends[LISTS + 1];
    uint32_t items[LISTS * MOST];
} trial;

static hf_list list_at(const trial *test, uint32_t place) {
    return (hf_list){test->items + test->ends[place], test->ends[place + 1] - test->ends[place]};
}

/* Some of the reference, runs and gaps of any size, and both ends of the circle. */
static hf_list random_list(const trial *test, uint32_t source, hf_list offered, uint64_t *seed) {
    static uint32_t items[2 * MOST];
    size_t count = 0, unique = 0;
    for (size_t i = 0, odds = 1 + hf_random_below(seed, 3); i < offered.count && i < MOST / 4; i++)
        if (hf_random_below(seed, odds * odds * odds)) items[count++] = offered.items[i];
    for (uint64_t left = hf_random_below(seed, 12); left; left--) {
        uint64_t reach = hf_random(seed) >> 32 >> hf_random_below(seed, 32);
        uint64_t start = left == 11   ? 0
                         : left == 10 ? test->nodes - 1
                         : left % 2   ? source + reach
                                      : source - reach;
        uint64_t run = left == 9 ? HF_FAST_MOST_RUN + 3
                                 : 1 + (hf_random_below(seed, 40) >> hf_random_below(seed, 6));
        for (uint64_t p = start; run-- && p < test->nodes; p++) items[count++] = (uint32_t)p;
    }
    hf_sort32(items, items + MOST, count);
    for (size_t i = 0; i < count; i++)
        if ((test->book.codes.loops || items[i] != source) &&
            (!unique || items[unique - 1] != items[i]))
            items[unique++] = items[i];
    return (hf_list){items, unique};
}

static void encode(trial *test, uint64_t seed) {
    static hf_fast_counts counts;
    for (size_t i = 0; i < 300; i++)
        counts.seen[hf_random_below(&seed, HF_FAST_ROWS)][hf_random_below(&seed, 64)]
                   [hf_random_below(&seed, 63)] += 9;
    hf_fast_learn(&counts, 1, &test->book.codes);
    hf_fast_book_fill(&test->book);
    hf_fast_copier copier = {0};
    hf_fast_spelling spelling = {0};
    for (uint32_t place = 0; place < LISTS; place++) {
        uint32_t source = test->first + place,
                 back = (uint32_t)hf_random_below(&seed, hf_min(place, 3) + 1);
        hf_list offered = back ? list_at(test, place - back) : (hf_list){0};
        hf_list list = random_list(test, source, offered, &seed);
        hf_fast_copier_begin(&copier, source, test->book.codes.loops, list);
        cr_assert(hf_fast_spell(&copier, back, offered, &spelling));
        hf_fast_arrange(&copier, &spelling, offered, test->items + test->ends[place]);
        test->ends[place + 1] = test->ends[place] + list.count;
        uint64_t start = test->encoder.bits,
                 bits = hf_fast_emit(&test->book, &spelling, &test->encoder);
        cr_assert_eq(test->encoder.bits - start, bits);
    }
    hf_fast_copier_free(&copier);
    free(spelling.numbers);
}

static void expect_lists(const trial *test) {
    hf_buffer section = {0};
    hf_fast_codes_write(&test->book.codes, &section);
    size_t size = section.size, ends[LISTS + 1] = {0};
    hf_buffer_extend(&section, 8);
    void *model;
    hf_model_view view = {test->nodes, MOST, .stride = LISTS};
    cr_assert_eq(hf_fast_reader.open(&view, section.bytes, size, &model, NULL), HF_OK);
    hf_decoder run = {test->encoder.stream.bytes, .end = test->encoder.bits};
    hf_stretch stretch = {test->first, .lists.limit = SIZE_MAX / 8, .ends = ends};
    while (stretch.decoded < LISTS &&
           hf_fast_reader.decode_next(model, &stretch, &run, NULL) == HF_OK)
        ends[++stretch.decoded] = stretch.lists.count;
    cr_assert_arr_eq(ends, test->ends, sizeof ends);
    cr_assert_arr_eq(stretch.lists.items, test->items, ends[LISTS] * sizeof *test->items);
    hf_fast_reader.close(model);
    free(stretch.lists.items);
    hf_buffer_free(&section);
}

Test(fast_lists, come_back_in_order_on_circles_of_any_size) {
    static const uint32_t sizes[] = {LISTS, 30000, HF_MAX_NODES};
    static trial test;
    for (uint32_t round = 0; round < 36; round += test_step(7)) {
        test.nodes = sizes[round % 3];
        test.first = (uint32_t)((uint64_t)(test.nodes - LISTS) * (round / 3 % 3) / 2);
        test.book = (hf_fast_book){.codes.loops = round / 9 % 2, .ends = true};
        test.encoder = HF_ENCODER_INIT;
        setenv("HYPERFAST_KERNEL", round < 18 ? "scalar" : "", 1);
        encode(&test, round);
        expect_lists(&test);
        hf_buffer_free(&test.encoder.stream);
    }
}
