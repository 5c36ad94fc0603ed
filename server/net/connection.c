#include "net/connection.h"

#include <event2/event.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"

enum {
    STEPS_PER_TURN = 24,   /* then the loop's other connections have theirs */
    FREE_BYTES = 48 << 10, /* of bodies, which are not charged */
};

#define SURPLUS_TIMEOUT SECOND
#define DRAIN_GRACE (200 * MILLISECOND) /* for a request that is already on its way */

/* ---- Steps ---- */

wire_status connection_read(connection *self) {
    if (self->input_start < self->input_end) return WIRE_OK;
    self->input_start = 0;
    return wire_read(&self->socket, self->input, &self->input_end);
}

/* A client that chose HTTP/2 by ALPN starts with the preface too. */
static step choose_protocol(connection *self) {
    size_t count, telling = strlen(HTTP2_START);
    wire_status status = wire_read(&self->socket, self->input + self->input_end, &count);
    if (status != WIRE_OK) return connection_step_of(status);
    self->input_end += count;
    size_t known = self->input_end < telling ? self->input_end : telling;
    bool is_http2 = self->shared->config->max_streams && !memcmp(self->input, HTTP2_START, known);
    if (is_http2 && known < telling) return STEP_AGAIN;
    const protocol *chosen = is_http2 ? &http2_protocol : &http1_protocol;
    if (!chosen->open(self)) return STEP_CLOSE;
    self->speaks = chosen;
    return STEP_AGAIN;
}

static void end_protocol(connection *self) {
    if (self->speaks) self->speaks->close(self);
    self->speaks = NULL;
    buffer_clear(&self->output, 0);
}

step connection_linger(connection *self) {
    end_protocol(self);
    wire_end_output(&self->socket);
    connection_enter(self, CONNECTION_LINGERING);
    return STEP_AWAIT_READ;
}

static step take_step(connection *self) {
    size_t discarded;
    if (self->speaks) return self->speaks->take_step(self);
    if (self->state != CONNECTION_LINGERING) return choose_protocol(self);
    return connection_step_of(wire_read(&self->socket, self->input, &discarded));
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
    static const short events[STEP_CLOSE] = {[STEP_AGAIN] = EV_WRITE,
                                             [STEP_AWAIT_READ] = EV_READ,
                                             [STEP_AWAIT_WRITE] = EV_WRITE,
                                             [STEP_AWAIT_EITHER] = EV_READ | EV_WRITE};
    for (int steps = 0; next == STEP_AGAIN && steps < STEPS_PER_TURN; steps++)
        next = take_step(self);
    if (next == STEP_STAY) return;
    if (!self->since) self->since = clock_now();
    if (next == STEP_CLOSE || !await(self, events[next])) connection_close(self);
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
    if (!wire_open(&self->socket, fd, tls)) {
        free(self);
        return NULL;
    }
    self->shared = shared;
    self->surplus = surplus;
    self->allowance = FREE_BYTES;
    self->arrival.newcomer = self;
    snprintf(self->peer, sizeof self->peer, "%s", peer);
    shared->counts.connections++;
    return self;
}

void connection_start(connection *self, loop *home) {
    self->home = home;
    LIST_INSERT_HEAD(&home->connections, self, link);
    if (self->surplus) self->shared->counts.drops[DROP_SURPLUS]++;
    self->ready = event_new(home->base, self->socket.fd, 0, on_ready, self);
    advance(self, self->ready ? STEP_AGAIN : STEP_CLOSE);
}

void connection_resume(connection *self, errand *answered) {
    advance(self, self->speaks->resume(self, answered));
}

void connection_close(connection *self) {
    LIST_REMOVE(self, link);
    if (self->ready) event_free(self->ready);
    end_protocol(self);
    self->shared->counts.connections--;
    wire_close(&self->socket);
    free(self);
}

/* ---- Limits ---- */

uint64_t connection_patience(const connection *self, bool is_long) {
    const settings *config = self->shared->config;
    if (self->surplus) return SURPLUS_TIMEOUT;
    bool longer = is_long && config->idle_timeout_ms > config->request_timeout_ms;
    return (longer ? config->idle_timeout_ms : config->request_timeout_ms) * MILLISECOND;
}

static bool has_waited_enough(connection *self, uint64_t now) {
    if (self->state == CONNECTION_BUSY || !self->since) return false;
    if (self->shared->draining && now >= self->since + DRAIN_GRACE) return true;
    bool idles = self->state == CONNECTION_IDLE;
    uint64_t patience = idles && self->reused && !self->surplus
                            ? self->shared->config->idle_timeout_ms * MILLISECOND
                            : connection_patience(self, false);
    if (now < self->since + patience) return false;
    if (idles) self->shared->counts.drops[DROP_TIMEOUT]++;
    return true;
}

void connection_check(connection *self, uint64_t now) {
    step next = self->speaks ? self->speaks->check(self, now) : STEP_STAY;
    advance(self, next == STEP_STAY && has_waited_enough(self, now) ? STEP_CLOSE : next);
}

bool connection_is_dispensable(const connection *self) {
    return self->since && (!self->speaks || self->speaks->is_dispensable(self));
}
