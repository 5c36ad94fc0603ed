#include "format/values/fit.h"

#include "common/logarithm.h"

enum {
    ROUNDS = 4,
    LENGTH_BITS = 4, /* roughly what a table spends on a token */
    LEAST_USES = 3,
    LONG_RUN = 12,
};

/* ---- Lengths ---- */

/* Counts are halved until they fit, and a code has at least two tokens, so that each takes a bit.
 */
static bool choose_lengths(const uint64_t *counts, uint8_t *lengths) {
    uint32_t scaled[HF_VALUE_TOKENS];
    uint64_t all = 0;
    unsigned used = 0;
    for (unsigned token = 0; token < HF_VALUE_TOKENS; token++) all |= counts[token];
    unsigned shift = hf_bit_width(all >> 31);
    for (unsigned token = 0; token < HF_VALUE_TOKENS; token++) {
        scaled[token] = (uint32_t)hf_divide_up(counts[token], (uint64_t)1 << shift);
        used += counts[token] != 0;
    }
    for (unsigned token = HF_TOKEN_PLAIN; used < 2; token++)
        if (!scaled[token]) scaled[token] = 1, used++;
    return hf_prefix_lengths(scaled, HF_VALUE_TOKENS, HF_VALUE_CODE_BITS, lengths);
}

static uint64_t bits_under(const uint64_t *counts, const uint8_t *lengths) {
    uint64_t bits = 0;
    for (unsigned token = 0; token < HF_VALUE_TOKENS; token++)
        bits += counts[token] * lengths[token];
    return bits;
}

static void add_up(hf_token_counts *counts, uint64_t totals[HF_VALUE_TOKENS]) {
    memset(totals, 0, HF_VALUE_TOKENS * sizeof *totals);
    for (unsigned c = 0; c < HF_VALUE_CONTEXTS; c++)
        for (unsigned token = 0; token < HF_VALUE_TOKENS; token++)
            totals[token] += (*counts)[c][token];
}

/* A context gets lengths of its own if they save more than they take, and a little: each table
 * takes room in a reader's cache too. The rest are counted in context 0. */
static bool fit_lengths(hf_token_counts *counts, hf_value_code *code, uint64_t *bits) {
    uint64_t totals[HF_VALUE_TOKENS], table_bits = 0;
    uint8_t shared[HF_VALUE_TOKENS];
    add_up(counts, totals);
    if (!choose_lengths(totals, shared)) return false;
    *bits = code->own_contexts = 0;
    for (unsigned token = 0; token < HF_VALUE_TOKENS; token++) {
        table_bits += totals[token] ? LENGTH_BITS : 0;
        *bits += totals[token] * hf_token_range(token).width;
    }
    uint64_t margin = (*bits + bits_under(totals, shared)) / 1000;
    for (unsigned c = HF_VALUE_CONTEXTS; c--;) {
        const uint64_t *own = (*counts)[c];
        if (!choose_lengths(own, code->lengths[c])) return false;
        uint64_t alone = bits_under(own, code->lengths[c]) + table_bits;
        if (!c || alone + margin < bits_under(own, shared)) {
            code->own_contexts |= (uint32_t)(c != 0) << c;
            *bits += alone;
            continue;
        }
        memset(code->lengths[c], 0, HF_VALUE_TOKENS);
        for (unsigned token = 0; token < HF_VALUE_TOKENS; token++)
            (*counts)[0][token] += own[token];
    }
    return true;
}

bool hf_fit_lengths(hf_token_counts *counts, hf_value_code *code) {
    uint64_t bits;
    return fit_lengths(counts, code, &bits);
}

/* ---- Common keys ---- */

typedef struct tally {
    uint64_t key, uses;
} tally;

static int by_key(const void *a, const void *b) {
    uint64_t first = hf_load64(a), second = hf_load64(b);
    return (first > second) - (first < second);
}

static void offer(tally *best, unsigned *count, tally next) {
    if (*count == HF_COMMON_KEYS && best[*count - 1].uses >= next.uses) return;
    unsigned at = *count < HF_COMMON_KEYS ? (*count)++ : *count - 1;
    for (; at && best[at - 1].uses < next.uses; at--) best[at] = best[at - 1];
    best[at] = next;
}

