/* Recommendations: the seeds, the count of paths of two arcs, and the ranking. */
#include "query/related.h"

#include <math.h>

enum { USUAL_LIMIT = 10 };

static hf_status reserve(const hf_scoring *scoring, size_t more, hf_error *error) {
    more = hf_min(more, hf_nodes_left(scoring->query));
    HF_TRY_ROOM(scoring->query->arrays.candidates, scoring->slots->nodes.count + more, error);
    return hf_slots_reserve(scoring->slots, more, error);
}

HF_INLINE hf_status find_slot(const hf_scoring *scoring, uint32_t node, bool odd, uint32_t *slot,
                              hf_error *error) {
    *slot = hf_slot_of(scoring->slots, node);
    if (*slot != HF_NO_NODE) return HF_OK;
    HF_TRY(hf_spend_nodes(scoring->query, 1, error));
    *slot = hf_slots_add(scoring->slots, node);
    *hf_candidate_at(scoring, *slot) = (hf_candidate){.odd = odd};
    return HF_OK;
}

hf_status hf_link_list(hf_scoring *scoring, const hf_node_list *list, hf_error *error) {
    hf_query *query = scoring->query;
    hf_query_arrays *arrays = &query->arrays;
    const hf_column *weight = query->selection.columns ? scoring->options->weight : NULL;
    size_t first = arrays->links.count;
    bool odd = !hf_candidate_at(scoring, hf_slot_of(scoring->slots, list->owner))->odd;
    HF_TRY(hf_list_pay(query, list, list->table.count, error));
    HF_TRY(reserve(scoring, list->table.count, error));
    HF_TRY_ROOM(arrays->links, first + list->table.count, error);
    for (size_t i = 0; i < list->table.count; i++)
        HF_TRY(
            find_slot(scoring, list->table.nodes[i], odd, &arrays->links.items[first + i], error));
    if (weight) {
        const int64_t *weights = hf_table_values(&list->table, &query->selection, weight).integers;
        HF_TRY_ROOM(arrays->shares, first + list->table.count, error);
        for (size_t i = 0; i < list->table.count; i++)
            arrays->shares.items[first + i] = fmax(hf_value_number(weight, weights[i]), 0);
    }
    arrays->links.count += list->table.count;
    return HF_OK;
}

/* ---- The seeds ---- */

static hf_status exclude_list(void *context, hf_node_list *list, hf_error *error) {
    hf_scoring *scoring = context;
    hf_nodes *links = &scoring->query->arrays.links;
    HF_TRY(hf_link_list(scoring, list, error));
    while (links->count) hf_candidate_at(scoring, links->items[--links->count])->excluded = true;
    return HF_OK;
}

/* Their neighbors are excluded whether or not the filter passes them. */
static hf_status take_seeds(hf_scoring *scoring, const uint32_t *seeds, size_t count,
                            hf_error *error) {
    hf_query *query = scoring->query;
    hf_slots_clear(scoring->slots);
    query->arrays.links.count = 0;
    HF_TRY(reserve(scoring, count, error));
    for (size_t i = 0; i < count; i++) {
        uint32_t slot;
        HF_TRY(find_slot(scoring, seeds[i], false, &slot, error));
        hf_candidate_at(scoring, slot)->excluded = true;
    }
    scoring->seeds = scoring->slots->nodes.count;
    uint32_t columns = query->selection.columns;
    query->selection.columns = 0;
    hf_status status = hf_sweep(query, scoring->direction, scoring->slots->nodes.items,
                                scoring->seeds, exclude_list, scoring, error);
    query->selection.columns = columns;
    return status;
}

/* ---- Paths of two arcs ---- */

/* The first arcs leave their number, or their weight, as `mass`, and the second carry it on. */
static hf_status add_paths(hf_scoring *scoring, const hf_node_list *list, bool first,
                           hf_error *error) {
    hf_query_arrays *arrays = &scoring->query->arrays;
    HF_TRY(hf_link_list(scoring, list, error));
    double paths =
        first ? 1 : hf_candidate_at(scoring, hf_slot_of(scoring->slots, list->owner))->mass;
    for (size_t i = 0; i < arrays->links.count; i++) {
        hf_candidate *next = hf_candidate_at(scoring, arrays->links.items[i]);
        double share = scoring->options->weight ? arrays->shares.items[i] : 1;
        if (share > 0) *(first ? &next->mass : &next->score) += paths * share;
    }
    arrays->links.count = 0;
    return HF_OK;
}

static hf_status add_first_arcs(void *scoring, hf_node_list *list, hf_error *error) {
    return add_paths(scoring, list, true, error);
}

static hf_status add_second_arcs(void *scoring, hf_node_list *list, hf_error *error) {
    return add_paths(scoring, list, false, error);
}

