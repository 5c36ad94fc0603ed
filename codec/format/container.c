#include "format/container.h"

#include <inttypes.h>
#include <xxhash.h>

#include "common/bits.h"
#include "common/error.h"

static const uint8_t MAGIC[8] = {0x89, 'H', 'F', 'G', '\r', '\n', 0x1a, '\n'};

enum {
    AT_CHECKSUM = 8,
    AT_VERSION = 16,
    AT_SECTIONS = 18,
    AT_FLAGS = 20,
    AT_MODEL = 22,
    AT_INDEX = 23,
    AT_ARCS = 24,
    AT_NODES = 32,
    AT_MAX_DEGREE = 36,
    AT_STRIDE = 40,
    AT_RESERVED = 44,
    HEADER_SIZE = 48,
    ENTRY_SIZE = 16,
    TAIL_SIZE = 8,
    SECTION_REQUIRED = 1 << 15,
};

static const char *const SECTION_NAMES[HF_SECTION_TYPES] = {"padding",
                                                            "order",
                                                            "id dictionary",
                                                            "model",
                                                            "rings",
                                                            "source rings",
                                                            "lists",
                                                            "index",
                                                            "transpose's model",
                                                            "transpose's rings",
                                                            "transpose's source rings",
                                                            "transpose's lists",
                                                            "transpose's index",
                                                            "summary",
                                                            "values",
                                                            "lineage"};

static uint64_t padded(uint64_t size) {
    return 8 * hf_divide_up(size, 8);
}

static uint64_t header_checksum(const uint8_t *bytes, size_t sections) {
    return XXH3_64bits(bytes + AT_VERSION, HEADER_SIZE - AT_VERSION + sections * ENTRY_SIZE);
}

static uint64_t least_size(const hf_header *header) {
    return header->nodes / HF_MAX_DENSITY + header->arcs / HF_MAX_DENSITY;
}

static hf_status cut_short(size_t size, const char *where, hf_error *error) {
    return HF_FAIL(error, HF_CORRUPT, "it ends after %zu bytes, inside the %s", size, where);
}

static hf_status read_header(hf_container *container, const uint8_t *bytes, size_t size,
                             hf_error *error) {
    hf_header *header = &container->header;
    *header = (hf_header){hf_load64(bytes + AT_ARCS),
                          hf_load32(bytes + AT_NODES),
                          hf_load32(bytes + AT_MAX_DEGREE),
                          hf_load32(bytes + AT_STRIDE),
                          hf_load16(bytes + AT_FLAGS),
                          bytes[AT_MODEL],
                          bytes[AT_INDEX]};
    if (header->flags & ~HF_KNOWN_FLAGS || hf_load32(bytes + AT_RESERVED))
        return HF_FAIL(error, HF_WRONG_VERSION, "its header has unknown flags");
    if (header->model >= HF_STORED_MODELS)
        return HF_FAIL(error, HF_WRONG_VERSION, "it uses list model %u", header->model);
    if (header->index != HF_INDEX_RESTART && header->index != HF_INDEX_INTERVAL)
        return HF_FAIL(error, HF_WRONG_VERSION, "it uses index type %u", header->index);
    if (header->nodes > HF_MAX_NODES || header->max_degree > header->nodes ||
        header->max_degree > header->arcs ||
        header->arcs > (uint64_t)header->nodes * header->max_degree || !header->stride ||
        (header->index == HF_INDEX_RESTART && header->stride != 1) ||
        (header->flags & HF_FLAG_SYMMETRIC && header->flags & HF_FLAG_TRANSPOSE))
        return HF_FAIL(error, HF_CORRUPT, "its header contradicts itself");
    if (size < least_size(header))
        return HF_FAIL(error, HF_CORRUPT,
                       "its %zu bytes cannot hold %" PRIu32 " nodes and %" PRIu64 " arcs", size,
                       header->nodes, header->arcs);
    return HF_OK;
}