/* The most frequent first. A key must be well more frequent than its range makes it anyway. */
static void choose_common(uint64_t *keys, size_t count, size_t missing, hf_value_code *code) {
    tally best[HF_COMMON_KEYS], usual = {0};
    uint64_t in_range[HF_PLAIN_RANGES] = {0};
    qsort(keys, count, sizeof *keys, by_key);
    for (size_t i = 0; i < count; i++) in_range[hf_plain_range_of(keys[i])]++;
    code->common_count = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && keys[end] == keys[first]) end++;
        tally next = {keys[first], end - first};
        unsigned range = hf_plain_range_of(next.key);
        unsigned width = hf_token_range(HF_TOKEN_PLAIN + range).width;
        if (next.uses > usual.uses) usual = next;
        bool stands_out = next.uses > 2 * (in_range[range] >> width) + LEAST_USES;
        if (stands_out || next.uses > count / 64 + LEAST_USES)
            offer(best, &code->common_count, next);
    }
    for (unsigned i = 0; i < code->common_count; i++) code->common[i] = best[i].key;
    code->usual = (hf_keyed){usual.key, 0, missing > usual.uses};
}

static bool find_common(const hf_value_sample *sample, hf_value_code *code) {
    uint64_t *keys = hf_array(sample->count, sizeof *keys);
    size_t count = 0;
    if (!keys) return false;
    for (size_t i = 0; i < sample->count; i++)
        if (!(sample->marks[i] & HF_SAMPLE_MISSING))
            keys[count++] = hf_key_of(&code->keying, sample->values[i]).key;
    choose_common(keys, count, sample->count - count, code);
    free(keys);
    return true;
}

/* ---- The spelling ---- */

static void count_sample(const hf_value_sample *sample, const hf_value_code *code,
                         const hf_spelling *spelling, hf_token_counts *counts) {
    hf_value_speller speller = {code, spelling, .counts = counts};
    memset(counts, 0, sizeof *counts);
    for (size_t i = 0; i < sample->count; i++) {
        if (sample->marks[i] & HF_SAMPLE_STARTS_LIST) hf_speller_start_list(&speller);
        hf_speller_add(&speller, sample->marks[i] & HF_SAMPLE_MISSING
                                     ? (hf_keyed){.missing = true}
                                     : hf_key_of(&code->keying, sample->values[i]));
    }
}

/* Only their differences matter. */
static void set_costs(hf_token_counts *counts, hf_spelling *spelling) {
    uint64_t totals[HF_VALUE_TOKENS];
    add_up(counts, totals);
    for (unsigned token = 0; token < HF_VALUE_TOKENS; token++)
        spelling->costs[token] =
            (float)hf_token_range(token).width - hf_quick_log2((float)(8 * totals[token] + 1));
}

typedef struct style {
    unsigned backs, least_run;
    bool common;
} style;

/* Costs and choices feed each other, and settle on what they started near. So each style is tried
 * from the start. False without memory. */
static bool try_style(const hf_value_sample *sample, style tried, unsigned common_count,
                      hf_value_code *code, hf_spelling *spelling, hf_token_counts *counts,
                      uint64_t *bits) {
    code->common_count = tried.common ? common_count : 0;
    spelling->backs = tried.backs;
    spelling->least_run = tried.least_run;
    hf_spelling_index(spelling, code);
    memset(counts, 0, sizeof *counts);
    for (unsigned round = 0; round < (tried.backs ? ROUNDS : 1); round++) {
        set_costs(counts, spelling);
        count_sample(sample, code, spelling, counts);
    }
    if (!fit_lengths(counts, code, bits)) return false;
    for (unsigned i = 0; i < code->common_count; i++) *bits += hf_bit_width(code->common[i]) + 2;
    return true;
}

bool hf_fit_spelling(const hf_value_sample *sample, hf_value_code *code, hf_spelling *spelling,
                     hf_token_counts *counts) {
    enum { PLAIN, ONE_BACK, ALL_BACKS, NO_COMMON, SHORT_RUNS, CHANGES };
    if (!find_common(sample, code)) return false;
    unsigned common_count = code->common_count;
    style best = {0, LONG_RUN, true};
    uint64_t fewest = UINT64_MAX, bits;
    for (unsigned change = PLAIN; change < CHANGES; change++) {
        style tried = best;
        if (change == ONE_BACK || change == ALL_BACKS)
            tried.backs = change == ONE_BACK ? 1 : HF_RECENT_KEYS;
        if (change == NO_COMMON) tried.common = false;
        if (change == SHORT_RUNS) tried.least_run = 2;
        if (!try_style(sample, tried, common_count, code, spelling, counts, &bits)) return false;
        if (bits < fewest) fewest = bits, best = tried;
    }
    return try_style(sample, best, common_count, code, spelling, counts, &bits);
}
