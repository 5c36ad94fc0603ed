#include "catalog/mapping.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* A signal handler can take no lock, so records are never freed, only used again. */
struct mapping {
    mapping *next;
    atomic_bool taken, faulted;
    void *_Atomic start; /* NULL while `size` is not valid */
    atomic_size_t size;
};

static mapping *_Atomic records;

static bool replace_with_zeros(const void *address) {
    for (mapping *map = records; map; map = map->next) {
        void *start = map->start;
        size_t size = map->size;
        if (!start || start != map->start || (uintptr_t)address - (uintptr_t)start >= size)
            continue;
        map->faulted = true;
        /* The bare system call, because sanitizers wrap mmap with code that is not signal-safe. */
        return syscall(SYS_mmap, start, size, (long)PROT_READ,
                       (long)(MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED), -1L, 0L) != -1;
    }
    return false;
}

static void on_bus_error(int number, siginfo_t *info, void *context) {
    (void)context;
    int saved = errno;
    if (!replace_with_zeros(info->si_addr)) {
        signal(number, SIG_DFL);
        raise(number);
    }
    errno = saved;
}

static void install_handler(void) {
    struct sigaction action = {.sa_sigaction = on_bus_error, .sa_flags = SA_SIGINFO};
    sigaction(SIGBUS, &action, NULL);
}

static mapping *take_record(void) {
    for (mapping *map = records; map; map = map->next)
        if (!atomic_exchange(&map->taken, true)) return map;
    mapping *map = calloc(1, sizeof *map);
    if (!map) return NULL;
    map->taken = true;
    map->next = records;
    while (!atomic_compare_exchange_weak(&records, &map->next, map)) continue;
    return map;
}

mapping *mapping_open(int fd, size_t size) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install_handler);
    mapping *map = take_record();
    if (!map) return NULL;
    map->size = size ? size : 1; /* mmap refuses an empty range */
    map->faulted = false;
    void *start = mmap(NULL, map->size, PROT_READ, MAP_SHARED, fd, 0);
    if (start == MAP_FAILED) {
        map->taken = false;
        return NULL;
    }
    map->start = start;
    return map;
}

void mapping_close(mapping *map) {
    if (!map) return;
    munmap(atomic_exchange(&map->start, NULL), map->size);
    map->taken = false;
}

const void *mapping_bytes(const mapping *map) {
    return map->start;
}

bool mapping_faulted(const mapping *map) {
    return map->faulted;
}
