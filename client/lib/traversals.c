/* Neighborhoods and shortest paths. */
#include "error.h"
#include "values.h"

typedef struct whole_neighborhood {
    hf_client_neighborhood shown;
    hf_client_columns columns;
    hf_client_ids unknown;
} whole_neighborhood;

typedef struct whole_path {
    hf_client_path shown;
    double cost;
} whole_path;

const hf_client_columns *
hf_client_neighborhood_columns(const hf_client_neighborhood *neighborhood) {
    return &((const whole_neighborhood *)neighborhood)->columns;
}

const hf_client_ids *hf_client_neighborhood_unknown(const hf_client_neighborhood *neighborhood) {
    return &((const whole_neighborhood *)neighborhood)->unknown;
}

double hf_client_path_cost(const hf_client_path *path) {
    return ((const whole_path *)path)->cost;
}

static bool fill_level(void *reply, hf_client_level *level, const Hyperfast__V1__Level *message) {
    level->count = message->count;
    level->nodes = HF_REPLY_IDS(reply, message, nodes);
    if (!message->n_degrees) return true;
    level->degrees = message->degrees;
    level->radii = message->radii;
    level->angles = message->angles;
    size_t count = level->nodes.count;
    return message->n_degrees == count && message->n_radii == count && message->n_angles == count;
}

static bool fill_neighborhood(void *reply, const void *message) {
    const Hyperfast__V1__NeighborhoodReply *answer = message;
    hf_client_level *levels;
    whole_neighborhood *whole = reply;
    whole->unknown = HF_REPLY_UNKNOWN(reply, answer);
    hf_client_neighborhood *found = &whole->shown;
    *found = (hf_client_neighborhood){
        .levels = hf_reply_table(reply, answer->n_levels, sizeof *levels, &levels),
        .level_count = answer->n_levels,
        .node_count = answer->node_count,
        .arc_count = answer->arc_count,
        .sampled = answer->sampled,
        .truncated = answer->truncated,
        .truncated_by = answer->truncated_by};
    if (!found->levels) return false;
    for (size_t i = 0; i < answer->n_levels; i++)
        if (!fill_level(reply, &levels[i], answer->levels[i])) return false;
    if (answer->arcs) {
        found->sources = HF_REPLY_IDS(reply, answer->arcs, sources);
        found->targets = HF_REPLY_IDS(reply, answer->arcs, targets);
    }
    return found->sources.count == found->targets.count &&
           HF_REPLY_COLUMNS(reply, answer, found->sources.count, &whole->columns);
}

hf_client_code hf_client_explore(hf_client *client, const char *graph, const char *const *seeds,
                                 size_t count, uint32_t depth,
                                 const hf_client_neighborhood_options *options,
                                 hf_client_neighborhood **neighborhood, hf_client_error *error) {
    return hf_client_select_neighborhood(client, graph, seeds, count, depth, NULL, options,
                                         neighborhood, error);
}

hf_client_code hf_client_select_neighborhood(hf_client *client, const char *graph,
                                             const char *const *seeds, size_t count, uint32_t depth,
                                             const hf_client_selection *selection,
                                             const hf_client_neighborhood_options *options,
                                             hf_client_neighborhood **neighborhood,
                                             hf_client_error *error) {
    static const hf_reply_kind kind = {&hyperfast__v1__neighborhood_reply__descriptor,
                                       sizeof(whole_neighborhood), fill_neighborhood};
    static const hf_client_neighborhood_options defaults = {0};
    if (!options) options = &defaults;
    TRY(hf_reply_check_reserved(options->reserved, sizeof options->reserved, neighborhood, error));
    if ((unsigned)options->arcs > HF_CLIENT_ARCS_INDUCED)
        return FAIL(error, HF_CLIENT_INVALID_ARGUMENT, "`arcs` is not one of hf_client_arcs");

    Hyperfast__V1__NeighborhoodRequest request = HYPERFAST__V1__NEIGHBORHOOD_REQUEST__INIT;
    request.graph = (char *)graph;
    request.nodes = (char **)seeds;
    request.n_nodes = count;
    request.optional_depth_case = HYPERFAST__V1__NEIGHBORHOOD_REQUEST__OPTIONAL_DEPTH_DEPTH;
    request.depth = depth;
    request.direction = (Hyperfast__V1__Direction)options->direction;
    request.max_nodes = options->budget.max_nodes;
    request.max_arcs = options->budget.max_arcs;
    request.max_time_ms = options->budget.max_time_ms;
    request.arcs = options->arcs == HF_CLIENT_ARCS_FOLLOWED;
    request.induced = options->arcs == HF_CLIENT_ARCS_INDUCED;
    request.counts_only = options->counts_only;
    request.details = options->details;
    request.samples = (uint32_t *)options->samples;
    request.n_samples = options->sample_count;
    request.seed = options->seed;
    TRY(hf_request_select(&request.base, selection, neighborhood, error));
    return hf_reply_call(client, "Neighborhood", &request.base, &kind, neighborhood, error);
}

static bool fill_path(void *reply, const void *message) {
    const Hyperfast__V1__PathReply *answer = message;
    hf_client_ids nodes = HF_REPLY_IDS(reply, answer, nodes);
    double arcs = nodes.count ? (double)(nodes.count - 1) : 0;
    *(whole_path *)reply = (whole_path){{nodes, answer->truncated, answer->truncated_by},
                                        answer->optional_cost_case ? answer->cost : arcs};
    return true;
}

hf_client_code hf_client_shortest_path(hf_client *client, const char *graph, const char *from,
                                       const char *to, const hf_client_path_options *options,
                                       hf_client_path **path, hf_client_error *error) {
    return hf_client_select_path(client, graph, from, to, NULL, options, path, error);
}

hf_client_code hf_client_select_path(hf_client *client, const char *graph, const char *from,
                                     const char *to, const hf_client_selection *selection,
                                     const hf_client_path_options *options, hf_client_path **path,
                                     hf_client_error *error) {
    static const hf_reply_kind kind = {&hyperfast__v1__path_reply__descriptor, sizeof(whole_path),
                                       fill_path};
    static const hf_client_path_options defaults = {0};
    if (!options) options = &defaults;
    TRY(hf_reply_check_reserved(options->reserved, sizeof options->reserved, path, error));

    Hyperfast__V1__PathRequest request = HYPERFAST__V1__PATH_REQUEST__INIT;
    request.graph = (char *)graph;
    request.from = (char *)from;
    request.to = (char *)to;
    request.direction = (Hyperfast__V1__Direction)options->direction;
    request.max_length = options->max_length;
    request.max_nodes = options->budget.max_nodes;
    request.max_arcs = options->budget.max_arcs;
    request.max_time_ms = options->budget.max_time_ms;
    TRY(hf_request_select(&request.base, selection, path, error));
    return hf_reply_call(client, "Path", &request.base, &kind, path, error);
}
