/* The queries that come in pages. */
#include <string.h>

#include "error.h"
#include "values.h"

/* A page keeps its own request, so that the next one needs nothing from the caller. */
typedef struct page_state {
    hf_client_page page;
    hf_client_columns columns;
    hf_client_ids unknown;
    const char *method;
    const hf_reply_kind *kind;
    ProtobufCMessage *request;
    hf_client_paging next; /* a limit counts down */
    bool last;
} page_state;

static bool fill_list(void *reply, const void *message) {
    const Hyperfast__V1__NodeList *list = message;
    page_state *state = reply;
    state->page = (hf_client_page){.nodes = HF_REPLY_IDS(reply, list, nodes),
                                   .total = list->degree,
                                   .next_page_token = list->next_page_token};
    return HF_REPLY_COLUMNS(reply, list, state->page.nodes.count, &state->columns);
}

static bool fill_page(void *reply, const void *message) {
    const Hyperfast__V1__NodePage *page = message;
    page_state *state = reply;
    state->unknown = HF_REPLY_UNKNOWN(reply, page);
    state->page = (hf_client_page){.nodes = HF_REPLY_IDS(reply, page, nodes),
                                   .total = page->total,
                                   .next_page_token = page->next_page_token};
    return true;
}

static const hf_reply_kind list_reply = {&hyperfast__v1__node_list__descriptor, sizeof(page_state),
                                         fill_list};
static const hf_reply_kind page_reply = {&hyperfast__v1__node_page__descriptor, sizeof(page_state),
                                         fill_page};

const hf_client_columns *hf_client_page_columns(const hf_client_page *page) {
    return &((const page_state *)page)->columns;
}

const hf_client_ids *hf_client_page_unknown(const hf_client_page *page) {
    return &((const page_state *)page)->unknown;
}

static void *field(ProtobufCMessage *message, const char *name) {
    return (char *)message +
           protobuf_c_message_descriptor_get_field_by_name(message->descriptor, name)->offset;
}

/* Every paged request has these two fields. */
static void set_paging(ProtobufCMessage *request, const hf_client_paging *paging) {
    bool limit_is_less = paging->limit && (!paging->page_size || paging->limit < paging->page_size);
    *(uint32_t *)field(request, "limit") = limit_is_less ? paging->limit : paging->page_size;
    *(const char **)field(request, "page_token") = paging->page_token;
}

static ProtobufCMessage *copy_into(void *reply, const ProtobufCMessage *message) {
    uint8_t *packed = hf_reply_allocate(reply, 1, protobuf_c_message_get_packed_size(message));
    if (!packed) return NULL;
    size_t size = protobuf_c_message_pack(message, packed);
    return hf_reply_unpack(reply, message->descriptor, packed, size);
}

static hf_client_code prepare_next(page_state *state, const ProtobufCMessage *request,
                                   const hf_client_paging *paging, hf_client_error *error) {
    const hf_client_page *page = &state->page;
    state->last = !*page->next_page_token || (paging->limit && page->nodes.count >= paging->limit);
    if (state->last) return HF_CLIENT_OK;
    if (paging->page_token && strcmp(paging->page_token, page->next_page_token) == 0)
        return FAIL(error, HF_CLIENT_BAD_REPLY, "the server's pages do not move on");
    state->next = *paging;
    state->next.page_token = page->next_page_token;
    if (paging->limit) state->next.limit -= (uint32_t)page->nodes.count;
    state->request = copy_into(state, request);
    return state->request ? HF_CLIENT_OK : FAIL_MEMORY(error);
}

static hf_client_code fetch_page(hf_client *client, const char *method, const hf_reply_kind *kind,
                                 ProtobufCMessage *request, const hf_client_paging *paging,
                                 hf_client_page **page, hf_client_error *error) {
    static const hf_client_paging everything = {0};
    if (!paging) paging = &everything;
    TRY(hf_reply_check_reserved(paging->reserved, sizeof paging->reserved, page, error));
    set_paging(request, paging);
    page_state *state;
    TRY(hf_reply_call(client, method, request, kind, &state, error));
    state->method = method;
    state->kind = kind;
    hf_client_code code = prepare_next(state, request, paging, error);
    if (code)
        hf_client_reply_free(state);
    else
        *page = &state->page;
    return code;
}

