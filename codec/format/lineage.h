/* What an update needs to know of a file's past, and cannot see in its lists. */
#ifndef HF_FORMAT_LINEAGE_H
#define HF_FORMAT_LINEAGE_H

#include "format/container.h"

typedef struct hf_lineage {
    /* Of the paper's model. No buckets stand for the defaults. */
    uint32_t steps, radial_buckets, distance_buckets;
    /* Since the nodes were embedded: the arcs added and removed, or 0 and then nothing else. */
    uint64_t changed_arcs;
    uint64_t first_arcs, first_bytes; /* of the successors' lists then */
} hf_lineage;

/* Zeros if the file has none. Any bytes give settings that are in range. */
hf_lineage hf_lineage_read(const hf_container *container);

/* Writes nothing if it is all zeros. */
hf_status hf_lineage_write(const hf_lineage *lineage, hf_draft *draft, hf_error *error);

#endif
