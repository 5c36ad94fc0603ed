/* WebGraph's BVGraph, read from start to end, which needs no offsets. */
#include <inttypes.h>
#include <stdio.h>

#include "common/bits.h"
#include "import/bvgraph_properties.h"
#include "import/readers.h"
#include "import/roster.h"

enum {
    MAX_WIDTH = 40,      /* no number in a record has more bits */
    ARCS_PER_BYTE = 256, /* over ten times what the best compressed crawls reach */
};

/* Bits, high first. After the end, or an impossible code, `bad` is set and reads give zero. */
typedef struct bit_source {
    const uint8_t *bytes;
    uint64_t next, size;
    bool bad;
} bit_source;

static uint64_t peek_bits(const bit_source *bits) {
    return __builtin_bswap64(hf_load64(bits->bytes + bits->next / 8)) << bits->next % 8;
}

static uint64_t take_bits(bit_source *bits, uint64_t width) {
    bits->bad |= width > 56 || width > bits->size - bits->next;
    if (bits->bad || !width) return 0;
    uint64_t value = peek_bits(bits) >> (64 - width);
    bits->next += width;
    return value;
}

static uint64_t take_unary(bit_source *bits) {
    for (uint64_t zeros = 0; !bits->bad; zeros += 32) {
        uint32_t word = (uint32_t)(peek_bits(bits) >> 32);
        unsigned run = word ? (unsigned)__builtin_clz(word) : 31;
        if (take_bits(bits, run + 1)) return zeros + run;
    }
    return 0;
}

/* The low `width` bits of a number whose next bit is a one, less one. */
static uint64_t take_rest(bit_source *bits, uint64_t width) {
    bits->bad |= width > MAX_WIDTH;
    return bits->bad ? 0 : ((uint64_t)1 << width | take_bits(bits, width)) - 1;
}

static uint64_t take_gamma(bit_source *bits) {
    return take_rest(bits, take_unary(bits));
}

static uint64_t take_zeta(bit_source *bits, uint64_t k) {
    uint64_t shift = take_unary(bits) * k;
    bits->bad |= shift > MAX_WIDTH;
    if (bits->bad) return 0;
    uint64_t least = (uint64_t)1 << shift, value = take_bits(bits, shift + k - 1);
    return value < least ? value + least - 1 : 2 * value + take_bits(bits, 1) - 1;
}

static uint64_t take_golomb(bit_source *bits, uint64_t modulus) {
    uint64_t quotient = take_unary(bits), short_codes = ((uint64_t)2 << hf_log2(modulus)) - modulus;
    uint64_t rest = take_bits(bits, hf_log2(modulus));
    if (rest >= short_codes) rest = 2 * rest + take_bits(bits, 1) - short_codes;
    return quotient * modulus + rest;
}

static uint64_t take_nibbles(bit_source *bits) {
    uint64_t value = 0, group = 0;
    while (group < 8 && !bits->bad) {
        group = take_bits(bits, 4);
        value = value << 3 | (group & 7);
        bits->bad |= value >> MAX_WIDTH != 0;
    }
    return bits->bad ? 0 : value;
}

typedef struct list {
    uint32_t *items;
    size_t count, capacity;
} list;

typedef struct decoder {
    hf_bv_properties properties;
    bit_source bits;
    list *recent; /* by node, modulo `slots` */
    size_t slots;
    list parts; /* of the list being read: copies, intervals and residuals, each ascending */
    uint64_t arcs;
} decoder;

static uint64_t take(decoder *state, hf_bv_field field) {
    bit_source *bits = &state->bits;
    switch (state->properties.codes[field]) {
    case HF_BV_UNARY:
        return take_unary(bits);
    case HF_BV_GAMMA:
        return take_gamma(bits);
    case HF_BV_DELTA:
        return take_rest(bits, take_gamma(bits));
    case HF_BV_ZETA:
        return take_zeta(bits, state->properties.zeta);
    case HF_BV_GOLOMB:
        return take_golomb(bits, state->properties.zeta);
    default:
        return take_nibbles(bits);
    }
}

/* A result below zero wraps to a number that is no node. */
static uint64_t unfold(uint64_t node, uint64_t folded) {
    return folded % 2 ? node - (folded + 1) / 2 : node + folded / 2;
}

static list *list_of(const decoder *state, uint64_t node) {
    return &state->recent[node % state->slots];
}

/* These three append to `parts`, up to `degree` items, and return false for impossible numbers. */

