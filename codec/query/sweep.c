/* Lists are decoded in groups, so that the decoder can overlap them. Nothing tells a list's length
 * before it is decoded, so a group is sized by the lists before it, and given up for single lists
 * if it turns out too long. That keeps the budget's checks close together. */
#include "query/sweep.h"

#include "format/order/order.h"
#include "graph/cursor.h"

enum {
    MAX_GROUP = 128,
    USUAL_GROUP_ARCS = 4096,
    MAX_GROUP_ARCS = 65536,
    POLL_ARCS = 16384, /* read from the cache between looks at the clock */
};

typedef struct sweep {
    hf_query *query;
    hf_direction stored; /* the direction to read: HF_OUT for any in a symmetric graph */
    hf_direction valued; /* the same for its values, which need not be symmetric */
    unsigned width;
    uint32_t shape; /* of its lists in the cache */
    uint8_t way;
    hf_cache *cache; /* NULL if the graph has no hubs */
    hf_list_visitor visit;
    void *context;
    bool stopped;
} sweep;

typedef struct group {
    const uint64_t *plan;
    size_t count, missing;
    uint64_t arcs; /* decoded, with those of the lists that were passed through */
    hf_hub *hubs[MAX_GROUP];
    uint32_t positions[MAX_GROUP];   /* of the lists that the cache lacks */
    size_t starts[2][MAX_GROUP + 1]; /* of those lists in the query's `decoded` */
} group;

static hf_status make_plan(hf_query *query, const uint32_t *nodes, size_t count, hf_error *error) {
    hf_query_arrays *arrays = &query->arrays;
    if (count > UINT32_MAX)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "a query takes fewer than 2^32 nodes");
    HF_TRY_ROOM(arrays->owners, count, error);
    HF_TRY_ROOM(arrays->spare, count, error);
    HF_TRY_ROOM(arrays->plan, count, error);
    HF_TRY_ROOM(arrays->spare_pairs, count, error);
    uint32_t *positions = arrays->spare.items;
    for (size_t done = 0; done < count; done += POLL_ARCS) {
        if (done) HF_TRY(hf_query_poll(query, error));
        hf_order_positions(&query->graph->order, nodes + done, hf_min(POLL_ARCS, count - done),
                           positions + done);
    }
    size_t planned = 0;
    for (size_t i = 0; i < count; i++) {
        arrays->owners.items[i] = nodes[i];
        if (positions[i] != HF_NO_NODE) arrays->plan.items[planned++] = hf_pair(positions[i], i);
    }
    arrays->plan.count = planned;
    hf_sort_pairs(arrays->plan.items, arrays->spare_pairs.items, planned, 32);
    return HF_OK;
}

static hf_hub_key key_of(const sweep *run, uint32_t node) {
    return (hf_hub_key){run->query->graph->serial, node, run->shape};
}

static void look_up(const sweep *run, group *lists) {
    const uint32_t *owners = run->query->arrays.owners.items;
    lists->missing = 0;
    for (size_t i = 0; i < lists->count; i++) {
        uint64_t pair = lists->plan[i];
        lists->hubs[i] =
            run->cache ? hf_cache_get(run->cache, key_of(run, owners[(uint32_t)pair])) : NULL;
        if (lists->hubs[i]) continue;
        lists->positions[lists->missing++] = pair >> 32;
        hf_order_prefetch(&run->query->graph->order, pair >> 32);
    }
}

/* Gives HF_LIMIT, without a cut, if the group's arcs pass `limit`. */
static hf_status decode_side(hf_query *query, group *lists, unsigned side, hf_direction direction,
                             uint64_t limit, hf_error *error) {
    hf_list decoded[MAX_GROUP];
    hf_cursor *cursor = query->cursors[direction];
    hf_cursor_set_limit(cursor, hf_max(limit - lists->arcs, 1));
    HF_TRY(hf_lists_at(query->graph, cursor, direction, lists->positions, lists->missing, decoded,
                       error));
    size_t *starts = lists->starts[side], total = 0;
    for (size_t i = 0; i < lists->missing; i++) {
        starts[i] = total;
        total += decoded[i].count;
    }
    starts[lists->missing] = total;
    lists->arcs += hf_max(total, cursor->spent);
    if (lists->arcs > limit) return HF_LIMIT;
    HF_TRY_ROOM(query->arrays.decoded[side], total, error);
    uint32_t *nodes = query->arrays.decoded[side].items;
    /* Lists that lie end to end are mapped in one call, so that their cache misses overlap. */
    for (size_t first = 0, end; first < lists->missing; first = end) {
        const uint32_t *items = decoded[first].items;
        for (end = first + 1; end < lists->missing; end++)
            if (decoded[end].items != decoded[end - 1].items + decoded[end - 1].count) break;
        hf_order_nodes(&query->graph->order, items, starts[end] - starts[first],
                       nodes + starts[first]);
    }
    return HF_OK;
}