hf_client_code hf_client_next_page(hf_client *client, hf_client_page **page,
                                   hf_client_error *error) {
    page_state *state = (page_state *)*page;
    hf_client_page *next = NULL;
    if (state && !state->last)
        TRY(fetch_page(client, state->method, state->kind, state->request, &state->next, &next,
                       error));
    hf_client_reply_free(state);
    *page = next;
    return HF_CLIENT_OK;
}

hf_client_code hf_client_select(hf_client *client, const char *graph, const char *node,
                                hf_client_direction direction, const hf_client_selection *selection,
                                const hf_client_paging *paging, hf_client_page **page,
                                hf_client_error *error) {
    *page = NULL;
    if (direction != HF_CLIENT_OUT && direction != HF_CLIENT_IN)
        return FAIL(error, HF_CLIENT_INVALID_ARGUMENT,
                    "a list's direction is out or in; a neighborhood gives both at once");
    Hyperfast__V1__ListRequest request = HYPERFAST__V1__LIST_REQUEST__INIT;
    request.graph = (char *)graph;
    request.node = (char *)node;
    TRY(hf_request_select(&request.base, selection, page, error));
    const char *method = direction == HF_CLIENT_IN ? "Predecessors" : "Successors";
    return fetch_page(client, method, &list_reply, &request.base, paging, page, error);
}

hf_client_code hf_client_successors(hf_client *client, const char *graph, const char *node,
                                    const hf_client_paging *paging, hf_client_page **page,
                                    hf_client_error *error) {
    return hf_client_select(client, graph, node, HF_CLIENT_OUT, NULL, paging, page, error);
}

hf_client_code hf_client_predecessors(hf_client *client, const char *graph, const char *node,
                                      const hf_client_paging *paging, hf_client_page **page,
                                      hf_client_error *error) {
    return hf_client_select(client, graph, node, HF_CLIENT_IN, NULL, paging, page, error);
}

hf_client_code hf_client_select_common(hf_client *client, const char *graph,
                                       const char *const *nodes, size_t count,
                                       const hf_client_direction *directions,
                                       size_t direction_count, const hf_client_selection *selection,
                                       const hf_client_paging *paging, hf_client_page **page,
                                       hf_client_error *error) {
    _Static_assert(sizeof *directions == sizeof(Hyperfast__V1__Direction), "the array is shared");
    Hyperfast__V1__CommonRequest request = HYPERFAST__V1__COMMON_REQUEST__INIT;
    request.graph = (char *)graph;
    request.nodes = (char **)nodes;
    request.n_nodes = count;
    if (direction_count == 1) {
        request.direction = (Hyperfast__V1__Direction)*directions;
    } else {
        request.directions = (Hyperfast__V1__Direction *)directions;
        request.n_directions = direction_count;
    }
    TRY(hf_request_select(&request.base, selection, page, error));
    return fetch_page(client, "Common", &page_reply, &request.base, paging, page, error);
}

hf_client_code hf_client_common(hf_client *client, const char *graph, const char *const *nodes,
                                size_t count, hf_client_direction direction,
                                const hf_client_paging *paging, hf_client_page **page,
                                hf_client_error *error) {
    return hf_client_select_common(client, graph, nodes, count, &direction, 1, NULL, paging, page,
                                   error);
}

hf_client_code hf_client_search(hf_client *client, const char *graph, const char *prefix,
                                const hf_client_paging *paging, hf_client_page **page,
                                hf_client_error *error) {
    Hyperfast__V1__SearchRequest request = HYPERFAST__V1__SEARCH_REQUEST__INIT;
    request.graph = (char *)graph;
    request.prefix = (char *)prefix;
    return fetch_page(client, "Search", &page_reply, &request.base, paging, page, error);
}