static bool take_copies(decoder *state, uint64_t node, size_t degree) {
    uint64_t back = state->properties.window ? take(state, HF_BV_REFERENCES) : 0;
    if (!back) return true;
    if (back > hf_min(state->properties.window, node)) return false;
    const list *earlier = list_of(state, node - back);
    list *parts = &state->parts;
    uint64_t blocks = take(state, HF_BV_BLOCK_COUNTS), done = 0;
    for (uint64_t block = 0; block <= blocks; block++) {
        uint64_t left = earlier->count - done;
        uint64_t length = block < blocks ? take(state, HF_BV_BLOCKS) + (block > 0) : left;
        if (length > left) return false;
        if (block % 2 == 0 && length) {
            if (length > degree - parts->count) return false;
            memcpy(parts->items + parts->count, earlier->items + done, length * sizeof(uint32_t));
            parts->count += length;
        }
        done += length;
    }
    return true;
}

static bool take_intervals(decoder *state, uint64_t node, size_t degree) {
    list *parts = &state->parts;
    uint64_t nodes = state->properties.nodes, end = 0;
    if (parts->count == degree || !state->properties.min_interval) return true;
    for (uint64_t count = take_gamma(&state->bits); count; count--) {
        uint64_t gap = take_gamma(&state->bits), start = end ? end + gap + 1 : unfold(node, gap);
        uint64_t length = take_gamma(&state->bits) + state->properties.min_interval;
        if (start >= nodes || length > hf_min(nodes - start, degree - parts->count)) return false;
        for (end = start; end < start + length; end++) parts->items[parts->count++] = (uint32_t)end;
    }
    return true;
}

static bool take_residuals(decoder *state, uint64_t node, size_t degree) {
    list *parts = &state->parts;
    for (uint64_t end = 0; parts->count < degree && !state->bits.bad;) {
        uint64_t gap = take(state, HF_BV_RESIDUALS), target = end ? end + gap : unfold(node, gap);
        if (target >= state->properties.nodes) return false;
        parts->items[parts->count++] = (uint32_t)target;
        end = target + 1;
    }
    return !state->bits.bad;
}

/* Merges the three runs of `parts` that end at `ends`. False if two of them share a node. */
static bool merge_parts(const uint32_t *parts, const size_t ends[3], uint32_t *merged) {
    size_t next[3] = {0, ends[0], ends[1]};
    for (size_t i = 0; i < ends[2]; i++) {
        int least = 0;
        merged[i] = HF_NO_NODE;
        for (int run = 0; run < 3; run++)
            if (next[run] < ends[run] && parts[next[run]] < merged[i]) {
                least = run;
                merged[i] = parts[next[run]];
            }
        next[least]++;
        if (i && merged[i] == merged[i - 1]) return false;
    }
    return true;
}

static bool take_list(decoder *state, uint64_t node, list *targets) {
    size_t ends[3] = {0, 0, targets->count};
    state->parts.count = 0;
    if (!take_copies(state, node, targets->count)) return false;
    ends[0] = state->parts.count;
    if (!take_intervals(state, node, targets->count)) return false;
    ends[1] = state->parts.count;
    return take_residuals(state, node, targets->count) &&
           merge_parts(state->parts.items, ends, targets->items);
}

static hf_status fail_at(hf_reading *reading, uint64_t node) {
    return HF_FAIL(reading->error, HF_BAD_INPUT,
                   "%s, node %" PRIu64 ": the BVGraph is cut off or damaged, or its .properties "
                   "file is another graph's",
                   reading->name, node);
}

static hf_status read_lists(hf_reading *reading, decoder *state, const hf_spool *file) {
    const hf_bv_properties *properties = &state->properties;
    hf_item item = hf_link_item(reading, HF_SAYS_DIRECTED);
    uint64_t first = properties->first_id, released = 0;
    for (uint64_t node = 0; node < properties->nodes; node++) {
        list *targets = list_of(state, node);
        uint64_t degree = targets->count = take(state, HF_BV_DEGREES);
        if (state->bits.bad || degree > hf_min(properties->nodes, properties->arcs - state->arcs))
            return fail_at(reading, node);
        if (!HF_RESERVE(targets->items, targets->capacity, degree) ||
            !HF_RESERVE(state->parts.items, state->parts.capacity, degree))
            return HF_FAIL_MEMORY(reading->error);
        if (degree && !take_list(state, node, targets)) return fail_at(reading, node);
        for (size_t i = 0; i < degree; i++)
            HF_TRY(hf_add_link(reading, item, first + node, first + targets->items[i]));
        if (!degree) HF_TRY(hf_builder_add_node(reading->builder, first + node, reading->error));
        state->arcs += degree;
        if (state->bits.next - released < 8 * HF_MIB) continue;
        released = state->bits.next;
        hf_spool_release(file);
        HF_TRY(hf_checkpoint(&reading->options->observer, "decoding", node, properties->nodes,
                             reading->error));
    }
    /* Only padding may follow, and that has no one in it. */
    take_unary(&state->bits);
    return state->arcs == properties->arcs && state->bits.bad ? HF_OK
                                                              : fail_at(reading, properties->nodes);
}

