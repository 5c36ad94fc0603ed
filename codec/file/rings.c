#include "file/rings.h"

#include "common/error.h"
#include "file/rings_packed.h"

enum { GROUP = 64, BLOCK = 256, SPAN = 65536, RADIUS_UNITS = 256 };

static size_t lay_out(hf_rings *rings, const uint8_t *bytes) {
    rings->planes = hf_bit_width(rings->count - 1);
    if (!rings->planes) return 0;
    size_t blocks = rings->nodes / BLOCK + 1, spans = rings->nodes / SPAN + 1;
    size_t groups_size = blocks * (BLOCK / 8) * rings->planes,
           spans_size = spans * rings->count * 4;
    if (bytes) {
        rings->groups = bytes;
        rings->spans = bytes + groups_size;
        rings->blocks = rings->spans + spans_size;
    }
    return groups_size + spans_size + blocks * rings->count * 2;
}

static void fill(hf_rings *rings, const uint8_t *ring_at, uint8_t *bytes) {
    lay_out(rings, bytes);
    if (!rings->planes) return;
    uint8_t *spans = bytes + (rings->spans - bytes), *blocks = bytes + (rings->blocks - bytes);
    uint32_t seen[HF_MAX_RINGS] = {0};
    for (uint64_t p = 0; p <= rings->nodes; p++) {
        for (unsigned ring = 0; p % BLOCK == 0 && ring < rings->count; ring++) {
            uint8_t *span = spans + 4 * (p / SPAN * rings->count + ring);
            if (p % SPAN == 0) hf_store32(span, seen[ring]);
            hf_store16(blocks + 2 * (p / BLOCK * rings->count + ring),
                       seen[ring] - hf_load32(span));
        }
        if (p == rings->nodes) break;
        seen[ring_at[p]]++;
        for (unsigned plane = 0; plane < rings->planes; plane++)
            bytes[8 * (p / GROUP * rings->planes + plane) + p % GROUP / 8] |=
                (ring_at[p] >> plane & 1) << p % 8;
    }
}

static void describe(hf_rings *rings, const hf_ring_map *map, uint32_t nodes) {
    *rings = (hf_rings){.nodes = nodes, .count = map->count};
    for (uint32_t p = 0; p < nodes; p++) rings->sizes[map->ring_at[p]]++;
    memcpy(rings->radii, map->radii, sizeof rings->radii);
}

hf_status hf_rings_build(hf_rings *rings, const hf_ring_map *map, uint32_t nodes, hf_error *error) {
    describe(rings, map, nodes);
    rings->owned = hf_zeros(lay_out(rings, NULL) + 8, 1);
    if (!rings->owned) return HF_FAIL_MEMORY(error);
    fill(rings, map->ring_at, rings->owned);
    return HF_OK;
}

void hf_rings_free(hf_rings *rings) {
    free(rings->owned);
    rings->owned = NULL;
}

hf_status hf_rings_write(const hf_ring_map *map, uint32_t nodes, bool packed,
                         const hf_ring_map *guide, hf_buffer *section, hf_error *error) {
    hf_rings rings;
    describe(&rings, map, nodes);
    uint8_t *bytes = hf_buffer_extend(section, 2 + 2 * map->count);
    if (!bytes) return HF_FAIL_MEMORY(error);
    hf_store16(bytes, map->count);
    for (unsigned ring = 0; ring < map->count; ring++) {
        float units = map->radii[ring] * RADIUS_UNITS;
        hf_store16(bytes + 2 + 2 * ring, units > UINT16_MAX ? UINT16_MAX
                                         : units > 0        ? (uint16_t)units
                                                            : 0);
    }
    if (packed) return hf_rings_pack(map, nodes, guide, section, error);
    hf_buffer_append(section, rings.sizes, 4 * map->count);
    hf_buffer_extend(section, -section->size % 8);
    bytes = hf_buffer_extend(section, lay_out(&rings, NULL));
    if (!bytes) return HF_FAIL_MEMORY(error);
    fill(&rings, map->ring_at, bytes);
    return HF_OK;
}