static hf_status check_section(const uint8_t *bytes, size_t size, uint64_t checksum, unsigned flags,
                               const char *name, hf_error *error) {
    if (flags & HF_OPEN_SKIP_CHECKSUMS) return HF_OK;
    XXH3_state_t *hash = XXH3_createState();
    if (!hash) return HF_FAIL_MEMORY(error);
    XXH3_64bits_reset(hash);
    for (size_t at = 0; at < size; at += HF_MIB) {
        XXH3_64bits_update(hash, bytes + at, hf_min(HF_MIB, size - at));
        if (flags & HF_OPEN_RELEASE_PAGES) hf_release_pages(bytes + at, hf_min(HF_MIB, size - at));
    }
    bool matches = XXH3_64bits_digest(hash) == checksum;
    XXH3_freeState(hash);
    if (matches) return HF_OK;
    return HF_FAIL(error, HF_CORRUPT, "the checksum of its %s does not match", name);
}

static hf_status read_sections(hf_container *container, const uint8_t *bytes, size_t size,
                               size_t count, unsigned flags, hf_error *error) {
    size_t at = HEADER_SIZE + count * ENTRY_SIZE;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *entry = bytes + HEADER_SIZE + i * ENTRY_SIZE;
        uint64_t word = hf_load64(entry), length = word >> 16;
        unsigned type = word & (SECTION_REQUIRED - 1);
        bool known = type < HF_SECTION_TYPES;
        const char *name = known ? SECTION_NAMES[type] : "last sections";
        if (!known && word & SECTION_REQUIRED)
            return HF_FAIL(error, HF_WRONG_VERSION, "it requires section type %u", type);
        if (padded(length) > size - at) return cut_short(size, name, error);
        HF_TRY(check_section(bytes + at, padded(length), hf_load64(entry + 8), flags, name, error));
        if (known && container->sections[type].bytes)
            return HF_FAIL(error, HF_CORRUPT, "it holds its %s twice", name);
        if (known) container->sections[type] = (hf_section){bytes + at, length};
        at += padded(length);
    }
    if (size - at < TAIL_SIZE) return cut_short(size, "end mark", error);
    if (size - at > TAIL_SIZE)
        return HF_FAIL(error, HF_CORRUPT, "%zu stray bytes follow its end", size - at - TAIL_SIZE);
    if (memcmp(bytes + at, MAGIC, TAIL_SIZE) != 0)
        return HF_FAIL(error, HF_CORRUPT, "its end mark is missing");
    return HF_OK;
}

hf_status hf_container_open(hf_container *container, const uint8_t *bytes, size_t size,
                            unsigned flags, hf_error *error) {
    bool checksums = !(flags & HF_OPEN_SKIP_CHECKSUMS);
    *container = (hf_container){0};
    if (!size) return HF_FAIL(error, HF_NOT_HFG, "it is empty");
    if (memcmp(bytes, MAGIC, hf_min(size, sizeof MAGIC)) != 0)
        return HF_FAIL(error, HF_NOT_HFG, "it does not start like one");
    if (size < HEADER_SIZE) return cut_short(size, "header", error);
    unsigned version = hf_load16(bytes + AT_VERSION);
    if (version > HF_FORMAT_VERSION)
        return HF_FAIL(error, HF_WRONG_VERSION,
                       "it has format version %u, and this release reads up to %d", version,
                       HF_FORMAT_VERSION);
    size_t count = hf_load16(bytes + AT_SECTIONS);
    if (size < HEADER_SIZE + count * ENTRY_SIZE) return cut_short(size, "section table", error);
    container->version = version;
    container->checksum = hf_load64(bytes + AT_CHECKSUM);
    if (!version || (checksums && header_checksum(bytes, count) != container->checksum))
        return HF_FAIL(error, HF_CORRUPT, "the checksum of its header does not match");
    HF_TRY(read_sections(container, bytes, size, count, flags, error));
    return read_header(container, bytes, size, error);
}

