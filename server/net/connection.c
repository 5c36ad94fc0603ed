#include "net/connection.h"

#include <event2/event.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"

enum {
    STEPS_PER_TURN = 24,       /* then the loop's other connections have theirs */
    PROGRESS_BYTES = 64 << 10, /* of a body, which renew the deadline */
    FREE_BYTES = 48 << 10,     /* buffers up to this size are not charged */
    JOINED_BYTES = 8 << 10,    /* a body up to this size goes out in one write with its head */
};

#define SURPLUS_TIMEOUT SECOND
#define DRAIN_GRACE (200 * MILLISECOND) /* for a request that is already on its way */

typedef enum step {
    STEP_AGAIN,
    STEP_AWAIT_READ,
    STEP_AWAIT_WRITE,
    STEP_SUSPEND,
    STEP_HOLD,
    STEP_CLOSE
} step;

/* ---- Limits ---- */

static uint64_t patience_ms(const connection *self) {
    const settings *config = self->shared->config;
    if (self->state == CONNECTION_WORKING) return config->queue_timeout_ms;
    if (self->state == CONNECTION_WAITING && self->reused) return config->idle_timeout_ms;
    /* The other end of a snapshot is often a pipe, which may pause. */
    bool moves_file = self->current.upload || self->current.pulled;
    return moves_file && config->idle_timeout_ms > config->request_timeout_ms
               ? config->idle_timeout_ms
               : config->request_timeout_ms;
}

static void enter(connection *self, connection_state state) {
    self->state = state;
    self->since = self->progress = 0;
}

/* Only a state that the connection waits in needs the clock. */
static void set_deadline(connection *self) {
    self->since = clock_now();
    self->deadline =
        self->since + (self->surplus ? SURPLUS_TIMEOUT : patience_ms(self) * MILLISECOND);
    /* An upload is worth a wait, and the survey ahead is most often the one that is needed. */
    if (self->state == CONNECTION_WORKING && self->queued_in > LANE_LONG)
        self->deadline = UINT64_MAX;
}

static void note_progress(connection *self, size_t bytes) {
    self->progress += bytes;
    if (self->progress >= PROGRESS_BYTES && !self->surplus) enter(self, self->state);
}

/* Brings the charge up to date with the bodies held. Fails if that would pass the limit. */
static bool charge(connection *self) {
    uint64_t held = self->current.body.capacity + self->current.response.body.capacity;
    uint64_t due = held > FREE_BYTES ? held - FREE_BYTES : 0, extra = due - self->charged;
    if (!extra) return true;
    _Atomic uint64_t *total = &self->shared->counts.buffered_bytes;
    uint64_t after = atomic_fetch_add(total, extra) + extra;
    if (due > self->charged && after > self->shared->config->max_buffered_bytes) {
        *total -= extra;
        return false;
    }
    self->charged = due;
    return true;
}

static void refuse_overload(connection *self, const char *what, const char *key) {
    failure error;
    failure_set(&error, CODE_UNAVAILABLE,
                "the server is overloaded: %s (\"%s\"); try again soon or use another replica",
                what, key);
    exchange_fail(&self->current, &error, 0);
}

static void refuse_memory(connection *self) {
    refuse_overload(self, "too many large bodies are in transit", "max_buffered_bytes");
    buffer_clear(&self->current.body, 0);
}

/* ---- Responding ---- */

static step begin_sending(connection *self, bool interim) {
    if (self->output.failed) return STEP_CLOSE;
    self->interim = interim;
    self->sent = 0;
    enter(self, CONNECTION_SENDING);
    return STEP_AGAIN;
}

static step respond(connection *self) {
    exchange *current = &self->current;
    http_response *response = &current->response;
    if (!charge(self)) refuse_memory(self);
    exchange_finish(current, self->home->shard, self->peer);
    if (response->headers.failed || response->body.failed) return STEP_CLOSE;
    self->keep_alive = current->complete && current->request.keep_alive && !self->surplus &&
                       !self->shared->stopping;
    http_response_write_head(response, &current->request, self->keep_alive, &self->output);
    self->sends_body = !current->request.has_head || current->request.verb != HTTP_HEAD;
    if (self->sends_body && !response->bytes_to_follow && response->body.size <= JOINED_BYTES) {
        buffer_add(&self->output, response->body.bytes, response->body.size);
        self->sends_body = false;
    }
    return begin_sending(self, false);
}

static void work(void *context, workspace *space) {
    connection *self = context;
    exchange_answer(&self->current, space);
    pool_leave(self->home->pools[self->queued_in]);
    loop_post(self->home, self);
}

