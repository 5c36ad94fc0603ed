/* The queries about graphs as a whole. */
#include <string.h>
#include <time.h>

#include "service/handlers.h"
#include "service/values.h"

static bool describe_sizes(call *self, const hf_sizes *sizes, Hyperfast__V1__Graph *graph) {
    graph->sizes = call_new(self, &hyperfast__v1__sizes__descriptor);
    if (!graph->sizes) return false;
    graph->sizes->header = sizes->header;
    graph->sizes->model = sizes->model;
    graph->sizes->rings = sizes->rings;
    graph->sizes->lists = sizes->lists;
    graph->sizes->index = sizes->index;
    graph->sizes->ids = sizes->ids;
    graph->sizes->transpose = sizes->transpose;
    graph->sizes->values = sizes->values;
    if (sizes->values)
        graph->sizes->optional_values_case = HYPERFAST__V1__SIZES__OPTIONAL_VALUES_VALUES;
    return true;
}

static bool describe_column(call *self, const snapshot *source, const hf_column *column,
                            Hyperfast__V1__ColumnInfo *info) {
    info->name = call_copy(self, column->name);
    info->type = (char *)hf_type_name(column->type);
    info->scale = column->scale;
    info->missing = column->missing;
    info->labels = column->labels;
    info->bytes = column->bytes;
    if (column->missing < source->info->arcs) {
        info->least = values_text(self, column, column->least);
        info->most = values_text(self, column, column->most);
    }
    return info->name && info->least && info->most;
}

static bool describe_columns(call *self, const snapshot *source, Hyperfast__V1__Graph *graph) {
    graph->n_columns = source->info->columns;
    if (!graph->n_columns) return true;
    graph->columns = call_allocate(self, graph->n_columns, sizeof(void *));
    if (!graph->columns) return false;
    for (uint32_t i = 0; i < graph->n_columns; i++) {
        graph->columns[i] = call_new(self, &hyperfast__v1__column_info__descriptor);
        if (!graph->columns[i] ||
            !describe_column(self, source, hf_column_at(source->graph, i), graph->columns[i]))
            return false;
    }
    return true;
}

static bool describe(call *self, const snapshot *source, Hyperfast__V1__Graph *graph) {
    const hf_info *info = source->info;
    graph->name = call_copy(self, source->name);
    graph->version = call_copy(self, source->version);
    graph->nodes = info->nodes;
    graph->arcs = info->arcs;
    graph->bytes = info->bytes;
    graph->max_degree = info->max_degree;
    graph->integer_ids = info->id_kind == HF_IDS_INTEGER;
    graph->symmetric = info->symmetric;
    graph->predecessors = info->predecessors;
    graph->relabelled = info->relabelled;
    graph->archive = info->archive;
    graph->model = (char *)hf_model_name(info->model);
    graph->index = info->index == HF_INDEX_INTERVAL ? "interval" : "restart";
    graph->stride = info->stride;
    graph->format_version = info->format_version;
    return graph->name && graph->version && describe_sizes(self, &info->sizes, graph) &&
           describe_columns(self, source, graph);
}

bool handle_get_graph(call *self, const void *request_message, void *reply_message) {
    (void)request_message;
    return describe(self, self->source, reply_message);
}

static bool add_item(call *self, const catalog_item *item, Hyperfast__V1__ListGraphsReply *reply) {
    if (item->current) {
        Hyperfast__V1__Graph *graph = call_new(self, &hyperfast__v1__graph__descriptor);
        if (!graph || !describe(self, item->current, graph)) return false;
        reply->graphs[reply->n_graphs++] = graph;
    }
    if (item->refusal) {
        Hyperfast__V1__Refusal *refusal = call_new(self, &hyperfast__v1__refusal__descriptor);
        if (!refusal) return false;
        refusal->name = item->name;
        refusal->reason = item->refusal;
        reply->refused[reply->n_refused++] = refusal;
    }
    return true;
}

bool handle_list_graphs(call *self, const void *request_message, void *reply_message) {
    (void)request_message;
    Hyperfast__V1__ListGraphsReply *reply = reply_message;
    catalog_listing listing;
    bool ok = catalog_list(self->graphs, &self->space->memory, &listing) || call_fail_size(self);
    reply->graphs = call_allocate(self, listing.count, sizeof(void *));
    reply->refused = call_allocate(self, listing.count, sizeof(void *));
    ok = ok && reply->graphs && reply->refused;
    for (size_t i = 0; ok && i < listing.count; i++) ok = add_item(self, &listing.items[i], reply);
    catalog_listing_release(&listing);
    return ok;
}

static Hyperfast__V1__Version *describe_version(call *self, const kept_version *kept,
                                                const char *served) {
    Hyperfast__V1__Version *version = call_new(self, &hyperfast__v1__version__descriptor);
    if (!version) return NULL;
    char text[64] = "";
    struct tm parts;
    if (gmtime_r(&(time_t){(time_t)kept->time}, &parts))
        strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    version->version = (char *)kept->version;
    version->served = strcmp(kept->version, served) == 0;
    version->time = call_copy(self, text);
    version->nodes = kept->nodes;
    version->arcs = kept->arcs;
    version->bytes = kept->bytes;
    return version->time ? version : NULL;
}

bool handle_versions(call *self, const void *request_message, void *reply_message) {
    const Hyperfast__V1__VersionsRequest *request = request_message;
    Hyperfast__V1__VersionsReply *reply = reply_message;
    self->outgrown = self->lane == LANE_INLINE; /* an event loop waits for no disk */
    kept_version *kept;
    char served[VERSION_SIZE];
    if (self->outgrown || !catalog_versions(self->graphs, request->graph, &self->space->memory,
                                            &kept, &reply->n_versions, served, &self->error))
        return false;
    reply->versions = call_allocate(self, reply->n_versions, sizeof(void *));
    for (size_t i = 0; reply->versions && i < reply->n_versions; i++)
        if (!(reply->versions[i] = describe_version(self, &kept[i], served))) return false;
    return reply->versions != NULL;
}
