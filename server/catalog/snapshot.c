#include "catalog/snapshot.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/clock.h"

enum { OPEN_ATTEMPTS = 3, LONGEST_TICK_MS = 20 };

void version_from_checksum(uint64_t checksum, char version[VERSION_SIZE]) {
    snprintf(version, VERSION_SIZE, "%016" PRIx64, checksum);
}

bool version_is_valid(const char *text) {
    return strlen(text) == VERSION_SIZE - 1 && !text[strspn(text, "0123456789abcdef")];
}

static bool same_time(struct timespec a, struct timespec b) {
    return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

bool file_is_unchanged(const struct stat *before, const struct stat *after) {
    return before->st_dev == after->st_dev && before->st_ino == after->st_ino &&
           before->st_size == after->st_size && same_time(before->st_mtim, after->st_mtim) &&
           same_time(before->st_ctim, after->st_ctim);
}

/* The kernel moves a file's times before it changes any byte. A writer can put the modification
 * time back, but not the change time. That one also moves when another file is renamed over this
 * one, which is harmless, and which the count of links gives away. */
bool snapshot_is_intact(const snapshot *held) {
    const struct stat *before = &held->status;
    struct stat now;
    if (fstat(held->fd, &now) != 0 || mapping_faulted(held->map)) return false;
    if (now.st_nlink != before->st_nlink) now.st_ctim = before->st_ctim;
    return file_is_unchanged(before, &now);
}

static size_t piece_size(const snapshot *held, uint64_t start) {
    uint64_t left = (uint64_t)held->status.st_size - start;
    return left < SNAPSHOT_PIECE_BYTES ? left : SNAPSHOT_PIECE_BYTES;
}

/* A chmod or a rename moves the change time as a write does. Only the bytes tell them apart. */
size_t snapshot_read(const snapshot *held, uint64_t offset, char bytes[SNAPSHOT_PIECE_BYTES]) {
    size_t skipped = offset % SNAPSHOT_PIECE_BYTES, size = piece_size(held, offset - skipped);
    if (pread(held->fd, bytes, size, (off_t)(offset - skipped)) != (ssize_t)size) return 0;
    if (!snapshot_is_intact(held) &&
        XXH3_64bits(bytes, size) != held->piece_digests[offset / SNAPSHOT_PIECE_BYTES])
        return 0;
    if (skipped) memmove(bytes, bytes + skipped, size - skipped);
    return size - skipped;
}

/* In one pass, since the file may be larger than memory. */
static bool take_digests(snapshot *fresh, failure *error) {
    size_t count =
        ((size_t)fresh->status.st_size + SNAPSHOT_PIECE_BYTES - 1) / SNAPSHOT_PIECE_BYTES;
    fresh->piece_digests = calloc(count, sizeof *fresh->piece_digests);
    XXH3_state_t *whole = XXH3_createState();
    bool ok = fresh->piece_digests && whole && XXH3_64bits_reset(whole) == XXH_OK;
    for (size_t i = 0; ok && i < count; i++) {
        const char *piece = (const char *)mapping_bytes(fresh->map) + i * SNAPSHOT_PIECE_BYTES;
        size_t size = piece_size(fresh, i * SNAPSHOT_PIECE_BYTES);
        XXH3_64bits_update(whole, piece, size);
        fresh->piece_digests[i] = XXH3_64bits(piece, size);
    }
    if (ok) fresh->digest = XXH3_64bits_digest(whole);
    XXH3_freeState(whole);
    return ok || FAIL_MEMORY(error);
}

/* File times advance in ticks, and a write in the tick of the last one would not show. */
static void await_next_tick(const struct stat *status) {
    for (int waited = 0; waited < LONGEST_TICK_MS; waited++) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME_COARSE, &now);
        if (clock_nanoseconds(now) > clock_nanoseconds(status->st_ctim)) return;
        clock_sleep(MILLISECOND);
    }
}

static bool map_and_check(snapshot *fresh, failure *error) {
    char label[GRAPH_NAME_MAX + sizeof ".hfg"];
    snprintf(label, sizeof label, "%s.hfg", fresh->name);
    if (fresh->fd < 0 || fstat(fresh->fd, &fresh->status) != 0)
        return FAIL_SYSTEM(error, "open", label);
    if (!S_ISREG(fresh->status.st_mode))
        return FAIL(error, CODE_DATA_LOSS, "%s is not a regular file", label);
    await_next_tick(&fresh->status);
    size_t size = (size_t)fresh->status.st_size;
    fresh->map = mapping_open(fresh->fd, size);
    if (!fresh->map) return FAIL_SYSTEM(error, "map", label);
    hf_error cause;
    if (hf_open_memory(mapping_bytes(fresh->map), size, label, 0, &fresh->graph, &cause) != HF_OK) {
        fresh->graph = NULL;
        return FAIL_LIBRARY(error, &cause);
    }
    /* An archive decodes its order at the first use, for which no request should wait. */
    (void)hf_node_at(fresh->graph, 0);
    fresh->info = hf_graph_info(fresh->graph);
    version_from_checksum(fresh->info->checksum, fresh->version);
    return take_digests(fresh, error);
}

snapshot *snapshot_open(const char *name, int fd, hf_cache *cache, failure *error) {
    for (int attempt = 0; attempt < OPEN_ATTEMPTS; attempt++) {
        snapshot *fresh = calloc(1, sizeof *fresh);
        if (!fresh) return (void)FAIL_MEMORY(error), NULL;
        fresh->references = 1;
        fresh->cache = cache;
        fresh->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
        snprintf(fresh->name, sizeof fresh->name, "%s", name);
        bool whole = map_and_check(fresh, error);
        if (whole && snapshot_is_intact(fresh)) return fresh;
        snapshot_release(fresh);
        if (!whole) return NULL;
    }
    failure_set(error, CODE_UNAVAILABLE, "%s.hfg is still being written", name);
    return NULL;
}

snapshot *snapshot_open_path(const char *name, const char *path, hf_cache *cache, failure *error) {
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* a pipe must not block */
    if (fd < 0) return (void)FAIL_SYSTEM(error, "open", path), NULL;
    snapshot *fresh = snapshot_open(name, fd, cache, error);
    close(fd);
    return fresh;
}

snapshot *snapshot_retain(snapshot *held) {
    if (held) atomic_fetch_add_explicit(&held->references, 1, memory_order_relaxed);
    return held;
}

void snapshot_release(snapshot *held) {
    if (!held || atomic_fetch_sub_explicit(&held->references, 1, memory_order_acq_rel) > 1) return;
    if (held->graph) hf_cache_forget(held->cache, held->graph);
    hf_close(held->graph);
    mapping_close(held->map);
    if (held->fd >= 0) close(held->fd);
    free(held->piece_digests);
    free(held);
}