static step hand_to_worker(connection *self) {
    self->queued_in = self->current.lane;
    if (!pool_submit(self->home->pools[self->queued_in], &self->task)) {
        refuse_overload(self, "too many long requests are waiting", "max_queue");
        return respond(self);
    }
    self->shared->counts.jobs[self->queued_in]++;
    enter(self, CONNECTION_WORKING);
    return STEP_SUSPEND;
}

static step respond_or_hand_on(connection *self) {
    return self->current.response.status ? respond(self) : hand_to_worker(self);
}

/* A small response waits for its check with others, unless more input is waiting behind it. */
static step answer(connection *self) {
    exchange *current = &self->current;
    if (!exchange_answer(current, &self->home->space)) return hand_to_worker(self);
    if (!current->unchecked) return respond(self);
    if (current->response.body.size <= JOINED_BYTES && self->input_start == self->input_end &&
        loop_hold(self->home, self)) {
        self->state = CONNECTION_HELD;
        self->deadline = UINT64_MAX;
        return STEP_HOLD;
    }
    exchange_confirm(&current, 1);
    return respond_or_hand_on(self);
}

/* ---- Steps ---- */

static step step_of(stream_status status) {
    return status == STREAM_OK            ? STEP_AGAIN
           : status == STREAM_AWAIT_READ  ? STEP_AWAIT_READ
           : status == STREAM_AWAIT_WRITE ? STEP_AWAIT_WRITE
                                          : STEP_CLOSE;
}

static bool is_turned_away(const connection *self) {
    const exchange *current = &self->current;
    return self->surplus && current->request.has_head && current->found.id != ROUTE_HEALTH;
}

static step take_request(connection *self, exchange_step next) {
    if (is_turned_away(self)) {
        refuse_overload(self, "too many connections are open", "max_connections");
    } else if (next == EXCHANGE_CONTINUE) {
        buffer_add_text(&self->output, "HTTP/1.1 100 Continue\r\n\r\n");
        self->sends_body = false;
        return begin_sending(self, true);
    } else if (next == EXCHANGE_ANSWER) {
        return answer(self);
    }
    return respond(self);
}

static step receive(connection *self) {
    if (self->input_start == self->input_end) {
        self->input_start = 0;
        stream_status status = stream_read(&self->socket, self->input, &self->input_end);
        if (status != STREAM_OK) return step_of(status);
    }
    if (self->state == CONNECTION_WAITING) enter(self, CONNECTION_RECEIVING);
    while (self->input_start < self->input_end) {
        size_t used;
        uint64_t body_before = self->current.body_size;
        bool was_upload = self->current.upload;
        exchange_step next = exchange_feed(&self->current, self->input + self->input_start,
                                           self->input_end - self->input_start, &used);
        self->input_start += used;
        note_progress(self, self->current.body_size - body_before);
        if (self->current.upload && !was_upload) enter(self, CONNECTION_RECEIVING);
        if (next != EXCHANGE_READ || is_turned_away(self)) return take_request(self, next);
        if (!charge(self)) {
            refuse_memory(self);
            return respond(self);
        }
    }
    return STEP_AGAIN;
}

static step finish_sending(connection *self) {
    buffer_clear(&self->output, 2 * JOINED_BYTES);
    if (self->interim) {
        enter(self, CONNECTION_RECEIVING);
        return STEP_AGAIN;
    }
    exchange_reset(&self->current);
    charge(self);
    self->reused = true;
    if (!self->keep_alive) stream_end_output(&self->socket);
    enter(self, self->keep_alive ? CONNECTION_WAITING : CONNECTION_LINGERING);
    bool pipelined = self->keep_alive && self->input_start < self->input_end;
    return pipelined ? STEP_AGAIN : STEP_AWAIT_READ;
}

static step transmit(connection *self) {
    const http_response *response = &self->current.response;
    size_t head = self->output.size, end = head + (self->sends_body ? response->body.size : 0);
    if (self->sent < end) {
        bool in_head = self->sent < head;
        const char *bytes =
            in_head ? self->output.bytes + self->sent : response->body.bytes + (self->sent - head);
        size_t count, size = (in_head ? head : end) - self->sent;
        stream_status status = stream_write(&self->socket, bytes, size, &count);
        self->sent += count;
        note_progress(self, count);
        if (self->sent < end) return step_of(status);
    }
    if (!self->sends_body || !response->bytes_to_follow) return finish_sending(self);
    self->sent = head;
    return exchange_refill(&self->current) ? STEP_AGAIN : STEP_CLOSE;
}