hf_status hf_rings_open(hf_rings *rings, const uint8_t *bytes, size_t size, uint32_t nodes,
                        bool packed, const hf_rings *guide, hf_error *error) {
    hf_ring_map map = {.count = size >= 2 ? hf_load16(bytes) : 0};
    size_t at = 2 + 2 * map.count;
    if (!map.count || map.count > HF_MAX_RINGS || size < at)
        return HF_FAIL(error, HF_CORRUPT, "its rings are malformed");
    for (unsigned ring = 0; ring < map.count; ring++)
        map.radii[ring] = (float)hf_load16(bytes + 2 + 2 * ring) / RADIUS_UNITS;
    if (packed) {
        hf_status status = hf_rings_unpack(&map, nodes, guide, bytes + at, size - at, error);
        if (status == HF_OK) status = hf_rings_build(rings, &map, nodes, error);
        free(map.ring_at);
        return status;
    }
    *rings = (hf_rings){.nodes = nodes, .count = map.count};
    memcpy(rings->radii, map.radii, sizeof rings->radii);
    size_t body = 8 * hf_divide_up(at + 4 * map.count, 8);
    if (size != body + lay_out(rings, NULL))
        return HF_FAIL(error, HF_CORRUPT, "its rings are malformed");
    lay_out(rings, bytes + body);
    memcpy(rings->sizes, bytes + at, 4 * map.count);
    uint64_t total = 0;
    for (unsigned ring = 0; ring < map.count; ring++) total += rings->sizes[ring];
    return total == nodes ? HF_OK : HF_FAIL(error, HF_CORRUPT, "its rings do not hold its nodes");
}

static uint64_t members(const hf_rings *rings, unsigned ring, uint64_t group) {
    uint64_t word = UINT64_MAX;
    for (unsigned plane = 0; plane < rings->planes; plane++)
        word &= hf_load64(rings->groups + 8 * (group * rings->planes + plane)) ^
                ((uint64_t)(ring >> plane & 1) - 1);
    return word;
}

static uint32_t before_block(const hf_rings *rings, unsigned ring, uint64_t block) {
    return hf_load32(rings->spans + 4 * (block / (SPAN / BLOCK) * rings->count + ring)) +
           hf_load16(rings->blocks + 2 * (block * rings->count + ring));
}

unsigned hf_rings_at(const hf_rings *rings, uint32_t position) {
    unsigned ring = 0;
    for (unsigned plane = 0; plane < rings->planes; plane++)
        ring |=
            (hf_load64(rings->groups + 8 * ((size_t)position / GROUP * rings->planes + plane)) >>
                 position % GROUP &
             1)
            << plane;
    return hf_min(ring, rings->count - 1);
}

uint32_t hf_rings_rank(const hf_rings *rings, unsigned ring, uint32_t position) {
    if (!rings->planes) return position;
    uint32_t rank = before_block(rings, ring, position / BLOCK);
    for (uint32_t group = position / BLOCK * (BLOCK / GROUP); group < position / GROUP; group++)
        rank += hf_popcount(members(rings, ring, group));
    rank += hf_popcount(hf_low_bits(members(rings, ring, position / GROUP), position % GROUP));
    return hf_min(rank, rings->sizes[ring]);
}

uint32_t hf_rings_select(const hf_rings *rings, unsigned ring, uint32_t rank) {
    if (!rings->planes) return rank;
    uint64_t block = 0;
    for (uint64_t left = rings->nodes / BLOCK + 1; left > 1; left -= left / 2)
        block += before_block(rings, ring, block + left / 2) <= rank ? left / 2 : 0;
    rank -= before_block(rings, ring, block);
    for (uint64_t group = block * (BLOCK / GROUP); group < (block + 1) * (BLOCK / GROUP); group++) {
        uint64_t word = members(rings, ring, group);
        if (rank < hf_popcount(word))
            return hf_min(group * GROUP + hf_select_in_word(word, rank), rings->nodes - 1);
        rank -= hf_popcount(word);
    }
    return rings->nodes - 1;
}
