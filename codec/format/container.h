/* The outer layer of a file: header, section table and checksums. See docs/format.md. */
#ifndef HF_FORMAT_CONTAINER_H
#define HF_FORMAT_CONTAINER_H

#include "common/spool.h"

enum {
    HF_FORMAT_VERSION = 2,         /* the latest */
    HF_MODELS = HF_MODEL_FAST + 1, /* that a caller can ask for */
    /* Stands in for the tuned model in an archive where it is smaller. Callers see it as tuned. */
    HF_MODEL_LINEAR = 3,
    HF_STORED_MODELS,
    /* Nodes plus arcs per byte of file. It ties a reader's memory and time to the file's size. */
    HF_MAX_DENSITY = 4096,
};

/* The sections of one direction are HF_SECTION_LISTING + direction * HF_LISTING_SECTIONS + these.
 */
enum {
    HF_LISTING_MODEL,
    HF_LISTING_TARGET_RINGS,
    HF_LISTING_SOURCE_RINGS,
    HF_LISTING_LISTS,
    HF_LISTING_INDEX,
    HF_LISTING_SECTIONS
};

enum {
    HF_SECTION_PADDING,
    HF_SECTION_ORDER,
    HF_SECTION_DICTIONARY,
    HF_SECTION_LISTING,
    HF_SECTION_AFTER_LISTINGS = HF_SECTION_LISTING + 2 * HF_LISTING_SECTIONS,
    HF_SECTION_SUMMARY = HF_SECTION_AFTER_LISTINGS,
    HF_SECTION_VALUES,
    HF_SECTION_LINEAGE,
    HF_SECTION_TYPES,
};

enum {
    HF_FLAG_SYMMETRIC = 1,
    HF_FLAG_TRANSPOSE = 2,
    HF_FLAG_RELABELLED = 4,
    HF_FLAG_ARCHIVE = 8,
    HF_KNOWN_FLAGS = 15,
};

typedef struct hf_header {
    uint64_t arcs;
    uint32_t nodes, max_degree, stride;
    uint16_t flags;
    uint8_t model, index;
} hf_header;

/* Whether lists go through the arithmetic coder. Others are plain bits, with no interval to save.
 */
static inline bool hf_is_arithmetic(const hf_header *header) {
    return header->model != HF_MODEL_FAST;
}

/* 8-byte aligned, and followed by 8 readable bytes. `bytes` is NULL if the file lacks it. */
typedef struct hf_section {
    const uint8_t *bytes;
    size_t size;
} hf_section;

typedef struct hf_container {
    hf_header header;
    unsigned version;
    uint64_t checksum;
    hf_section sections[HF_SECTION_TYPES];
} hf_container;

static inline unsigned hf_listing_sections(hf_direction direction) {
    return HF_SECTION_LISTING + direction * HF_LISTING_SECTIONS;
}

/* `flags` are those of hf_open, and HF_OPEN_RELEASE_PAGES is only for a file's mapping. */
hf_status hf_container_open(hf_container *container, const uint8_t *bytes, size_t size,
                            unsigned flags, hf_error *error);

/* A file that is yet to be written. Starts as {0}. Empty sections are left out. */
typedef struct hf_draft {
    hf_header header;
    unsigned version; /* 0 stands for 1 */
    hf_spool sections[HF_SECTION_TYPES];
} hf_draft;

/* A file gets the lowest version that has all that it uses, so that older readers open what they
 * can. Whoever writes something newer than version 1 says so. */
static inline void hf_draft_needs_version(hf_draft *draft, unsigned version) {
    if (version > draft->version) draft->version = version;
}

void hf_draft_free(hf_draft *draft);

/* Adds the padding that a very dense graph needs, and gives the file's size. */
hf_status hf_draft_finish(hf_draft *draft, uint64_t *size, hf_error *error);

/* Hands over the bytes of a finished draft. */
hf_status hf_draft_write(const hf_draft *draft, hf_byte_sink *sink, void *context, hf_error *error);

#endif
