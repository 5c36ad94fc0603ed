/* Going through a graph's sorted lists in the order of their nodes, on threads. */
#ifndef HF_EXPORT_RENDER_H
#define HF_EXPORT_RENDER_H

#include "common/memory.h"
#include "hyperfast.h"

typedef struct hf_render_request {
    unsigned threads;
    const hf_observer *observer;
    /* Appends what it makes of a node's ascending list of nodes. Threads call it at once. */
    void (*render)(void *context, uint32_t node, hf_list list, hf_buffer *bytes);
    /* Gets those bytes, for whole lists and in order, on the calling thread. */
    hf_status (*emit)(void *context, const hf_buffer *bytes, hf_error *error);
    void *context;
} hf_render_request;

/* `emit` never gets more arcs than the graph's header declares. */
hf_status hf_render_lists(const hf_graph *graph, const hf_render_request *request, hf_error *error);

#endif