static void write_header(const hf_draft *draft, uint8_t *bytes, size_t sections) {
    const hf_header *header = &draft->header;
    memcpy(bytes, MAGIC, sizeof MAGIC);
    hf_store16(bytes + AT_VERSION,
               (uint16_t)hf_max(draft->version, header->model <= HF_MODEL_PAPER ? 1 : 2));
    hf_store16(bytes + AT_SECTIONS, (uint16_t)sections);
    hf_store16(bytes + AT_FLAGS, header->flags);
    bytes[AT_MODEL] = header->model;
    bytes[AT_INDEX] = header->index;
    hf_store64(bytes + AT_ARCS, header->arcs);
    hf_store32(bytes + AT_NODES, header->nodes);
    hf_store32(bytes + AT_MAX_DEGREE, header->max_degree);
    hf_store32(bytes + AT_STRIDE, header->stride);
    hf_store64(bytes + AT_CHECKSUM, header_checksum(bytes, sections));
}

void hf_draft_free(hf_draft *draft) {
    for (unsigned type = 0; type < HF_SECTION_TYPES; type++) hf_spool_free(&draft->sections[type]);
}

static uint64_t measure(const hf_draft *draft) {
    uint64_t size = HEADER_SIZE + TAIL_SIZE;
    for (unsigned type = 0; type < HF_SECTION_TYPES; type++) {
        uint64_t length = hf_spool_size(&draft->sections[type]);
        size += length ? ENTRY_SIZE + padded(length) : 0;
    }
    return size;
}

static const uint8_t ZEROS[512];

hf_status hf_draft_finish(hf_draft *draft, uint64_t *size, hf_error *error) {
    hf_spool *padding = &draft->sections[HF_SECTION_PADDING];
    uint64_t least = least_size(&draft->header), lack = least - hf_min(measure(draft), least);
    for (uint64_t at = 0; at < lack; at += sizeof ZEROS)
        HF_TRY(hf_spool_write(padding, ZEROS, hf_min(sizeof ZEROS, lack - at), error));
    *size = measure(draft);
    return HF_OK;
}

static hf_status replay_padded(const hf_spool *section, hf_byte_sink *sink, void *context,
                               hf_error *error) {
    HF_TRY(hf_spool_replay(section, sink, context, error));
    return sink(context, ZEROS, -hf_spool_size(section) % 8, error);
}

static hf_status add_to_hash(void *hash, const void *bytes, size_t size, hf_error *error) {
    (void)error;
    XXH3_64bits_update(hash, bytes, size);
    return HF_OK;
}

static hf_status write_entry(const hf_spool *section, unsigned type, uint8_t *entry,
                             hf_error *error) {
    XXH3_state_t *hash = XXH3_createState();
    if (!hash) return HF_FAIL_MEMORY(error);
    XXH3_64bits_reset(hash);
    hf_status status = replay_padded(section, add_to_hash, hash, error);
    bool optional =
        type == HF_SECTION_PADDING || type == HF_SECTION_SUMMARY || type == HF_SECTION_LINEAGE;
    hf_store64(entry, hf_spool_size(section) << 16 | (optional ? 0 : SECTION_REQUIRED) | type);
    hf_store64(entry + 8, XXH3_64bits_digest(hash));
    XXH3_freeState(hash);
    return status;
}

hf_status hf_draft_write(const hf_draft *draft, hf_byte_sink *sink, void *context,
                         hf_error *error) {
    uint8_t head[HEADER_SIZE + HF_SECTION_TYPES * ENTRY_SIZE] = {0};
    size_t count = 0;
    for (unsigned type = 0; type < HF_SECTION_TYPES; type++)
        if (hf_spool_size(&draft->sections[type]))
            HF_TRY(write_entry(&draft->sections[type], type,
                               head + HEADER_SIZE + ENTRY_SIZE * count++, error));
    write_header(draft, head, count);
    HF_TRY(sink(context, head, HEADER_SIZE + count * ENTRY_SIZE, error));
    for (unsigned type = 0; type < HF_SECTION_TYPES; type++)
        HF_TRY(replay_padded(&draft->sections[type], sink, context, error));
    return sink(context, MAGIC, TAIL_SIZE, error);
}
