#include "api/routes.h"

#include "base/text.h"
#include "dashboard/assets.h"
#include "message/url.h"

#define SERVICE_PATH "/hyperfast.v1.GraphService/"

const char *route_name(unsigned id) {
    static const char *const names[ROUTE_COUNT] = {
        [ROUTE_UPLOAD] = "Upload",       [ROUTE_UNLOAD] = "Unload", [ROUTE_PULL] = "Pull",
        [ROUTE_HEALTH] = "Health",       [ROUTE_READY] = "Ready",   [ROUTE_METRICS] = "Metrics",
        [ROUTE_DASHBOARD] = "Dashboard", [ROUTE_OTHER] = "Other",   [ROUTE_ROLLBACK] = "Rollback",
    };
    return id < MOST_METHODS ? service_methods[id].name : names[id];
}

bool route_is_public(unsigned id) {
    if (id < MOST_METHODS) return service_methods[id].service != SERVICE_GRAPHS;
    return id == ROUTE_HEALTH || id == ROUTE_READY || id == ROUTE_DASHBOARD;
}

static bool reads(const http_request *request) {
    return request->verb == HTTP_GET || request->verb == HTTP_HEAD;
}

static bool take(route *found, unsigned id, bool verb_fits, const char *allowed, failure *error) {
    found->id = id;
    if (verb_fits) return true;
    found->allowed = allowed;
    return FAIL(error, CODE_UNIMPLEMENTED, "this route takes only %s", allowed);
}

static bool take_read(const http_request *request, route *found, unsigned id, failure *error) {
    return take(found, id, reads(request), "GET, HEAD", error);
}

/* To a Connect client, not_found would say that its graph or node is missing. */
static bool fail_unknown_call(const http_request *request, failure *error) {
    return FAIL(error, CODE_UNIMPLEMENTED,
                "there is no method at %.200s; a call's path is " SERVICE_PATH "METHOD, so "
                "drop the prefix from the server's URL, or have the proxy strip it",
                request->path);
}

static bool fail_unknown(const http_request *request, failure *error) {
    if (request->headers[HEADER_CONNECT_VERSION] || strstr(request->path, ".GraphService/"))
        return fail_unknown_call(request, error);
    buffer routes = {0};
    const char *last = NULL;
    for (unsigned id = METHOD_GET_GRAPH + 1; id < service_method_count; id++) {
        if (!service_methods[id].route || service_methods[id].spans_versions) continue;
        if (last) buffer_format(&routes, "%s%s", routes.size ? ", " : "", last);
        last = service_methods[id].route;
    }
    if (last) buffer_format(&routes, " and %s", last);
    failure_set(error, CODE_NOT_FOUND,
                "there is no route %.200s; a query's path is /v1/graphs/GRAPH and one of %.*s",
                request->path, (int)routes.size, routes.size ? routes.bytes : "");
    buffer_clear(&routes, 0);
    return false;
}

/* The method's name in a path that starts with a service's, or NULL. */
static const char *find_service(const char *path, service_id *service) {
    static const struct {
        const char *path;
        service_id id;
    } services[] = {{SERVICE_PATH, SERVICE_GRAPHS},
                    {"/grpc.health.v1.Health/", SERVICE_HEALTH},
                    {"/grpc.reflection.v1.ServerReflection/", SERVICE_REFLECTION},
                    {"/grpc.reflection.v1alpha.ServerReflection/", SERVICE_REFLECTION}};
    const char *name = NULL;
    for (size_t i = 0; !name && i < sizeof services / sizeof *services; i++) {
        name = text_after(path, services[i].path);
        *service = services[i].id;
    }
    return name;
}

