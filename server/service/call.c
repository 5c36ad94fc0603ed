#include "service/call.h"

#include <inttypes.h>
#include <string.h>

#include "base/clock.h"

enum { KEPT_SCRATCH_BYTES = 4 << 20 };

/* Each lane is some thirty times the one before, so starting again wastes little. 0: no limit. */
static const struct {
    uint64_t items, nanoseconds, bytes;
} lane_limits[LANE_COUNT] = {
    [LANE_INLINE] = {8192, 10 * MILLISECOND, 256 << 10},
    [LANE_MEDIUM] = {262144, 300 * MILLISECOND, 8 << 20},
};

bool workspace_init(workspace *space, hf_cache *cache) {
    *space = (workspace){0};
    return hf_query_new(cache, &space->query, NULL) == HF_OK;
}

void workspace_free(workspace *space) {
    hf_query_free(space->query);
    arena_free(&space->memory);
    *space = (workspace){0};
}

void workspace_clear(workspace *space) {
    hf_query_reset(space->query, KEPT_SCRATCH_BYTES);
    arena_reset(&space->memory, 0);
}

size_t lane_reply_bytes(lane current, const settings *config) {
    return call_limit(lane_limits[current].bytes, UINT64_MAX, config->max_reply_bytes);
}

/* ---- Budgets ---- */

static bool is_set(void *flag) {
    return atomic_load_explicit((atomic_bool *)flag, memory_order_relaxed);
}

static void set_budget(call *self, uint64_t nodes, uint64_t arcs, uint64_t time_ms) {
    self->allowed = (hf_budget){.nodes = nodes, .arcs = arcs, .nanoseconds = time_ms * MILLISECOND};
    uint64_t items = lane_limits[self->lane].items;
    hf_budget budget = {.nodes = call_limit(items, UINT64_MAX, nodes),
                        .arcs = call_limit(items, UINT64_MAX, arcs),
                        .nanoseconds = call_limit(lane_limits[self->lane].nanoseconds, UINT64_MAX,
                                                  self->allowed.nanoseconds),
                        .cancelled = self->cancelled ? is_set : NULL,
                        .context = self->cancelled};
    if (self->deadline) {
        uint64_t now = clock_now(), left = now < self->deadline ? self->deadline - now : 1;
        if (left < budget.nanoseconds) budget.nanoseconds = left;
    }
    hf_query_set_budget(self->space->query, &budget);
}

void call_budget_lists(call *self, size_t columns) {
    const settings *config = self->config;
    set_budget(self, config->max_reply_bytes / sizeof(uint64_t) / (1 + columns), config->max_arcs,
               config->max_time_ms);
}

void call_budget_traversal(call *self, uint64_t nodes, uint64_t arcs, uint64_t time_ms) {
    const settings *config = self->config;
    set_budget(self, call_limit(nodes, UINT64_MAX, config->max_nodes),
               call_limit(arcs, UINT64_MAX, config->max_arcs),
               call_limit(time_ms, UINT64_MAX, config->max_time_ms));
}

/* A small graph takes no longer than any medium query, and need not queue behind a large one. */
bool call_budget_survey(call *self) {
    const hf_info *info = self->source->info;
    self->surveys = info->nodes + info->arcs > lane_limits[LANE_MEDIUM].items;
    self->outgrown = self->lane < (self->surveys ? LANE_SURVEY : LANE_MEDIUM);
    hf_budget budget = {.cancelled = self->surveys ? is_set : NULL, .context = self->stopping};
    hf_query_set_budget(self->space->query, &budget);
    return !self->outgrown;
}

static bool lane_made_cut(const call *self, hf_cut cut) {
    uint64_t items = lane_limits[self->lane].items, time = lane_limits[self->lane].nanoseconds;
    if (cut == HF_CUT_TIME) return time && time < self->allowed.nanoseconds;
    return items && items < (cut == HF_CUT_NODES ? self->allowed.nodes : self->allowed.arcs);
}

