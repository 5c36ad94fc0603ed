#include "daemon.h"

#include <malloc.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/log_sink.h"
#include "catalog/watcher.h"
#include "follow/followers.h"
#include "renewal.h"

/* Most graphs load at once, and the first client should find them there. Past this time clients
 * are let in anyway, so that a health check tells a slow start from a dead daemon. */
#define LOAD_PATIENCE (2 * SECOND)

static const struct timeval tick_period = {.tv_usec = 5000}, trim_period = {.tv_sec = 10},
                            renewal_period = {.tv_usec = 250000};

typedef enum phase { PHASE_STARTING, PHASE_SERVING, PHASE_LEAVING, PHASE_DRAINING } phase;

typedef struct daemon_state {
    api shared;
    struct event_base *base;
    struct event *signal_event, *tick_event, *trim_event, *renewal_event;
    int signals;
    server *front;
    watcher *watch;
    followers *following;
    renewal *credentials;
    phase phase;
    uint64_t phase_end;
    bool loaded, failed;
    failure *error;
} daemon_state;

static void enter(daemon_state *self, phase next, uint64_t nanoseconds) {
    self->phase = next;
    self->phase_end = clock_now() + nanoseconds;
    evtimer_add(self->tick_event, &tick_period);
}

/* Snapshots are published atomically, so nothing is lost but the requests in progress. */
static void quit_now(const daemon_state *self) {
    LOG("warning", "stopped", LOG_NUMBER("connections_cut", self->shared.counts.connections));
    log_sink_stop();
    _exit(self->failed);
}

static void begin_stop(daemon_state *self, uint64_t delay_ms) {
    self->shared.stopping = true;
    enter(self, PHASE_LEAVING, delay_ms * MILLISECOND);
}

static void follow_loading(daemon_state *self) {
    watcher_state state = watcher_poll(self->watch, self->error);
    self->loaded = state != WATCHER_LOADING;
    self->failed = state == WATCHER_FAILED;
    if (self->failed) begin_stop(self, 0);
    if (self->phase == PHASE_STARTING && (self->loaded || clock_now() >= self->phase_end)) {
        server_accept(self->front);
        self->phase = PHASE_SERVING;
    }
    if (self->loaded && self->phase == PHASE_SERVING)
        LOG("info", "started", LOG_NUMBER("pid", getpid()));
}

/* A change of snapshots goes on when its client has left. */
static bool is_at_rest(const metrics *counts) {
    return !counts->connections && !counts->jobs[LANE_ADMIN];
}

/* It ticks only while the daemon starts or stops. */
static void on_tick(evutil_socket_t fd, short what, void *argument) {
    (void)fd;
    (void)what;
    daemon_state *self = argument;
    if (!self->loaded) follow_loading(self);
    bool overdue = clock_now() >= self->phase_end;
    if (self->phase == PHASE_LEAVING && overdue) {
        server_drain(self->front);
        enter(self, PHASE_DRAINING, self->shared.config->stop_timeout_ms * MILLISECOND);
    } else if (self->phase == PHASE_DRAINING && is_at_rest(&self->shared.counts)) {
        if (!self->loaded) quit_now(self); /* the load could take minutes, for nobody */
        event_base_loopbreak(self->base);
    } else if (self->phase == PHASE_DRAINING && overdue) {
        quit_now(self);
    } else if (self->phase != PHASE_SERVING || !self->loaded) {
        evtimer_add(self->tick_event, &tick_period);
    }
}

