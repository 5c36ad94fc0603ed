/* The queries that walk the graph, and say so when their budget cuts them short. */
#include <string.h>

#include "service/handlers.h"
#include "service/ids.h"
#include "service/values.h"

enum { DEFAULT_DEPTH = 1, DEFAULT_NEIGHBORHOOD = 100000 };

static bool read_options(call *self, const Hyperfast__V1__NeighborhoodRequest *request,
                         hf_neighborhood_options *options) {
    *options = (hf_neighborhood_options){
        .depth = request->optional_depth_case ? request->depth : DEFAULT_DEPTH,
        .arcs = request->induced                     ? HF_ARCS_INDUCED
                : request->arcs || request->n_values ? HF_ARCS_FOLLOWED
                                                     : HF_ARCS_NONE,
        .counts_only = request->counts_only,
        .samples = request->samples,
        .sample_count = request->n_samples,
        .seed = request->seed,
    };
    if (request->counts_only && (request->details || request->n_values))
        return FAIL(&self->error, CODE_INVALID_ARGUMENT, "ask for \"counts_only\" or %s, not both",
                    request->details ? "\"details\"" : "values");
    return call_direction(self, request->direction, &options->direction) &&
           values_read_columns(self, request->values, request->n_values, &options->columns,
                               &options->column_count) &&
           values_read_filter(self, request->where, request->n_where, &options->filter) &&
           values_read_column(self, request->weight, &options->weight);
}

static bool put_levels(call *self, const hf_neighborhood *found,
                       Hyperfast__V1__NeighborhoodReply *reply) {
    reply->levels = call_allocate(self, found->level_count, sizeof(void *));
    if (!reply->levels) return false;
    for (size_t i = 0; i < found->level_count; i++) {
        const hf_level *nodes = &found->levels[i];
        Hyperfast__V1__Level *level = call_new(self, &hyperfast__v1__level__descriptor);
        if (!level) return false;
        reply->levels[reply->n_levels++] = level;
        level->count = (uint32_t)nodes->count;
        if (nodes->nodes && !ids_put(self, nodes->nodes, nodes->count, ID_FIELD(level, nodes)))
            return false;
    }
    return true;
}

static bool put_arcs(call *self, const hf_neighborhood *found,
                     Hyperfast__V1__NeighborhoodReply *reply) {
    size_t count = found->arc_count;
    uint32_t *ends = call_allocate(self, count, sizeof *ends);
    reply->arcs = call_new(self, &hyperfast__v1__arcs__descriptor);
    if (!ends || !reply->arcs) return false;
    for (size_t i = 0; i < count; i++) ends[i] = found->arcs[i].from;
    if (!ids_put(self, ends, count, ID_FIELD(reply->arcs, sources))) return false;
    for (size_t i = 0; i < count; i++) ends[i] = found->arcs[i].to;
    return ids_put(self, ends, count, ID_FIELD(reply->arcs, targets));
}

static bool put_level_details(call *self, const uint32_t *nodes, const hf_page *pages,
                              Hyperfast__V1__Level *level) {
    size_t count = level->n_degrees = level->n_radii = level->n_angles = level->count;
    level->degrees = call_allocate(self, count, sizeof *level->degrees);
    level->radii = call_allocate(self, count, sizeof *level->radii);
    level->angles = call_allocate(self, count, sizeof *level->angles);
    if (!level->degrees || !level->radii || !level->angles) return false;
    for (size_t i = 0; i < count; i++) {
        level->degrees[i] = (uint32_t)pages[i].total;
        hf_coordinates(self->graph, hf_position_of(self->graph, nodes[i]), &level->radii[i],
                       &level->angles[i]);
    }
    return true;
}

