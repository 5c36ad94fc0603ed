#include "service/service.h"

#include <string.h>

#include "grpc/health/v1/health.pb-c.h"
#include "grpc/reflection/v1/reflection.pb-c.h"

#define TYPE(name) &hyperfast__v1__##name##__descriptor
#define HEALTH(name) &grpc__health__v1__health_check_##name##__descriptor
#define REFLECTION(name) &grpc__reflection__v1__server_reflection_##name##__descriptor

const method service_methods[] = {
    [METHOD_LIST_GRAPHS] = {"ListGraphs", NULL, handle_list_graphs, TYPE(list_graphs_request),
                            .reply = TYPE(list_graphs_reply)},
    [METHOD_GET_GRAPH] = {"GetGraph", "", handle_get_graph, TYPE(get_graph_request),
                          .reply = TYPE(graph)},
    {"Successors", "/successors", handle_successors, TYPE(list_request), .reply = TYPE(node_list)},
    {"Predecessors", "/predecessors", handle_predecessors, TYPE(list_request),
     .reply = TYPE(node_list)},
    {"Lists", "/lists", handle_lists, TYPE(lists_request), .reply = TYPE(lists_reply)},
    {"Degree", "/degree", handle_degree, TYPE(degree_request), .reply = TYPE(degree_reply)},
    {"HasArc", "/has-arc", handle_has_arc, TYPE(has_arc_request), .reply = TYPE(has_arc_reply)},
    {"Common", "/common", handle_common, TYPE(common_request), .reply = TYPE(node_page)},
    {"Neighborhood", "/neighborhood", handle_neighborhood, TYPE(neighborhood_request),
     .reply = TYPE(neighborhood_reply)},
    {"Path", "/path", handle_path, TYPE(path_request), .reply = TYPE(path_reply)},
    {"Search", "/search", handle_search, TYPE(search_request), .reply = TYPE(node_page)},
    {"Related", "/related", handle_related, TYPE(related_request), .reply = TYPE(related_reply)},
    {"Top", "/top", handle_top, TYPE(top_request), .reply = TYPE(top_reply)},
    {"Degrees", "/degrees", handle_degrees, TYPE(degrees_request), .reply = TYPE(degrees_reply)},
    {"Versions", "/versions", handle_versions, TYPE(versions_request),
     .reply = TYPE(versions_reply), .spans_versions = true},
    {"StreamSuccessors", NULL, handle_successors, TYPE(list_request), TYPE(node_list),
     .flow = FLOW_PAGES},
    {"StreamPredecessors", NULL, handle_predecessors, TYPE(list_request), TYPE(node_list),
     .flow = FLOW_PAGES},
    {"StreamArcs", NULL, handle_arcs, TYPE(arcs_request), TYPE(arc_page), .flow = FLOW_PAGES},
    {"Check", NULL, handle_health_check, HEALTH(request), HEALTH(response),
     .service = SERVICE_HEALTH},
    {"Watch", NULL, handle_health_watch, HEALTH(request), HEALTH(response), .flow = FLOW_WATCH,
     .service = SERVICE_HEALTH},
    {"ServerReflectionInfo", NULL, handle_reflection, REFLECTION(request), REFLECTION(response),
     .flow = FLOW_DIALOGUE, .service = SERVICE_REFLECTION},
};

const unsigned service_method_count = sizeof service_methods / sizeof *service_methods;
_Static_assert(sizeof service_methods <= MOST_METHODS * sizeof(method), "raise MOST_METHODS");

enum { ATTEMPTS = 3 };

char **service_graph_of(const method *chosen, ProtobufCMessage *request) {
    /* It is the first field of every request that has it. */
    const ProtobufCFieldDescriptor *first = chosen->request->fields;
    bool names_graph =
        chosen->route || (chosen->request->n_fields && !strcmp(first->name, "graph"));
    return names_graph ? (char **)((char *)request + first->offset) : NULL;
}

/* Deals with a snapshot whose file changed, and says whether this lane may try again. */
static bool recover(call *self, const snapshot *spoiled) {
    failure_set(&self->error, CODE_UNAVAILABLE,
                "the file of graph \"%s\" is being changed; try again soon", spoiled->name);
    self->outgrown = self->lane == LANE_INLINE;
    if (!self->outgrown) catalog_renew(self->graphs, spoiled);
    return !self->outgrown;
}

snapshot *service_acquire(call *self, const char *name) {
    bool again = true;
    for (int attempt = 0; again && attempt < ATTEMPTS; attempt++) {
        snapshot *held = catalog_acquire(self->graphs, name, &self->error);
        if (!held || snapshot_is_intact(held)) return held;
        again = recover(self, held);
        snapshot_release(held);
    }
    return NULL;
}

static ProtobufCMessage *run_handler(call *self, const method *chosen,
                                     const ProtobufCMessage *request) {
    self->outgrown = self->oversize = self->truncated = false;
    call_budget_lists(self, 0);
    ProtobufCMessage *reply = call_new(self, chosen->reply);
    return reply && chosen->handle(self, request, reply) ? reply : NULL;
}

ProtobufCMessage *service_run(call *self, const method *chosen, ProtobufCMessage *request) {
    char **name = service_graph_of(chosen, request);
    if (!name) return run_handler(self, chosen, request);
    if (!**name) {
        failure_set(&self->error, CODE_INVALID_ARGUMENT, "give the graph's name as \"graph\"");
        return NULL;
    }
    if (chosen->spans_versions) return run_handler(self, chosen, request);
    bool again = true;
    for (int attempt = 0; again && attempt < ATTEMPTS; attempt++) {
        snapshot *held = self->pinned ? snapshot_retain(self->pinned)
                                      : catalog_acquire(self->graphs, *name, &self->error);
        if (!held) return NULL;
        self->source = held;
        self->graph = held->graph;
        memcpy(self->version, held->version, VERSION_SIZE);
        ProtobufCMessage *reply = run_handler(self, chosen, request);
        self->source = NULL;
        self->graph = NULL;
        if (self->checks_later) return self->unchecked = held, reply;
        /* An error read from changed bytes is as untrustworthy as a list. */
        bool intact = snapshot_is_intact(held);
        again = !intact && recover(self, held) && !self->pinned;
        snapshot_release(held);
        if (intact) return reply;
    }
    return NULL;
}
