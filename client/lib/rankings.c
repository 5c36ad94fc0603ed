/* Related nodes, the top nodes, and the distribution of degrees. */
#include "error.h"
#include "values.h"

static bool fill_ranking(void *reply, const void *message) {
    const Hyperfast__V1__RelatedReply *answer = message;
    hf_client_ranking *ranking = reply;
    *ranking = (hf_client_ranking){.nodes = HF_REPLY_IDS(reply, answer, nodes),
                                   .scores = answer->scores,
                                   .error_bound = answer->error_bound,
                                   .direction = (hf_client_direction)answer->direction,
                                   .truncated = answer->truncated,
                                   .truncated_by = answer->truncated_by,
                                   .unknown = HF_REPLY_UNKNOWN(reply, answer)};
    return answer->n_scores == ranking->nodes.count &&
           (unsigned)ranking->direction <= HF_CLIENT_BOTH;
}

hf_client_code hf_client_related(hf_client *client, const char *graph, const char *const *seeds,
                                 size_t count, const hf_client_selection *selection,
                                 const hf_client_related_options *options,
                                 hf_client_ranking **ranking, hf_client_error *error) {
    static const hf_reply_kind kind = {&hyperfast__v1__related_reply__descriptor, sizeof **ranking,
                                       fill_ranking};
    static const hf_client_related_options defaults = {0};
    if (!options) options = &defaults;
    TRY(hf_reply_check_reserved(options->reserved, sizeof options->reserved, ranking, error));

    Hyperfast__V1__RelatedRequest request = HYPERFAST__V1__RELATED_REQUEST__INIT;
    request.graph = (char *)graph;
    request.nodes = (char **)seeds;
    request.n_nodes = count;
    request.limit = options->limit;
    request.method = (Hyperfast__V1__Method)options->method;
    request.direction = (Hyperfast__V1__Direction)options->direction;
    request.side = (Hyperfast__V1__Side)options->side;
    request.tolerance = options->tolerance;
    request.max_nodes = options->budget.max_nodes;
    request.max_arcs = options->budget.max_arcs;
    request.max_time_ms = options->budget.max_time_ms;
    TRY(hf_request_select(&request.base, selection, ranking, error));
    return hf_reply_call(client, "Related", &request.base, &kind, ranking, error);
}

static bool fill_top(void *reply, const void *message) {
    const Hyperfast__V1__TopReply *answer = message;
    hf_client_top_nodes *top = reply;
    *top = (hf_client_top_nodes){HF_REPLY_IDS(reply, answer, nodes), answer->degrees};
    return answer->n_degrees == top->nodes.count;
}

hf_client_code hf_client_top(hf_client *client, const char *graph, hf_client_direction direction,
                             uint32_t limit, hf_client_top_nodes **top, hf_client_error *error) {
    static const hf_reply_kind kind = {&hyperfast__v1__top_reply__descriptor, sizeof **top,
                                       fill_top};
    Hyperfast__V1__TopRequest request = HYPERFAST__V1__TOP_REQUEST__INIT;
    request.graph = (char *)graph;
    request.direction = (Hyperfast__V1__Direction)direction;
    request.limit = limit;
    return hf_reply_call(client, "Top", &request.base, &kind, top, error);
}

static bool fill_distribution(void *reply, const void *message) {
    const Hyperfast__V1__DegreesReply *answer = message;
    *(hf_client_distribution *)reply =
        (hf_client_distribution){answer->n_degrees, answer->degrees, answer->counts};
    return answer->n_degrees == answer->n_counts;
}

hf_client_code hf_client_degrees(hf_client *client, const char *graph,
                                 hf_client_direction direction,
                                 hf_client_distribution **distribution, hf_client_error *error) {
    static const hf_reply_kind kind = {&hyperfast__v1__degrees_reply__descriptor,
                                       sizeof **distribution, fill_distribution};
    Hyperfast__V1__DegreesRequest request = HYPERFAST__V1__DEGREES_REQUEST__INIT;
    request.graph = (char *)graph;
    request.direction = (Hyperfast__V1__Direction)direction;
    return hf_reply_call(client, "Degrees", &request.base, &kind, distribution, error);
}
