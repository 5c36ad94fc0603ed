#include "format/values/listing.h"

#include "source/digest.h"

/* The widest field that one load gives. */
enum { WINDOW_BITS = 57 };

/* How many of the nodes before this one are marked. */
static uint64_t marks_before(const uint8_t *marks, uint32_t node, bool *marked) {
    const uint8_t *block = marks + (size_t)(node / HF_MARK_BLOCK) * HF_MARK_BLOCK_BYTES;
    const uint8_t *words = block + sizeof(uint32_t), *own = words + node % HF_MARK_BLOCK / 64 * 8;
    uint64_t before = hf_load32(block) + hf_popcount(hf_low_bits(hf_load64(own), node % 64));
    for (; words < own; words += 8) before += hf_popcount(hf_load64(words));
    *marked = hf_load64(own) >> node % 64 & 1;
    return before;
}

hf_status hf_value_listing_open(hf_value_listing *listing, const hf_section *parts, uint32_t nodes,
                                hf_error *error) {
    hf_section marks = parts[HF_VALUES_MARKS], index = parts[HF_VALUES_INDEX];
    bool fits =
        !marks.size || marks.size == (nodes / HF_MARK_BLOCK + (size_t)1) * HF_MARK_BLOCK_BYTES;
    bool marked;
    listing->runs = parts[HF_VALUES_RUNS].bytes;
    listing->marks = marks.size ? marks.bytes : NULL;
    uint64_t runs = fits && marks.size ? marks_before(marks.bytes, nodes, &marked) : nodes;
    if (!fits || runs > nodes || !index.size ||
        hf_elias_fano_open(&listing->index, index.bytes, index.size, runs + 1) != index.size ||
        listing->index.last > 8 * parts[HF_VALUES_RUNS].size)
        return HF_FAIL(error, HF_CORRUPT, "the index of its values does not fit them");
    return hf_value_tables_open(&listing->tables, parts[HF_VALUES_CODE], error);
}

void hf_value_listing_close(hf_value_listing *listing) {
    hf_value_tables_close(&listing->tables);
}

void hf_value_reader_start(hf_value_reader *reader, const hf_value_listing *listing,
                           uint32_t node) {
    hf_keyed usual = listing->tables.usual;
    uint64_t run = node, bits[2] = {0};
    bool marked = true;
    if (listing->marks) run = marks_before(listing->marks, node, &marked);
    if (marked && run + 1 < listing->index.count) hf_elias_fano_pair(&listing->index, run, bits);
    *reader = (hf_value_reader){
        listing,
        bits[0],
        bits[1],
        {usual.key, usual.key, usual.key, usual.key},
        .last = usual.missing ? 0 : hf_key_value(&listing->tables.keying, usual.key, 0),
        .last_missing = usual.missing};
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

/* Reads tokens until `count` values are there, or the run ends, or it comes to repeats. */
static size_t read_tokens(hf_value_reader *reader, size_t count, int64_t *restrict integers,
                          bool *restrict missing) {
    const hf_value_tables tables = reader->listing->tables;
    const uint8_t *runs = reader->listing->runs;
    uint64_t bit = reader->bit, end = reader->end, nudge = 0;
    unsigned latest = reader->latest, table = reader->table;
    size_t done = 0;
    while (done < count && bit < end) {
        uint64_t window = hf_load64(runs + bit / 8) >> bit % 8;
        hf_token_entry entry =
            tables.entries[(table << tables.bits) + hf_low_bits(window, tables.bits)];
        uint64_t number = tables.lows[entry.token] + plain_bits(runs, bit, window, entry);
        bit += entry.bits;
        table = entry.next;
        if (HF_LIKELY(entry.token < HF_TOKEN_NUDGE)) {
            latest++;
            /* With a mask, since which kind of token comes cannot be predicted. */
            number +=
                reader->recent[(latest - entry.back) % HF_RECENT_KEYS] & -(uint64_t) !!entry.back;
            reader->recent[latest % HF_RECENT_KEYS] = number;
            integers[done++] = hf_key_value(&tables.keying, number, nudge);
            nudge = 0;
        } else if (entry.token < HF_TOKEN_RUN) {
            nudge = number;
        } else if (entry.token == HF_TOKEN_MISSING) {
            integers[done] = 0;
            missing[done++] = true;
        } else {
            reader->repeats = number;
            break;
        }
    }
    reader->bit = bit;
    reader->latest = latest;
    reader->table = table;
    return done;
}

void hf_values_read(hf_value_reader *reader, size_t count, int64_t *integers, bool *missing) {
    memset(missing, 0, count);
    for (size_t done = 0; done < count;) {
        if (!reader->repeats && reader->bit < reader->end) {
            size_t read = read_tokens(reader, count - done, integers + done, missing + done);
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

uint64_t hf_digest_value(uint64_t key, uint32_t node, uint32_t place, int64_t value, bool missing) {
    return hf_digest_pair(key + missing, (uint64_t)node << 32 | place, (uint64_t)value);
}
