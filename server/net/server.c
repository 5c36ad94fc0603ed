#include "net/server.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "net/connection.h"

enum {
    MAX_SURPLUS = 256,     /* connections that are being told that there are too many */
    FILE_DESCRIPTORS = 64, /* kept free for snapshots, uploads and scans */
    LOOP_DESCRIPTORS = 4,
    UNSENT_BYTES = 128 << 10, /* that the kernel may hold for one slow reader */
    ACCEPTS_PER_TURN = 256,
    ADMIN_THREADS = 2,
};

#define WARNING_PERIOD (10 * SECOND)

static const struct timeval accept_pause = {.tv_usec = 50000};

struct server {
    api *shared;
    int fd; /* -1 once draining */
    struct event *accept_event, *resume_event;
    SSL_CTX *tls;
    uint64_t max_connections, max_surplus;
    uint64_t last_warning;
    pool *pools[LANE_COUNT];
    size_t loop_count, next_loop;
    loop *loops[];
};

/* ---- Accepting ---- */

static void warn_rarely(server *self, const char *event, const char *reason) {
    uint64_t now = clock_now();
    if (self->last_warning && now - self->last_warning < WARNING_PERIOD) return;
    self->last_warning = now;
    LOG("warning", event, LOG_TEXT("reason", reason));
}

static void admit(server *self, int fd, const address *from) {
    uint64_t open = self->shared->counts.connections;
    bool surplus = open >= self->max_connections;
    char peer[ADDRESS_SIZE];
    address_format(from, peer);
    if (surplus) warn_rarely(self, "crowded", "max_connections is reached");
    connection *client = connection_new(self->shared, fd, self->tls, peer, surplus);
    if (client)
        loop_post(self->loops[self->next_loop++ % self->loop_count], &client->arrival);
    else
        close(fd);
}

/* A client that cannot be accepted stays ready, and would make the loop spin. */
static void pause_accepting(server *self) {
    event_del(self->accept_event);
    evtimer_add(self->resume_event, &accept_pause);
    for (size_t i = 0; i < self->loop_count; i++) loop_make_room(self->loops[i]);
}

/* Whether there may be another. */
static bool accept_one(server *self) {
    if (self->shared->counts.connections >= self->max_connections + self->max_surplus) {
        pause_accepting(self);
        return false;
    }
    address from = {0};
    socklen_t size = sizeof from;
    int fd = accept4(self->fd, &from.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (fd >= 0) admit(self, fd, &from);
    if (fd >= 0 || errno == ECONNABORTED || errno == EINTR) return true;
    if (errno == EAGAIN) return false;
    self->shared->counts.accept_errors++;
    warn_rarely(self, "accept_failed", strerror(errno));
    pause_accepting(self);
    return false;
}

static void on_clients(evutil_socket_t fd, short what, void *argument) {
    (void)fd;
    (void)what;
    for (int i = 0; i < ACCEPTS_PER_TURN && accept_one(argument); i++) continue;
}

static void on_resume(evutil_socket_t fd, short what, void *argument) {
    (void)fd;
    (void)what;
    event_add(((server *)argument)->accept_event, NULL);
}

/* ---- Opening ---- */

/* Connections must not take the descriptors that loading a snapshot needs. */
static void fit_descriptor_limit(server *self) {
    const settings *config = self->shared->config;
    struct rlimit limit = {RLIM_INFINITY, RLIM_INFINITY};
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 &&
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max}) == 0)
        limit.rlim_cur = limit.rlim_max;
    uint64_t reserved = FILE_DESCRIPTORS + LOOP_DESCRIPTORS * config->threads;
    uint64_t room = limit.rlim_cur > 2 * reserved ? limit.rlim_cur - reserved : limit.rlim_cur / 2;
    self->max_surplus = room / 4 < MAX_SURPLUS ? room / 4 : MAX_SURPLUS;
    self->max_connections = config->max_connections;
    if (self->max_connections <= room - self->max_surplus) return;
    self->max_connections = room - self->max_surplus;
    LOG("warning", "limited", LOG_NUMBER("max_connections", self->max_connections),
        LOG_TEXT("reason", "the limit on open files allows no more; raise it with ulimit -n"));
}

static void set_option(int fd, int level, int name, int value) {
    setsockopt(fd, level, name, &value, sizeof value);
}