/* Fails unless it was the request's own budget that made the cut. */
static bool check_own_cut(call *self, hf_cut cut) {
    if (self->cancelled && is_set(self->cancelled))
        return FAIL(&self->error, CODE_CANCELED, "the client has gone");
    if (cut == HF_CUT_CANCELLED) return FAIL_STOPPING(&self->error);
    if (self->deadline && clock_now() >= self->deadline) return FAIL_DEADLINE(&self->error);
    self->outgrown = lane_made_cut(self, cut);
    return !self->outgrown;
}

static bool fail_budget(call *self, hf_cut cut) {
    if (cut == HF_CUT_NODES) return call_fail_size(self);
    if (cut == HF_CUT_ARCS)
        return FAIL(&self->error, CODE_RESOURCE_EXHAUSTED,
                    "the query reads more than %" PRIu64
                    " arcs; ask for fewer nodes, or raise the server's \"max_arcs\"",
                    self->allowed.arcs);
    return FAIL(&self->error, CODE_DEADLINE_EXCEEDED,
                "the query takes more than %" PRIu64
                " ms; ask for fewer nodes, or raise the server's \"max_time_ms\"",
                self->allowed.nanoseconds / MILLISECOND);
}

bool call_check(call *self, hf_status status, const hf_error *cause) {
    if (status == HF_OK) return true;
    hf_cut cut = status == HF_LIMIT ? hf_query_spent(self->space->query)->cut : HF_CUT_NONE;
    if (cut == HF_CUT_NONE) return FAIL_LIBRARY(&self->error, cause);
    return check_own_cut(self, cut) && fail_budget(self, cut);
}

bool call_check_cut(call *self, hf_cut cut, protobuf_c_boolean *truncated, char **truncated_by) {
    if (cut == HF_CUT_NONE) return true;
    if (!check_own_cut(self, cut)) return false;
    *truncated = self->truncated = true;
    *truncated_by = cut == HF_CUT_NODES ? "nodes" : cut == HF_CUT_ARCS ? "arcs" : "time";
    return true;
}

bool call_check_ready(call *self) {
    if (*self->stopping)
        return FAIL(&self->error, CODE_UNAVAILABLE, "the daemon is stopping; use another replica");
    return catalog_is_ready(self->graphs, &self->error);
}

/* ---- Memory ---- */

bool call_fail_size(call *self) {
    self->oversize = true;
    self->outgrown = lane_reply_bytes(self->lane, self->config) < self->config->max_reply_bytes;
    return FAIL(&self->error, CODE_RESOURCE_EXHAUSTED,
                "the request or its reply needs more than %" PRIu64
                " bytes; ask for fewer nodes, or raise the server's \"max_reply_bytes\"",
                self->config->max_reply_bytes);
}

void *call_allocate(call *self, size_t count, size_t size) {
    void *items = arena_allocate(&self->space->memory, count, size);
    if (!items) call_fail_size(self);
    return items;
}

void *call_new(call *self, const ProtobufCMessageDescriptor *type) {
    ProtobufCMessage *message = call_allocate(self, 1, type->sizeof_message);
    if (message) protobuf_c_message_init(type, message);
    return message;
}

char *call_copy(call *self, const char *text) {
    char *copy = arena_copy(&self->space->memory, text, strlen(text));
    if (!copy) call_fail_size(self);
    return copy;
}

bool call_direction(call *self, Hyperfast__V1__Direction asked, hf_direction *direction) {
    *direction = asked == HYPERFAST__V1__DIRECTION__DIRECTION_OUT  ? HF_OUT
                 : asked == HYPERFAST__V1__DIRECTION__DIRECTION_IN ? HF_IN
                                                                   : HF_BOTH;
    return *direction == HF_OUT || self->source->info->predecessors ||
           FAIL(&self->error, CODE_FAILED_PRECONDITION,
                "graph \"%s\" stores no predecessors; compress it with --predecessors",
                self->source->name);
}
