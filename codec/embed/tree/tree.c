/* The default embedder. A tree of communities gives a first order, and rounds of local search then
 * shorten the gaps in lists. A good input order gets the same rounds, and wins if it ends better.
 */
#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "common/random.h"
#include "embed/embedder.h"
#include "embed/log_sum.h"
#include "embed/permutation.h"
#include "embed/tree/stages.h"

/* Small graphs get more rounds, as time matters less there. The count is EFFORT / sqrt(items). */
enum { EFFORT = 6000, LEAST_ROUNDS = 2, MOST_ROUNDS = 20 };

/* Rounds go in cycles. Each ends by orienting the whole tree, and is the last if it saved fewer
 * bits per item than this. */
enum { CYCLE = 4 };
#define LEAST_SAVING 0.002

/* The most nodes that move together, counted back from the last round. */
static const uint32_t PARTY_SIZES[CYCLE] = {1, 4, 1, 8};

/* The input's order has a chance if its gaps take at most this many times the bits. */
#define RIVAL_MARGIN 1.25

static void add_gaps(hf_log_sum *total, const uint32_t *items, uint32_t count, uint32_t source) {
    for (uint32_t i = 0; i < count; i++) {
        if (items[i] > source)
            hf_log_sum_add(total, items[i] - (uint32_t)hf_max(source, i ? items[i - 1] : 0));
        if (items[i] < source)
            hf_log_sum_add(total, (uint32_t)hf_min(source, i + 1 < count ? items[i + 1] : source) -
                                      items[i]);
    }
}

/* A rough test that needs no second layout: plain gaps, and successors only. */
static bool input_order_has_a_chance(const hf_adjacency *input, const hf_layout *found) {
    hf_log_sum theirs = HF_LOG_SUM_ZERO, ours = HF_LOG_SUM_ZERO;
    for (uint32_t v = 0; v < input->nodes; v++) {
        hf_layout_list list = hf_layout_list_at(found, v, 0);
        add_gaps(&theirs, hf_adjacency_list(input, v), hf_adjacency_degree(input, v), v);
        add_gaps(&ours, list.items, list.count, v);
    }
    return hf_log_sum_value(ours) > 0 &&
           hf_log_sum_value(theirs) <= RIVAL_MARGIN * hf_log_sum_value(ours);
}

static hf_status polish(hf_layout *layout, const hf_embed_request *request, hf_error *error) {
    double items = (double)hf_layout_total_items(layout);
    unsigned rounds = (unsigned)fmin(MOST_ROUNDS, fmax(LEAST_ROUNDS, EFFORT / sqrt(items)));
    uint64_t random = request->seed;
    double cost = INFINITY;
    for (unsigned round = 1; round <= rounds; round++) {
        hf_progress(request->observer, "embedding", round + 1, rounds + 2);
        bool ends_cycle = round % CYCLE == 0;
        HF_TRY(
            hf_relocate(layout, PARTY_SIZES[(rounds - round) % CYCLE], hf_random(&random), error));
        HF_TRY(hf_regrow_tree(layout, hf_random(&random), error));
        HF_TRY(hf_orient(layout, ends_cycle, error));
        if (!ends_cycle) continue;
        double before = cost;
        cost = hf_layout_cost(layout);
        if (before - cost < LEAST_SAVING * items) break;
    }
    return HF_OK;
}

/* `order` may be the layout's origins. */
static void copy_order(hf_layout *layout, uint32_t *order) {
    for (uint32_t p = 0; p < layout->nodes; p++)
        layout->moves[p] = layout->origins[layout->rows[p]];
    memcpy(order, layout->moves, layout->nodes * sizeof *order);
    hf_identity(layout->moves, layout->nodes);
}

static hf_status order_by_communities(hf_layout *layout, const hf_embed_request *request,
                                      bool *flat, hf_error *error) {
    HF_TRY(hf_split_communities(layout, error));
    HF_TRY(hf_layout_settle(layout, error));
    double before = hf_layout_cost(layout);
    HF_TRY(hf_orient(layout, true, error));
    /* In stars, cliques and dust, one order is as good as the next. */
    *flat = before - hf_layout_cost(layout) < LEAST_SAVING * (double)hf_layout_total_items(layout);
    return *flat ? HF_OK : polish(layout, request, error);
}

static hf_status try_input_order(const hf_input *input, const hf_embed_request *request,
                                 double cost_to_beat, bool flat, uint32_t *order, hf_error *error) {
    uint32_t *given = hf_array(input->lists.nodes, sizeof *given);
    if (!given) return HF_FAIL_MEMORY(error);
    hf_identity(given, input->lists.nodes);
    hf_layout layout;
    hf_status status = hf_layout_init(&layout, input, given, request->threads, error);
    if (status == HF_OK) status = hf_layout_settle(&layout, error);
    double cost = status == HF_OK ? hf_layout_cost(&layout) : 0;
    if (status == HF_OK && cost < cost_to_beat) {
        copy_order(&layout, order);
        cost_to_beat = cost;
    }
    if (status == HF_OK && !flat) status = hf_regrow_tree(&layout, request->seed, error);
    if (status == HF_OK && !flat) status = polish(&layout, request, error);
    if (status == HF_OK && hf_layout_cost(&layout) < cost_to_beat) copy_order(&layout, order);
    hf_layout_free(&layout);
    free(given);
    return status;
}

hf_status hf_embed_tree(const hf_input *input, const hf_embed_request *request, hf_embedded *result,
                        hf_error *error) {
    hf_layout layout;
    hf_progress(request->observer, "embedding", 0, 1);
    HF_TRY(hf_rough_order(input, result->order, error));
    HF_TRY(hf_layout_init(&layout, input, result->order, request->threads, error));
    bool flat = false;
    hf_status status = order_by_communities(&layout, request, &flat, error);
    bool rival = status == HF_OK && input_order_has_a_chance(&input->lists, &layout);
    double cost = rival ? hf_layout_cost(&layout) : 0;
    if (status == HF_OK) copy_order(&layout, result->order);
    hf_layout_free(&layout);
    return rival ? try_input_order(input, request, cost, flat, result->order, error) : status;
}
