/* The queries that rank nodes. */
#include <string.h>

#include "service/handlers.h"
#include "service/ids.h"
#include "service/values.h"

enum { DEFAULT_RANKING = 10 };

/* Has the library work out the degrees, unless it knows them. They are kept with the snapshot, and
 * the query's own budget starts afterwards. `top` is the number of top nodes that are needed. */
static bool survey(call *self, hf_direction direction, size_t top) {
    if (hf_degrees_ready(self->graph, direction, top)) return true;
    if (!call_budget_survey(self)) return false;
    hf_query *query = self->space->query;
    hf_error cause;
    hf_status status =
        top ? hf_top(self->graph, query, direction, top, &(hf_top_nodes){0}, &cause)
            : hf_degrees(self->graph, query, direction, &(hf_distribution){0}, &cause);
    if (!call_check(self, status, &cause)) return false;
    call_budget_lists(self, 0);
    return true;
}

static void *copy_items(call *self, const void *items, size_t count, size_t size) {
    void *copy = call_allocate(self, count, size);
    if (copy && count) memcpy(copy, items, count * size);
    return copy;
}

/* ---- Degrees ---- */

/* Arcs can be counted by their targets without a list of predecessors. */
static bool degree_direction(call *self, Hyperfast__V1__Direction asked, hf_direction *direction) {
    *direction = HF_IN;
    return asked == HYPERFAST__V1__DIRECTION__DIRECTION_IN ||
           call_direction(self, asked, direction);
}

bool handle_top(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__TopRequest *request = request_message;
    Hyperfast__V1__TopReply *reply = reply_message;
    size_t limit = call_limit(request->limit, DEFAULT_RANKING,
                              call_limit(HF_MAX_TOP, 0, self->config->max_nodes));
    hf_direction direction;
    if (!degree_direction(self, request->direction, &direction) || !survey(self, direction, limit))
        return false;
    hf_top_nodes top;
    hf_error cause;
    hf_status status = hf_top(self->graph, self->space->query, direction, limit, &top, &cause);
    if (!call_check(self, status, &cause)) return false;
    reply->n_degrees = top.count;
    reply->degrees = copy_items(self, top.degrees, top.count, sizeof *top.degrees);
    return reply->degrees && ids_put(self, top.nodes, top.count, ID_FIELD(reply, nodes));
}

bool handle_degrees(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__DegreesRequest *request = request_message;
    Hyperfast__V1__DegreesReply *reply = reply_message;
    hf_direction direction;
    if (!degree_direction(self, request->direction, &direction) || !survey(self, direction, 0))
        return false;
    hf_distribution found;
    hf_error cause;
    hf_status status = hf_degrees(self->graph, self->space->query, direction, &found, &cause);
    if (!call_check(self, status, &cause)) return false;
    reply->n_degrees = reply->n_counts = found.count;
    reply->degrees = copy_items(self, found.degrees, found.count, sizeof *found.degrees);
    reply->counts = copy_items(self, found.counts, found.count, sizeof *found.counts);
    return reply->degrees && reply->counts;
}

/* ---- Related nodes ---- */

_Static_assert((int)HF_METHOD_PAGERANK == HYPERFAST__V1__METHOD__METHOD_PAGERANK &&
                   (int)HF_SIDE_SAME == HYPERFAST__V1__SIDE__SIDE_SAME &&
                   (int)HF_SIDE_OTHER == HYPERFAST__V1__SIDE__SIDE_OTHER &&
                   (int)HF_IN == HYPERFAST__V1__DIRECTION__DIRECTION_IN &&
                   (int)HF_BOTH == HYPERFAST__V1__DIRECTION__DIRECTION_BOTH,
               "the messages number these as the library does");

static bool read_related(call *self, const Hyperfast__V1__RelatedRequest *request,
                         hf_related_options *options) {
    *options = (hf_related_options){
        .method = (hf_method)request->method,
        .side = (hf_side)request->side,
        .limit = call_limit(request->limit, DEFAULT_RANKING, self->config->max_nodes),
        .tolerance = request->tolerance};
    return call_direction(self, request->direction, &options->direction) &&
           values_read_filter(self, request->where, request->n_where, &options->filter) &&
           values_read_column(self, request->weight, &options->weight);
}

static bool put_ranking(call *self, const hf_ranking *ranking, Hyperfast__V1__RelatedReply *reply) {
    if (!call_check_cut(self, ranking->cut, &reply->truncated, &reply->truncated_by)) return false;
    reply->error_bound = ranking->error_bound;
    reply->direction = (Hyperfast__V1__Direction)ranking->direction;
    reply->n_scores = ranking->count;
    reply->scores = copy_items(self, ranking->scores, ranking->count, sizeof *ranking->scores);
    return reply->scores && ids_put(self, ranking->nodes, ranking->count, ID_FIELD(reply, nodes));
}

bool handle_related(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__RelatedRequest *request = request_message;
    Hyperfast__V1__RelatedReply *reply = reply_message;
    hf_related_options options;
    if (!read_related(self, request, &options)) return false;
    size_t count;
    const uint32_t *seeds =
        ids_find_known(self, ID_LIST(request), SKIPPED_IDS(request, reply), NULL, &count);
    if (!seeds) return false;
    if (!count) return put_ranking(self, &(hf_ranking){.direction = options.direction}, reply);
    /* A walk that gets nowhere asks the degrees whether this is a graph of users and items. */
    bool may_ask = options.method == HF_METHOD_PAGERANK && options.direction != HF_BOTH &&
                   !self->source->info->symmetric;
    if (may_ask && !survey(self, HF_IN, 0)) return false;
    call_budget_traversal(self, request->max_nodes, request->max_arcs, request->max_time_ms);
    const hf_ranking *ranking;
    hf_error cause;
    hf_status status =
        hf_related(self->graph, self->space->query, seeds, count, &options, &ranking, &cause);
    return call_check(self, status, &cause) && put_ranking(self, ranking, reply);
}