static bool find_method(const http_request *request, service_id service, const char *name,
                        route *found, failure *error) {
    found->connect = true;
    for (unsigned id = 0; id < service_method_count; id++) {
        const method *each = &service_methods[id];
        if (each->service != service || strcmp(name, each->name) != 0) continue;
        if (each->flow == FLOW_ONCE)
            return take(found, id, request->verb == HTTP_POST || reads(request), "GET, HEAD, POST",
                        error);
        if (!take(found, id, request->verb == HTTP_POST, "POST", error)) return false;
        const envelope_form *form = envelope_form_of(request->headers[HEADER_CONTENT_TYPE]);
        if (form && !form->is_grpc) found->form = form;
        return true;
    }
    return FAIL(error, CODE_UNIMPLEMENTED, "%.*s has no method \"%.100s\"; %s lists them",
                (int)(name - request->path - 2), request->path + 1, name,
                service == SERVICE_GRAPHS ? "graph.proto" : "reflection");
}

/* The path is split before it is unescaped, so an escaped slash is only a bad name. */
static bool read_graph_name(const char *escaped, size_t size, route *found, failure *error) {
    char name[3 * (GRAPH_NAME_MAX + 1) + 1];
    if (size >= sizeof name)
        return FAIL(error, CODE_INVALID_ARGUMENT, "a graph's name has at most %d bytes",
                    GRAPH_NAME_MAX);
    memcpy(name, escaped, size);
    if (!url_unescape(name, &size, false, error)) return false;
    for (size_t i = 0; i < size; i++)
        if (!name[i]) name[i] = '\x01'; /* as bad as a NUL, but it cannot end the name early */
    if (!graph_name_check(name, error)) return false;
    memcpy(found->graph, name, size + 1);
    return true;
}

static bool find_in_graph(const http_request *request, const char *rest, route *found,
                          failure *error) {
    for (unsigned id = 0; id < service_method_count; id++)
        if (service_methods[id].route && strcmp(rest, service_methods[id].route) == 0)
            return take_read(request, found, id, error);
    if (strcmp(rest, "/rollback") == 0)
        return take(found, ROUTE_ROLLBACK, request->verb == HTTP_POST, "POST", error);
    if (strcmp(rest, "/snapshot") != 0) return fail_unknown(request, error);
    unsigned id = request->verb == HTTP_PUT      ? ROUTE_UPLOAD
                  : request->verb == HTTP_DELETE ? ROUTE_UNLOAD
                                                 : ROUTE_PULL;
    return take(found, id, id != ROUTE_PULL || reads(request), "GET, HEAD, PUT, DELETE", error);
}

bool route_find(const http_request *request, route *found, failure *error) {
    static const struct {
        const char *path;
        unsigned id;
    } fixed[] = {{"/healthz", ROUTE_HEALTH},
                 {"/readyz", ROUTE_READY},
                 {"/metrics", ROUTE_METRICS},
                 {"/v1/graphs", METHOD_LIST_GRAPHS},
                 {"/v1/graphs/", METHOD_LIST_GRAPHS}};
    *found = (route){.id = ROUTE_OTHER};
    if (request->version == HTTP_2 && request->verb == HTTP_POST) {
        const envelope_form *form = envelope_form_of(request->headers[HEADER_CONTENT_TYPE]);
        if (form && form->is_grpc) found->form = form;
    }
    const char *name = text_after(request->path, "/v1/graphs/");
    if (name && *name && !found->form) {
        const char *rest = strchrnul(name, '/');
        return find_in_graph(request, rest, found, error) &&
               read_graph_name(name, (size_t)(rest - name), found, error);
    }
    service_id service;
    name = find_service(request->path, &service);
    if (name) return find_method(request, service, name, found, error);
    if (found->form) return fail_unknown_call(request, error);
    for (size_t i = 0; i < sizeof fixed / sizeof *fixed; i++)
        if (strcmp(request->path, fixed[i].path) == 0)
            return take_read(request, found, fixed[i].id, error);
    return dashboard_find(request->path) ? take_read(request, found, ROUTE_DASHBOARD, error)
                                         : fail_unknown(request, error);
}