static step take_step(connection *self) {
    size_t discarded;
    if (self->state == CONNECTION_SENDING) return transmit(self);
    if (self->state != CONNECTION_LINGERING) return receive(self);
    return step_of(stream_read(&self->socket, self->input, &discarded));
}

/* ---- Events ---- */

static void on_ready(evutil_socket_t fd, short what, void *argument);

/* A request that is answered at once leaves the event as it is, and so costs no epoll_ctl. */
static bool await(connection *self, short what) {
    if (what == self->awaited) return true;
    event_del(self->ready);
    self->awaited = what;
    if (!what) return true;
    event_assign(self->ready, self->home->base, self->socket.fd, what | EV_PERSIST, on_ready, self);
    return event_add(self->ready, NULL) == 0;
}

/* When its turn is over it waits to be writable, which it is again at the loop's next turn. */
static void advance(connection *self, step next) {
    for (int steps = 0; next == STEP_AGAIN && steps < STEPS_PER_TURN; steps++)
        next = take_step(self);
    if (next == STEP_HOLD) return; /* it resumes before the loop looks at any socket again */
    if (!self->since) set_deadline(self);
    short what = next == STEP_SUSPEND ? 0 : next == STEP_AWAIT_READ ? EV_READ : EV_WRITE;
    if (next == STEP_CLOSE || !await(self, what)) connection_close(self);
}

static void on_ready(evutil_socket_t fd, short what, void *argument) {
    (void)fd;
    (void)what;
    loop *home = ((connection *)argument)->home;
    advance(argument, STEP_AGAIN);
    loop_release_if_due(home);
}

connection *connection_new(api *shared, int fd, SSL_CTX *tls, const char *peer, bool surplus) {
    connection *self = malloc(sizeof *self);
    if (!self) return NULL;
    memset(self, 0, offsetof(connection, input)); /* input costs memory only as it is used */
    if (!stream_open(&self->socket, fd, tls)) {
        free(self);
        return NULL;
    }
    self->shared = shared;
    self->surplus = surplus;
    self->task = (job){.run = work, .context = self};
    snprintf(self->peer, sizeof self->peer, "%s", peer);
    exchange_init(&self->current, shared);
    shared->counts.connections++;
    return self;
}

void connection_start(connection *self, loop *home) {
    self->home = home;
    LIST_INSERT_HEAD(&home->connections, self, link);
    if (self->surplus) self->shared->counts.drops[DROP_SURPLUS]++;
    enter(self, CONNECTION_WAITING);
    self->ready = event_new(home->base, self->socket.fd, 0, on_ready, self);
    advance(self, self->ready ? STEP_AGAIN : STEP_CLOSE);
}

void connection_resume(connection *self) {
    if (self->state == CONNECTION_WORKING) self->shared->counts.jobs[self->queued_in]--;
    advance(self, respond_or_hand_on(self));
}

static step expire(connection *self) {
    if (self->state == CONNECTION_WORKING) {
        self->deadline = UINT64_MAX;
        if (!pool_withdraw(self->home->pools[self->queued_in], &self->task)) return STEP_SUSPEND;
        self->shared->counts.jobs[self->queued_in]--;
        refuse_overload(self, "no worker came free in time", "queue_timeout_ms");
        return respond(self);
    }
    if (self->state != CONNECTION_LINGERING) self->shared->counts.drops[DROP_TIMEOUT]++;
    if (self->state != CONNECTION_RECEIVING) return STEP_CLOSE;
    failure error;
    failure_set(&error, CODE_DEADLINE_EXCEEDED,
                "the request came too slowly; send its head, and each 64 KiB of its body, within "
                "the server's \"request_timeout_ms\" (for an upload, \"idle_timeout_ms\")");
    exchange_fail(&self->current, &error, HTTP_STATUS_REQUEST_TIMEOUT);
    return respond(self);
}

void connection_check_deadline(connection *self, uint64_t now) {
    bool idle = self->state == CONNECTION_WAITING || self->state == CONNECTION_LINGERING;
    if (idle && self->home->draining && now >= self->since + DRAIN_GRACE)
        connection_close(self);
    else if (now >= self->deadline)
        advance(self, expire(self));
}

void connection_close(connection *self) {
    LIST_REMOVE(self, link);
    if (self->ready) event_free(self->ready);
    exchange_free(&self->current);
    buffer_clear(&self->output, 0);
    self->shared->counts.buffered_bytes -= self->charged;
    self->shared->counts.connections--;
    stream_close(&self->socket);
    free(self);
}

bool connection_is_dispensable(const connection *self) {
    if (self->state == CONNECTION_RECEIVING) return !self->current.upload;
    return self->state == CONNECTION_WAITING || self->state == CONNECTION_LINGERING;
}
