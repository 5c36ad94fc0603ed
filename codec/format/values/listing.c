#include "format/values/listing.h"

#include "source/digest.h"

hf_status hf_value_listing_open(hf_value_listing *listing, const hf_section *parts, uint32_t nodes,
                                hf_error *error) {
    hf_section marks = parts[HF_VALUES_MARKS], index = parts[HF_VALUES_INDEX];
    bool fits =
        !marks.size || marks.size == (nodes / HF_MARK_BLOCK + (size_t)1) * HF_MARK_BLOCK_BYTES;
    bool marked;
    listing->runs = parts[HF_VALUES_RUNS].bytes;
    listing->marks = marks.size ? marks.bytes : NULL;
    uint64_t runs = fits && marks.size ? hf_marks_before(marks.bytes, nodes, &marked) : nodes;
    if (!fits || runs > nodes || !index.size ||
        hf_elias_fano_open(&listing->index, index.bytes, index.size, runs + 1) != index.size ||
        listing->index.last > 8 * parts[HF_VALUES_RUNS].size)
        return HF_FAIL(error, HF_CORRUPT, "the index of its values does not fit them");
    return hf_value_tables_open(&listing->tables, parts[HF_VALUES_CODE], error);
}

void hf_value_listing_close(hf_value_listing *listing) {
    hf_value_tables_close(&listing->tables);
}

uint64_t hf_digest_value(uint64_t key, uint32_t node, uint32_t place, int64_t value, bool missing) {
    return hf_digest_pair(key + missing, (uint64_t)node << 32 | place, (uint64_t)value);
}