static hf_status decode(const sweep *run, group *lists, hf_error *error) {
    hf_query *query = run->query;
    lists->arcs = 0;
    if (!lists->missing) return HF_OK;
    uint64_t limit = hf_min(hf_arcs_left(query), lists->count > 1 ? MAX_GROUP_ARCS : UINT64_MAX);
    HF_TRY(decode_side(query, lists, 0, run->stored == HF_IN ? HF_IN : HF_OUT, limit, error));
    if (run->stored == HF_BOTH) HF_TRY(decode_side(query, lists, 1, HF_IN, limit, error));
    return hf_spend_arcs(query, lists->arcs, error);
}

/* Makes `list`, which holds successors, their union with the predecessors. */
static hf_status unite(hf_query *query, hf_node_list *list, uint32_t *in, size_t in_count,
                       hf_error *error) {
    hf_query_arrays *arrays = &query->arrays;
    HF_TRY(hf_list_sort(query, list, error));
    HF_TRY(hf_sort_nodes(query, in, in_count, error));
    HF_TRY_ROOM(arrays->merged, list->table.count + in_count, error);
    HF_TRY_ROOM(arrays->ways, list->table.count + in_count, error);
    size_t count = 0;
    for (size_t o = 0, i = 0; o < list->table.count || i < in_count; count++) {
        uint64_t successor = o < list->table.count ? list->table.nodes[o] : UINT64_MAX;
        uint64_t predecessor = i < in_count ? in[i] : UINT64_MAX;
        bool is_out = successor <= predecessor, is_in = predecessor <= successor;
        arrays->merged.items[count] = (uint32_t)hf_min(successor, predecessor);
        arrays->ways.items[count] = is_out * HF_WAY_OUT | is_in * HF_WAY_IN;
        o += is_out;
        i += is_in;
    }
    list->table.nodes = arrays->merged.items;
    list->table.ways = arrays->ways.items;
    list->table.count = count;
    list->sorted = true;
    return HF_OK;
}

/* Ordered here, a hub is cached in that order. */
static hf_status add_values(const sweep *run, hf_node_list *list, uint32_t *in, size_t in_count,
                            hf_error *error) {
    hf_query *query = run->query;
    HF_TRY(hf_list_sort(query, list, error));
    list->sorted = true;
    if (run->valued != HF_BOTH) {
        HF_TRY(hf_table_read(query, list->owner, run->valued, &list->table, error));
        return query->selection.order ? hf_table_sort(query, &list->table, error) : HF_OK;
    }
    if (in) HF_TRY(hf_sort_nodes(query, in, in_count, error));
    return hf_table_read_both(query, list->owner,
                              in ? (hf_list){in, in_count}
                                 : (hf_list){list->table.nodes, list->table.count},
                              &list->table, error);
}

/* What depends on the filter, and so is not cached. */
static hf_status choose_arcs(const sweep *run, hf_node_list *list, hf_error *error) {
    hf_query *query = run->query;
    const hf_selection *selection = &query->selection;
    bool both = run->valued == HF_BOTH;
    list->paired = both && selection->every_arc;
    if (!selection->condition_count && list->paired == both) return HF_OK;
    HF_TRY(hf_list_pay_all(query, list, error));
    HF_TRY(hf_table_filter(query, &list->table, error));
    if (list->paired == both) return HF_OK;
    HF_TRY(hf_table_collapse(query, &list->table, error));
    return selection->order ? hf_table_sort(query, &list->table, error) : HF_OK;
}

static hf_status take_decoded(const sweep *run, const group *lists, size_t place,
                              hf_node_list *list, hf_error *error) {
    hf_query *query = run->query;
    const size_t *starts = lists->starts[0] + place, *in_starts = lists->starts[1] + place;
    list->table.nodes = query->arrays.decoded[0].items + starts[0];
    list->table.count = starts[1] - starts[0];
    uint32_t *in = run->stored == HF_BOTH ? query->arrays.decoded[1].items + in_starts[0] : NULL;
    size_t in_count = in ? in_starts[1] - in_starts[0] : 0;
    if (run->width)
        HF_TRY(add_values(run, list, in, in_count, error));
    else if (in)
        HF_TRY(unite(query, list, in, in_count, error));
    if (list->table.count < HF_HUB_DEGREE) return HF_OK;
    HF_TRY(hf_list_sort(query, list, error));
    if (run->cache) hf_cache_put(run->cache, key_of(run, list->owner), &list->table, run->width);
    return HF_OK;
}

