/* Breadth-first search. The visited nodes, in the order they were found, are also the queue and
 * the levels of the result. */
#include "common/random.h"
#include "query/found_arcs.h"
#include "query/sample.h"

/* A sorted list this many times longer than the result is searched for its nodes, not read. */
enum { SEARCH_RATIO = 8 };

typedef struct exploration {
    hf_query *query;
    const hf_neighborhood_options *options;
    hf_visited *visited;
    hf_pairs *arcs;
    uint32_t sample_size; /* of this hop */
    size_t expanded;      /* the first visited nodes, whose lists were all followed */
    bool sampled;
} exploration;

/* For the arcs of a list's entry. */
HF_INLINE hf_status add_arcs(const exploration *run, const hf_node_list *list, size_t index,
                             unsigned way, hf_error *error) {
    const hf_neighborhood_options *options = run->options;
    for (unsigned own = HF_WAY_OUT; own <= HF_WAY_IN; own++) {
        if (!(way & own)) continue;
        uint32_t owner = list->owner, other = list->table.nodes[index];
        if (options->column_count)
            HF_TRY(hf_keep_arc_values(run->query, options, &list->table, index, error));
        run->arcs->items[run->arcs->count++] =
            own == HF_WAY_OUT ? hf_pair(owner, other) : hf_pair(other, owner);
    }
    return HF_OK;
}

/* Follows `count` arcs: the first of the list, or those at `indices`. */
HF_INLINE hf_status follow(const exploration *run, const hf_node_list *list,
                           const uint32_t *indices, size_t count, hf_error *error) {
    hf_query *query = run->query;
    hf_visited *visited = run->visited;
    bool keep_arcs = run->options->arcs != HF_ARCS_NONE;
    size_t room = hf_min(count, hf_nodes_left(query)), before = visited->nodes.count, done = 0;
    HF_TRY(hf_visited_reserve(visited, room, error));
    if (keep_arcs) HF_TRY_ROOM(*run->arcs, run->arcs->count + 2 * count, error);
    for (; done < count; done++) {
        size_t index = indices ? indices[done] : done;
        uint32_t node = list->table.nodes[index];
        if (!hf_visited_has(visited, node)) {
            if (visited->nodes.count == before + room) break;
            hf_visited_add(visited, node);
        }
        if (keep_arcs)
            HF_TRY(add_arcs(run, list, index,
                            list->table.ways ? list->table.ways[index] : list->way, error));
    }
    HF_TRY(hf_spend_nodes(query, visited->nodes.count - before, error));
    HF_TRY(hf_list_pay(query, list, done, error));
    return done < count ? hf_query_cut(query, HF_CUT_NODES, error) : HF_OK;
}

static hf_status follow_sample(exploration *run, hf_node_list *list, hf_error *error) {
    hf_query *query = run->query;
    const hf_nodes *sample = &query->arrays.sample;
    size_t size = hf_min(run->sample_size, list->table.count);
    if (size > hf_list_affordable(query, list)) return hf_query_cut(query, HF_CUT_ARCS, error);
    HF_TRY(hf_sample_list(query, list, run->options->weight, size,
                          hf_mix(hf_mix(run->options->seed) + list->owner), error));
    run->sampled |= sample->count < list->table.count;
    return follow(run, list, sample->items, sample->count, error);
}

static hf_status expand(void *context, hf_node_list *list, hf_error *error) {
    exploration *run = context;
    if (run->sample_size && (list->table.count > run->sample_size || run->options->weight))
        return follow_sample(run, list, error);
    size_t count = hf_list_affordable(run->query, list);
    HF_TRY(follow(run, list, NULL, count, error));
    return count < list->table.count ? hf_query_cut(run->query, HF_CUT_ARCS, error) : HF_OK;
}

static hf_status visit_seeds(const exploration *run, const uint32_t *seeds, size_t count,
                             hf_error *error) {
    hf_query *query = run->query;
    hf_nodes *sorted = &query->arrays.owners;
    HF_TRY_ROOM(*sorted, count, error);
    memcpy(sorted->items, seeds, count * sizeof *seeds);
    HF_TRY(hf_sort_nodes(query, sorted->items, count, error));
    count = hf_drop_repeats(sorted->items, count);
    size_t kept = hf_min(count, hf_nodes_left(query));
    HF_TRY(hf_visited_reserve(run->visited, kept, error));
    for (size_t i = 0; i < kept; i++) hf_visited_add(run->visited, sorted->items[i]);
    HF_TRY(hf_spend_nodes(query, kept, error));
    return kept < count ? hf_query_cut(query, HF_CUT_NODES, error) : HF_OK;
}

/* Makes a level of the nodes visited since `start`, if there are any. */
static hf_status close_level(const exploration *run, size_t start, hf_error *error) {
    hf_query_arrays *arrays = &run->query->arrays;
    size_t count = run->visited->nodes.count - start;
    if (!count) return HF_OK;
    HF_TRY_ROOM(arrays->levels, arrays->levels.count + 1, error);
    arrays->levels.items[arrays->levels.count++] = (hf_level){.count = count};
    if (run->options->counts_only) return HF_OK;
    return hf_sort_nodes(run->query, run->visited->nodes.items + start, count, error);
}