static hf_status check_sizes(hf_reading *reading, const hf_bv_properties *properties, size_t size) {
    uint64_t credible = reading->collection->free_nodes + ARCS_PER_BYTE * (uint64_t)size;
    if (properties->nodes > 8 * (uint64_t)size)
        return HF_FAIL(reading->error, HF_BAD_INPUT,
                       "%s: %zu bytes cannot hold the %" PRIu64 " nodes that its .properties file "
                       "declares: it is cut off",
                       reading->name, size, properties->nodes);
    if (properties->arcs <= credible || reading->options->trust_sizes) return HF_OK;
    return HF_FAIL(reading->error, HF_LIMIT,
                   "%s: its .properties file declares %" PRIu64
                   " arcs, and the limit for %zu bytes "
                   "is %" PRIu64 "; if they are real, add --trust-sizes",
                   reading->name, properties->arcs, size, credible);
}

/* Points the reading's scanner at one of the text files beside the graph. */
static hf_scanner *scan_beside(hf_reading *reading, const hf_whole_file *file, const char *ending,
                               char name[512]) {
    size_t length = strlen(reading->name) - hf_path_ending(hf_word_of(reading->name)).length;
    snprintf(name, 512, "%.*s%s", (int)hf_min(length, 480), reading->name, ending);
    reading->text = hf_scanner_of((const char *)file->bytes, file->size, name, reading->error);
    const char *nul = memchr(file->bytes, 0, file->size);
    if (nul) {
        hf_scanner_advance(&reading->text, nul);
        hf_scanner_fail(&reading->text, HF_BAD_INPUT, "a NUL byte: the file is not text");
    }
    return &reading->text;
}

static hf_status read_ids(hf_reading *reading, const hf_bv_properties *properties,
                          const hf_whole_file *file) {
    if (!file->bytes)
        return HF_FAIL(reading->error, HF_BAD_INPUT,
                       "%s: its nodes' ids are in a .ids file, which must lie beside it",
                       reading->name);
    hf_scanner *text = scan_beside(reading, file, "ids", reading->roster_file);
    uint64_t count = 0;
    hf_use_labels(reading);
    for (; hf_next_line(text); count++) {
        hf_word line = hf_rest_of_line(text);
        uint64_t key = properties->first_id + count;
        HF_TRY(properties->listed_ids ? hf_declare_escaped_node(reading, key, line)
                                      : hf_declare_numbered_node(reading, key, line));
    }
    if (count == properties->nodes) return text->status;
    return HF_MALFORMED(text, "there are %" PRIu64 " ids for %" PRIu64 " nodes", count,
                        properties->nodes);
}

static hf_status read_text_files(hf_reading *reading, const hf_whole_file files[HF_BV_FILES],
                                 hf_bv_properties *properties) {
    char name[512];
    HF_TRY(hf_read_bv_properties(scan_beside(reading, &files[HF_BV_PROPERTIES], "properties", name),
                                 properties));
    HF_TRY(check_sizes(reading, properties, files[HF_BV_GRAPH].size));
    if (properties->listed_ids || reading->options->labels)
        return read_ids(reading, properties, &files[HF_BV_IDS]);
    if (files[HF_BV_IDS].bytes) hf_remark_labels(reading);
    return HF_OK;
}

hf_status hf_read_bvgraph(hf_reading *reading, const hf_whole_file files[HF_BV_FILES]) {
    if (!files[HF_BV_PROPERTIES].bytes)
        return HF_FAIL(reading->error, HF_BAD_INPUT,
                       "%s: a BVGraph needs its .properties file beside it", reading->name);
    decoder state = {.bits = {files[HF_BV_GRAPH].bytes, 0, 8 * files[HF_BV_GRAPH].size, false}};
    hf_status status = read_text_files(reading, files, &state.properties);
    reading->text = (hf_scanner){0};
    hf_spool_release(&files[HF_BV_IDS].spool);
    HF_TRY(status);
    state.slots = (size_t)(uint32_t)hf_min(state.properties.window, state.properties.nodes) + 1;
    state.recent = hf_zeros(state.slots, sizeof *state.recent);
    if (!state.recent) return HF_FAIL_MEMORY(reading->error);
    status = read_lists(reading, &state, &files[HF_BV_GRAPH].spool);
    for (size_t i = 0; i < state.slots; i++) free(state.recent[i].items);
    free(state.recent);
    free(state.parts.items);
    hf_describe(reading, "BVGraph");
    return status;
}
