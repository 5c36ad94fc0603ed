/* The queries that read a few lists, and are answered whole or not at all. */
#include <string.h>

#include "service/handlers.h"
#include "service/ids.h"
#include "service/pages.h"
#include "service/values.h"

/* What a request for lists says beside its nodes. */
typedef struct list_request {
    Hyperfast__V1__Direction direction;
    uint32_t limit;
    char **values, **where;
    size_t value_count, where_count;
    const char *order;
} list_request;

#define LIST_REQUEST(request, way)                                                                 \
    (&(list_request){(way), (request)->limit, (request)->values, (request)->where,                 \
                     (request)->n_values, (request)->n_where, (request)->order})

static bool read_options(call *self, const list_request *request, hf_list_options *options) {
    *options = (hf_list_options){.limit = page_limit(self, request->limit)};
    if (request->value_count) call_budget_lists(self, request->value_count);
    return call_direction(self, request->direction, &options->direction) &&
           values_read_columns(self, request->values, request->value_count, &options->columns,
                               &options->column_count) &&
           values_read_order(self, request->order, options) &&
           values_read_filter(self, request->where, request->where_count, &options->filter);
}

static page_subject list_subject(const hf_list_options *options, const uint32_t *node) {
    return (page_subject){PAGE_LIST, options->direction, node, sizeof *node, page_terms(options)};
}

static bool select_lists(call *self, const uint32_t *nodes, size_t count,
                         const hf_list_options *options, hf_page *pages, hf_values *values) {
    hf_error cause;
    hf_status status =
        hf_select(self->graph, self->space->query, nodes, count, options, pages, values, &cause);
    return call_check(self, status, &cause);
}

static bool put_list(call *self, const hf_list_options *options, uint32_t node, const hf_page *page,
                     const hf_values *values, Hyperfast__V1__NodeList *list) {
    value_table table = {options->columns, values, options->column_count, page->count};
    list->degree = (uint32_t)page->total;
    return ids_put(self, page->nodes, page->count, ID_FIELD(list, nodes)) &&
           values_put(self, table, &list->columns, &list->n_columns) &&
           page_write_token(self, list_subject(options, &node), options->offset, page,
                            &list->next_page_token);
}

static bool answer_list(call *self, const Hyperfast__V1__ListRequest *request,
                        Hyperfast__V1__Direction asked, Hyperfast__V1__NodeList *reply) {
    hf_list_options options;
    uint32_t node;
    hf_page page;
    hf_values values[HF_MAX_VALUE_COLUMNS];
    reply->node = request->node;
    return read_options(self, LIST_REQUEST(request, asked), &options) &&
           ids_find(self, "node", request->node, &node) &&
           page_read_token(self, list_subject(&options, &node), request->page_token,
                           &options.offset) &&
           select_lists(self, &node, 1, &options, &page, values) &&
           put_list(self, &options, node, &page, values, reply);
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

static bool answer_lists(call *self, id_list ids, const hf_list_options *options,
                         Hyperfast__V1__ListsReply *reply) {
    const uint32_t *nodes = ids_find_any(self, ids, &reply->n_lists);
    if (!nodes) return false;
    size_t count = reply->n_lists, columns = options->column_count;
    hf_page *pages = call_allocate(self, count, sizeof *pages);
    hf_values *values = call_allocate(self, count * columns, sizeof *values);
    if (!pages || !values || !select_lists(self, nodes, count, options, pages, values))
        return false;
    Hyperfast__V1__NodeList *lists = call_allocate(self, count, sizeof *lists);
    reply->lists = call_allocate(self, count, sizeof(void *));
    bool ok = lists && reply->lists;
    for (size_t i = 0; ok && i < count; i++) {
        Hyperfast__V1__NodeList *list = reply->lists[i] = &lists[i];
        *list = (Hyperfast__V1__NodeList)HYPERFAST__V1__NODE_LIST__INIT;
        list->node = ids_text(self, ids, i);
        ok = list->node && (nodes[i] != HF_NO_NODE || put_unknown(self, list)) &&
             put_list(self, options, nodes[i], &pages[i], values + i * columns, list);
    }
    return ok;
}

bool handle_lists(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__ListsRequest *request = request_message;
    if (request->direction == HYPERFAST__V1__DIRECTION__DIRECTION_BOTH)
        return FAIL(&self->error, CODE_INVALID_ARGUMENT,
                    "a list's \"direction\" is out or in; Neighborhood gives both at once");
    hf_list_options options;
    return read_options(self, LIST_REQUEST(request, request->direction), &options) &&
           answer_lists(self, ID_LIST(request), &options, reply_message);
}

bool handle_degree(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__DegreeRequest *request = request_message;
    Hyperfast__V1__DegreeReply *reply = reply_message;
    hf_list_options options = {.limit = 0};
    uint32_t node;
    hf_page page;
    if (!call_direction(self, request->direction, &options.direction) ||
        !values_read_filter(self, request->where, request->n_where, &options.filter) ||
        !ids_find(self, "node", request->node, &node) ||
        !select_lists(self, &node, 1, &options, &page, NULL))
        return false;
    reply->degree = (uint32_t)page.total;
    return true;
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

/* One for each id, in the arena, or NULL. */
static hf_direction *read_directions(call *self, const Hyperfast__V1__CommonRequest *request) {
    size_t count = request->n_nodes + request->n_integer_nodes;
    if (request->n_directions && request->n_directions != count) {
        failure_set(&self->error, CODE_INVALID_ARGUMENT,
                    "there are %zu directions for %zu nodes; give one \"direction\" for all, or "
                    "one for each",
                    request->n_directions, count);
        return NULL;
    }
    hf_direction all = HF_OUT, *directions = call_allocate(self, count, sizeof *directions);
    if (!request->n_directions && !call_direction(self, request->direction, &all)) return NULL;
    for (size_t i = 0; directions && i < count; i++) {
        directions[i] = all;
        if (request->n_directions && !call_direction(self, request->directions[i], &directions[i]))
            return NULL;
    }
    return directions;
}

bool handle_common(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__CommonRequest *request = request_message;
    Hyperfast__V1__NodePage *reply = reply_message;
    hf_list_options options = {.limit = page_limit(self, request->limit)};
    hf_direction *directions = read_directions(self, request);
    if (!directions || !values_read_filter(self, request->where, request->n_where, &options.filter))
        return false;
    size_t count;
    const uint32_t *nodes =
        ids_find_known(self, ID_LIST(request), SKIPPED_IDS(request, reply), directions, &count);
    if (!nodes) return false;
    page_subject subject = {PAGE_COMMON, directions[0], nodes, count * sizeof *nodes,
                            page_terms(&options) + page_direction_terms(directions, count)};
    if (!page_read_token(self, subject, request->page_token, &options.offset)) return false;
    if (!count) return true;
    hf_page page;
    hf_error cause;
    hf_status status = hf_intersect(self->graph, self->space->query, nodes, directions, count,
                                    options.filter, options.offset, options.limit, &page, &cause);
    return call_check(self, status, &cause) &&
           put_page(self, subject, options.offset, &page, reply);
}

bool handle_search(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__SearchRequest *request = request_message;
    page_subject subject = {PAGE_SEARCH, HF_OUT, request->prefix, strlen(request->prefix), 0};
    size_t offset;
    if (!page_read_token(self, subject, request->page_token, &offset)) return false;
    hf_page page;
    hf_error cause;
    hf_status status = hf_search(self->graph, self->space->query, request->prefix, subject.size,
                                 offset, page_limit(self, request->limit), &page, &cause);
    return call_check(self, status, &cause) &&
           put_page(self, subject, offset, &page, reply_message);
}
