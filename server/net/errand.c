#include "net/errand.h"

#include <stdlib.h>

#include "base/clock.h"
#include "net/connection.h"

enum {
    PROGRESS_BYTES = 64 << 10, /* of a body, which renew the deadline */
    HELD_BYTES = 8 << 10,      /* a larger response does not wait for others */
    MOST_SPARES = 256,
};

#define PAUSE (200 * MILLISECOND)
#define LATE_PIECE SECOND /* past a client's deadline; a stream then has no way to end cleanly */

static void enter(errand *self, errand_state state) {
    self->state = state;
    self->deadline = self->progress = 0;
}

void errand_note_progress(errand *self, size_t bytes) {
    self->progress += bytes;
    if (self->progress < PROGRESS_BYTES || self->owner->surplus) return;
    enter(self, self->state);
    self->owner->since = 0;
}

/* ---- Memory ---- */

/* One of several streams also pays for its head and itself. If it is large, it leaves the whole
 * allowance to the small ones. */
static bool charge(errand *self) {
    const exchange *current = &self->current;
    bool shares = current->request.version == HTTP_2;
    uint64_t held = current->body.capacity + current->response.body.capacity +
                    (shares ? sizeof *self + current->request.head.capacity : 0);
    uint64_t allowance = self->owner->allowance + self->spared;
    uint64_t spared = held <= allowance ? held : shares ? 0 : allowance;
    uint64_t due = held - spared, extra = due - self->charged;
    _Atomic uint64_t *total = &current->shared->counts.buffered_bytes;
    uint64_t after = extra ? atomic_fetch_add(total, extra) + extra : 0;
    if (due > self->charged && after > current->shared->config->max_buffered_bytes) {
        *total -= extra;
        return false;
    }
    self->owner->allowance = allowance - spared;
    self->spared = spared;
    self->charged = due;
    return true;
}

static void explain_overload(failure *error, const char *what, const char *key) {
    failure_set(error, CODE_UNAVAILABLE,
                "the server is overloaded: %s (\"%s\"); try again soon or use another replica",
                what, key);
}

static void explain_memory(failure *error) {
    explain_overload(error, "too many large bodies are in transit", "max_buffered_bytes");
}

/* ---- Responding ---- */

static void begin_sending(errand *self) {
    const http_response *response = &self->current.response;
    exchange_finish(&self->current, self->home->shard, self->owner->peer);
    bool whole = !response->headers.failed && !response->body.failed && !response->trailers.failed;
    if (self->state != ERRAND_SENDING || !whole)
        enter(self, whole ? ERRAND_SENDING : ERRAND_BROKEN);
}

/* An error cannot take the place of what is already being sent. It is small, and needs no room. */
static void fail(errand *self, const failure *error, enum http_status status) {
    if (self->state == ERRAND_SENDING) return enter(self, ERRAND_BROKEN);
    exchange_fail(&self->current, error, status);
    begin_sending(self);
    charge(self);
}

static void respond(errand *self) {
    failure error;
    if (charge(self)) return begin_sending(self);
    explain_memory(&error);
    fail(self, &error, 0);
}

static void refuse_overload(errand *self, const char *what, const char *key) {
    failure error;
    explain_overload(&error, what, key);
    fail(self, &error, 0);
}

void errand_continue(errand *self) {
    exchange_step next = exchange_next(&self->current);
    if (next == EXCHANGE_RESPOND) return respond(self);
    charge(self);
    enter(self, next == EXCHANGE_ANSWER  ? ERRAND_READY
                : next == EXCHANGE_READ  ? ERRAND_RECEIVING
                : next == EXCHANGE_PAUSE ? ERRAND_PAUSED
                                         : ERRAND_BROKEN);
}

/* ---- Receiving ---- */

static bool is_turned_away(const errand *self) {
    const exchange *current = &self->current;
    return self->owner->surplus && current->request.has_head && current->found.id != ROUTE_HEALTH;
}

