/* The default embedder. A tree of communities gives a first order, and rounds of local search then
 * shorten the gaps in lists. A good input order gets the same rounds, and wins if it ends better.
 */
#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "common/permutation.h"
#include "common/random.h"
#include "embed/embedder.h"
#include "embed/log_sum.h"
#include "embed/tree/stages.h"

/* Small graphs get more rounds, as time matters less there. The count is EFFORT / sqrt(items). */
enum { EFFORT = 6000, LEAST_ROUNDS = 2, MOST_ROUNDS = 20 };

/* A graph is heavy if it cannot afford even those, and its lists are this long on average. Then
 * only a sample of the lists above the second length is heeded. */
enum { HEAVY_LENGTH = 48, HEEDED_LENGTH = 256 };

/* A heavy graph with this much repetition is coded mostly by copying. If orienting it shortens the
 * gaps but repeats less, gaps are no measure of its size, and the search for short ones ends. */
#define MUCH_REPETITION 0.75

/* Rounds go in cycles, each of which ends by orienting the whole tree. */
enum { CYCLE = 4 };

/* In bits per item. A step that saves less is the last: in stars, cliques and dust, one order is as
 * good as the next. */
#define LEAST_SAVING 0.0003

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

typedef struct search {
    hf_layout layout;
    const hf_embed_request *request;
    double cost;
    bool heavy;
    bool stalled; /* the last step saved next to nothing */
    bool helped;  /* some round has saved more */
} search;

static void take_stock(search *state) {
    double before = state->cost, items = (double)hf_layout_total_items(&state->layout);
    state->cost = hf_layout_cost(&state->layout);
    state->stalled = fabs(before - state->cost) < LEAST_SAVING * items;
}

static double affordable_rounds(const search *state) {
    double share = state->request->share > 0 ? state->request->share : 1;
    return EFFORT / sqrt((double)hf_layout_total_items(&state->layout) / share);
}

static hf_status start_search(search *state, const hf_input *input, const uint32_t *order,
                              hf_error *error) {
    hf_layout *layout = &state->layout;
    HF_TRY(hf_layout_init(layout, input, order, state->request->threads, error));
    state->heavy = affordable_rounds(state) < LEAST_ROUNDS &&
                   hf_layout_total_items(layout) / layout->sides / layout->nodes >= HEAVY_LENGTH;
    if (state->heavy) layout->heeded_length = HEEDED_LENGTH;
    return HF_OK;
}

static hf_status polish(search *state, hf_error *error) {
    hf_layout *layout = &state->layout;
    unsigned rounds = (unsigned)fmin(MOST_ROUNDS, fmax(LEAST_ROUNDS, affordable_rounds(state)));
    uint64_t random = state->request->seed;
    for (unsigned round = 1; round <= rounds && !state->stalled; round++) {
        HF_TRY(hf_checkpoint(state->request->observer, "embedding", round + 1, rounds + 2, error));
        HF_TRY(
            hf_relocate(layout, PARTY_SIZES[(rounds - round) % CYCLE], hf_random(&random), error));
        HF_TRY(hf_regrow_tree(layout, hf_random(&random), error));
        HF_TRY(hf_orient(layout, round % CYCLE == 0, random, error));
        take_stock(state);
        state->helped |= !state->stalled;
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

static hf_status order_by_communities(search *state, hf_error *error) {
    HF_TRY(hf_split_communities(&state->layout, error));
    HF_TRY(hf_layout_settle(&state->layout, error));
    take_stock(state);
    double repetition = state->heavy ? hf_layout_repetition(&state->layout) : 0;
    HF_TRY(hf_checkpoint(state->request->observer, "embedding", 1, LEAST_ROUNDS + 2, error));
    HF_TRY(hf_orient(&state->layout, true, state->request->seed, error));
    take_stock(state);
    state->stalled |=
        repetition >= MUCH_REPETITION && hf_layout_repetition(&state->layout) < repetition;
    return polish(state, error);
}

static void keep_if_better(search *state, double *best_cost, uint32_t *order) {
    if (state->cost >= *best_cost) return;
    *best_cost = state->cost;
    copy_order(&state->layout, order);
}

/* Gives the input's order the rounds too, if they helped the order that was `found`. */
static hf_status challenge(search *state, const search *found, uint32_t *order, hf_error *error) {
    double best_cost = found->cost;
    HF_TRY(hf_layout_settle(&state->layout, error));
    take_stock(state);
    keep_if_better(state, &best_cost, order);
    if (!found->helped) return HF_OK;
    HF_TRY(hf_regrow_tree(&state->layout, state->request->seed, error));
    HF_TRY(polish(state, error));
    keep_if_better(state, &best_cost, order);
    return HF_OK;
}

static hf_status try_input_order(const hf_input *input, const search *found, uint32_t *order,
                                 hf_error *error) {
    uint32_t *given = hf_array(input->store.plain.nodes, sizeof *given);
    if (!given) return HF_FAIL_MEMORY(error);
    hf_identity(given, input->store.plain.nodes);
    search state = {.request = found->request};
    hf_status status = start_search(&state, input, given, error);
    if (status == HF_OK) status = challenge(&state, found, order, error);
    hf_layout_free(&state.layout);
    free(given);
    return status;
}

hf_status hf_embed_tree(const hf_input *input, const hf_embed_request *request, hf_embedded *result,
                        hf_error *error) {
    search state = {.request = request};
    HF_TRY(hf_checkpoint(request->observer, "embedding", 0, 1, error));
    HF_TRY(hf_rough_order(input, result->order, error));
    HF_TRY(start_search(&state, input, result->order, error));
    hf_status status = order_by_communities(&state, error);
    bool rival = status == HF_OK && input_order_has_a_chance(&input->store.plain, &state.layout);
    if (status == HF_OK) copy_order(&state.layout, result->order);
    hf_layout_free(&state.layout);
    return rival ? try_input_order(input, &state, result->order, error) : status;
}
