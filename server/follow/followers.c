#include "follow/followers.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "follow/check.h"
#include "follow/credentials.h"

enum { LOAD_POLL_MS = 10, EAGER_MS = 1000, STOP_PATIENCE_S = 1, MOST_DOUBLINGS = 30, NICENESS = 5 };

typedef struct follower {
    checker checks;
    store_status status;
    unsigned setbacks; /* checks in a row that came to nothing */
    int wake;
    pthread_t thread;
    bool started;
} follower;

struct followers {
    int stop;
    size_t count;
    follower each[];
};

/* ---- One graph ---- */

static void report(follower *self, check_outcome outcome, const trouble *problem) {
    const checker *checks = &self->checks;
    store_status *status = &self->status;
    failure before = status->error;
    status->checks++;
    status->bytes = checks->bytes;
    status->refused = outcome == CHECK_REFUSED || outcome == CHECK_STILL_REFUSED;
    status->error = (failure){0};
    memcpy(status->version, checks->knows.taken.version, VERSION_SIZE);
    if (outcome == CHECK_IN_STEP) {
        status->in_step_at = clock_now();
    } else {
        failure_set(&status->error, CODE_UNAVAILABLE, "%.300s: %.700s", checks->from.shown,
                    problem->error.message);
        status->kind = problem->kind;
        status->error_time = (uint64_t)time(NULL);
        status->failures++;
    }
    catalog_set_store(checks->graphs, checks->name, status);
    if (strcmp(before.message, status->error.message) == 0) return;
    if (outcome == CHECK_IN_STEP)
        LOG("info", "follow_recovered", LOG_TEXT("graph", checks->name),
            LOG_TEXT("url", checks->from.shown));
    else
        LOG("warning", "follow_failed", LOG_TEXT("graph", checks->name),
            LOG_TEXT("url", checks->from.shown), LOG_TEXT("kind", problem->kind),
            LOG_TEXT("reason", problem->error.message));
}

/* Jitter keeps replicas that started together, or that saw the same outage, from asking together.
 * It only shortens a pause, so the settings stay upper bounds. */
static uint64_t pause_ms(follower *self, check_outcome outcome) {
    const settings *config = self->checks.config;
    uint64_t pause = config->follow_interval_ms;
    uint64_t most = config->follow_max_backoff_ms > pause ? config->follow_max_backoff_ms : pause;
    bool eager =
        outcome == CHECK_INTERRUPTED || (outcome == CHECK_FAILED && !*self->status.version);
    if (eager && pause > EAGER_MS) pause = EAGER_MS;
    if (outcome != CHECK_FAILED && outcome != CHECK_REFUSED)
        self->setbacks = 0;
    else if (self->setbacks < MOST_DOUBLINGS)
        self->setbacks++;
    if (self->setbacks) pause <<= self->setbacks - 1;
    if (pause > most) pause = most;
    uint32_t chance;
    if (getrandom(&chance, sizeof chance, GRND_NONBLOCK) < 0) chance = (uint32_t)clock_now();
    return pause - chance % (pause / (self->setbacks ? 2 : 10) + 1);
}

/* Fails once it is time to stop. */
static bool rest(const follower *self, uint64_t milliseconds, bool *hastened) {
    struct pollfd sources[] = {{.fd = self->checks.stop, .events = POLLIN},
                               {.fd = self->wake, .events = POLLIN}};
    eventfd_t ignored;
    poll(sources, hastened ? 2 : 1, (int)milliseconds);
    if (hastened) *hastened = eventfd_read(self->wake, &ignored) == 0;
    return !sources[0].revents;
}

static void *run(void *argument) {
    follower *self = argument;
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS); /* of this thread */
    while (!catalog_is_loaded(self->checks.graphs))
        if (!rest(self, LOAD_POLL_MS, NULL)) return NULL;
    self->status.in_step_at = clock_now();
    for (bool hastened = false;;) {
        trouble problem;
        check_outcome outcome = checker_run(&self->checks, hastened, &problem);
        if (!rest(self, 0, NULL)) return NULL;
        report(self, outcome, &problem);
        if (!rest(self, pause_ms(self, outcome), &hastened)) return NULL;
    }
}

static bool prepare(follower *self, const char *url, failure *error) {
    checker *checks = &self->checks;
    credentials secrets;
    failure cause;
    bool ok = store_init(&checks->from, url, checks->config, &cause) &&
              credentials_read(&secrets, &checks->from, checks->config, &cause);
    credentials_forget(&secrets);
    if (!ok)
        return FAIL(error, CODE_INVALID_ARGUMENT, "cannot follow \"%s\": %.700s", checks->name,
                    cause.message);
    self->wake = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    return self->wake >= 0 || FAIL_SYSTEM(error, "follow", checks->name);
}

/* ---- All ---- */

followers *followers_new(catalog *graphs, const settings *config, failure *error) {
    const text_map *follow = &config->follow;
    followers *all = calloc(1, sizeof *all + follow->keys.count * sizeof *all->each);
    if (!all) return (void)FAIL_MEMORY(error), NULL;
    all->stop = -1;
    if (!follow->keys.count) return all;
    if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK)
        return free(all), (void)FAIL_MEMORY(error), NULL;
    all->stop = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    bool ok = all->stop >= 0 || FAIL_SYSTEM(error, "start", "following");
    for (size_t i = 0; ok && i < follow->keys.count; i++) {
        all->each[all->count++] = (follower){
            {.name = follow->keys.items[i], .graphs = graphs, .config = config, .stop = all->stop},
            .wake = -1};
        ok = prepare(&all->each[i], follow->values.items[i], error);
    }
    if (!ok) followers_stop(all);
    return ok ? all : NULL;
}

bool followers_start(followers *all, failure *error) {
    for (follower *self = all->each; self < all->each + all->count; self++) {
        errno = pthread_create(&self->thread, NULL, run, self);
        self->started = !errno;
        if (!self->started) return FAIL_SYSTEM(error, "follow", self->checks.name);
    }
    return true;
}

void followers_hasten(followers *all) {
    for (size_t i = 0; i < all->count; i++) eventfd_write(all->each[i].wake, 1);
}

bool followers_stop(followers *all) {
    if (!all) return true;
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += STOP_PATIENCE_S;
    if (all->stop >= 0) eventfd_write(all->stop, 1);
    for (follower *self = all->each; self < all->each + all->count; self++) {
        if (self->started && pthread_timedjoin_np(self->thread, NULL, &deadline) != 0) return false;
        checker_free(&self->checks);
        if (self->wake >= 0) close(self->wake);
    }
    if (all->stop >= 0) close(all->stop);
    if (all->count) curl_global_cleanup();
    free(all);
    return true;
}
