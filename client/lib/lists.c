/* Batches of lists, and single facts about a list. */
#include "error.h"
#include "values.h"

typedef struct whole_list {
    hf_client_list shown;
    hf_client_columns columns;
} whole_list;

const hf_client_columns *hf_client_list_columns(const hf_client_list *list) {
    return &((const whole_list *)list)->columns;
}

static bool fill_batch(void *reply, const void *message) {
    const Hyperfast__V1__ListsReply *answer = message;
    whole_list *lists;
    hf_client_batch *batch = reply;
    *batch = (hf_client_batch){hf_reply_table(reply, answer->n_lists, sizeof *lists, &lists),
                               answer->n_lists};
    for (size_t i = 0; batch->lists && i < batch->count; i++) {
        const Hyperfast__V1__NodeList *list = answer->lists[i];
        lists[i].shown = (hf_client_list){
            .node = list->node,
            .code = list->error ? hf_client_code_named(list->error->code) : HF_CLIENT_OK,
            .message = list->error ? list->error->message : "",
            .nodes = HF_REPLY_IDS(reply, list, nodes),
            .degree = list->degree,
            .next_page_token = list->next_page_token};
        if (!HF_REPLY_COLUMNS(reply, list, lists[i].shown.nodes.count, &lists[i].columns))
            return false;
    }
    return true;
}

hf_client_code hf_client_lists(hf_client *client, const char *graph, const char *const *nodes,
                               size_t count, hf_client_direction direction, uint32_t page_size,
                               hf_client_batch **batch, hf_client_error *error) {
    return hf_client_select_lists(client, graph, nodes, count, direction, NULL, page_size, batch,
                                  error);
}

hf_client_code hf_client_select_lists(hf_client *client, const char *graph,
                                      const char *const *nodes, size_t count,
                                      hf_client_direction direction,
                                      const hf_client_selection *selection, uint32_t page_size,
                                      hf_client_batch **batch, hf_client_error *error) {
    static const hf_reply_kind kind = {&hyperfast__v1__lists_reply__descriptor, sizeof **batch,
                                       fill_batch};
    Hyperfast__V1__ListsRequest request = HYPERFAST__V1__LISTS_REQUEST__INIT;
    request.graph = (char *)graph;
    request.nodes = (char **)nodes;
    request.n_nodes = count;
    request.direction = (Hyperfast__V1__Direction)direction;
    request.limit = page_size;
    TRY(hf_request_select(&request.base, selection, batch, error));
    TRY(hf_reply_call(client, "Lists", &request.base, &kind, batch, error));
    if ((*batch)->count == count) return HF_CLIENT_OK;
    hf_client_reply_free(*batch);
    *batch = NULL;
    return FAIL(error, HF_CLIENT_BAD_REPLY, "%s did not send one list for each node", client->url);
}

static bool fill_degree(void *reply, const void *message) {
    *(uint32_t *)reply = ((const Hyperfast__V1__DegreeReply *)message)->degree;
    return true;
}

hf_client_code hf_client_degree(hf_client *client, const char *graph, const char *node,
                                hf_client_direction direction, uint32_t *degree,
                                hf_client_error *error) {
    return hf_client_select_degree(client, graph, node, direction, NULL, degree, error);
}

hf_client_code hf_client_select_degree(hf_client *client, const char *graph, const char *node,
                                       hf_client_direction direction,
                                       const hf_client_selection *selection, uint32_t *degree,
                                       hf_client_error *error) {
    static const hf_reply_kind kind = {&hyperfast__v1__degree_reply__descriptor, sizeof *degree,
                                       fill_degree};
    Hyperfast__V1__DegreeRequest request = HYPERFAST__V1__DEGREE_REQUEST__INIT;
    request.graph = (char *)graph;
    request.node = (char *)node;
    request.direction = (Hyperfast__V1__Direction)direction;
    uint32_t *reply;
    hf_client_code code = hf_request_select(&request.base, selection, &reply, error);
    if (!code) code = hf_reply_call(client, "Degree", &request.base, &kind, &reply, error);
    *degree = code ? 0 : *reply;
    hf_client_reply_free(reply);
    return code;
}

static bool fill_exists(void *reply, const void *message) {
    *(bool *)reply = ((const Hyperfast__V1__HasArcReply *)message)->exists;
    return true;
}

hf_client_code hf_client_has_arc(hf_client *client, const char *graph, const char *from,
                                 const char *to, bool *exists, hf_client_error *error) {
    static const hf_reply_kind kind = {&hyperfast__v1__has_arc_reply__descriptor, sizeof *exists,
                                       fill_exists};
    Hyperfast__V1__HasArcRequest request = HYPERFAST__V1__HAS_ARC_REQUEST__INIT;
    request.graph = (char *)graph;
    request.from = (char *)from;
    request.to = (char *)to;
    bool *reply;
    hf_client_code code = hf_reply_call(client, "HasArc", &request.base, &kind, &reply, error);
    *exists = !code && *reply;
    hf_client_reply_free(reply);
    return code;
}
