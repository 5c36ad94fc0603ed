/* The file is cut into chunks of whole lists, which a directory in memory finds. A reader keeps the
 * chunks that it decoded last, because models look back over the lists before each one. A list
 * that is longer than a chunk has one to itself, and a reader keeps only one of those. */
#include "source/spill.h"

#include "common/spool.h"
#include "source/varint.h"

enum {
    CHUNK_WORK = 2048, /* arcs plus nodes */
    CHUNK_NODES = 256,
    KEPT_CHUNKS = 64,
    STAGED_BYTES = 4096,
};

typedef struct chunk {
    uint64_t at, arcs_before;
    uint32_t first, arcs;
} chunk;

struct hf_spill {
    hf_spool file;
    chunk *chunks; /* and one more, for the end */
    size_t count, capacity;
    uint64_t arcs;
    uint32_t nodes, most_work;
};

hf_status hf_spill_new(const hf_allowance *allowance, hf_spill **spill, hf_error *error) {
    *spill = hf_zeros(1, sizeof **spill);
    if (!*spill) return HF_FAIL_MEMORY(error);
    (*spill)->file = hf_spool_within(allowance);
    (*spill)->most_work =
        (uint32_t)hf_min(CHUNK_WORK, hf_spare(allowance, 0) / KEPT_CHUNKS / 8 + 2);
    return HF_OK;
}

void hf_spill_free(hf_spill *spill) {
    if (!spill) return;
    hf_spool_free(&spill->file);
    free(spill->chunks);
    free(spill);
}

static hf_status start_chunk(hf_spill *spill, hf_error *error) {
    if (!HF_RESERVE(spill->chunks, spill->capacity, spill->count + 1)) return HF_FAIL_MEMORY(error);
    spill->chunks[spill->count++] =
        (chunk){hf_spool_size(&spill->file), spill->arcs, spill->nodes, 0};
    return HF_OK;
}

static bool last_chunk_takes(const hf_spill *spill, size_t arcs) {
    if (!spill->count) return false;
    const chunk *last = &spill->chunks[spill->count - 1];
    uint64_t nodes = spill->nodes - last->first + 1;
    return nodes <= CHUNK_NODES && nodes + last->arcs + arcs <= spill->most_work;
}

hf_status hf_spill_append(hf_spill *spill, hf_list list, hf_error *error) {
    if (!last_chunk_takes(spill, list.count)) HF_TRY(start_chunk(spill, error));
    spill->chunks[spill->count - 1].arcs += (uint32_t)list.count;
    spill->arcs += list.count;
    spill->nodes++;
    uint8_t staged[STAGED_BYTES + HF_VARINT_SLACK], *next = hf_varint_put(staged, list.count);
    uint32_t last = 0;
    for (size_t i = 0; i < list.count; last = list.items[i++]) {
        if (next > staged + STAGED_BYTES) {
            HF_TRY(hf_spool_write(&spill->file, staged, (size_t)(next - staged), error));
            next = staged;
        }
        next = hf_varint_put(next, list.items[i] - last);
    }
    return hf_spool_write(&spill->file, staged, (size_t)(next - staged), error);
}

hf_status hf_spill_end(hf_spill *spill, hf_error *error) {
    HF_TRY(start_chunk(spill, error));
    spill->count--;
    return HF_OK;
}

/* ---- Reading ---- */

typedef struct decoded_chunk {
    const chunk *place; /* NULL: none */
    uint64_t *offsets;
    uint32_t *targets;
    size_t offset_capacity, target_capacity;
} decoded_chunk;

typedef struct reading {
    decoded_chunk kept[KEPT_CHUNKS + 1]; /* by number, modulo; the last is for a long list */
    size_t latest;
    uint8_t bytes[HF_MAX_VARINT * (CHUNK_WORK + 1) + HF_VARINT_SLACK];
} reading;

