/* The top nodes and the distribution of degrees. */
#include "query/scratch.h"

static bool has_summary(const hf_graph *graph, hf_direction direction) {
    return (unsigned)direction < HF_BOTH || (direction == HF_BOTH && graph->info.predecessors);
}

/* A call that must fail returns at once too. */
bool hf_degrees_ready(const hf_graph *graph, hf_direction direction, size_t limit) {
    return !has_summary(graph, direction) || hf_summary_at_hand(graph, direction, limit);
}

static hf_status begin(const hf_graph *graph, hf_query *query, hf_direction direction, size_t top,
                       const hf_summary **summary, hf_error *error) {
    HF_TRY(hf_query_begin(query, graph, direction == HF_IN ? HF_OUT : direction, error));
    return hf_query_summary(query, direction, top, summary, error);
}

hf_status hf_top(const hf_graph *graph, hf_query *query, hf_direction direction, size_t limit,
                 hf_top_nodes *top, hf_error *error) {
    const hf_summary *summary;
    HF_TRY(begin(graph, query, direction, limit, &summary, error));
    *top = (hf_top_nodes){summary->top_nodes, summary->top_degrees, hf_min(limit, summary->top)};
    return hf_spend_nodes(query, top->count, error);
}

hf_status hf_degrees(const hf_graph *graph, hf_query *query, hf_direction direction,
                     hf_distribution *distribution, hf_error *error) {
    const hf_summary *summary;
    HF_TRY(begin(graph, query, direction, 0, &summary, error));
    *distribution = (hf_distribution){summary->degrees, summary->counts, summary->distinct};
    return HF_OK;
}
