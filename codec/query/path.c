/* Shortest paths, by breadth-first search from both ends.
 *
 * Each end grows by a whole level at a time. While the two have no node in common, no path is as
 * short as their depths together, so the first arc that joins them completes a shortest one.
 *
 * The end with the cheaper level grows. Only decoding tells what a level costs, so that is guessed
 * from its size. A level that costs far more than the other end's guess, or than the budget has
 * left, is taken back, with what it spent. Its guess rises, and the choice is made again. */
#include "common/permutation.h"
#include "query/lightest.h"
#include "query/sweep.h"

/* A level may cost SLACK times the other end's guess, or times LEAST_COST if that is more. So
 * guesses rise geometrically, and all that is taken back is within a constant factor of what is
 * kept. */
enum { SLACK = 8, LEAST_COST = 512 };

#define UNAFFORDABLE UINT64_MAX

typedef struct path_end {
    hf_visited *visited;
    hf_nodes *parents; /* for each visited node, the index of the one that led to it */
    hf_direction direction;
    size_t frontier; /* where the last level starts */
    uint32_t depth;
    uint64_t cost; /* of the next level, in arcs: a guess, or UNAFFORDABLE */
} path_end;

typedef struct path_search {
    hf_query *query;
    path_end ends[2]; /* `from`, then `to` */
    unsigned growing;
    size_t joined[2]; /* the indices of the nodes at the joining arc */
    bool met;
} path_search;

static size_t frontier_size(const path_end *end) {
    return end->visited->nodes.count - end->frontier;
}

static hf_status reserve(const path_end *end, size_t more, hf_error *error) {
    HF_TRY_ROOM(*end->parents, end->visited->nodes.count + more, error);
    return hf_visited_reserve(end->visited, more, error);
}

static hf_status reach(hf_query *query, const path_end *end, uint32_t node, size_t parent,
                       hf_error *error) {
    HF_TRY(hf_spend_nodes(query, 1, error));
    end->parents->items[end->visited->nodes.count] = (uint32_t)parent;
    hf_visited_add(end->visited, node);
    return HF_OK;
}

static void join(path_search *search, size_t owner, uint32_t node) {
    const hf_nodes *others = &search->ends[!search->growing].visited->nodes;
    size_t index = others->count - 1;
    while (others->items[index] != node) index--;
    search->joined[search->growing] = owner;
    search->joined[!search->growing] = index;
    search->met = true;
}

static hf_status expand(void *context, hf_node_list *list, hf_error *error) {
    path_search *search = context;
    hf_query *query = search->query;
    const path_end *end = &search->ends[search->growing], *other = &search->ends[!search->growing];
    size_t owner = end->frontier + list->index, count = hf_list_affordable(query, list), read = 0;
    HF_TRY(reserve(end, hf_min(count, hf_nodes_left(query)), error));
    hf_status status = HF_OK;
    while (read < count && status == HF_OK && !search->met) {
        uint32_t node = list->table.nodes[read++];
        if (hf_visited_has(end->visited, node)) continue;
        if (hf_visited_has(other->visited, node))
            join(search, owner, node);
        else
            status = reach(query, end, node, owner, error);
    }
    list->stop = search->met;
    HF_TRY(hf_list_pay(query, list, read, error));
    if (status != HF_OK || search->met || read == list->table.count) return status;
    return hf_query_cut(query, HF_CUT_ARCS, error);
}

static void guess_cost(const hf_query *query, path_end *end) {
    const hf_info *info = &query->graph->info;
    end->cost = frontier_size(end) * (1 + info->arcs / info->nodes);
}

/* Adds a level to the growing end, within `arcs` as well as the budget. */
static hf_status add_level(path_search *search, uint64_t arcs, hf_error *error) {
    hf_query *query = search->query;
    path_end *end = &search->ends[search->growing];
    size_t next_frontier = end->visited->nodes.count;
    uint64_t budget = query->budget.arcs;
    if (arcs < hf_arcs_left(query)) query->budget.arcs = query->spent.arcs + arcs;
    hf_status status = hf_sweep(query, end->direction, end->visited->nodes.items + end->frontier,
                                frontier_size(end), expand, search, error);
    query->budget.arcs = budget;
    HF_TRY(status);
    end->frontier = next_frontier;
    end->depth++;
    guess_cost(query, end);
    return HF_OK;
}