/* The bytes of one chunk, of which `next` to `end` are at hand. */
typedef struct chunk_bytes {
    const hf_spool *file;
    uint64_t at, stop; /* in the file: what follows `end` */
    uint8_t *buffer;
    const uint8_t *next, *end;
} chunk_bytes;

/* Afterwards CHUNK_WORK + 1 numbers are at hand, or all that are left. */
static hf_status refill(chunk_bytes *bytes, hf_error *error) {
    size_t left = (size_t)(bytes->end - bytes->next);
    size_t more = hf_min(HF_MAX_VARINT * (CHUNK_WORK + 1) - left, bytes->stop - bytes->at);
    memmove(bytes->buffer, bytes->next, left);
    HF_TRY(hf_spool_read(bytes->file, bytes->at, bytes->buffer + left, more, error));
    bytes->at += more;
    bytes->next = bytes->buffer;
    bytes->end = bytes->buffer + left + more;
    return HF_OK;
}

static hf_status decode(chunk_bytes *bytes, uint32_t nodes, decoded_chunk *into, hf_error *error) {
    HF_TRY(refill(bytes, error));
    uint64_t arc = into->offsets[0] = 0;
    for (uint32_t i = 0; i < nodes; i++) {
        uint64_t end = into->offsets[i + 1] = arc + hf_varint_take(&bytes->next);
        for (uint32_t target = 0;;) {
            const uint8_t *next = bytes->next;
            for (uint64_t pause = hf_min(end, arc + CHUNK_WORK); arc < pause; arc++)
                into->targets[arc] = target += (uint32_t)hf_varint_take(&next);
            bytes->next = next;
            if (arc == end) break;
            HF_TRY(refill(bytes, error));
        }
    }
    return HF_OK;
}

static size_t find_chunk(const hf_spill *spill, size_t latest, uint32_t node) {
    const chunk *chunks = spill->chunks;
    size_t low = latest - hf_min(latest, KEPT_CHUNKS), high = hf_min(latest + 2, spill->count);
    if (node < chunks[low].first || node >= chunks[high].first) low = 0, high = spill->count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(chunks[middle].first <= node ? &low : &high) = middle;
    }
    return low;
}

static hf_status fetch(hf_list_reader *reader, uint32_t node, hf_error *error) {
    const hf_spill *spill = reader->lists->data;
    if (!reader->state && !(reader->state = hf_zeros(1, sizeof(reading))))
        return HF_FAIL_MEMORY(error);
    reading *state = reader->state;
    state->latest = find_chunk(spill, state->latest, node);
    const chunk *place = &spill->chunks[state->latest];
    decoded_chunk *slot =
        &state->kept[place->arcs > spill->most_work ? KEPT_CHUNKS : state->latest % KEPT_CHUNKS];
    if (slot->place != place) {
        uint32_t nodes = place[1].first - place->first;
        chunk_bytes bytes = {&spill->file, place->at,    place[1].at,
                             state->bytes, state->bytes, state->bytes};
        slot->place = NULL;
        if (!HF_RESERVE(slot->offsets, slot->offset_capacity, nodes + 1) ||
            !HF_RESERVE(slot->targets, slot->target_capacity, (size_t)place->arcs + 1))
            return HF_FAIL_MEMORY(error);
        HF_TRY(decode(&bytes, nodes, slot, error));
        slot->place = place;
    }
    reader->window = (hf_window){place->first, place[1].first, slot->offsets, slot->targets,
                                 .base = place->arcs_before};
    return HF_OK;
}

static void free_state(void *state) {
    reading *mine = state;
    for (size_t i = 0; i < HF_COUNT(mine->kept); i++) {
        free(mine->kept[i].offsets);
        free(mine->kept[i].targets);
    }
    free(mine);
}

void hf_spill_show(const hf_spill *spill, hf_list_source *lists) {
    lists->grain = 1;
    lists->reader_bytes =
        (uint64_t)KEPT_CHUNKS * 6 * spill->most_work + 4 * (uint64_t)lists->max_degree;
    lists->fetch = fetch;
    lists->free_state = free_state;
    lists->data = spill;
}
