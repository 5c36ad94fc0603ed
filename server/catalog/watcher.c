#include "catalog/watcher.h"

#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "catalog/staging.h"

/* Notifications only hasten a scan. Network file systems and symbolic links give none. */
enum { SCAN_PERIOD_MS = 500, SCAN_PAUSE_MS = 10 };

struct watcher {
    catalog *graphs;
    pthread_t thread;
    int wake, notifications;
    _Atomic watcher_state state;
    atomic_bool reload, stop;
    failure error; /* valid once the state is WATCHER_FAILED */
};

static void prepare_folders(const watcher *watch) {
    for (const catalog_source *source = catalog_sources(watch->graphs); source->path; source++) {
        char parent[PATH_MAX];
        path_folder(source->path, parent);
        const char *folder = source->is_folder ? source->path : parent;
        staging_clear_leftovers(folder);
        inotify_add_watch(watch->notifications, folder, IN_MOVED_TO | IN_CLOSE_WRITE | IN_ATTRIB);
    }
}

static void await_news(const watcher *watch) {
    struct pollfd sources[] = {{.fd = watch->wake, .events = POLLIN},
                               {.fd = watch->notifications, .events = POLLIN}};
    char ignored[4096];
    poll(sources, 2, SCAN_PERIOD_MS);
    for (size_t i = 0; i < 2; i++)
        while (sources[i].revents && read(sources[i].fd, ignored, sizeof ignored) > 0) continue;
}

static void *run(void *argument) {
    watcher *watch = argument;
    prepare_folders(watch);
    if (!catalog_load(watch->graphs, &watch->error)) {
        watch->state = WATCHER_FAILED;
        return NULL;
    }
    watch->state = WATCHER_WATCHING;
    for (await_news(watch); !watch->stop; await_news(watch)) {
        bool everything = atomic_exchange(&watch->reload, false);
        catalog_scan(watch->graphs, everything);
        if (everything) LOG("info", "reloaded", LOG_TEXT("signal", "HUP"));
        clock_sleep(SCAN_PAUSE_MS * MILLISECOND); /* a busy folder must not cost a core */
    }
    return NULL;
}

static void free_watcher(watcher *watch) {
    if (watch->wake >= 0) close(watch->wake);
    if (watch->notifications >= 0) close(watch->notifications);
    free(watch);
}

watcher *watcher_start(catalog *graphs, failure *error) {
    watcher *watch = calloc(1, sizeof *watch);
    if (!watch) return (void)FAIL_MEMORY(error), NULL;
    watch->graphs = graphs;
    watch->notifications = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    watch->wake = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    if (watch->wake >= 0 && pthread_create(&watch->thread, NULL, run, watch) == 0) return watch;
    failure_from_errno(error, "start", "watching the graphs");
    free_watcher(watch);
    return NULL;
}

watcher_state watcher_poll(watcher *watch, failure *error) {
    watcher_state state = watch->state;
    if (state == WATCHER_FAILED) *error = watch->error;
    return state;
}

void watcher_reload(watcher *watch) {
    watch->reload = true;
    eventfd_write(watch->wake, 1);
}

void watcher_stop(watcher *watch) {
    if (!watch) return;
    watch->stop = true;
    eventfd_write(watch->wake, 1);
    pthread_join(watch->thread, NULL);
    free_watcher(watch);
}
