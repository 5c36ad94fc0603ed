#include "net/loop.h"

#include <event2/event.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/clock.h"
#include "net/connection.h"

/* One sweep over all connections is far cheaper than moving a timer at every request. */
static const struct timeval sweep_period = {.tv_usec = 50000};

/* A client that has waited less than this is probably about to send. */
#define EVICTION_AGE SECOND

/* After this, a held response waits for no further request. */
#define LONGEST_HOLD (MILLISECOND / 5)

/* None of their connections answers another request meanwhile. */
void loop_release(loop *self) {
    exchange *answered[LOOP_MOST_HELD];
    size_t count = self->held_count;
    if (!count) return;
    for (size_t i = 0; i < count; i++) answered[i] = &self->held[i]->current;
    exchange_confirm(answered, count);
    for (size_t i = 0; i < count; i++) errand_resume(self->held[i]);
    self->held_count = 0;
}

static void on_release(evutil_socket_t fd, short what, void *argument) {
    (void)fd;
    (void)what;
    loop_release(argument);
}

/* An event that is made active runs after those that already are, in the same turn. */
bool loop_hold(loop *self, errand *answered) {
    if (self->held_count == LOOP_MOST_HELD) return false;
    if (!self->held_count) event_active(self->release_event, 0, 0);
    self->held[self->held_count++] = answered;
    return true;
}

void loop_release_if_due(loop *self) {
    if (self->held_count == LOOP_MOST_HELD ||
        (self->held_count && clock_now() - self->held[0]->current.arrived >= LONGEST_HOLD))
        loop_release(self);
}

static bool evict_one(loop *self) {
    connection *oldest = NULL, *client;
    LIST_FOREACH(client, &self->connections, link) {
        if (connection_is_dispensable(client) && (!oldest || client->since < oldest->since))
            oldest = client;
    }
    if (!oldest || clock_now() - oldest->since < EVICTION_AGE) return false;
    self->shared->counts.drops[DROP_EVICTED]++;
    connection_close(oldest);
    return true;
}

static void on_sweep(evutil_socket_t fd, short what, void *argument) {
    (void)fd;
    (void)what;
    loop *self = argument;
    loop_release(self); /* or a check might, and so close the connection that is next */
    uint64_t now = clock_now();
    for (connection *client = LIST_FIRST(&self->connections), *next; client; client = next) {
        next = LIST_NEXT(client, link);
        connection_check(client, now);
    }
    if (!LIST_EMPTY(&self->connections) || self->working)
        evtimer_add(self->sweep_event, &sweep_period);
    else if (self->shared->draining && !self->mail)
        event_base_loopbreak(self->base);
}

static letter *take_mail(loop *self) {
    letter *oldest_first = NULL;
    for (letter *item = atomic_exchange(&self->mail, NULL), *next; item; item = next) {
        next = item->next;
        item->next = oldest_first;
        oldest_first = item;
    }
    return oldest_first;
}

static void admit(loop *self, connection *client) {
    if (client->surplus && evict_one(self)) client->surplus = false;
    connection_start(client, self);
}

static void on_mail(evutil_socket_t fd, short what, void *argument) {
    (void)what;
    loop *self = argument;
    eventfd_t ignored;
    eventfd_read(fd, &ignored);
    if (atomic_exchange(&self->crowded, false)) evict_one(self);
    for (letter *item = take_mail(self), *next; item; item = next) {
        next = item->next;
        if (item->newcomer)
            admit(self, item->newcomer);
        else
            errand_resume(item->finished);
    }
    if (!evtimer_pending(self->sweep_event, NULL)) evtimer_add(self->sweep_event, &sweep_period);
}

static void *run(void *argument) {
    event_base_dispatch(((loop *)argument)->base);
    return NULL;
}

static bool add_events(loop *self) {
    self->base = event_base_new();
    if (!self->base) return false;
    self->mail_event = event_new(self->base, self->wake, EV_READ | EV_PERSIST, on_mail, self);
    self->sweep_event = evtimer_new(self->base, on_sweep, self);
    self->release_event = event_new(self->base, -1, 0, on_release, self);
    return self->mail_event && self->sweep_event && self->release_event &&
           event_add(self->mail_event, NULL) == 0;
}

loop *loop_start(api *shared, pool *const *pools, metrics_shard *shard) {
    loop *self = calloc(1, sizeof *self);
    if (!self) return NULL;
    self->shared = shared;
    self->pools = pools;
    self->shard = shard;
    self->wake = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    if (self->wake >= 0 && add_events(self) && workspace_init(&self->space, shared->cache) &&
        pthread_create(&self->thread, NULL, run, self) == 0)
        return self;
    loop_free(self);
    return NULL;
}

void loop_post(loop *self, letter *item) {
    letter *newest = self->mail;
    do item->next = newest;
    while (!atomic_compare_exchange_weak(&self->mail, &newest, item));
    eventfd_write(self->wake, 1);
}

void loop_make_room(loop *self) {
    self->crowded = true;
    eventfd_write(self->wake, 1);
}

void loop_drain(loop *self) {
    eventfd_write(self->wake, 1);
}

void loop_join(loop *self) {
    pthread_join(self->thread, NULL);
}

void loop_free(loop *self) {
    if (self->mail_event) event_free(self->mail_event);
    if (self->sweep_event) event_free(self->sweep_event);
    if (self->release_event) event_free(self->release_event);
    if (self->base) event_base_free(self->base);
    if (self->wake >= 0) close(self->wake);
    errand_free_spares(self);
    workspace_free(&self->space);
    free(self);
}