bool errand_take(errand *self, http_event event) {
    exchange *current = &self->current;
    bool converses = exchange_flow(current) == FLOW_DIALOGUE && !current->counted;
    if (self->state != ERRAND_RECEIVING && !converses) return false;
    exchange_step next = exchange_take(current, event);
    failure error;
    if (event == HTTP_GOT_HEAD && current->upload) enter(self, ERRAND_RECEIVING);
    if (event == HTTP_GOT_BODY && self->state == ERRAND_RECEIVING)
        errand_note_progress(self, current->request.piece_size);
    if (is_turned_away(self)) {
        refuse_overload(self, "too many connections are open", "max_connections");
    } else if (next == EXCHANGE_RESPOND && self->state == ERRAND_SENDING) {
        enter(self, ERRAND_BROKEN); /* a refusal has taken the place of a dialogue's reply */
    } else if (next == EXCHANGE_RESPOND) {
        respond(self);
    } else if (event != HTTP_GOT_END && !charge(self)) {
        explain_memory(&error);
        fail(self, &error, 0);
    } else if (next == EXCHANGE_ANSWER && self->state == ERRAND_RECEIVING) {
        enter(self, ERRAND_READY);
    }
    return next == EXCHANGE_CONTINUE && self->state == ERRAND_RECEIVING;
}

/* ---- Answering ---- */

static void work(void *context, workspace *space) {
    errand *self = context;
    exchange_answer(&self->current, space);
    pool_leave(self->home->pools[self->queued_in], &self->task);
    loop_post(self->home, &self->finished);
}

/* A stream that has begun is not refused, and its many turns do not get others refused. */
static void hand_to_worker(errand *self) {
    self->queued_in = self->current.lane;
    self->task.extra = self->current.begun;
    if (!pool_submit(self->home->pools[self->queued_in], &self->task))
        return refuse_overload(self, "too many long requests are waiting", "max_queue");
    self->home->shared->counts.jobs[self->queued_in]++;
    self->home->working++;
    enter(self, ERRAND_WORKING);
}

static void take_from_worker(errand *self) {
    self->home->shared->counts.jobs[self->queued_in]--;
    self->home->working--;
    enter(self, ERRAND_READY);
}

/* Fails if a worker has begun. */
static bool withdraw(errand *self) {
    if (!pool_withdraw(self->home->pools[self->queued_in], &self->task)) return false;
    take_from_worker(self);
    return true;
}

static void respond_or_hand_on(errand *self) {
    (self->current.response.status ? respond : hand_to_worker)(self);
}

/* A small response waits for its check with others. */
void errand_answer(errand *self, bool may_hold) {
    exchange *current = &self->current;
    if (exchange_answer(current, &self->home->space) && current->unchecked) {
        if (may_hold && current->response.body.size <= HELD_BYTES && loop_hold(self->home, self))
            return enter(self, ERRAND_HELD);
        exchange_confirm(&current, 1);
    }
    respond_or_hand_on(self);
}

/* ---- Beginning and ending ---- */

errand *errand_new(connection *owner) {
    loop *home = owner->home;
    errand *self = home->spares;
    if (self) {
        home->spares = self->next_spare;
        home->spare_count--;
    } else {
        if (!(self = calloc(1, sizeof *self))) return NULL;
        self->home = home;
        self->task = (job){.run = work, .context = self};
        self->finished.finished = self;
        exchange_init(&self->current, home->shared);
    }
    self->owner = owner;
    owner->since = 0;
    enter(self, ERRAND_RECEIVING);
    return self;
}

static void destroy(errand *self) {
    exchange_free(&self->current);
    free(self);
}

static void end(errand *self, const char *peer) {
    loop *home = self->home;
    const exchange *current = &self->current;
    bool late = !current->counted && current->deadline && clock_now() >= current->deadline;
    exchange_abandon(&self->current, late ? CODE_DEADLINE_EXCEEDED : CODE_CANCELED, home->shard,
                     peer);
    if (self->charged) home->shared->counts.buffered_bytes -= self->charged;
    self->charged = 0;
    if (home->spare_count == MOST_SPARES) return destroy(self);
    exchange_reset(&self->current);
    self->next_spare = home->spares;
    home->spares = self;
    home->spare_count++;
}

