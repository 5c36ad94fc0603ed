/* Choosing the symbols' code, and writing their table. */
#include "format/ids/symbols.h"

/* A reader's table has an entry for every string of this many bits, and should stay in its cache.
 */
enum { LONGEST_CODE = 14 };

bool hf_choose_code_lengths(hf_rule *rules, const uint32_t *counts, unsigned count) {
    uint8_t lengths[HF_MAX_SYMBOLS];
    if (!hf_prefix_lengths(counts, count, LONGEST_CODE, lengths)) return false;
    for (unsigned i = 0; i < count; i++) rules[i].code_length = lengths[i];
    return true;
}

unsigned hf_symbols_write(const hf_rule *rules, unsigned count, hf_bit_buffer *bits) {
    unsigned amount_bits = 0;
    for (unsigned i = 0; i < count; i++)
        amount_bits = hf_max(amount_bits, hf_bit_width(rules[i].amount));
    for (unsigned i = 0; i < count; i++) {
        const hf_rule *rule = &rules[i];
        hf_bits_append(bits, rule->code_length, HF_CODE_LENGTH_BITS);
        hf_bits_append(bits, rule->pair, 1);
        if (rule->pair) {
            hf_bits_append(bits, rule->left, hf_bit_width(i));
            hf_bits_append(bits, rule->right, hf_bit_width(i));
            continue;
        }
        hf_bits_append(bits, rule->kind, HF_ATOM_KIND_BITS);
        if (hf_atom_has_amount(rule->kind)) hf_bits_append(bits, rule->amount, amount_bits);
        if (hf_atom_has_byte(rule->kind)) hf_bits_append(bits, rule->byte, 8);
    }
    hf_bits_end(bits);
    return amount_bits;
}
