#include "source/numbering.h"

#include "common/bits.h"

enum {
    SMALL_IDS = 1 << 16, /* ids below this always fit a bitmap */
    BITS_PER_HANDLE = 4, /* how sparse a bitmap of ids may get before hashing is leaner */
};

void hf_numbering_free(hf_numbering *numbering) {
    free(numbering->blocks);
    free(numbering->node_of);
    *numbering = (hf_numbering){0};
}

static hf_status mark_present(void *context, const void *bytes, size_t size, hf_error *error) {
    (void)error;
    hf_id_block *blocks = context;
    for (const uint8_t *at = bytes; at < (const uint8_t *)bytes + size; at += sizeof(uint32_t))
        blocks[hf_load32(at) / 32].present |= 1u << hf_load32(at) % 32;
    return HF_OK;
}

static hf_status number_by_bitmap(hf_builder *builder, size_t count, hf_numbering *numbering,
                                  hf_id_table *ids, hf_error *error) {
    hf_id_block *blocks = numbering->blocks = hf_zeros(count, sizeof *blocks);
    if (!blocks) return HF_FAIL_MEMORY(error);
    numbering->bytes = count * sizeof *blocks;
    for (int item = 0; item < HF_ITEM_KINDS; item++)
        HF_TRY(hf_spool_replay(&builder->handles[item], mark_present, blocks, error));
    uint32_t nodes = 0;
    for (size_t block = 0; block < count; block++) {
        blocks[block].before = nodes;
        nodes += hf_popcount(blocks[block].present);
    }
    HF_TRY(hf_builder_plan(builder, nodes, 0, error));
    *ids = hf_id_table_begin(HF_IDS_INTEGER, &builder->allowance);
    for (size_t block = 0; block < count; block++)
        for (uint32_t left = blocks[block].present; left; left &= left - 1)
            HF_TRY(hf_id_table_add_integer(ids, block * 32 + (unsigned)__builtin_ctz(left), error));
    HF_TRY(hf_id_table_end(ids, error));
    if (ids->integers) return HF_OK;
    hf_numbering_free(numbering);
    numbering->first = (uint32_t)ids->first;
    return HF_OK;
}

static hf_status number_by_sorting(hf_builder *builder, hf_numbering *numbering, hf_id_table *ids,
                                   hf_error *error) {
    hf_id_set *set = &builder->ids;
    HF_TRY(hf_builder_hash(builder, error));
    if (builder->too_many)
        return hf_fail_too_little(
            &builder->allowance,
            hf_max(hf_id_estimate_memory(builder->too_many), builder->too_little) +
                builder->label_bytes + builder->other_bytes,
            "this graph", error);
    HF_TRY(hf_builder_plan(builder, set->count, hf_id_set_name_bytes(set), error));
    numbering->bytes = set->count * sizeof *numbering->node_of;
    *ids = hf_id_table_begin(set->kind, &builder->allowance);
    HF_TRY(hf_id_set_sort(set, ids, &numbering->node_of, error));
    hf_id_set_free(set);
    return hf_id_table_end(ids, error);
}

hf_status hf_number_nodes(hf_builder *builder, hf_numbering *numbering, hf_id_table *ids,
                          hf_error *error) {
    uint64_t bytes = hf_builder_handle_bytes(builder), blocks = builder->largest / 32 + 1;
    uint64_t most = SMALL_IDS + BITS_PER_HANDLE * bytes / sizeof(uint32_t);
    if (builder->hashed || builder->largest >= hf_min(most, HF_MAX_NODES) ||
        blocks * sizeof(hf_id_block) > hf_spare(&builder->allowance, 0) / 2)
        return number_by_sorting(builder, numbering, ids, error);
    return number_by_bitmap(builder, blocks, numbering, ids, error);
}

void hf_numbering_apply(const hf_numbering *numbering, uint32_t *handles, size_t count) {
    if (numbering->node_of) {
        for (size_t i = 0; i < count; i++) handles[i] = numbering->node_of[handles[i]];
    } else if (numbering->blocks) {
        for (size_t i = 0; i < count; i++) {
            hf_id_block block = numbering->blocks[handles[i] / 32];
            handles[i] = block.before + hf_popcount(hf_low_bits(block.present, handles[i] % 32));
        }
    } else {
        for (size_t i = 0; i < count; i++) handles[i] -= numbering->first;
    }
}