/* This is a query of its own, after which `found` is gone. */
static bool put_details(call *self, const hf_neighborhood *found,
                        const hf_neighborhood_options *options,
                        Hyperfast__V1__NeighborhoodReply *reply) {
    size_t count = found->node_count;
    if (!count) return true;
    uint32_t *nodes = call_allocate(self, count, sizeof *nodes);
    hf_page *pages = call_allocate(self, count, sizeof *pages);
    if (!nodes || !pages) return false;
    memcpy(nodes, found->nodes, count * sizeof *nodes);
    call_budget_lists(self, 0);
    hf_list_options degrees = {.direction = options->direction, .filter = options->filter};
    hf_error cause;
    hf_status status =
        hf_select(self->graph, self->space->query, nodes, count, &degrees, pages, NULL, &cause);
    if (!call_check(self, status, &cause)) return false;
    for (size_t i = 0, start = 0; i < reply->n_levels; start += reply->levels[i++]->count)
        if (!put_level_details(self, nodes + start, pages + start, reply->levels[i])) return false;
    return true;
}

static bool put_neighborhood(call *self, const hf_neighborhood *found, const hf_values *values,
                             const hf_neighborhood_options *options,
                             Hyperfast__V1__NeighborhoodReply *reply) {
    reply->sampled = found->sampled;
    reply->node_count = (uint32_t)found->node_count;
    reply->arc_count = found->arc_count;
    bool with_arcs = options->arcs != HF_ARCS_NONE && !options->counts_only;
    value_table table = {options->columns, values, options->column_count, found->arc_count};
    return call_check_cut(self, found->cut, &reply->truncated, &reply->truncated_by) &&
           put_levels(self, found, reply) && (!with_arcs || put_arcs(self, found, reply)) &&
           values_put(self, table, &reply->columns, &reply->n_columns);
}

bool handle_neighborhood(call *self, const void *request_message, void *reply_message) {
    static const hf_neighborhood nothing = {0};
    const Hyperfast__V1__NeighborhoodRequest *request = request_message;
    Hyperfast__V1__NeighborhoodReply *reply = reply_message;
    hf_neighborhood_options options;
    if (!read_options(self, request, &options)) return false;
    size_t count;
    const uint32_t *seeds =
        ids_find_known(self, ID_LIST(request), SKIPPED_IDS(request, reply), NULL, &count);
    if (!seeds) return false;
    if (!count) return put_neighborhood(self, &nothing, NULL, &options, reply);
    /* A value takes about as much scratch space as its arc, and "max_arcs" bounds that space. */
    uint64_t most_arcs = 1 + (self->config->max_arcs - 1) / (1 + options.column_count);
    call_budget_traversal(self, request->max_nodes ? request->max_nodes : DEFAULT_NEIGHBORHOOD,
                          call_limit(request->max_arcs, UINT64_MAX, most_arcs),
                          request->max_time_ms);
    const hf_neighborhood *found;
    hf_error cause;
    hf_status status =
        hf_explore(self->graph, self->space->query, seeds, count, &options, &found, &cause);
    return call_check(self, status, &cause) &&
           put_neighborhood(self, found, hf_neighborhood_values(found), &options, reply) &&
           (!request->details || put_details(self, found, &options, reply));
}

bool handle_path(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__PathRequest *request = request_message;
    Hyperfast__V1__PathReply *reply = reply_message;
    hf_path_options options = {.max_length = request->max_length};
    uint32_t from, to;
    if (!call_direction(self, request->direction, &options.direction) ||
        !values_read_filter(self, request->where, request->n_where, &options.filter) ||
        !values_read_column(self, request->weight, &options.weight) ||
        !ids_find(self, "from", request->from, &from) || !ids_find(self, "to", request->to, &to))
        return false;
    call_budget_traversal(self, request->max_nodes, request->max_arcs, request->max_time_ms);
    const hf_path *path;
    hf_error cause;
    hf_status status =
        hf_shortest_path(self->graph, self->space->query, from, to, &options, &path, &cause);
    if (!call_check(self, status, &cause)) return false;
    if (options.weight && path->count) {
        reply->optional_cost_case = HYPERFAST__V1__PATH_REPLY__OPTIONAL_COST_COST;
        reply->cost = hf_path_cost(path);
    }
    return call_check_cut(self, path->cut, &reply->truncated, &reply->truncated_by) &&
           ids_put(self, path->nodes, path->count, ID_FIELD(reply, nodes));
}
