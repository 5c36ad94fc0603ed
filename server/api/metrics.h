/* What the daemon counts, and Prometheus's text for it. */
#ifndef SERVER_API_METRICS_H
#define SERVER_API_METRICS_H

#include "api/routes.h"

enum { LATENCY_BOUNDS = 19 };

typedef struct route_counters {
    _Atomic uint64_t codes[CODE_COUNT];
    _Atomic uint64_t buckets[LATENCY_BOUNDS + 1]; /* not cumulative */
    _Atomic uint64_t nanoseconds;
} route_counters;

/* Each event loop counts in its own, so that loops do not fight over cache lines. */
typedef struct metrics_shard {
    route_counters routes[ROUTE_COUNT];
    _Atomic uint64_t truncated;
} metrics_shard;

typedef enum drop_reason {
    DROP_TIMEOUT,
    DROP_EVICTED,
    DROP_SURPLUS,
    DROP_RESETS,
    DROP_REASONS,
} drop_reason;

typedef struct metrics {
    metrics_shard *shards;
    size_t shard_count;
    uint64_t start_time; /* in seconds since 1970 */

    /* The limits are enforced on these two. */
    _Atomic uint64_t connections, buffered_bytes;

    _Atomic uint64_t jobs[LANE_COUNT]; /* waiting or running */
    _Atomic uint64_t drops[DROP_REASONS], accept_errors, stale_credentials;
} metrics;

bool metrics_init(metrics *counts, size_t shards);
void metrics_free(metrics *counts);

void metrics_count_request(metrics_shard *shard, unsigned id, failure_code code,
                           uint64_t nanoseconds);

void metrics_write(const metrics *counts, const catalog_listing *graphs, hf_cache *cache,
                   buffer *out);

#endif