static hf_status visit_group(sweep *run, const group *lists, hf_error *error) {
    hf_query *query = run->query;
    uint64_t polled_at = query->spent.arcs;
    for (size_t i = 0, place = 0; i < lists->count && !run->stopped; i++) {
        if (query->spent.arcs - polled_at > POLL_ARCS) {
            HF_TRY(hf_query_poll(query, error));
            polled_at = query->spent.arcs;
        }
        hf_node_list list = {.index = (uint32_t)lists->plan[i], .way = run->way};
        list.owner = query->arrays.owners.items[list.index];
        list.hub = lists->hubs[i];
        if (list.hub) {
            list.table = list.hub->table;
            list.sorted = true;
        } else {
            HF_TRY(take_decoded(run, lists, place++, &list, error));
        }
        if (run->width) HF_TRY(choose_arcs(run, &list, error));
        HF_TRY(run->visit(run->context, &list, error));
        run->stopped = list.stop;
    }
    return HF_OK;
}

static hf_status read_group(sweep *run, group *lists, hf_error *error) {
    HF_TRY(hf_query_poll(run->query, error));
    look_up(run, lists);
    hf_status status = decode(run, lists, error);
    if (status == HF_OK) status = visit_group(run, lists, error);
    for (size_t i = 0; lists->missing < lists->count && i < lists->count; i++)
        hf_hub_release(lists->hubs[i]);
    return status;
}

static size_t group_size(uint64_t lists, uint64_t arcs) {
    return hf_min(1 + USUAL_GROUP_ARCS * lists / (arcs + 1), MAX_GROUP);
}

static hf_status follow_plan(sweep *run, hf_error *error) {
    hf_query *query = run->query;
    const hf_pairs *plan = &query->arrays.plan;
    size_t size = group_size(query->graph->info.nodes, query->graph->info.arcs), singly_until = 0;
    for (size_t done = 0; done < plan->count && !run->stopped;) {
        group lists; /* too large to clear for each single list */
        lists.plan = plan->items + done;
        lists.count = done < singly_until ? 1 : hf_min(size, plan->count - done);
        hf_status status = read_group(run, &lists, error);
        if (status == HF_LIMIT && !query->spent.cut) {
            if (lists.count == 1) return hf_query_cut(query, HF_CUT_ARCS, error);
            singly_until = done + lists.count;
            continue;
        }
        HF_TRY(status);
        done += lists.count;
        size = group_size(lists.count, lists.arcs);
    }
    return HF_OK;
}

static void follow_selection(sweep *run, hf_direction direction) {
    const hf_selection *selection = &run->query->selection;
    run->width = selection->width;
    for (unsigned c = 0; c < run->query->graph->columns.count; c++)
        if (selection->columns >> c & 1 && run->query->graph->columns.items[c].has_in)
            run->valued = direction;
    uint32_t order = selection->order && run->valued != HF_BOTH
                         ? 2 * (selection->order->index + 1) + selection->descending
                         : 0;
    run->shape = (order << HF_MAX_VALUE_COLUMNS | selection->columns) << 2 | run->valued;
}

hf_status hf_sweep(hf_query *query, hf_direction direction, const uint32_t *nodes, size_t count,
                   hf_list_visitor visit, void *context, hf_error *error) {
    static const uint8_t ways[] = {HF_WAY_OUT, HF_WAY_IN, HF_WAY_OUT | HF_WAY_IN};
    const hf_info *info = &query->graph->info;
    sweep run = {.query = query,
                 .stored = info->symmetric ? HF_OUT : direction,
                 .way = ways[direction],
                 .visit = visit,
                 .context = context};
    run.shape = run.valued = run.stored;
    if (query->selection.columns) follow_selection(&run, direction);
    if (info->max_degree * (run.valued == HF_BOTH ? 2 : 1) >= HF_HUB_DEGREE)
        run.cache = query->cache;
    HF_TRY(make_plan(query, nodes, count, error));
    return follow_plan(&run, error);
}
