#include "format/lineage.h"

#include "common/bits.h"

enum { AT_CHANGED = 8, AT_ARCS = 16, AT_BYTES = 24, SIZE = 32, MOST_STEPS = 5, MOST_BUCKETS = 64 };

hf_lineage hf_lineage_read(const hf_container *container) {
    hf_section section = container->sections[HF_SECTION_LINEAGE];
    const uint8_t *bytes = section.bytes;
    if (section.size < SIZE) return (hf_lineage){0};
    hf_lineage lineage = {bytes[0],
                          bytes[1],
                          bytes[2],
                          hf_load64(bytes + AT_CHANGED),
                          hf_load64(bytes + AT_ARCS),
                          hf_load64(bytes + AT_BYTES)};
    if (lineage.steps > MOST_STEPS || lineage.radial_buckets > MOST_BUCKETS ||
        lineage.distance_buckets < 2 || lineage.distance_buckets > MOST_BUCKETS)
        lineage.radial_buckets = 0;
    return lineage;
}

hf_status hf_lineage_write(const hf_lineage *lineage, hf_draft *draft, hf_error *error) {
    if (!lineage->radial_buckets && !lineage->changed_arcs) return HF_OK;
    uint8_t bytes[SIZE] = {(uint8_t)lineage->steps, (uint8_t)lineage->radial_buckets,
                           (uint8_t)lineage->distance_buckets};
    hf_store64(bytes + AT_CHANGED, lineage->changed_arcs);
    hf_store64(bytes + AT_ARCS, lineage->first_arcs);
    hf_store64(bytes + AT_BYTES, lineage->first_bytes);
    return hf_spool_write(&draft->sections[HF_SECTION_LINEAGE], bytes, sizeof bytes, error);
}
