/* Turning a graph's lists into text, in the order of their nodes, on threads. */
#ifndef HF_EXPORT_RENDER_H
#define HF_EXPORT_RENDER_H

#include "export/writers.h"

typedef struct hf_render_request {
    /* Appends what it makes of some arcs of a node, and of their rows. Threads call it at once.
     */
    void (*render)(void *context, uint32_t node, hf_list targets, const uint64_t *rows,
                   hf_buffer *bytes);
    /* Gets those bytes in order, on one thread at a time. */
    hf_byte_sink *emit;
    void *context;
} hf_render_request;

/* `emit` never gets more arcs than the graph's header declares. */
hf_status hf_render_lists(const hf_writing *writing, const hf_render_request *request,
                          hf_error *error);

#endif
