#include "format/ids/dictionary.h"

#include <stdio.h>

#include "id_graph.h"
#include "thinning.h"

enum { MOST = 700 };

/* Runs without gaps, and gaps of up to `width` bits. */
static hf_id_table random_integers(uint64_t *values, unsigned width, uint64_t seed) {
    uint32_t wanted = 1 + hf_random_below(&seed, MOST), count = 0;
    uint64_t rarity = 1 + hf_random_below(&seed, 2) * 100, id = hf_random_below(&seed, 3);
    for (bool wrapped = false; count < wanted && !wrapped;) {
        values[count++] = id;
        uint64_t gap = hf_random_below(&seed, rarity) ? 0 : hf_random(&seed) >> (64 - width);
        wrapped = __builtin_add_overflow(id, gap + 1, &id);
    }
    return (hf_id_table){.kind = HF_IDS_INTEGER, .count = count, .integers = values};
}

static void check_integers(const hf_id_table *ids) {
    id_graph opened;
    open_ids(&opened, ids, false);
    const hf_graph *graph = &opened.graph;
    cr_assert_eq(hf_dictionary_verify(&graph->dictionary, NULL), HF_OK);
    uint32_t wrong = 0;
    for (uint32_t node = 0, found; node < ids->count; node++) {
        uint64_t id = ids->integers[node], bulk;
        char expected[32], text[HF_MAX_NAME + 1];
        size_t length = (size_t)snprintf(expected, sizeof expected, "%lu", (unsigned long)id);
        hf_id_integers(graph, &node, 1, &bulk);
        wrong += hf_id_integer(graph, node) != id || bulk != id;
        wrong += hf_id_text(graph, node, text) != length || strcmp(text, expected) != 0;
        wrong += find(graph, expected, length) != node;
        bool next_exists = node + 1 < ids->count && ids->integers[node + 1] == id + 1;
        if (id != UINT64_MAX)
            wrong += (hf_find_integer(graph, id + 1, &found, NULL) == HF_OK) != next_exists;
    }
    cr_assert_eq(wrong, 0);
    close_ids(&opened);
}

Test(dictionary, integers_with_gaps_of_every_width_come_back) {
    for (unsigned seed = 0; seed < 256; seed++) {
        uint64_t values[MOST];
        hf_id_table ids = random_integers(values, 1 + seed % 64, seed);
        check_integers(&ids);
    }
}

Test(dictionary, the_least_and_greatest_integers_come_back) {
    uint64_t values[] = {0, UINT64_MAX - 1, UINT64_MAX};
    check_integers(&(hf_id_table){.count = 3, .integers = values});
    check_integers(&(hf_id_table){.count = 2, .integers = values + 1});
}

Test(dictionary, a_range_needs_only_its_first_id) {
    id_graph opened;
    open_ids(&opened, &(hf_id_table){.count = 1000}, false);
    cr_assert_eq(opened.section.size, 0);
    cr_assert_eq(find(&opened.graph, "999", 3), 999);
    close_ids(&opened);
    open_ids(&opened, &(hf_id_table){.count = 1000, .first = 1}, false);
    cr_assert_eq(opened.section.size, HF_DICTIONARY_HEADER);
    cr_assert_eq(find(&opened.graph, "1000", 4), 999);
    cr_assert_eq(hf_id_integer(&opened.graph, 1000), 0);
    const char *absent[] = {"0", "1001", "", "01", "+1", "-1", "1 ", "1.0", "18446744073709551617"};
    for (size_t i = 0; i < HF_COUNT(absent); i++)
        cr_assert_eq(find(&opened.graph, absent[i], strlen(absent[i])), HF_NO_NODE);
    close_ids(&opened);
}

/* Each name keeps a random part of the one before, raises the next letter and adds a tail. */
static hf_id_table random_names(size_t longest, uint64_t seed) {
    hf_id_table ids = {.kind = HF_IDS_NAME, .names = malloc(MOST * longest)};
    ids.name_offsets = hf_zeros(MOST + 1, sizeof *ids.name_offsets);
    char name[HF_MAX_NAME] = "a";
    size_t length = 1;
    for (uint64_t tries = 1 + hf_random_below(&seed, MOST); tries; tries--) {
        size_t at = hf_random_below(&seed, hf_min(length + 1, longest));
        if (at < length && name[at] == '~') continue;
        name[at] = (char)(at < length ? name[at] + 1 : 'a');
        length = at + 1 + hf_random_below(&seed, longest - at);
        while (++at < length) name[at] = (char)('a' + hf_random_below(&seed, 3));
        memcpy(ids.names + ids.name_offsets[ids.count], name, length);
        ids.name_offsets[ids.count + 1] = ids.name_offsets[ids.count] + length;
        ids.count++;
    }
    return ids;
}

Test(dictionary, names_of_every_length_come_back) {
    const size_t longest[] = {1, 4, 20, 200, HF_MAX_NAME};
    for (unsigned seed = 0; seed < 40; seed += test_step(7)) {
        hf_id_table ids = random_names(longest[seed % HF_COUNT(longest)], seed);
        check_names(&ids, seed % 2);
        free(ids.names);
        free(ids.name_offsets);
    }
}

static hf_status verify_pair(const char *first, const char *second) {
    char names[64];
    uint64_t offsets[] = {0, strlen(first), strlen(first) + strlen(second)};
    snprintf(names, sizeof names, "%s%s", first, second);
    id_graph opened;
    open_ids(&opened, &(hf_id_table){HF_IDS_NAME, 2, .names = names, .name_offsets = offsets},
             false);
    hf_status status = hf_dictionary_verify(&opened.graph.dictionary, NULL);
    close_ids(&opened);
    return status;
}

Test(dictionary, verify_wants_ascending_utf8) {
    cr_assert_eq(verify_pair("z", "\xc3\xa9\xe2\x82\xac\xf0\x9f\x99\x82"), HF_OK);
    cr_assert_eq(verify_pair("b", "a"), HF_CORRUPT);
    cr_assert_eq(verify_pair("a", "a"), HF_CORRUPT);
    const char *invalid[] = {"\x80", "\xc3", "\xc0\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80",
                             "\xff"};
    for (size_t i = 0; i < HF_COUNT(invalid); i++)
        cr_assert_eq(verify_pair("a", invalid[i]), HF_CORRUPT);
}

Test(dictionary, damage_stays_in_bounds) {
    uint64_t values[MOST];
    for (unsigned seed = 0; seed < 3; seed++) {
        hf_id_table integers = random_integers(values, 2 + 25 * seed, seed);
        check_damage(&integers, false);
        hf_id_table names = random_names(5 + 100 * seed, seed);
        check_damage(&names, false);
        free(names.names);
        free(names.name_offsets);
    }
}
