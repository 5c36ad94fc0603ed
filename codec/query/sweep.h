/* The one way that queries read lists: many at a time, as nodes, from the cache or the file, as
 * the query's selection wants them, and within the budget. */
#ifndef HF_QUERY_SWEEP_H
#define HF_QUERY_SWEEP_H

#include "query/cache.h"
#include "query/scratch.h"

/* Valid until the visitor returns, or while it retains `hub`. */
typedef struct hf_node_list {
    size_t index; /* of the owner, among the sweep's nodes */
    uint32_t owner;
    hf_table table;
    uint8_t way; /* of all neighbors, if the table has no ways */
    bool sorted; /* by node, or in the selection's order; always so with values */
    bool paired; /* a neighbor may have an entry for each way, side by side */
    hf_hub *hub; /* if it came from the cache: then the visitor pays for the arcs it reads */
    bool stop;   /* a visitor sets this to end the sweep early, with HF_OK */
} hf_node_list;

typedef hf_status (*hf_list_visitor)(void *context, hf_node_list *list, hf_error *error);

/* Visits the lists of `count` nodes in the order of their positions, leaving out HF_NO_NODE.
 * Neither that order nor the order within a list depends on the state of the cache. The nodes are
 * copied before the first visit. */
hf_status hf_sweep(hf_query *query, hf_direction direction, const uint32_t *nodes, size_t count,
                   hf_list_visitor visit, void *context, hf_error *error);

HF_INLINE hf_status hf_list_sort(hf_query *query, hf_node_list *list, hf_error *error) {
    if (list->sorted || list->table.count < 2) return HF_OK;
    list->sorted = true;
    return hf_sort_nodes(query, list->table.nodes, list->table.count, error);
}

/* Pays for reading `arcs` of the list, unless decoding has paid for all of it. */
HF_INLINE hf_status hf_list_pay(hf_query *query, const hf_node_list *list, size_t arcs,
                                hf_error *error) {
    return list->hub ? hf_spend_arcs(query, arcs, error) : HF_OK;
}

/* Pays for the whole list, once. */
HF_INLINE hf_status hf_list_pay_all(hf_query *query, hf_node_list *list, hf_error *error) {
    HF_TRY(hf_list_pay(query, list, list->table.count, error));
    list->hub = NULL;
    return HF_OK;
}

/* How much of the list a traversal can still pay for. */
HF_INLINE size_t hf_list_affordable(const hf_query *query, const hf_node_list *list) {
    return list->hub ? hf_min(list->table.count, hf_arcs_left(query)) : list->table.count;
}

#endif