/* By itself glibc would keep the memory of a burst of clients for ever. */
static void on_trim(evutil_socket_t fd, short what, void *argument) {
    (void)fd;
    (void)what;
    (void)argument;
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

static void on_renewal(evutil_socket_t fd, short what, void *argument) {
    (void)fd;
    (void)what;
    daemon_state *self = argument;
    renewal_run(self->credentials, &self->shared, self->front, false);
}

static void on_signal(evutil_socket_t fd, short what, void *argument) {
    (void)what;
    daemon_state *self = argument;
    struct signalfd_siginfo info;
    if (read(fd, &info, sizeof info) != sizeof info) return;
    if (info.ssi_signo == SIGHUP) {
        renewal_run(self->credentials, &self->shared, self->front, true);
        watcher_reload(self->watch);
        followers_hasten(self->following);
    } else if (self->shared.stopping) {
        quit_now(self);
    } else {
        LOG("info", "stopping", LOG_TEXT("signal", info.ssi_signo == SIGINT ? "INT" : "TERM"));
        begin_stop(self, self->shared.config->stop_delay_ms);
    }
}

/* This comes before any thread starts, so that all inherit the mask. */
static bool catch_signals(daemon_state *self, failure *error) {
    sigset_t caught;
    sigemptyset(&caught);
    sigaddset(&caught, SIGHUP);
    sigaddset(&caught, SIGINT);
    sigaddset(&caught, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &caught, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    self->signals = signalfd(-1, &caught, SFD_NONBLOCK | SFD_CLOEXEC);
    return self->signals >= 0 || FAIL_SYSTEM(error, "catch", "signals");
}

static bool add_events(daemon_state *self, failure *error) {
    self->base = event_base_new();
    if (!self->base) return FAIL_SYSTEM(error, "start", "the event loop");
    self->signal_event =
        event_new(self->base, self->signals, EV_READ | EV_PERSIST, on_signal, self);
    self->tick_event = evtimer_new(self->base, on_tick, self);
    self->trim_event = event_new(self->base, -1, EV_PERSIST, on_trim, NULL);
    self->renewal_event = event_new(self->base, -1, EV_PERSIST, on_renewal, self);
    bool ok = self->signal_event && self->tick_event && self->trim_event && self->renewal_event &&
              self->credentials && event_add(self->renewal_event, &renewal_period) == 0 &&
              event_add(self->signal_event, NULL) == 0 &&
              event_add(self->trim_event, &trim_period) == 0;
    return ok || FAIL_MEMORY(error);
}

static void log_libevent(int severity, const char *message) {
    LOG(severity >= EVENT_LOG_ERR ? "error" : "warning", "libevent", LOG_TEXT("reason", message));
}

static bool start(daemon_state *self, const settings *config, failure *error) {
    event_set_log_callback(log_libevent);
    self->credentials = renewal_new(config);
    if (!api_init(&self->shared, config, error) || !catch_signals(self, error) ||
        !add_events(self, error))
        return false;
    self->following = followers_new(self->shared.graphs, config, error);
    if (!self->following) return false;
    self->front = server_open(&self->shared, self->base, error);
    self->watch = self->front ? watcher_start(self->shared.graphs, error) : NULL;
    if (!self->watch || !followers_start(self->following, error)) return false;
    if (!config->paths.count)
        LOG("warning", "empty", LOG_TEXT("reason", "no PATH was given, so no graph is served"));
    enter(self, PHASE_STARTING, LOAD_PATIENCE);
    return true;
}

bool daemon_run(const settings *config, failure *error) {
    daemon_state self = {.signals = -1, .error = error};
    bool ok = start(&self, config, error);
    if (ok) event_base_dispatch(self.base);
    ok = ok && !self.failed;
    if (!followers_stop(self.following)) quit_now(&self);
    server_close(self.front);
    watcher_stop(self.watch);
    if (self.signal_event) event_free(self.signal_event);
    if (self.tick_event) event_free(self.tick_event);
    if (self.trim_event) event_free(self.trim_event);
    if (self.renewal_event) event_free(self.renewal_event);
    if (self.base) event_base_free(self.base);
    if (self.signals >= 0) close(self.signals);
    renewal_free(self.credentials);
    api_free(&self.shared);
    if (ok) LOG("info", "stopped", LOG_NUMBER("connections_cut", 0));
    return ok;
}

bool daemon_check(const settings *config, failure *error) {
    api shared;
    bool ok = api_init(&shared, config, error) && server_check(config, error);
    followers *following = ok ? followers_new(shared.graphs, config, error) : NULL;
    ok = following && followers_stop(following);
    api_free(&shared);
    return ok;
}
