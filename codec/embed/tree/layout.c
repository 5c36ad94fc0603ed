#include "embed/tree/layout.h"

#include <math.h>

#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "common/parallel.h"
#include "common/sort.h"
#include "embed/log_sum.h"
#include "embed/permutation.h"

enum { LISTS_PER_TASK = 4096, ITEMS_PER_TASK = 1 << 16, LOOK_AHEAD = 16 };

/* Half the width of a node of mean degree, unless the ruler would then outgrow 32 bits. */
#define HALF_WIDTH 8.0

static uint64_t list_count(const hf_layout *layout) {
    return (uint64_t)layout->nodes * layout->sides;
}

static bool has_loop(const hf_adjacency *lists, uint32_t node) {
    bool found = false;
    for (uint64_t arc = lists->offsets[node]; arc < lists->offsets[node + 1]; arc++)
        found |= lists->targets[arc] == node;
    return found;
}

/* Leaves the end of each list in its offset. */
static void measure_lists(hf_layout *layout, const hf_adjacency *lists, const uint32_t *places) {
    uint32_t *in_degrees = layout->rows;
    memset(in_degrees, 0, lists->nodes * sizeof *in_degrees);
    for (uint64_t arc = 0; layout->sides == 2 && arc < hf_adjacency_arcs(lists); arc++)
        in_degrees[lists->targets[arc]]++;
    for (uint32_t v = 0; v < lists->nodes; v++) {
        uint64_t *sizes = layout->offsets + (uint64_t)places[v] * layout->sides;
        bool adds_itself = !has_loop(lists, v);
        sizes[0] = hf_adjacency_degree(lists, v) + adds_itself;
        if (layout->sides == 2) sizes[1] = in_degrees[v] + adds_itself;
    }
    for (uint64_t list = 0; list < list_count(layout); list++)
        layout->offsets[list + 1] += layout->offsets[list];
}

static void copy_successors(hf_layout *layout, const hf_adjacency *lists, const uint32_t *places) {
    for (uint32_t row = 0; row < lists->nodes; row++) {
        if (lists->nodes - row > 2 * LOOK_AHEAD) {
            __builtin_prefetch(&lists->offsets[layout->origins[row + 2 * LOOK_AHEAD]]);
            __builtin_prefetch(hf_adjacency_list(lists, layout->origins[row + LOOK_AHEAD]));
        }
        uint32_t v = layout->origins[row];
        uint64_t *start = &layout->offsets[(uint64_t)row * layout->sides];
        for (uint64_t arc = lists->offsets[v + 1]; arc-- > lists->offsets[v];)
            if (lists->targets[arc] != v) layout->items[--*start] = places[lists->targets[arc]];
        layout->items[--*start] = row;
    }
}

/* `rows` holds the length of each list of successors. */
static void add_predecessors(hf_layout *layout) {
    uint32_t *degrees = layout->rows;
    for (uint32_t row = layout->nodes; row--;) {
        const uint32_t *successors = layout->items + layout->offsets[2 * (uint64_t)row];
        for (uint32_t i = 0; i < degrees[row]; i++)
            layout->items[--layout->offsets[2 * (uint64_t)successors[i] + 1]] = row;
    }
}

static hf_status fill_lists(hf_layout *layout, const hf_adjacency *lists, hf_error *error) {
    uint32_t *places = layout->moves;
    hf_invert(layout->origins, layout->nodes, places);
    measure_lists(layout, lists, places);
    layout->items = hf_array(layout->offsets[list_count(layout)], sizeof(uint32_t));
    if (!layout->items) return HF_FAIL_MEMORY(error);
    for (uint64_t row = 0; layout->sides == 2 && row < layout->nodes; row++)
        layout->rows[row] =
            (uint32_t)(layout->offsets[2 * row] - (row ? layout->offsets[2 * row - 1] : 0));
    copy_successors(layout, lists, places);
    if (layout->sides == 2) add_predecessors(layout);
    return HF_OK;
}

hf_status hf_layout_init(hf_layout *layout, const hf_input *input, const uint32_t *order,
                         unsigned threads, hf_error *error) {
    size_t nodes = input->lists.nodes;
    unsigned sides = input->symmetric ? 1 : 2;
    *layout = (hf_layout){.nodes = input->lists.nodes,
                          .sides = sides,
                          .offsets = hf_zeros(nodes * sides + 1, sizeof(uint64_t)),
                          .rows = hf_array(nodes, sizeof(uint32_t)),
                          .origins = order,
                          .cuts = hf_zeros(nodes + 1, sizeof(uint16_t)),
                          .moves = hf_array(nodes, sizeof(uint32_t)),
                          .marks = hf_zeros(nodes + 1, sizeof(uint32_t)),
                          .threads = threads};
    hf_status status =
        layout->offsets && layout->rows && layout->cuts && layout->moves && layout->marks
            ? fill_lists(layout, &input->lists, error)
            : HF_FAIL_MEMORY(error);
    if (status != HF_OK) {
        hf_layout_free(layout);
        return status;
    }
    hf_identity(layout->rows, layout->nodes);
    hf_identity(layout->moves, layout->nodes);
    layout->cuts[0] = layout->cuts[nodes] = HF_TOP_CUT;
    return HF_OK;
}

