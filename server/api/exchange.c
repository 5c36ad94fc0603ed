#include "api/exchange.h"

#include <inttypes.h>
#include <strings.h>

#include "api/answers.h"
#include "base/clock.h"
#include "base/log.h"

enum { KEPT_BYTES = 8192 };

void exchange_init(exchange *self, api *shared) {
    *self = (exchange){.shared = shared};
    exchange_reset(self);
}

static void drop_files(exchange *self) {
    staging_close(self->upload);
    snapshot_release(self->pulled);
    snapshot_release(self->unchecked);
    self->upload = NULL;
    self->pulled = self->unchecked = NULL;
}

void exchange_reset(exchange *self) {
    drop_files(self);
    pager_free(&self->pages);
    http_request_reset(&self->request);
    http_response_clear(&self->response, KEPT_BYTES);
    buffer_clear(&self->body, KEPT_BYTES);
    self->found.id = ROUTE_OTHER;
    self->found.form = NULL;
    self->body_start = self->body_size = self->arrived = self->deadline = 0;
    self->bytes_given = self->last_reply = 0;
    atomic_store_explicit(&self->cancelled, false, memory_order_relaxed);
    self->lane = LANE_INLINE;
    self->code = CODE_OK;
    self->truncated = self->complete = self->begun = self->counted = false;
}

void exchange_free(exchange *self) {
    drop_files(self);
    pager_free(&self->pages);
    http_request_free(&self->request);
    http_response_clear(&self->response, 0);
    buffer_clear(&self->body, 0);
}

void exchange_fail(exchange *self, const failure *error, enum http_status status) {
    drop_files(self);
    self->code = error->code;
    if (self->found.form) {
        http_response_clear(&self->response, KEPT_BYTES);
        envelope_respond(self->found.form, false, error, &self->response);
        return;
    }
    http_response_set_error(&self->response, error);
    if (status) self->response.status = status;
}

/* ---- Receiving ---- */

/* Whether the rest of the request can no longer change the response. */
static bool is_settled(const exchange *self) {
    return self->response.status && !self->response.continues;
}

/* A refused request's small body is still read if the connection's next request lies behind it. */
static exchange_step read_on(const exchange *self) {
    return is_settled(self) && self->request.version == HTTP_2 ? EXCHANGE_RESPOND : EXCHANGE_READ;
}

/* Its deadline counts from now. */
static exchange_step arrive(exchange *self) {
    if (self->arrived) return EXCHANGE_ANSWER;
    self->arrived = clock_now();
    if (self->response.status) return EXCHANGE_RESPOND;
    if (self->found.id >= MOST_METHODS) return EXCHANGE_ANSWER;
    uint64_t timeout;
    failure error;
    if (!envelope_read_timeout(self->found.form, &self->request, &timeout, &error)) {
        exchange_fail(self, &error, 0);
        return EXCHANGE_RESPOND;
    }
    if (timeout != UINT64_MAX) self->deadline = self->arrived + timeout;
    return EXCHANGE_ANSWER;
}

/* A dialogue is answered a message at a time, and any other request when it is whole. */
static bool is_answerable(const exchange *self) {
    return self->complete || (exchange_flow(self) == FLOW_DIALOGUE && self->body_size &&
                              envelope_size(self->body.bytes + self->body_start, self->body_size));
}

/* Refuses a body of this size if it is too large for its route. */
static bool admit_size(exchange *self, uint64_t size) {
    const settings *config = self->shared->config;
    bool uploads = self->found.id == ROUTE_UPLOAD && !self->response.status;
    uint64_t limit = uploads ? config->max_upload_bytes : config->max_body_bytes;
    if (!limit || size <= limit) return true;
    if (is_settled(self)) return false; /* the earlier refusal says more */
    failure error;
    failure_set(&error, CODE_RESOURCE_EXHAUSTED,
                "the body is larger than %" PRIu64
                " bytes; send less, or raise the server's \"%s\"",
                limit, uploads ? "max_upload_bytes" : "max_body_bytes");
    exchange_fail(self, &error, HTTP_STATUS_PAYLOAD_TOO_LARGE);
    return false;
}

/* Answers at once whatever the head alone settles. */
static void judge_head(exchange *self) {
    const http_request *request = &self->request;
    failure error;
    if (request->verb == HTTP_OPTIONS) {
        self->response.status = HTTP_STATUS_NO_CONTENT;
    } else if (!route_find(request, &self->found, &error)) {
        const char *allowed = self->found.allowed;
        exchange_fail(self, &error, allowed ? HTTP_STATUS_METHOD_NOT_ALLOWED : 0);
        if (allowed) http_response_add_header(&self->response, "Allow", allowed);
    } else if (!tokens_check(&self->shared->known, self->found.id, request, &error)) {
        exchange_fail(self, &error, 0);
    }
}

