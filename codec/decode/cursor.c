/* Finding a list through the index and handing it to its model. */
#include <inttypes.h>

#include "common/error.h"
#include "file/graph.h"
#include "model/paper/paper.h"

/* The lists of one index entry, decoded from its first as far as they were needed. */
typedef struct stretch {
    uint64_t serial; /* of the graph; 0 if there is none */
    const hf_side *side;
    uint32_t first, decoded;
    hf_decoder decoder;
    hf_items lists;
    size_t *ends; /* list i is lists.items[ends[i] .. ends[i + 1]) */
    size_t ends_capacity;
} stretch;

struct hf_cursor {
    uint64_t limit;
    hf_items out;
    stretch stretch;
    uint64_t *requests; /* of a batch: position * 2^32 + place in the batch */
    size_t requests_capacity;
};

hf_status hf_cursor_new(hf_cursor **cursor, hf_error *error) {
    *cursor = hf_zeros(1, sizeof **cursor);
    return *cursor ? HF_OK : HF_FAIL_MEMORY(error);
}

void hf_cursor_reset(hf_cursor *cursor, size_t keep_bytes) {
    stretch *run = &cursor->stretch;
    run->serial = 0;
    if (4 * (cursor->out.capacity + run->lists.capacity) +
            8 * (run->ends_capacity + cursor->requests_capacity) <=
        keep_bytes)
        return;
    free(cursor->out.items);
    free(cursor->requests);
    free(run->lists.items);
    free(run->ends);
    *cursor = (hf_cursor){.limit = cursor->limit};
}

void hf_cursor_free(hf_cursor *cursor) {
    if (cursor) hf_cursor_reset(cursor, 0);
    free(cursor);
}

void hf_cursor_set_limit(hf_cursor *cursor, uint64_t arcs) {
    cursor->limit = arcs;
}

static hf_status advance(const hf_graph *graph, const hf_side *side, stretch *run,
                         uint32_t position, uint64_t *budget) {
    uint32_t entry = position / graph->info.stride, first = entry * graph->info.stride;
    if (!HF_RESERVE(run->ends, run->ends_capacity, (size_t)(position - first) + 2))
        return HF_NO_MEMORY;
    if (run->serial != graph->serial || run->side != side || run->first != first ||
        graph->info.stride == 1) {
        run->serial = graph->serial;
        run->side = side;
        run->first = first;
        run->decoded = 0;
        run->decoder = hf_index_seek(&side->index, entry);
        run->ends[0] = 0;
    }
    for (; first + run->decoded <= position; run->decoded++) {
        hf_decoder decoder = run->decoder;
        run->lists.count = run->ends[run->decoded];
        run->lists.limit = run->lists.count + *budget;
        HF_TRY(hf_paper_decode(side->paper, first + run->decoded, &decoder, &run->lists));
        if (run->lists.count > graph->info.arcs) return HF_CORRUPT;
        if (run->lists.count > run->lists.limit) return HF_LIMIT;
        *budget = run->lists.limit - run->lists.count;
        run->decoder = decoder;
        run->ends[run->decoded + 1] = run->lists.count;
    }
    return HF_OK;
}

static int by_value(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

static hf_status decode(const hf_graph *graph, const hf_side *side, hf_cursor *cursor,
                        const uint32_t *positions, size_t count, hf_list *lists) {
    if (!HF_RESERVE(cursor->requests, cursor->requests_capacity, count + 1)) return HF_NO_MEMORY;
    for (size_t i = 0; i < count; i++) cursor->requests[i] = (uint64_t)positions[i] << 32 | i;
    qsort(cursor->requests, count, 8, by_value);
    uint64_t budget = cursor->limit ? hf_min(cursor->limit, SIZE_MAX / 4) : SIZE_MAX / 4;
    hf_items *out = &cursor->out;
    stretch *run = &cursor->stretch;
    out->count = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t position = cursor->requests[i] >> 32;
        HF_TRY(advance(graph, side, run, position, &budget));
        const size_t *ends = run->ends + (position - run->first);
        size_t degree = ends[1] - ends[0];
        if (!HF_RESERVE(out->items, out->capacity, out->count + degree + 1)) return HF_NO_MEMORY;
        if (degree) memcpy(out->items + out->count, run->lists.items + ends[0], 4 * degree);
        out->count += degree;
        lists[(uint32_t)cursor->requests[i]].count = degree;
    }
    const uint32_t *items = out->items;
    for (size_t i = 0; i < count; i++) {
        hf_list *list = &lists[(uint32_t)cursor->requests[i]];
        list->items = items;
        items += list->count;
    }
    return HF_OK;
}

hf_status hf_lists_at(const hf_graph *graph, hf_cursor *cursor, hf_direction direction,
                      const uint32_t *positions, size_t count, hf_list *lists, hf_error *error) {
    if (direction != HF_OUT && direction != HF_IN)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a list's direction is HF_OUT or HF_IN");
    if (direction == HF_IN && !graph->info.predecessors)
        return HF_FAIL(error, HF_NOT_STORED,
                       "%s stores no predecessors; compress or convert it with --predecessors",
                       graph->name);
    for (size_t i = 0; i < count; i++)
        if (positions[i] >= graph->info.nodes)
            return HF_FAIL(error, HF_NOT_FOUND,
                           "position %" PRIu32 " is beyond the %" PRIu64 " nodes of %s",
                           positions[i], graph->info.nodes, graph->name);
    hf_status status = decode(graph, &graph->sides[graph->info.symmetric ? HF_OUT : direction],
                              cursor, positions, count, lists);
    if (status == HF_NO_MEMORY) return HF_FAIL_MEMORY(error);
    if (status == HF_LIMIT)
        return HF_FAIL(error, status, "the limit of %" PRIu64 " arcs was reached", cursor->limit);
    if (status != HF_OK) hf_error_set(error, status, "a list does not decode");
    return hf_explain(graph->name, status, error);
}

hf_status hf_list_at(const hf_graph *graph, hf_cursor *cursor, hf_direction direction,
                     uint32_t position, hf_list *list, hf_error *error) {
    return hf_lists_at(graph, cursor, direction, &position, 1, list, error);
}