void hf_layout_free(hf_layout *layout) {
    free(layout->offsets);
    free(layout->items);
    free(layout->rows);
    free(layout->cuts);
    free(layout->marks);
    free(layout->moves);
    *layout = (hf_layout){0};
}

typedef struct renumbering {
    hf_layout *layout;
    const uint32_t *places; /* new position by old */
} renumbering;

static hf_status renumber_items(void *context, size_t task, unsigned worker, hf_error *error) {
    (void)worker, (void)error;
    const renumbering *job = context;
    uint32_t *items = job->layout->items;
    uint64_t total = job->layout->offsets[list_count(job->layout)];
    uint64_t end = hf_min((task + 1) * ITEMS_PER_TASK, total);
    for (uint64_t i = task * ITEMS_PER_TASK; i < end; i++) items[i] = job->places[items[i]];
    return HF_OK;
}

hf_status hf_layout_move(hf_layout *layout, hf_error *error) {
    uint32_t *places = hf_array(layout->nodes, sizeof *places), *moves = layout->moves;
    if (!places) return HF_FAIL_MEMORY(error);
    for (uint32_t p = 0; p < layout->nodes; p++) {
        places[moves[p]] = p;
        moves[p] = layout->rows[moves[p]];
    }
    layout->moves = layout->rows;
    layout->rows = moves;
    hf_identity(layout->moves, layout->nodes);
    renumbering job = {layout, places};
    size_t tasks = hf_divide_up(layout->offsets[list_count(layout)], ITEMS_PER_TASK);
    hf_status status = hf_parallel(layout->threads, tasks, renumber_items, &job, error);
    free(places);
    return status;
}

static hf_status sort_lists(void *context, size_t task, unsigned worker, hf_error *error) {
    (void)worker;
    const hf_layout *layout = context;
    const uint64_t *offsets = layout->offsets;
    uint64_t first = task * LISTS_PER_TASK, most = 0;
    uint64_t end = hf_min(first + LISTS_PER_TASK, list_count(layout));
    for (uint64_t list = first; list < end; list++)
        most = hf_max(most, offsets[list + 1] - offsets[list]);
    uint32_t *spare = hf_array(most, sizeof *spare);
    if (!spare) return HF_FAIL_MEMORY(error);
    for (uint64_t list = first; list < end; list++)
        hf_sort32(layout->items + offsets[list], spare, offsets[list + 1] - offsets[list]);
    free(spare);
    return HF_OK;
}

/* Widths grow as the in-degree to the power 3/4, so their mean is at most that of a mean node. */
static void lay_ruler(hf_layout *layout) {
    double per_item = (double)list_count(layout) / (double)layout->offsets[list_count(layout)];
    double scale = fmin(HALF_WIDTH, ((double)HF_MAX_NODES / layout->nodes - 1) / 2);
    for (uint32_t p = 0; p < layout->nodes; p++) {
        double share = hf_layout_list_at(layout, p, layout->sides - 1).count * per_item;
        layout->marks[p + 1] =
            layout->marks[p] + 1 + 2 * (uint32_t)(scale * sqrt(share * sqrt(share)));
    }
}

static hf_status settle_task(void *context, size_t task, unsigned worker, hf_error *error) {
    if (task) return sort_lists(context, task - 1, worker, error);
    lay_ruler(context);
    return HF_OK;
}

hf_status hf_layout_settle(hf_layout *layout, hf_error *error) {
    HF_TRY(hf_layout_move(layout, error));
    return hf_parallel(layout->threads, 1 + hf_divide_up(list_count(layout), LISTS_PER_TASK),
                       settle_task, layout, error);
}

double hf_layout_cost(const hf_layout *layout) {
    hf_log_sum cost = HF_LOG_SUM_ZERO;
    for (uint64_t list = 0; list < list_count(layout); list++)
        for (uint64_t i = layout->offsets[list] + 1; i < layout->offsets[list + 1]; i++)
            hf_log_sum_add(&cost, hf_layout_centre(layout, layout->items[i]) -
                                      hf_layout_centre(layout, layout->items[i - 1]));
    return hf_log_sum_value(cost) / M_LN2;
}

uint32_t *hf_layout_tensions(const hf_layout *layout) {
    uint32_t *tensions = hf_zeros((size_t)layout->nodes + 1, sizeof *tensions);
    if (!tensions) return NULL;
    /* One loop over all items predicts well. Where one list ends and the next starts, `next_list`
     * cancels the gap. */
    const uint64_t *next_list = layout->offsets + 1;
    for (uint64_t i = 1; i < layout->offsets[list_count(layout)]; i++) {
        bool same_list = i != *next_list;
        next_list += !same_list;
        uint32_t from = layout->items[i - 1], to = layout->items[i];
        uint32_t gap = hf_layout_centre(layout, to) - hf_layout_centre(layout, from);
        uint32_t tension = (uint32_t)(HF_UNIT_TENSION / (float)(gap | 1)) & -(uint32_t)same_list;
        tensions[from + 1] += tension;
        tensions[to + 1] -= tension;
    }
    for (uint32_t p = 0; p < layout->nodes; p++) tensions[p + 1] += tensions[p];
    return tensions;
}