static exchange_step take_head(exchange *self) {
    const http_request *request = &self->request;
    judge_head(self);
    if (!admit_size(self, request->content_length)) return EXCHANGE_RESPOND;
    failure error;
    if (self->found.id == ROUTE_UPLOAD && !self->response.status && !begin_upload(self, &error))
        exchange_fail(self, &error, self->response.status);
    const char *expect = request->headers[HEADER_EXPECT];
    bool waits = expect && request->has_body && request->version != HTTP_1_0 &&
                 strcasecmp(expect, "100-continue") == 0;
    if (!waits) return read_on(self);
    return self->response.status ? EXCHANGE_RESPOND : EXCHANGE_CONTINUE;
}

static exchange_step take_body(exchange *self, const char *bytes, size_t size) {
    failure error;
    self->body_size += size;
    if (!admit_size(self, self->body_size)) return EXCHANGE_RESPOND;
    if (is_settled(self)) return read_on(self);
    if (!self->upload) buffer_add(&self->body, bytes, size);
    if (self->upload ? staging_write(self->upload, bytes, size, &error)
                     : !self->body.failed || FAIL_MEMORY(&error))
        return is_answerable(self) ? arrive(self) : EXCHANGE_READ;
    exchange_fail(self, &error, 0);
    return EXCHANGE_RESPOND;
}

static exchange_step take_fault(exchange *self, http_event event) {
    failure error;
    const http_request *request = &self->request;
    if (request->version == HTTP_2) route_find(request, &self->found, &error); /* for its form */
    if (event == HTTP_MALFORMED)
        failure_set(&error, CODE_INVALID_ARGUMENT, "the request is not valid HTTP/%s: %s",
                    request->version == HTTP_2 ? "2" : "1.1", request->fault);
    else
        failure_set(&error, CODE_RESOURCE_EXHAUSTED,
                    "the URL and headers are longer than the server's \"max_header_bytes\" of "
                    "%" PRIu64 "; send many nodes by POST",
                    self->shared->config->max_header_bytes);
    exchange_fail(self, &error,
                  event == HTTP_MALFORMED ? 0 : HTTP_STATUS_REQUEST_HEADER_FIELDS_TOO_LARGE);
    return EXCHANGE_RESPOND;
}

exchange_step exchange_take(exchange *self, http_event event) {
    switch (event) {
    case HTTP_NEED_MORE:
        return EXCHANGE_READ;
    case HTTP_GOT_HEAD:
        return take_head(self);
    case HTTP_GOT_BODY:
        return take_body(self, self->request.piece, self->request.piece_size);
    case HTTP_GOT_END:
        self->complete = true;
        return arrive(self);
    default:
        return take_fault(self, event);
    }
}

/* ---- Answering ---- */

static bool dispatch(exchange *self, call *work) {
    static bool (*const answers[ROUTE_COUNT])(exchange *, call *) = {
        [ROUTE_UPLOAD] = answer_upload,       [ROUTE_UNLOAD] = answer_unload,
        [ROUTE_PULL] = answer_pull,           [ROUTE_HEALTH] = answer_health,
        [ROUTE_READY] = answer_ready,         [ROUTE_METRICS] = answer_metrics,
        [ROUTE_DASHBOARD] = answer_dashboard, [ROUTE_ROLLBACK] = answer_rollback,
    };
    unsigned id = self->found.id;
    arena_reset(&work->space->memory, lane_reply_bytes(self->lane, work->config));
    bool ok = (id < MOST_METHODS ? answer_query : answers[id])(self, work) &&
              (!self->response.body.failed || call_fail_size(work));
    workspace_clear(work->space);
    return ok;
}

/* A stream's further pages are many, and would keep an event loop from its other clients. */
static lane first_lane(const exchange *self) {
    if (route_changes(self->found.id)) return LANE_ADMIN;
    return self->begun && exchange_flow(self) == FLOW_PAGES ? LANE_MEDIUM : LANE_INLINE;
}

/* A page that is too large even for a worker is cut down. */
static bool retries_smaller(exchange *self, call *work) {
    bool may_grow = self->lane == LANE_INLINE && work->outgrown;
    if (!work->oversize || may_grow || !pager_shrink(&self->pages)) return false;
    http_response_clear(&self->response, KEPT_BYTES);
    work->oversize = work->outgrown = false;
    return true;
}

