/* The interface of random graph models. */
#ifndef HF_GENERATE_MODELS_H
#define HF_GENERATE_MODELS_H

#include <math.h>

#include "common/random.h"
#include "hyperfast.h"

enum { HF_EDGE_BATCH = 4096 };

/* Gathers edges and hands them on in batches. After a failure it drops them. */
typedef struct hf_edge_sink {
    hf_status (*take)(void *context, const uint32_t *ends, size_t count, hf_error *error);
    void *context;
    hf_error *error;
    hf_status status;
    size_t count; /* of ends: two for each edge */
    uint32_t ends[2 * HF_EDGE_BATCH];
} hf_edge_sink;

static inline void hf_sink_flush(hf_edge_sink *sink) {
    if (sink->status == HF_OK)
        sink->status = sink->take(sink->context, sink->ends, sink->count, sink->error);
    sink->count = 0;
}

static inline void hf_sink_edge(hf_edge_sink *sink, uint32_t a, uint32_t b) {
    sink->ends[sink->count++] = a;
    sink->ends[sink->count++] = b;
    if (sink->count == 2 * (size_t)HF_EDGE_BATCH) hf_sink_flush(sink);
}

/* Emits each edge once, and stops early if the sink fails. `options` are valid and have their
 * defaults filled in. */
typedef hf_status hf_generator(const hf_generate_options *options, hf_edge_sink *sink,
                               hf_error *error);

hf_generator hf_generate_uniform, hf_generate_preferential, hf_generate_chung_lu,
    hf_generate_spherical, hf_generate_hyperbolic, hf_generate_nonuniform;

/* The failures before the first success in trials of this chance; capped far above any count of
 * nodes. */
static inline uint64_t hf_random_skip(uint64_t *random, double chance) {
    if (chance >= 1) return 0;
    double skip = log1p(-hf_random_unit(random)) / log1p(-chance);
    return skip < 0x1p40 ? (uint64_t)skip : (uint64_t)1 << 40;
}

#endif
