#include "service/pager.h"

#include <stdio.h>

/* Each page of a filtered list reads all of it, and so does one of a list that has left the cache.
 * Pages that grow with that cost keep the whole stream to about this many readings. */
enum { MOST_READINGS = 64 };

static void *member_of(const ProtobufCMessage *message, const char *name) {
    return (char *)message +
           protobuf_c_message_descriptor_get_field_by_name(message->descriptor, name)->offset;
}

static uint32_t choose_size(const pager *self, const call *work, uint32_t asked) {
    uint64_t size = page_limit(work, asked), worthwhile = self->cost / MOST_READINGS;
    if (!asked && worthwhile > size) size = call_limit(worthwhile, 0, work->config->max_nodes);
    return (uint32_t)call_limit(self->most, size, size);
}

ProtobufCMessage *pager_run(pager *self, call *work, const method *chosen,
                            ProtobufCMessage *request) {
    const char *graph = *service_graph_of(chosen, request);
    if (!self->source && *graph && !(self->source = service_acquire(work, graph))) return NULL;
    work->pinned = self->source;
    work->checks_later = false; /* a page cannot be taken back once it is passed */
    uint32_t *limit = member_of(request, "limit");
    *limit = self->size = choose_size(self, work, *limit);
    if (*self->token) *(char **)member_of(request, "page_token") = self->token;
    return service_run(work, chosen, request);
}

bool pager_advance(pager *self, const call *work, const ProtobufCMessage *reply) {
    snprintf(self->token, sizeof self->token, "%s", *(char **)member_of(reply, "next_page_token"));
    self->cost = hf_query_spent(work->space->query)->arcs;
    return *self->token;
}

bool pager_shrink(pager *self) {
    self->most = self->size / 2;
    self->size = 0;
    return self->most > 0;
}

void pager_free(pager *self) {
    if (!self->source) return;
    snapshot_release(self->source);
    *self = (pager){0};
}