/* Adds a level to the cheaper end, or else raises that end's cost. */
static hf_status grow(path_search *search, hf_error *error) {
    hf_query *query = search->query;
    const path_end *from = &search->ends[0], *to = &search->ends[1];
    search->growing = to->cost < from->cost || (to->cost == from->cost && to->depth < from->depth);
    path_end *end = &search->ends[search->growing];
    uint64_t other = search->ends[!search->growing].cost;
    uint64_t arcs = other > UNAFFORDABLE / SLACK ? UNAFFORDABLE : SLACK * hf_max(other, LEAST_COST);
    hf_spent before = query->spent;
    size_t count = end->visited->nodes.count;
    hf_status status = add_level(search, arcs, error);
    hf_cut cut = query->spent.cut;
    if (other == UNAFFORDABLE || (cut != HF_CUT_ARCS && cut != HF_CUT_NODES)) return status;
    hf_visited_truncate(end->visited, count);
    query->spent = before;
    end->cost = cut == HF_CUT_ARCS && arcs < hf_arcs_left(query) ? arcs : UNAFFORDABLE;
    return HF_OK;
}

static hf_status start(path_search *search, unsigned side, uint32_t node, hf_direction direction,
                       hf_error *error) {
    hf_query *query = search->query;
    path_end *end = &search->ends[side];
    *end = (path_end){&query->arrays.visited[side], &query->arrays.parents[side],
                      .direction = direction};
    hf_visited_clear(end->visited, (uint32_t)query->graph->info.nodes);
    HF_TRY(reserve(end, 1, error));
    HF_TRY(reach(query, end, node, 0, error));
    guess_cost(query, end);
    if (side && !query->graph->info.predecessors) end->cost = UNAFFORDABLE;
    return HF_OK;
}

/* Appends the nodes from the joining arc back to one end. */
static void trace(const path_search *search, unsigned side, hf_nodes *path) {
    const path_end *end = &search->ends[side];
    for (size_t index = search->joined[side];; index = end->parents->items[index]) {
        path->items[path->count++] = end->visited->nodes.items[index];
        if (!index) return;
    }
}

static hf_status find_shortest(hf_query *query, const uint32_t nodes[2],
                               const hf_direction directions[2], uint32_t max_length, double *cost,
                               hf_error *error) {
    path_search search = {.query = query};
    const path_end *ends = search.ends;
    for (unsigned side = 0; side < 2; side++)
        HF_TRY(start(&search, side, nodes[side], directions[side], error));
    uint32_t longest = max_length ? max_length : HF_ALL;
    while (!search.met) {
        if (ends[0].depth + ends[1].depth == longest || !frontier_size(&ends[0]) ||
            !frontier_size(&ends[1]))
            return HF_OK;
        HF_TRY(grow(&search, error));
    }
    hf_nodes *path = &query->arrays.result;
    HF_TRY_ROOM(*path, (size_t)ends[0].depth + ends[1].depth + 2, error);
    trace(&search, 0, path);
    hf_reverse32(path->items, (uint32_t)path->count);
    trace(&search, 1, path);
    *cost = (double)path->count - 1;
    return HF_OK;
}

static hf_status find(hf_query *query, const uint32_t ends[2], const hf_path_options *options,
                      double *cost, hf_error *error) {
    static const hf_direction opposite[] = {HF_IN, HF_OUT, HF_BOTH};
    hf_direction directions[] = {options->direction, opposite[options->direction]};
    return options->weight
               ? hf_find_lightest(query, ends, directions, options->weight, cost, error)
               : find_shortest(query, ends, directions, options->max_length, cost, error);
}

hf_status hf_shortest_path(const hf_graph *graph, hf_query *query, uint32_t from, uint32_t to,
                           const hf_path_options *options, const hf_path **path, hf_error *error) {
    static const hf_path_options defaults;
    hf_nodes *nodes = &query->arrays.result;
    *path = NULL;
    if (!options) options = &defaults;
    HF_TRY(hf_query_begin(query, graph, options->direction, error));
    HF_TRY(hf_check_reserved(options->reserved, HF_COUNT(options->reserved), error));
    uint32_t ends[] = {from, to};
    double cost = 0;
    HF_TRY(hf_check_nodes(graph, ends, 2, error));
    if (options->weight && options->max_length)
        return HF_FAIL(error, HF_BAD_ARGUMENT,
                       "a path of least weight takes no limit on its length");
    HF_TRY(hf_select_filter(query, options->filter, error));
    HF_TRY(hf_select_weighted_arcs(query, options->weight, error));
    HF_TRY_ROOM(*nodes, 1, error);
    nodes->items[0] = from;
    nodes->count = from == to;
    hf_status status = from == to ? HF_OK : find(query, ends, options, &cost, error);
    if (status != HF_OK && status != HF_LIMIT) return status;
    query->path = (hf_whole_path){{nodes->items, nodes->count, query->spent.cut}, cost};
    *path = &query->path.shown;
    return HF_OK;
}

double hf_path_cost(const hf_path *path) {
    return ((const hf_whole_path *)path)->cost;
}