static bool start_listening(server *self, struct event_base *base, failure *error) {
    const char *text = self->shared->config->listen;
    address where;
    if (!address_parse(text, &where, error)) return false;
    self->fd = socket(where.any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (self->fd < 0) return FAIL_SYSTEM(error, "listen on", text);
    set_option(self->fd, SOL_SOCKET, SO_REUSEADDR, 1);
    set_option(self->fd, IPPROTO_TCP, TCP_NODELAY, 1); /* accepted sockets inherit these two */
    set_option(self->fd, IPPROTO_TCP, TCP_NOTSENT_LOWAT, UNSENT_BYTES);
    if (bind(self->fd, &where.any, sizeof where) != 0 || listen(self->fd, SOMAXCONN) != 0)
        return FAIL(error, CODE_UNAVAILABLE,
                    "cannot listen on %s: %s; choose another address with --listen", text,
                    strerror(errno));
    self->accept_event = event_new(base, self->fd, EV_READ | EV_PERSIST, on_clients, self);
    self->resume_event = evtimer_new(base, on_resume, self);
    return (self->accept_event && self->resume_event) || FAIL_MEMORY(error);
}

static bool start_threads(server *self, failure *error) {
    static const int niceness[LANE_COUNT] = {
        [LANE_MEDIUM] = 3, [LANE_LONG] = 10, [LANE_SURVEY] = 10, [LANE_ADMIN] = 10};
    api *shared = self->shared;
    const settings *config = shared->config;
    bool ok = true;
    for (lane each = LANE_MEDIUM; ok && each < LANE_COUNT; each++) {
        self->pools[each] = pool_new(each == LANE_ADMIN ? ADMIN_THREADS : config->workers,
                                     config->max_queue, niceness[each], shared->cache);
        ok = self->pools[each] != NULL;
    }
    while (ok && self->loop_count < config->threads) {
        loop *next = loop_start(shared, self->pools, &shared->counts.shards[self->loop_count]);
        if (next) self->loops[self->loop_count++] = next;
        ok = next != NULL;
    }
    return ok || FAIL(error, CODE_UNAVAILABLE,
                      "cannot start the threads; lower \"threads\" and \"workers\"");
}

static bool load_tls(const settings *config, SSL_CTX **context, failure *error) {
    *context = config->tls_certificate_file ? tls_context_new(config, error) : NULL;
    return *context || !config->tls_certificate_file;
}

bool server_check(const settings *config, failure *error) {
    address where;
    SSL_CTX *context = NULL;
    bool ok = address_parse(config->listen, &where, error) && load_tls(config, &context, error);
    tls_context_free(context);
    return ok;
}

server *server_open(api *shared, struct event_base *base, failure *error) {
    server *self = calloc(1, sizeof *self + shared->config->threads * sizeof(loop *));
    if (!self) return (void)FAIL_MEMORY(error), NULL;
    self->shared = shared;
    self->fd = -1;
    fit_descriptor_limit(self);
    if (load_tls(shared->config, &self->tls, error) && start_listening(self, base, error) &&
        start_threads(self, error))
        return self;
    server_close(self);
    return NULL;
}

void server_accept(server *self) {
    address bound = {0};
    char text[ADDRESS_SIZE], url[ADDRESS_SIZE + sizeof "https://"];
    getsockname(self->fd, &bound.any, &(socklen_t){sizeof bound});
    address_format(&bound, text);
    snprintf(url, sizeof url, "%s://%s", self->tls ? "https" : "http", text);
    const tokens *known = &self->shared->known;
    if (!address_is_loopback(&bound) && !self->tls && (known->has_read || known->has_admin))
        LOG("warning", "insecure", LOG_TEXT("reason", "without TLS, tokens travel in the clear"));
    event_add(self->accept_event, NULL);
    LOG("info", "listening", LOG_TEXT("url", url), LOG_TEXT("release", hf_version()),
        LOG_NUMBER("threads", self->loop_count));
}

bool server_reload(server *self, failure *error) {
    const settings *config = self->shared->config;
    SSL_CTX *fresh = tls_context_new(config, error);
    if (!fresh) return false;
    if (!tls_context_is_current(fresh) && tls_context_is_current(self->tls)) {
        tls_context_free(fresh);
        return FAIL(error, CODE_INVALID_ARGUMENT,
                    "\"tls_certificate_file\": %s has expired or is not valid yet",
                    config->tls_certificate_file);
    }
    tls_context_free(self->tls); /* each connection holds a reference of its own */
    self->tls = fresh;
    return true;
}

/* ---- Closing ---- */

void server_drain(server *self) {
    if (self->fd < 0) return;
    if (self->accept_event) {
        /* The clients in the backlog think that they are connected. */
        if (event_pending(self->accept_event, EV_READ, NULL)) on_clients(self->fd, EV_READ, self);
        event_free(self->accept_event);
    }
    if (self->resume_event) event_free(self->resume_event);
    close(self->fd);
    self->fd = -1;
    self->shared->draining = true;
    for (size_t i = 0; i < self->loop_count; i++) loop_drain(self->loops[i]);
}

void server_close(server *self) {
    if (!self) return;
    server_drain(self);
    for (size_t i = 0; i < self->loop_count; i++) loop_join(self->loops[i]);
    for (size_t i = 0; i < LANE_COUNT; i++) pool_free(self->pools[i]);
    for (size_t i = 0; i < self->loop_count; i++) loop_free(self->loops[i]);
    tls_context_free(self->tls);
    free(self);
}
