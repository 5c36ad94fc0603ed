/* The functions of a value kernel, which each kernel_*.c compiles for its instruction set. */
#ifndef HF_GRAPH_VALUE_DECODE_H
#define HF_GRAPH_VALUE_DECODE_H

#include "graph/value_reader.h"

/* The widest field that one load gives. */
enum { WINDOW_BITS = 57 };

static void start_values(hf_value_reader *reader, const hf_value_listing *listing, uint32_t node) {
    hf_keyed usual = listing->tables.usual;
    uint64_t run = node, bits[2] = {0};
    bool marked = true;
    if (listing->marks) run = hf_marks_before(listing->marks, node, &marked);
    if (marked && run + 1 < listing->index.count) hf_elias_fano_pair(&listing->index, run, bits);
    reader->listing = listing;
    reader->bit = bits[0];
    reader->end = bits[1];
    for (unsigned i = 0; i < HF_RECENT_KEYS; i++) reader->recent[i] = usual.key;
    reader->repeats = reader->latest = reader->table = 0;
    reader->last = listing->tables.usual_value;
    reader->last_missing = usual.missing;
}

/* The index follows the runs, so these loads stay within the file even past a run's end. */
HF_INLINE uint64_t plain_bits(const uint8_t *runs, uint64_t bit, uint64_t window,
                              hf_token_entry entry) {
    if (HF_LIKELY(entry.bits <= WINDOW_BITS))
        return hf_low_bits(window, entry.bits) >> entry.length;
    unsigned known = WINDOW_BITS - entry.length;
    return hf_low_bits(window, WINDOW_BITS) >> entry.length |
           hf_field_get(runs, bit + WINDOW_BITS, entry.bits - WINDOW_BITS) << known;
}

/* Reads tokens until `count` values are there, or the run ends, or it comes to repeats. Which kind
 * of key comes, and whether a nudge does, cannot be predicted, so masks stand in for branches. */
HF_INLINE size_t read_tokens(hf_value_reader *restrict reader, bool scaled, size_t count,
                             int64_t *restrict integers, bool *restrict missing) {
    const hf_value_tables *tables = &reader->listing->tables;
    const hf_token_entry *entries = tables->entries;
    const uint64_t *lows = tables->lows;
    const uint8_t *runs = reader->listing->runs;
    hf_keying keying = tables->keying;
    keying.scaled = scaled;
    uint64_t bit = reader->bit, end = reader->end, nudge = 0;
    unsigned latest = reader->latest, table = reader->table, code_bits = tables->bits;
    size_t done = 0;
    while (done < count && bit < end) {
        uint64_t window = hf_load64(runs + bit / 8) >> bit % 8;
        hf_token_entry entry = entries[(table << code_bits) + hf_low_bits(window, code_bits)];
        uint64_t number = lows[entry.token] + plain_bits(runs, bit, window, entry);
        bit += entry.bits;
        table = entry.next;
        if (HF_LIKELY(entry.token < (scaled ? HF_TOKEN_RUN : HF_TOKEN_NUDGE))) {
            uint64_t is_key = scaled ? -(uint64_t)(entry.token < HF_TOKEN_NUDGE) : UINT64_MAX;
            uint64_t *oldest = &reader->recent[(latest + 1) % HF_RECENT_KEYS];
            number += reader->recent[(latest + 1 - entry.back) % HF_RECENT_KEYS] &
                      -(uint64_t) !!entry.back;
            *oldest = (number & is_key) | (*oldest & ~is_key);
            integers[done] = hf_key_value(&keying, number, nudge);
            nudge = number & ~is_key;
            latest += is_key & 1;
            done += is_key & 1;
        } else if (entry.token == HF_TOKEN_MISSING) {
            integers[done] = 0;
            missing[done++] = true;
        } else if (entry.token >= HF_TOKEN_RUN) {
            reader->repeats = number;
            break;
        }
    }
    reader->bit = bit;
    reader->latest = latest;
    reader->table = table;
    return done;
}

static void read_values(hf_value_reader *reader, size_t count, int64_t *integers, bool *missing) {
    memset(missing, 0, count);
    for (size_t done = 0; done < count;) {
        if (!reader->repeats && reader->bit < reader->end) {
            size_t read =
                reader->listing->tables.keying.scaled
                    ? read_tokens(reader, true, count - done, integers + done, missing + done)
                    : read_tokens(reader, false, count - done, integers + done, missing + done);
            done += read;
            if (!read) continue;
            reader->last = integers[done - 1];
            reader->last_missing = missing[done - 1];
            continue;
        }
        size_t repeats = reader->repeats ? hf_min(reader->repeats, count - done) : count - done;
        reader->repeats -= hf_min(reader->repeats, repeats);
        if (reader->last_missing) memset(missing + done, true, repeats);
        for (int64_t last = reader->last; repeats--;) integers[done++] = last;
    }
}

#endif
