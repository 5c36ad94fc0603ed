#include "api/metrics.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/log_sink.h"

static const uint64_t bound_microseconds[LATENCY_BOUNDS] = {
    10,    25,    50,     100,    250,    500,     1000,    2500,    5000,    10000,
    25000, 50000, 100000, 250000, 500000, 1000000, 2500000, 5000000, 10000000};

bool metrics_init(metrics *counts, size_t shards) {
    *counts = (metrics){.shards = calloc(shards, sizeof *counts->shards),
                        .shard_count = shards,
                        .start_time = (uint64_t)time(NULL)};
    return counts->shards != NULL;
}

void metrics_free(metrics *counts) {
    free(counts->shards);
    counts->shards = NULL;
}

void metrics_count_request(metrics_shard *shard, unsigned id, failure_code code,
                           uint64_t nanoseconds) {
    size_t bucket = 0;
    while (bucket < LATENCY_BOUNDS && nanoseconds > bound_microseconds[bucket] * 1000) bucket++;
    route_counters *counters = &shard->routes[id];
    atomic_fetch_add_explicit(&counters->codes[code], 1, memory_order_relaxed);
    atomic_fetch_add_explicit(&counters->buckets[bucket], 1, memory_order_relaxed);
    atomic_fetch_add_explicit(&counters->nanoseconds, nanoseconds, memory_order_relaxed);
}

/* ---- The text ---- */

/* The sum over all shards of the counter that lies at `first` in the first one. */
static uint64_t total(const metrics *counts, const _Atomic uint64_t *first) {
    size_t offset = (size_t)((const char *)first - (const char *)counts->shards);
    uint64_t sum = 0;
    for (size_t i = 0; i < counts->shard_count; i++)
        sum += *(const _Atomic uint64_t *)((const char *)&counts->shards[i] + offset);
    return sum;
}

static void add_family(buffer *out, const char *name, const char *type, const char *help) {
    buffer_format(out, "# HELP hyperfast_%s %s\n# TYPE hyperfast_%s %s\n", name, help, name, type);
}

static void add_single(buffer *out, const char *name, const char *type, const char *help,
                       uint64_t value) {
    add_family(out, name, type, help);
    buffer_format(out, "hyperfast_%s %" PRIu64 "\n", name, value);
}

/* A label's value holds no line break, because no graph's name does. The brace stays open. */
static void begin_labelled(buffer *out, const char *name, const char *label, const char *text) {
    buffer_format(out, "hyperfast_%s{%s=\"", name, label);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\') buffer_add_byte(out, '\\');
        buffer_add_byte(out, *text);
    }
    buffer_add_byte(out, '"');
}

static void add_labelled(buffer *out, const char *name, const char *label, const char *text,
                         uint64_t value) {
    begin_labelled(out, name, label, text);
    buffer_format(out, "} %" PRIu64 "\n", value);
}

static void add_requests(const metrics *counts, buffer *out) {
    add_family(out, "requests_total", "counter", "Requests answered, by method and code.");
    for (unsigned id = 0; id < ROUTE_COUNT; id++) {
        for (failure_code code = CODE_OK; code < CODE_COUNT; code++) {
            uint64_t count = total(counts, &counts->shards->routes[id].codes[code]);
            if (!count) continue;
            buffer_format(out, "hyperfast_requests_total{method=\"%s\",code=\"%s\"} %" PRIu64 "\n",
                          route_name(id), failure_code_name(code), count);
        }
    }
}

static void add_latencies(const metrics *counts, unsigned id, buffer *out) {
    const route_counters *first = &counts->shards->routes[id];
    uint64_t below[LATENCY_BOUNDS + 1], count = 0;
    for (size_t i = 0; i <= LATENCY_BOUNDS; i++)
        below[i] = count += total(counts, &first->buckets[i]);
    if (!count) return;
    const char *family = "hyperfast_request_duration_seconds", *name = route_name(id);
    for (size_t i = 0; i < LATENCY_BOUNDS; i++)
        buffer_format(out, "%s_bucket{method=\"%s\",le=\"%g\"} %" PRIu64 "\n", family, name,
                      (double)bound_microseconds[i] / 1e6, below[i]);
    buffer_format(out, "%s_bucket{method=\"%s\",le=\"+Inf\"} %" PRIu64 "\n", family, name, count);
    buffer_format(out, "%s_sum{method=\"%s\"} %.9f\n", family, name,
                  (double)total(counts, &first->nanoseconds) / (double)SECOND);
    buffer_format(out, "%s_count{method=\"%s\"} %" PRIu64 "\n", family, name, count);
}

static void add_load(const metrics *counts, buffer *out) {
    static const char *const lanes[LANE_COUNT] = {"inline", "medium", "long", "survey", "admin"};
    static const char *const reasons[DROP_REASONS] = {"timeout", "evicted", "surplus", "resets"};
    add_single(out, "connections", "gauge", "Open connections.", counts->connections);
    add_family(out, "connections_dropped_total", "counter", "Connections closed by a limit.");
    for (size_t i = 0; i < DROP_REASONS; i++)
        add_labelled(out, "connections_dropped_total", "reason", reasons[i], counts->drops[i]);
    add_single(out, "accept_errors_total", "counter", "Failures to accept a connection.",
               counts->accept_errors);
    add_single(out, "buffered_bytes", "gauge", "Bytes that count against max_buffered_bytes.",
               counts->buffered_bytes);
    add_family(out, "jobs", "gauge", "Requests that wait for or run on a worker.");
    for (size_t i = LANE_MEDIUM; i < LANE_COUNT; i++)
        add_labelled(out, "jobs", "lane", lanes[i], counts->jobs[i]);
}

