#include "import/graphml_keys.h"

#include <xxhash.h>

#include "import/row.h"

void hf_edge_keys_free(hf_edge_keys *keys) {
    hf_buffer_free(&keys->keys);
    hf_buffer_free(&keys->text);
    for (size_t i = 0; i < HF_MAX_WANTED; i++) hf_buffer_free(&keys->defaults[i]);
}

void hf_open_edge_key(hf_edge_keys *keys, hf_word id, hf_word name, hf_word type) {
    hf_extras *extras = keys->extras;
    unsigned takers = hf_takers_of(extras->wanted, 0, name) | hf_takers_of(extras->wanted, 0, id);
    /* A key without a name holds a program's own data, such as yEd's drawings. */
    if (name.length || takers)
        hf_offer_to(extras, 0, name.length ? name : id, takers);
    else
        extras->others = true;
    keys->open = (hf_edge_key){XXH3_64bits(id.text, id.length), takers, hf_word_in(type, "string")};
    keys->text.size = 0;
    /* The search is linear, so their number is bounded. Those that are taken have more room. */
    if (keys->keys.size / sizeof keys->open < (takers ? 2u : 1u) * HF_MAX_COLUMNS)
        hf_buffer_append(&keys->keys, &keys->open, sizeof keys->open);
}

void hf_open_edge_data(hf_edge_keys *keys, hf_word id) {
    uint64_t hash = XXH3_64bits(id.text, id.length);
    keys->text.size = 0;
    for (size_t at = 0; at < keys->keys.size; at += sizeof keys->open) {
        memcpy(&keys->open, keys->keys.bytes + at, sizeof keys->open);
        if (keys->open.hash == hash) return;
    }
    /* Some writers declare no keys. */
    keys->open = (hf_edge_key){.takers = id.length ? hf_offer(keys->extras, 0, id) : 0};
}

void hf_gather_edge_text(hf_edge_keys *keys, hf_word text) {
    if (keys->open.takers && keys->text.size <= HF_MAX_LINE)
        hf_buffer_append(&keys->text, text.text, text.length);
}

static bool is_space(char byte) {
    return hf_is_blank(byte) || hf_is_line_end(byte);
}

static hf_word gathered(const hf_edge_keys *keys) {
    if (!keys->text.size) return hf_word_of("");
    const char *start = (const char *)keys->text.bytes, *end = start + keys->text.size;
    if (keys->open.is_string || keys->text.size > HF_MAX_LINE) return hf_word_between(start, end);
    while (start < end && is_space(*start)) start++;
    while (start < end && is_space(end[-1])) end--;
    return hf_word_between(start, end);
}

hf_status hf_close_edge_default(hf_edge_keys *keys, hf_error *error) {
    hf_word text = gathered(keys);
    bool failed = keys->text.failed;
    for (unsigned takers = keys->open.takers; takers && text.length; takers &= takers - 1) {
        hf_buffer *kept = &keys->defaults[__builtin_ctz(takers)];
        kept->size = 0;
        hf_buffer_append(kept, text.text, text.length);
        failed |= kept->failed;
    }
    return failed ? HF_FAIL_MEMORY(error) : HF_OK;
}

hf_status hf_close_edge_data(hf_edge_keys *keys, hf_error *error) {
    if (keys->text.failed) return HF_FAIL_MEMORY(error);
    return hf_put_cell(keys->extras, keys->open.takers, gathered(keys));
}

hf_status hf_put_edge_defaults(hf_edge_keys *keys, hf_error *error) {
    if (keys->keys.failed) return HF_FAIL_MEMORY(error);
    hf_clear_cells(keys->extras);
    for (unsigned i = 0; i < keys->extras->wanted->count; i++) {
        const hf_buffer *kept = &keys->defaults[i];
        if (kept->size)
            HF_TRY(hf_put_cell(keys->extras, 1u << i, (hf_word){(char *)kept->bytes, kept->size}));
    }
    return HF_OK;
}
