/* Choosing the tokens for a list's values, to count them or to write them. */
#ifndef HF_FORMAT_VALUES_SPELLER_H
#define HF_FORMAT_VALUES_SPELLER_H

#include "coder/prefix.h"
#include "format/values/code.h"

enum { HF_COMMON_SLOTS = 4 * HF_COMMON_KEYS };

/* A value can be spelled in several ways. These rules pick one, and the same one every time. */
typedef struct hf_spelling {
    unsigned backs;                  /* how many recent keys it looks at */
    unsigned least_run;              /* fewer repeats are spelled one by one */
    float costs[HF_VALUE_TOKENS];    /* in bits, with the plain ones */
    uint16_t slots[HF_COMMON_SLOTS]; /* by a key's hash: one more than its common token, or 0 */
} hf_spelling;

/* Call it whenever the code's common keys change. */
void hf_spelling_index(hf_spelling *spelling, const hf_value_code *code);

typedef uint64_t hf_token_counts[HF_VALUE_CONTEXTS][HF_VALUE_TOKENS];
typedef uint16_t hf_token_codes[HF_VALUE_CONTEXTS][HF_VALUE_TOKENS];

/* The caller sets the first two members, and either the third or the two after it. */
typedef struct hf_value_speller {
    const hf_value_code *code;
    const hf_spelling *spelling;
    hf_token_counts *counts;
    hf_token_codes *codes;
    hf_bit_buffer *bits;

    uint64_t recent[HF_RECENT_KEYS]; /* the latest first */
    hf_keyed last;
    uint32_t repeats; /* of it, which are not spelled yet */
    unsigned context;
} hf_value_speller;

/* A list needs no ending, since repeats at its end take no token. */
void hf_speller_start_list(hf_value_speller *speller);
void hf_speller_add(hf_value_speller *speller, hf_keyed value);

#endif