static void add_graphs(const catalog_listing *graphs, buffer *out) {
    static const struct {
        const char *name, *help;
    } families[] = {{"graph_up", "1 if the graph is being served."},
                    {"graph_refused", "1 if the graph's newest file was refused."},
                    {"graph_nodes", "Nodes of the served snapshot."},
                    {"graph_arcs", "Arcs of the served snapshot."},
                    {"graph_bytes", "Size of the served snapshot's file."}};
    for (size_t f = 0; f < sizeof families / sizeof *families; f++) {
        add_family(out, families[f].name, "gauge", families[f].help);
        for (size_t i = 0; i < graphs->count; i++) {
            const catalog_item *item = &graphs->items[i];
            const hf_info *info = item->current ? item->current->info : &(hf_info){0};
            uint64_t values[] = {item->current != NULL, item->refusal != NULL, info->nodes,
                                 info->arcs, info->bytes};
            add_labelled(out, families[f].name, "graph", item->name, values[f]);
        }
    }
    add_single(out, "snapshots_loaded_total", "counter", "Versions put into service.",
               graphs->loads);
    add_single(out, "snapshots_refused_total", "counter", "Files refused.", graphs->refusals);
}

static void add_store_errors(const catalog_listing *graphs, buffer *out) {
    const char *name = "follow_last_error_time_seconds";
    add_family(out, name, "gauge", "When a check of the store last failed, and why.");
    for (const catalog_item *item = graphs->items; item < graphs->items + graphs->count; item++) {
        if (!item->store || !item->store->kind) continue;
        begin_labelled(out, name, "graph", item->name);
        buffer_format(out, ",reason=\"%s\"} %" PRIu64 "\n", item->store->kind,
                      item->store->error_time);
    }
}

static uint64_t age_of(const snapshot *served) {
    time_t now = time(NULL);
    return served && now > served->status.st_mtime ? (uint64_t)(now - served->status.st_mtime) : 0;
}

static void add_stores(const catalog_listing *graphs, buffer *out) {
    static const struct {
        const char *name, *type, *help;
    } families[] = {
        {"follow_up", "gauge", "1 if the last check of the store went well."},
        {"follow_held", "gauge", "1 if a rollback or an upload is served in place of the store's."},
        {"follow_age_seconds", "gauge", "Time since the last check that went well."},
        {"graph_age_seconds", "gauge", "Time since the served file was written."},
        {"follow_checks_total", "counter", "Checks of the store."},
        {"follow_failures_total", "counter", "Checks that failed or found a refused file."},
        {"follow_bytes_total", "counter", "Bytes downloaded."}};
    bool follows = false;
    for (size_t i = 0; i < graphs->count; i++) follows |= graphs->items[i].store != NULL;
    if (!follows) return;
    for (size_t f = 0; f < sizeof families / sizeof *families; f++) {
        add_family(out, families[f].name, families[f].type, families[f].help);
        for (size_t i = 0; i < graphs->count; i++) {
            const store_status *store = graphs->items[i].store;
            const snapshot *served = graphs->items[i].current;
            if (!store) continue;
            uint64_t values[] = {store->checks && !store->error.code,
                                 served && *store->version &&
                                     strcmp(served->version, store->version) != 0,
                                 (clock_now() - store->in_step_at) / SECOND,
                                 age_of(served),
                                 store->checks,
                                 store->failures,
                                 store->bytes};
            add_labelled(out, families[f].name, "graph", graphs->items[i].name, values[f]);
        }
    }
    add_store_errors(graphs, out);
}

static void add_cache(hf_cache *cache, buffer *out) {
    hf_cache_usage usage;
    hf_cache_get_usage(cache, &usage);
    add_single(out, "cache_bytes", "gauge", "Size of the cached lists of hubs.", usage.bytes);
    add_single(out, "cache_hits_total", "counter", "Long lists found in the cache.", usage.hits);
    add_single(out, "cache_misses_total", "counter", "Long lists decoded.", usage.misses);
}

void metrics_write(const metrics *counts, const catalog_listing *graphs, hf_cache *cache,
                   buffer *out) {
    add_family(out, "build_info", "gauge", "The release, as a label.");
    add_labelled(out, "build_info", "version", hf_version(), 1);
    add_single(out, "start_time_seconds", "gauge", "When the daemon started.", counts->start_time);
    add_requests(counts, out);
    add_family(out, "request_duration_seconds", "histogram",
               "Time from a request's last byte until its reply is ready.");
    for (unsigned id = 0; id < ROUTE_COUNT; id++) add_latencies(counts, id, out);
    add_single(out, "truncated_total", "counter", "Traversals cut by their budget.",
               total(counts, &counts->shards->truncated));
    add_single(out, "log_lines_dropped_total", "counter", "Lines that the log could not take.",
               log_sink_dropped());
    add_single(out, "stale_credentials", "gauge",
               "Tokens and certificates whose new files could not be used.",
               counts->stale_credentials);
    add_load(counts, out);
    add_graphs(graphs, out);
    add_stores(graphs, out);
    add_cache(cache, out);
}