static hf_status find_levels(exploration *run, const uint32_t *seeds, size_t count,
                             hf_error *error) {
    const hf_neighborhood_options *options = run->options;
    const hf_nodes *found = &run->visited->nodes;
    hf_status status = visit_seeds(run, seeds, count, error);
    for (size_t hop = 0, start = 0; status == HF_OK || status == HF_LIMIT; hop++) {
        HF_TRY(close_level(run, start, error));
        if (status != HF_OK) break;
        run->expanded = start;
        if (hop == options->depth || start == found->count) break;
        if (options->sample_count)
            run->sample_size = options->samples[hf_min(hop, options->sample_count - 1)];
        start = found->count;
        status = hf_sweep(run->query, options->direction, found->items + run->expanded,
                          start - run->expanded, expand, run, error);
    }
    return status;
}

static hf_status keep_inner_arcs(void *context, hf_node_list *list, hf_error *error) {
    const exploration *run = context;
    const hf_nodes *found = &run->visited->nodes;
    bool search = list->sorted && list->table.count / SEARCH_RATIO > found->count;
    size_t count = search ? found->count : list->table.count;
    HF_TRY(hf_list_pay(run->query, list, count, error));
    HF_TRY_ROOM(*run->arcs, run->arcs->count + count, error);
    for (size_t i = 0; i < count; i++) {
        uint32_t node = search ? found->items[i] : list->table.nodes[i];
        size_t at = search ? hf_count_below(list->table.nodes, list->table.count, node) : i;
        if (search ? at < list->table.count && list->table.nodes[at] == node
                   : hf_visited_has(run->visited, node))
            HF_TRY(add_arcs(run, list, at, HF_WAY_OUT, error));
    }
    return HF_OK;
}

/* Reads the successors that the search itself did not. */
static hf_status induce(exploration *run, hf_error *error) {
    const hf_nodes *found = &run->visited->nodes;
    size_t known = run->sampled || run->options->direction == HF_IN ? 0 : run->expanded;
    return hf_sweep(run->query, HF_OUT, found->items + known, found->count - known, keep_inner_arcs,
                    run, error);
}

static void publish(const exploration *run) {
    hf_query *query = run->query;
    const hf_query_arrays *arrays = &query->arrays;
    query->neighborhood.values = NULL;
    query->neighborhood.shown = (hf_neighborhood){.levels = arrays->levels.items,
                                                  .level_count = arrays->levels.count,
                                                  .node_count = run->visited->nodes.count,
                                                  .arc_count = arrays->arcs.count,
                                                  .cut = query->spent.cut,
                                                  .sampled = run->sampled};
    if (run->options->counts_only) return;
    query->neighborhood.shown.nodes = run->visited->nodes.items;
    query->neighborhood.shown.arcs = arrays->arcs.items;
    if (run->options->column_count) query->neighborhood.values = query->arc_values;
    for (size_t i = 0, start = 0; i < arrays->levels.count; i++) {
        arrays->levels.items[i].nodes = run->visited->nodes.items + start;
        start += arrays->levels.items[i].count;
    }
}

static hf_status check_options(const hf_neighborhood_options *options, hf_error *error) {
    if ((unsigned)options->arcs > HF_ARCS_INDUCED)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "`arcs` is not one of hf_arc_choice");
    if (options->sample_count && !options->samples)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "`sample_count` is set, but `samples` is NULL");
    return hf_check_reserved(options->reserved, HF_COUNT(options->reserved), error);
}

static hf_status select_arcs(hf_query *query, const hf_neighborhood_options *options,
                             hf_error *error) {
    HF_TRY(hf_select_filter(query, options->filter, error));
    HF_TRY(hf_select_weight(query, options->weight, error));
    HF_TRY(hf_select_columns(query, options->columns, options->column_count, error));
    if (options->column_count) query->selection.every_arc = true;
    return HF_OK;
}

hf_status hf_explore(const hf_graph *graph, hf_query *query, const uint32_t *seeds, size_t count,
                     const hf_neighborhood_options *options, const hf_neighborhood **neighborhood,
                     hf_error *error) {
    hf_query_arrays *arrays = &query->arrays;
    *neighborhood = NULL;
    HF_TRY(hf_query_begin(query, graph, options->direction, error));
    HF_TRY(check_options(options, error));
    HF_TRY(hf_check_nodes(graph, seeds, count, error));
    HF_TRY(select_arcs(query, options, error));
    exploration run = {query, options, &arrays->visited[0], &arrays->found_arcs, 0, 0, false};
    hf_visited_clear(run.visited, (uint32_t)graph->info.nodes);
    arrays->found_arcs.count = arrays->levels.count = 0;

    hf_status status = find_levels(&run, seeds, count, error);
    if (status == HF_LIMIT && query->spent.cut == HF_CUT_NODES) status = HF_OK;
    if (status == HF_OK && options->arcs == HF_ARCS_INDUCED) {
        /* The arcs between the nodes that fit are still wanted, and may hit another limit. */
        hf_cut earlier = query->spent.cut;
        query->spent.cut = HF_CUT_NONE;
        status = induce(&run, error);
        if (status == HF_OK) query->spent.cut = earlier;
    }
    if (status != HF_OK && status != HF_LIMIT) return status;
    HF_TRY(hf_sort_found_arcs(query, options, error));
    publish(&run);
    *neighborhood = &query->neighborhood.shown;
    return HF_OK;
}

const hf_values *hf_neighborhood_values(const hf_neighborhood *neighborhood) {
    return ((const hf_whole_neighborhood *)neighborhood)->values;
}
