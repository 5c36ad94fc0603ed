#include "format/values/speller.h"

#include "common/random.h"

/* The slot that holds the key, or the free one that would. */
static size_t slot_of(const hf_spelling *spelling, const hf_value_code *code, uint64_t key) {
    size_t slot = hf_mix(key) % HF_COMMON_SLOTS;
    while (spelling->slots[slot] && code->common[spelling->slots[slot] - 1] != key)
        slot = (slot + 1) % HF_COMMON_SLOTS;
    return slot;
}

void hf_spelling_index(hf_spelling *spelling, const hf_value_code *code) {
    memset(spelling->slots, 0, sizeof spelling->slots);
    for (unsigned i = 0; i < code->common_count; i++)
        spelling->slots[slot_of(spelling, code, code->common[i])] = (uint16_t)(i + 1);
}

/* `number` lies in the token's range. */
static void put(hf_value_speller *speller, unsigned token, uint64_t number) {
    unsigned context = speller->context;
    speller->context = hf_context_after(token);
    if (speller->counts) {
        (*speller->counts)[context][token]++;
        return;
    }
    context = hf_code_context(speller->code, context);
    hf_key_range range = hf_token_range(token);
    hf_bits_append(speller->bits, (*speller->codes)[context][token],
                   speller->code->lengths[context][token]);
    hf_bits_append(speller->bits, hf_low_bits(number - range.low, range.width), range.width);
}

static void spell_key(hf_value_speller *speller, uint64_t key) {
    const hf_spelling *spelling = speller->spelling;
    unsigned common = spelling->slots[slot_of(spelling, speller->code, key)];
    unsigned best = common ? HF_TOKEN_COMMON + common - 1 : HF_TOKEN_PLAIN + hf_plain_range_of(key);
    uint64_t number = key;
    for (unsigned back = 0; back < spelling->backs; back++) {
        uint64_t difference = key - speller->recent[back];
        unsigned token = HF_TOKEN_NEAR + back * HF_SIGNED_RANGES + hf_signed_range_of(difference);
        if (spelling->costs[token] < spelling->costs[best]) best = token, number = difference;
    }
    put(speller, best, number);
    for (unsigned back = HF_RECENT_KEYS; --back;) speller->recent[back] = speller->recent[back - 1];
    speller->recent[0] = key;
}

static void spell(hf_value_speller *speller, hf_keyed value) {
    if (value.nudge) put(speller, HF_TOKEN_NUDGE + hf_signed_range_of(value.nudge), value.nudge);
    if (value.missing)
        put(speller, HF_TOKEN_MISSING, 0);
    else
        spell_key(speller, value.key);
}

void hf_speller_start_list(hf_value_speller *speller) {
    speller->last = speller->code->usual;
    speller->repeats = speller->context = 0;
    for (unsigned back = 0; back < HF_RECENT_KEYS; back++)
        speller->recent[back] = speller->last.key;
}

void hf_speller_add(hf_value_speller *speller, hf_keyed value) {
    hf_keyed last = speller->last;
    if (value.missing ? last.missing
                      : !last.missing && value.key == last.key && value.nudge == last.nudge) {
        speller->repeats++;
        return;
    }
    if (speller->repeats >= speller->spelling->least_run)
        put(speller, HF_TOKEN_RUN + hf_log2(speller->repeats) - 1, speller->repeats);
    else
        for (uint32_t i = 0; i < speller->repeats; i++) spell(speller, last);
    spell(speller, value);
    speller->last = value;
    speller->repeats = 0;
}
