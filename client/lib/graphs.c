/* What a server holds, and how it is doing. */
#include <stdlib.h>
#include <string.h>

#include "error.h"
#include "reply.h"
#include "retry.h"

typedef struct whole_graph {
    hf_client_graph shown;
    const hf_client_column_info *columns;
    size_t column_count;
} whole_graph;

const hf_client_column_info *hf_client_column_at(const hf_client_graph *graph, size_t index) {
    const whole_graph *whole = (const whole_graph *)graph;
    return index < whole->column_count ? &whole->columns[index] : NULL;
}

static void describe_columns(void *reply, whole_graph *graph, const Hyperfast__V1__Graph *message) {
    hf_client_column_info *columns = hf_reply_allocate(reply, message->n_columns, sizeof *columns);
    graph->columns = columns;
    graph->column_count = columns ? message->n_columns : 0;
    for (size_t i = 0; i < graph->column_count; i++) {
        const Hyperfast__V1__ColumnInfo *info = message->columns[i];
        columns[i] = (hf_client_column_info){.name = info->name,
                                             .type = info->type,
                                             .scale = info->scale,
                                             .labels = info->labels,
                                             .missing = info->missing,
                                             .least = info->least,
                                             .most = info->most,
                                             .bytes = info->bytes};
    }
}

static void describe_graph(void *reply, whole_graph *whole, const Hyperfast__V1__Graph *message) {
    hf_client_graph *graph = &whole->shown;
    *graph = (hf_client_graph){.name = message->name,
                               .version = message->version,
                               .nodes = message->nodes,
                               .arcs = message->arcs,
                               .bytes = message->bytes,
                               .max_degree = message->max_degree,
                               .model = message->model,
                               .index = message->index,
                               .stride = message->stride,
                               .format_version = message->format_version,
                               .integer_ids = message->integer_ids,
                               .symmetric = message->symmetric,
                               .predecessors = message->predecessors,
                               .relabelled = message->relabelled,
                               .archive = message->archive};
    describe_columns(reply, whole, message);
    const Hyperfast__V1__Sizes *sizes = message->sizes;
    if (!sizes) return;
    graph->sizes.header = sizes->header;
    graph->sizes.model = sizes->model;
    graph->sizes.rings = sizes->rings;
    graph->sizes.lists = sizes->lists;
    graph->sizes.index = sizes->index;
    graph->sizes.ids = sizes->ids;
    graph->sizes.transpose = sizes->transpose;
    graph->sizes.values = sizes->values;
}

static bool fill_graph(void *reply, const void *message) {
    describe_graph(reply, reply, message);
    return true;
}

const hf_reply_kind hf_graph_reply = {&hyperfast__v1__graph__descriptor, sizeof(whole_graph),
                                      fill_graph};

hf_client_code hf_client_get_graph(hf_client *client, const char *graph, hf_client_graph **info,
                                   hf_client_error *error) {
    Hyperfast__V1__GetGraphRequest request = HYPERFAST__V1__GET_GRAPH_REQUEST__INIT;
    request.graph = (char *)graph;
    return hf_reply_call(client, "GetGraph", &request.base, &hf_graph_reply, info, error);
}

static bool fill_catalog(void *reply, const void *message) {
    const Hyperfast__V1__ListGraphsReply *listed = message;
    whole_graph *graphs;
    hf_client_refusal *refusals;
    hf_client_catalog *catalog = reply;
    *catalog = (hf_client_catalog){
        hf_reply_table(reply, listed->n_graphs, sizeof *graphs, &graphs), listed->n_graphs,
        hf_reply_table(reply, listed->n_refused, sizeof *refusals, &refusals), listed->n_refused};
    if (!catalog->graphs || !catalog->refused) return false;
    for (size_t i = 0; i < listed->n_graphs; i++)
        describe_graph(reply, &graphs[i], listed->graphs[i]);
    for (size_t i = 0; i < listed->n_refused; i++)
        refusals[i] = (hf_client_refusal){listed->refused[i]->name, listed->refused[i]->reason};
    return true;
}

hf_client_code hf_client_list_graphs(hf_client *client, hf_client_catalog **catalog,
                                     hf_client_error *error) {
    static const hf_reply_kind kind = {&hyperfast__v1__list_graphs_reply__descriptor,
                                       sizeof **catalog, fill_catalog};
    Hyperfast__V1__ListGraphsRequest request = HYPERFAST__V1__LIST_GRAPHS_REQUEST__INIT;
    return hf_reply_call(client, "ListGraphs", &request.base, &kind, catalog, error);
}

static hf_client_code probe(hf_client *client, const char *path, hf_client_error *error) {
    hf_http_request request = {"GET", path, .reply_type = "application/json"};
    return hf_client_send(client, &request, NULL, error);
}

hf_client_code hf_client_health(hf_client *client, hf_client_error *error) {
    return probe(client, "/healthz", error);
}

hf_client_code hf_client_ready(hf_client *client, hf_client_error *error) {
    return probe(client, "/readyz", error);
}

hf_client_code hf_client_metrics(hf_client *client, char **text, hf_client_error *error) {
    *text = NULL;
    hf_http_request request = {"GET", "/metrics", .reply_type = "text/plain"};
    hf_http_body body;
    TRY(hf_client_send(client, &request, &body, error));
    *text = hf_reply_new(body.size + 1);
    if (*text && body.size) memcpy(*text, body.bytes, body.size);
    free(body.bytes);
    return *text ? HF_CLIENT_OK : FAIL_MEMORY(error);
}
