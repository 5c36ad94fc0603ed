#include "graph/lists.h"

#include <assert.h>

#include "common/sort.h"
#include "graph/cursor.h"

enum {
    MOST_LISTS = 1024,
    WINDOW_ARCS = 1 << 16, /* unless it is one list */
    RELEASE_WORK = 1 << 17,
    BYTES_PER_DEGREE = 12, /* the cursor's list, the window's, and the room to sort it */
};

typedef struct reading {
    hf_cursor *cursor;
    uint64_t batch;      /* the lists to ask for next */
    uint64_t unreleased; /* arcs and nodes read since the last release */
    uint32_t *targets;
    size_t capacity;
    uint64_t offsets[MOST_LISTS + 1];
    hf_list lists[MOST_LISTS];
} reading;

uint64_t hf_stretch_bytes(uint64_t lists, uint64_t arcs, bool symmetric) {
    /* Half the arcs of a symmetric graph may wait in the mirror, at eight bytes each. */
    return 16 * lists + (symmetric ? 8 : 4) * arcs;
}

static uint64_t heaviest_stretch(const hf_info *info) {
    uint64_t lists = hf_min(info->stride, info->nodes);
    if (info->stride == 1) return 0;
    return hf_stretch_bytes(lists, hf_min(lists * info->max_degree, info->arcs), info->symmetric);
}

uint64_t hf_ring_bytes(uint64_t nodes) {
    return 3 * nodes;
}

/* Beside the rings, the caller may hold a word for each node. */
uint64_t hf_stretch_room(uint64_t nodes, const hf_allowance *allowance) {
    return hf_spare(allowance, hf_ring_bytes(nodes) + 4 * nodes) / 4 * 3;
}

hf_status hf_fail_stretch(uint64_t nodes, uint64_t bytes, const hf_allowance *allowance,
                          hf_error *error) {
    return hf_fail_too_little(allowance, hf_least_memory(nodes, 0) + 2 * bytes,
                              "the lists that this stride decodes together", error);
}

/* A stride of 1 shares references within a batch, so it asks for as many lists as seem to fit. */
static hf_status decode_batch(const hf_graph_lists *view, reading *state, uint32_t first,
                              uint32_t *count, hf_error *error) {
    uint32_t positions[MOST_LISTS];
    *count = (uint32_t)hf_min(*count, state->batch);
    for (uint32_t i = 0; i < *count; i++) positions[i] = first + i;
    if (view->by_node) hf_positions_of(view->graph, positions, *count, positions);
    for (;; *count = (*count + 3) / 4) {
        hf_cursor_set_limit(state->cursor, *count > 1 ? 2 * WINDOW_ARCS : 0);
        hf_status status = hf_lists_at(view->graph, state->cursor, view->direction, positions,
                                       *count, state->lists, error);
        state->batch = (uint64_t)*count * WINDOW_ARCS / (state->cursor->spent + 1) + 1;
        if (status != HF_LIMIT || *count == 1) return status;
    }
}

/* Longer strides decode the stretch anyway, so a window ends with it. */
static hf_status decode_in_stretch(const hf_graph_lists *view, reading *state, uint32_t first,
                                   uint32_t *count, hf_error *error) {
    const hf_info *info = &view->graph->info;
    const hf_stretch *stretch = &state->cursor->stretch;
    uint32_t place = first % info->stride, most = (uint32_t)hf_min(*count, info->stride - place);
    uint64_t room = hf_stretch_room(info->nodes, view->allowance), arcs = 0;
    hf_cursor_move_on(state->cursor);
    for (*count = 0; *count < most && arcs < WINDOW_ARCS; arcs += state->lists[(*count)++].count) {
        HF_TRY(hf_list_at(view->graph, state->cursor, view->direction, first + *count,
                          &state->lists[*count], error));
        uint64_t mirrored = state->cursor->decoding.mirror.link_count;
        if (hf_stretch_bytes(stretch->decoded, stretch->lists.count + 2 * mirrored, false) > room)
            return hf_fail_stretch(info->nodes, heaviest_stretch(info), view->allowance, error);
    }
    for (uint32_t i = 0; i < *count; i++)
        state->lists[i].items = stretch->lists.items + stretch->ends[place + i];
    return HF_OK;
}

static bool ascends(const uint32_t *items, size_t count) {
    bool ascending = true;
    for (size_t i = 1; i < count; i++) ascending &= items[i - 1] < items[i];
    return ascending;
}

static hf_status sort_lists(const hf_graph_lists *view, reading *state, uint32_t count,
                            hf_error *error) {
    for (uint32_t i = 0; i < count; i++) {
        hf_list list = state->lists[i];
        state->offsets[i + 1] = state->offsets[i] + list.count;
        if (!HF_RESERVE(state->targets, state->capacity, state->offsets[i + 1] + list.count + 1))
            return HF_FAIL_MEMORY(error);
        uint32_t *items = state->targets + state->offsets[i];
        if (view->by_node)
            hf_nodes_at(view->graph, list.items, list.count, items);
        else if (list.count)
            memcpy(items, list.items, list.count * sizeof *items);
        if (ascends(items, list.count)) continue;
        hf_sort32(items, items + list.count, list.count);
        if (!ascends(items, list.count))
            return hf_explain(view->graph->name,
                              HF_FAIL(error, HF_CORRUPT, "a list repeats a node"), error);
    }
    return HF_OK;
}

static hf_status fetch(hf_list_reader *reader, uint32_t node, hf_error *error) {
    const hf_graph_lists *view = reader->lists->data;
    const hf_info *info = &view->graph->info;
    if (!reader->state && !(reader->state = hf_zeros(1, sizeof(reading))))
        return HF_FAIL_MEMORY(error);
    reading *state = reader->state;
    if (!state->cursor) {
        HF_TRY(hf_cursor_new(&state->cursor, error));
        state->batch = 1;
    }
    uint32_t count = (uint32_t)hf_min(MOST_LISTS - node % MOST_LISTS, info->nodes - node);
    if (reader->until > node) count = (uint32_t)hf_min(count, reader->until - node);
    HF_TRY(info->stride == 1 ? decode_batch(view, state, node, &count, error)
                             : decode_in_stretch(view, state, node, &count, error));
    HF_TRY(sort_lists(view, state, count, error));
    state->unreleased += count + state->offsets[count];
    if (!view->allowance->ample && !view->by_node && state->unreleased >= RELEASE_WORK) {
        hf_graph_release_lists(view->graph, view->direction);
        state->unreleased = 0;
    }
    reader->window = (hf_window){node, node + count, state->offsets, .targets = state->targets};
    return HF_OK;
}

static void free_state(void *state) {
    reading *mine = state;
    hf_cursor_free(mine->cursor);
    free(mine->targets);
    free(mine);
}

hf_list_source hf_graph_source(const hf_graph_lists *view) {
    const hf_info *info = &view->graph->info;
    assert(!view->by_node || info->stride == 1);
    return (hf_list_source){.nodes = (uint32_t)info->nodes,
                            .arcs = info->arcs,
                            .max_degree = (uint32_t)info->max_degree,
                            .symmetric = info->symmetric,
                            .grain = info->stride,
                            .reader_bytes = 3 * HF_MIB + BYTES_PER_DEGREE * info->max_degree +
                                            hf_min(heaviest_stretch(info),
                                                   hf_stretch_room(info->nodes, view->allowance)),
                            .name = view->graph->name,
                            .fetch = fetch,
                            .free_state = free_state,
                            .data = view};
}
