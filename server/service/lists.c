/* The queries that read a few lists, and are answered whole or not at all. */
#include <string.h>

#include "service/handlers.h"
#include "service/ids.h"
#include "service/pages.h"

static page_subject list_subject(hf_direction direction, const uint32_t *node) {
    return (page_subject){PAGE_LIST, direction, node, sizeof *node};
}

static bool put_list(call *self, page_subject subject, size_t offset, const hf_page *page,
                     Hyperfast__V1__NodeList *list) {
    list->degree = (uint32_t)page->total;
    return ids_put(self, page->nodes, page->count, ID_FIELD(list, nodes)) &&
           page_write_token(self, subject, offset, page, &list->next_page_token);
}

static bool answer_list(call *self, const Hyperfast__V1__ListRequest *request,
                        Hyperfast__V1__Direction asked, Hyperfast__V1__NodeList *reply) {
    hf_direction direction;
    uint32_t node;
    size_t offset;
    if (!call_direction(self, asked, &direction) || !ids_find(self, "node", request->node, &node) ||
        !page_read_token(self, list_subject(direction, &node), request->page_token, &offset))
        return false;
    hf_page page;
    hf_error cause;
    hf_status status = hf_neighbors(self->graph, self->space->query, direction, node, offset,
                                    page_limit(self, request->limit), &page, &cause);
    reply->node = request->node;
    return call_check(self, status, &cause) &&
           put_list(self, list_subject(direction, &node), offset, &page, reply);
}

bool handle_successors(call *self, const void *request_message, void *reply_message) {
    return answer_list(self, request_message, HYPERFAST__V1__DIRECTION__DIRECTION_OUT,
                       reply_message);
}

bool handle_predecessors(call *self, const void *request_message, void *reply_message) {
    return answer_list(self, request_message, HYPERFAST__V1__DIRECTION__DIRECTION_IN,
                       reply_message);
}

static bool put_unknown(call *self, Hyperfast__V1__NodeList *list) {
    failure error;
    ids_fail_unknown(self, list->node, &error);
    list->error = call_new(self, &hyperfast__v1__error__descriptor);
    if (!list->error) return false;
    list->error->code = call_copy(self, failure_code_name(error.code));
    list->error->message = call_copy(self, error.message);
    return list->error->code && list->error->message;
}

static bool put_lists(call *self, id_list ids, hf_direction direction, const uint32_t *nodes,
                      const hf_page *pages, Hyperfast__V1__ListsReply *reply) {
    Hyperfast__V1__NodeList *lists = call_allocate(self, reply->n_lists, sizeof *lists);
    reply->lists = call_allocate(self, reply->n_lists, sizeof(void *));
    bool ok = lists && reply->lists;
    for (size_t i = 0; ok && i < reply->n_lists; i++) {
        Hyperfast__V1__NodeList *list = reply->lists[i] = &lists[i];
        *list = (Hyperfast__V1__NodeList)HYPERFAST__V1__NODE_LIST__INIT;
        list->node = ids_text(self, ids, i);
        if (!list->node) return false;
        ok = nodes[i] == HF_NO_NODE
                 ? put_unknown(self, list)
                 : put_list(self, list_subject(direction, &nodes[i]), 0, &pages[i], list);
    }
    return ok;
}

bool handle_lists(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__ListsRequest *request = request_message;
    Hyperfast__V1__ListsReply *reply = reply_message;
    hf_direction direction;
    if (request->direction == HYPERFAST__V1__DIRECTION__DIRECTION_BOTH)
        return FAIL(&self->error, CODE_INVALID_ARGUMENT,
                    "a list's \"direction\" is out or in; Neighborhood gives both at once");
    if (!call_direction(self, request->direction, &direction)) return false;
    const uint32_t *nodes = ids_find_any(self, ID_LIST(request), &reply->n_lists);
    hf_page *pages = nodes ? call_allocate(self, reply->n_lists, sizeof *pages) : NULL;
    if (!pages) return false;
    hf_error cause;
    hf_status status =
        hf_neighbors_batch(self->graph, self->space->query, direction, nodes, reply->n_lists,
                           page_limit(self, request->limit), pages, &cause);
    return call_check(self, status, &cause) &&
           put_lists(self, ID_LIST(request), direction, nodes, pages, reply);
}

bool handle_degree(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__DegreeRequest *request = request_message;
    Hyperfast__V1__DegreeReply *reply = reply_message;
    hf_direction direction;
    uint32_t node;
    if (!call_direction(self, request->direction, &direction) ||
        !ids_find(self, "node", request->node, &node))
        return false;
    size_t degree = 0;
    hf_error cause;
    hf_status status = hf_degree(self->graph, self->space->query, direction, node, &degree, &cause);
    reply->degree = (uint32_t)degree;
    return call_check(self, status, &cause);
}

bool handle_has_arc(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__HasArcRequest *request = request_message;
    Hyperfast__V1__HasArcReply *reply = reply_message;
    uint32_t from, to;
    if (!ids_find(self, "from", request->from, &from) || !ids_find(self, "to", request->to, &to))
        return false;
    bool exists = false;
    hf_error cause;
    hf_status status = hf_has_arc(self->graph, self->space->query, from, to, &exists, &cause);
    reply->exists = exists;
    return call_check(self, status, &cause);
}

static bool put_page(call *self, page_subject subject, size_t offset, const hf_page *page,
                     Hyperfast__V1__NodePage *reply) {
    reply->total = (uint32_t)page->total;
    return ids_put(self, page->nodes, page->count, ID_FIELD(reply, nodes)) &&
           page_write_token(self, subject, offset, page, &reply->next_page_token);
}

bool handle_common(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__CommonRequest *request = request_message;
    hf_direction direction;
    size_t count, offset;
    if (!call_direction(self, request->direction, &direction)) return false;
    const uint32_t *nodes = ids_find_all(self, ID_LIST(request), &count);
    page_subject subject = {PAGE_COMMON, direction, nodes, count * sizeof *nodes};
    if (!nodes || !page_read_token(self, subject, request->page_token, &offset)) return false;
    hf_page page;
    hf_error cause;
    hf_status status = hf_common_neighbors(self->graph, self->space->query, direction, nodes, count,
                                           offset, page_limit(self, request->limit), &page, &cause);
    return call_check(self, status, &cause) &&
           put_page(self, subject, offset, &page, reply_message);
}

bool handle_search(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__SearchRequest *request = request_message;
    page_subject subject = {PAGE_SEARCH, HF_OUT, request->prefix, strlen(request->prefix)};
    size_t offset;
    if (!page_read_token(self, subject, request->page_token, &offset)) return false;
    hf_page page;
    hf_error cause;
    hf_status status = hf_search(self->graph, self->space->query, request->prefix, subject.size,
                                 offset, page_limit(self, request->limit), &page, &cause);
    return call_check(self, status, &cause) &&
           put_page(self, subject, offset, &page, reply_message);
}
