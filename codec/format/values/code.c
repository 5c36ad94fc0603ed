#include "format/values/code.h"

#include "coder/adaptive.h"
#include "coder/prefix.h"
#include "common/error.h"

static bool read_keys(hf_decoder *decoder, hf_value_code *code) {
    enum { ORIGIN, STEP, SCALE, MISSING, USUAL, CONTEXTS, COMMON, FIELDS };
    hf_adaptive_number fields = {0}, keys = {0};
    uint64_t numbers[FIELDS];
    for (size_t i = 0; i < FIELDS; i++) numbers[i] = hf_decode_number(decoder, &fields);
    if (numbers[SCALE] > HF_MAX_SCALE + 1 || numbers[MISSING] > 1 ||
        numbers[CONTEXTS] >> HF_VALUE_CONTEXTS || numbers[COMMON] > HF_COMMON_KEYS)
        return false;
    code->keying = (hf_keying){numbers[ORIGIN] >> 1 ^ -(numbers[ORIGIN] & 1), numbers[STEP],
                               numbers[SCALE] != 0, (unsigned)hf_max(numbers[SCALE], 1) - 1};
    code->usual = (hf_keyed){numbers[USUAL], 0, numbers[MISSING]};
    code->own_contexts = (uint32_t)numbers[CONTEXTS];
    code->common_count = (unsigned)numbers[COMMON];
    for (unsigned i = 0; i < code->common_count; i++)
        code->common[i] = hf_decode_number(decoder, &keys);
    return true;
}

/* Returns the longest, or more than any may be. */
static uint64_t read_lengths(hf_decoder *decoder, hf_value_code *code) {
    hf_adaptive_bit uses[2] = {0};
    hf_adaptive_number lengths[2] = {0};
    uint64_t longest = 0;
    bool used = false;
    for (unsigned token = 0; token < HF_VALUE_TOKENS && longest <= HF_VALUE_CODE_BITS; token++) {
        used = hf_decode_adaptive_bit(decoder, &uses[used]);
        for (uint64_t c = 0, last = 1; used && c < HF_VALUE_CONTEXTS; c++)
            if (hf_code_context(code, (unsigned)c) == c) {
                last = hf_decode_number(decoder, &lengths[last != 0]);
                code->lengths[c][token] = (uint8_t)last;
                longest = hf_max(longest, last);
            }
    }
    return longest;
}

/* Tables are numbered in the order of their contexts. */
static unsigned table_of(const hf_value_code *code, unsigned context) {
    return hf_popcount(hf_low_bits(code->own_contexts | 1, hf_code_context(code, context)));
}

static bool fill_table(hf_value_tables *tables, const hf_value_code *code, unsigned context) {
    const uint8_t *lengths = code->lengths[context];
    uint16_t codes[HF_VALUE_TOKENS];
    if (!hf_prefix_codes(lengths, HF_VALUE_TOKENS, codes)) return false;
    hf_token_entry *table = tables->entries + ((size_t)table_of(code, context) << tables->bits);
    for (unsigned token = 0; token < HF_VALUE_TOKENS; token++) {
        if (!lengths[token]) continue;
        hf_token_entry entry = {lengths[token], lengths[token] + hf_token_range(token).width, token,
                                hf_token_back(token), table_of(code, hf_context_after(token))};
        for (size_t at = codes[token]; at < 1u << tables->bits; at += 1u << lengths[token])
            table[at] = entry;
    }
    return true;
}

static hf_status make_tables(hf_value_tables *tables, hf_section section, hf_value_code *code,
                             hf_error *error) {
    hf_decoder decoder = hf_decoder_at(section.bytes, 0, 8 * section.size, 0, HF_FULL_RANGE);
    uint64_t longest = read_keys(&decoder, code) ? read_lengths(&decoder, code) : 0;
    if (!longest || longest > HF_VALUE_CODE_BITS) return HF_CORRUPT;
    size_t count = hf_popcount(code->own_contexts | 1);
    *tables = (hf_value_tables){
        code->keying,
        code->usual,
        (unsigned)longest,
        hf_array(count << longest, sizeof *tables->entries),
        hf_array(HF_VALUE_TOKENS, sizeof *tables->lows),
        code->usual.missing ? 0 : hf_key_value(&code->keying, code->usual.key, 0)};
    if (!tables->entries || !tables->lows) return HF_FAIL_MEMORY(error);
    for (unsigned token = 0; token < HF_VALUE_TOKENS; token++)
        tables->lows[token] =
            token < HF_TOKEN_PLAIN ? code->common[token] : hf_token_range(token).low;
    for (unsigned c = 0; c < HF_VALUE_CONTEXTS; c++)
        if (hf_code_context(code, c) == c && !fill_table(tables, code, c)) return HF_CORRUPT;
    return HF_OK;
}

hf_status hf_value_tables_open(hf_value_tables *tables, hf_section section, hf_error *error) {
    hf_value_code *code = hf_zeros(1, sizeof *code);
    hf_status status = code ? make_tables(tables, section, code, error) : HF_FAIL_MEMORY(error);
    free(code);
    return status == HF_CORRUPT ? HF_FAIL(error, status, "the code of its values does not decode")
                                : status;
}

void hf_value_tables_close(hf_value_tables *tables) {
    free(tables->entries);
    free(tables->lows);
    *tables = (hf_value_tables){0};
}