static void move_to_next_lane(exchange *self) {
    drop_files(self);
    http_response_clear(&self->response, KEPT_BYTES);
    self->code = CODE_OK;
    self->truncated = false;
    self->lane++;
}

bool exchange_answer(exchange *self, workspace *space) {
    if (self->lane < first_lane(self)) {
        self->lane = first_lane(self);
        return false;
    }
    call work = {.config = self->shared->config,
                 .graphs = self->shared->graphs,
                 .space = space,
                 .lane = self->lane,
                 .deadline = self->deadline,
                 .stopping = &self->shared->stopping,
                 .cancelled = &self->cancelled,
                 .checks_later = self->lane == LANE_INLINE};
    bool ok;
    while (!(ok = dispatch(self, &work)) && retries_smaller(self, &work)) continue;
    self->truncated = ok && work.truncated;
    bool outgrown = !ok && work.outgrown && exchange_flow(self) != FLOW_DIALOGUE;
    if (!ok && !outgrown)
        exchange_fail(self, &work.error, self->response.status >= 400 ? self->response.status : 0);
    self->unchecked = work.unchecked;
    if (outgrown) move_to_next_lane(self);
    if (outgrown && work.surveys) self->lane = LANE_SURVEY;
    return !outgrown;
}

void exchange_confirm(exchange *const *answered, size_t count) {
    for (size_t first = 0, end; first < count; first = end) {
        const snapshot *source = answered[first]->unchecked;
        for (end = first + 1; end < count && answered[end]->unchecked == source;) end++;
        bool intact = snapshot_is_intact(source);
        for (size_t i = first; i < end; i++) (intact ? drop_files : move_to_next_lane)(answered[i]);
    }
}

exchange_step exchange_next(exchange *self) {
    if (self->pulled) return pull_next_piece(self) ? EXCHANGE_RESPOND : EXCHANGE_ABORT;
    http_response_clear(&self->response, KEPT_BYTES);
    self->lane = LANE_INLINE;
    if (exchange_flow(self) == FLOW_WATCH) return EXCHANGE_PAUSE;
    return is_answerable(self) ? EXCHANGE_ANSWER : EXCHANGE_READ;
}

/* ---- Accounts ---- */

static void log_request(const exchange *self, const char *peer) {
    const http_request *request = &self->request;
    bool known = request->has_head;
    LOG("info", "request", LOG_TEXT("peer", peer), LOG_TEXT("method", route_name(self->found.id)),
        LOG_TEXT("verb", known ? http_method_str(request->verb) : ""),
        LOG_TEXT("path", known ? request->path : ""),
        LOG_TEXT("query", known ? request->query : ""), LOG_NUMBER("status", self->response.status),
        LOG_TEXT("code", failure_code_name(self->code)),
        LOG_NUMBER("bytes", self->bytes_given + self->response.bytes_to_follow),
        LOG_NUMBER("microseconds", self->took / 1000));
}

static void count(exchange *self, metrics_shard *shard, const char *peer) {
    self->counted = true;
    metrics_count_request(shard, self->found.id, self->code, self->took);
    if (self->truncated) shard->truncated++;
    bool own_fault = self->code == CODE_INTERNAL || self->code == CODE_DATA_LOSS;
    if (self->shared->config->access_log || own_fault) log_request(self, peer);
}

void exchange_finish(exchange *self, metrics_shard *shard, const char *peer) {
    http_response *response = &self->response;
    if (!self->begun) {
        self->begun = true;
        self->took = self->arrived ? clock_now() - self->arrived : 0;
        if (!self->found.form || !self->found.form->is_grpc) /* which no browser can ask for */
            http_response_add_header(response, "X-Content-Type-Options", "nosniff");
        cors_add_headers(self->shared->config, &self->request, response);
    }
    self->bytes_given += response->body.size;
    if (response->open_ended && response->continues) return;
    if (!self->counted) count(self, shard, peer);
    buffer_clear(&self->body, KEPT_BYTES);
    pager_free(&self->pages);
}

void exchange_abandon(exchange *self, failure_code code, metrics_shard *shard, const char *peer) {
    if (self->counted || !self->arrived) return;
    /* A change is made whether or not its client stays. */
    if (!route_changes(self->found.id) || !self->response.status)
        exchange_fail(self, &(failure){.code = code}, 0);
    if (!self->begun) self->took = clock_now() - self->arrived;
    count(self, shard, peer);
}