static hf_status score_paths(hf_scoring *scoring, hf_error *error) {
    hf_query *query = scoring->query;
    const hf_nodes *reached = &scoring->slots->nodes;
    hf_nodes *middles = &query->arrays.sample;
    HF_TRY(hf_sweep(query, scoring->direction, reached->items, scoring->seeds, add_first_arcs,
                    scoring, error));
    HF_TRY_ROOM(*middles, reached->count, error);
    middles->count = 0;
    for (uint32_t slot = 0; slot < reached->count; slot++)
        if (hf_candidate_at(scoring, slot)->mass > 0)
            middles->items[middles->count++] = reached->items[slot];
    return hf_sweep(query, scoring->direction, middles->items, middles->count, add_second_arcs,
                    scoring, error);
}

/* ---- The ranking ---- */

static bool is_eligible(const hf_candidate *candidate) {
    return !candidate->excluded && candidate->score > 0;
}

static hf_status rank(const hf_scoring *scoring, hf_error *error) {
    hf_query *query = scoring->query;
    hf_query_arrays *arrays = &query->arrays;
    const hf_related_options *options = scoring->options;
    const hf_nodes *reached = &scoring->slots->nodes;
    size_t most = hf_min(options->limit ? options->limit : USUAL_LIMIT, reached->count);
    hf_heap *best = &arrays->fronts[0].open;
    HF_TRY_ROOM(*best, most, error);
    HF_TRY_ROOM(arrays->result, most, error);
    HF_TRY_ROOM(arrays->shares, most, error);
    best->count = 0;
    for (uint32_t slot = 0; slot < reached->count; slot++) {
        const hf_candidate *candidate = hf_candidate_at(scoring, slot);
        if (is_eligible(candidate) &&
            options->side != (candidate->odd ? HF_SIDE_SAME : HF_SIDE_OTHER))
            hf_heap_offer(best, most, (hf_heap_entry){candidate->score, ~reached->items[slot]});
    }
    query->ranking = (hf_ranking){arrays->result.items, arrays->shares.items, best->count,
                                  scoring->error_bound, scoring->direction,   query->spent.cut};
    while (best->count) {
        hf_heap_entry worst = hf_heap_pop(best);
        arrays->result.items[best->count] = ~worst.item;
        arrays->shares.items[best->count] = worst.key;
    }
    return HF_OK;
}

static hf_status score(hf_scoring *scoring, const uint32_t *seeds, size_t count, hf_error *error) {
    bool walks = scoring->options->method == HF_METHOD_PAGERANK;
    scoring->error_bound = walks;
    HF_TRY(take_seeds(scoring, seeds, count, error));
    return walks ? hf_score_pagerank(scoring, error) : score_paths(scoring, error);
}

/* Whether a walk found nothing because every arc leads from a user to an item. */
static hf_status needs_both_ways(const hf_scoring *scoring, bool *needs, hf_error *error) {
    const hf_graph *graph = scoring->query->graph;
    const hf_summary *summary;
    *needs = false;
    if (scoring->options->method != HF_METHOD_PAGERANK || scoring->direction == HF_BOTH ||
        graph->info.symmetric)
        return HF_OK;
    for (uint32_t slot = 0; slot < scoring->slots->nodes.count; slot++)
        if (is_eligible(hf_candidate_at(scoring, slot))) return HF_OK;
    HF_TRY(hf_query_summary(scoring->query, HF_IN, 0, &summary, error));
    *needs = !summary->has_ways_through;
    if (!*needs || graph->info.predecessors) return HF_OK;
    return HF_FAIL(
        error, HF_NOT_STORED,
        "every arc of %s leads from a user to an item, so a walk must also go back along "
        "them; compress or convert it with --predecessors",
        graph->name);
}

static hf_status check_options(const hf_related_options *options, hf_error *error) {
    if ((unsigned)options->method > HF_METHOD_PAGERANK || (unsigned)options->side > HF_SIDE_OTHER)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a method or a side is out of range");
    if (!(options->tolerance >= 0 && options->tolerance <= 1))
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a tolerance is a number from 0 to 1");
    return hf_check_reserved(options->reserved, HF_COUNT(options->reserved), error);
}

hf_status hf_related(const hf_graph *graph, hf_query *query, const uint32_t *seeds, size_t count,
                     const hf_related_options *options, const hf_ranking **ranking,
                     hf_error *error) {
    static const hf_related_options defaults;
    *ranking = NULL;
    if (!options) options = &defaults;
    HF_TRY(hf_query_begin(query, graph, options->direction, error));
    HF_TRY(check_options(options, error));
    HF_TRY(hf_check_nodes(graph, seeds, count, error));
    HF_TRY(hf_select_filter(query, options->filter, error));
    HF_TRY(hf_select_weighted_arcs(query, options->weight, error));
    hf_scoring scoring = {query, options, options->direction,
                          .slots = &query->arrays.fronts[0].slots};
    bool again = false;
    hf_status status = score(&scoring, seeds, count, error);
    if (status == HF_OK) status = needs_both_ways(&scoring, &again, error);
    if (status == HF_OK && again) {
        scoring.direction = HF_BOTH;
        query->spent.nodes = 0;
        status = score(&scoring, seeds, count, error);
    }
    if (status != HF_OK && status != HF_LIMIT) return status;
    HF_TRY(rank(&scoring, error));
    *ranking = &query->ranking;
    return HF_OK;
}