void errand_release(errand *self) {
    connection *owner = self->owner;
    owner->allowance += self->spared;
    self->spared = 0;
    if (self->state != ERRAND_WORKING || (self->queued_in != LANE_ADMIN && withdraw(self)))
        return end(self, owner->peer);
    self->current.cancelled = true;
    memcpy(self->peer, owner->peer, sizeof self->peer);
    self->owner = NULL;
}

void errand_resume(errand *self) {
    if (self->state == ERRAND_WORKING) take_from_worker(self);
    if (!self->owner) return end(self, self->peer);
    respond_or_hand_on(self);
    connection_resume(self->owner, self);
}

void errand_free_spares(loop *home) {
    for (errand *next; home->spares; home->spares = next) {
        next = home->spares->next_spare;
        destroy(home->spares);
    }
}

/* ---- Time ---- */

static uint64_t choose_deadline(const errand *self, uint64_t now) {
    const exchange *current = &self->current;
    const settings *config = current->shared->config;
    if (self->state == ERRAND_PAUSED) return now + PAUSE;
    if (self->state == ERRAND_WORKING) {
        /* An upload is worth a wait, and the survey ahead is most often the one that is needed. */
        bool patient = self->queued_in > LANE_LONG || current->begun;
        return patient ? UINT64_MAX : now + config->queue_timeout_ms * MILLISECOND;
    }
    if (self->state != ERRAND_RECEIVING && self->state != ERRAND_SENDING) return UINT64_MAX;
    /* The other end of a snapshot or a stream is often a pipe, which may pause. */
    bool is_long = current->upload || current->pulled ||
                   (current->begun && exchange_flow(current) != FLOW_ONCE);
    return now + connection_patience(self->owner, is_long);
}

static bool is_past_own_deadline(const errand *self, uint64_t now) {
    uint64_t deadline = self->current.deadline;
    if (self->state != ERRAND_SENDING) return deadline && now >= deadline;
    return deadline && self->current.response.continues && now >= deadline + LATE_PIECE;
}

static void time_out(errand *self) {
    failure error;
    self->home->shared->counts.drops[DROP_TIMEOUT]++;
    failure_set(&error, CODE_DEADLINE_EXCEEDED,
                "the request came too slowly; send its head, and each 64 KiB of its body, within "
                "the server's \"request_timeout_ms\" (for an upload, \"idle_timeout_ms\")");
    fail(self, &error, HTTP_STATUS_REQUEST_TIMEOUT);
}

bool errand_check(errand *self, uint64_t now) {
    if (!self->deadline) self->deadline = choose_deadline(self, now);
    bool late = is_past_own_deadline(self, now), due = now >= self->deadline;
    bool idles = self->state == ERRAND_RECEIVING && self->current.begun;
    if (self->state == ERRAND_HELD || self->state == ERRAND_BROKEN) return false;
    if (!late && !due && !(idles && self->home->shared->draining)) return false;
    if (self->state == ERRAND_WORKING && !withdraw(self)) return false;
    failure error;
    if (late) {
        (void)FAIL_DEADLINE(&error);
        fail(self, &error, 0);
    } else if (!due) {
        (void)FAIL_STOPPING(&error);
        fail(self, &error, 0);
    } else if (self->state == ERRAND_PAUSED) {
        enter(self, ERRAND_READY);
    } else if (self->state == ERRAND_READY) {
        refuse_overload(self, "no worker came free in time", "queue_timeout_ms");
    } else {
        time_out(self);
    }
    return true;
}

bool errand_is_dispensable(const errand *self) {
    return self->state == ERRAND_PAUSED ||
           (self->state == ERRAND_RECEIVING && !self->current.upload);
}
