#include "catalog/state.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

#define UNFINISHED "unfinished"

bool state_locate(const char *graph_path, const char *name, char path[PATH_MAX], failure *error) {
    char parent[PATH_MAX];
    path_folder(graph_path, parent);
    return path_join(path, parent, ".hyperfastd-state/", name, error);
}

/* Private, because a graph's own file may be. */
static bool make_folder(const char *path) {
    if (mkdir(path, 0700) != 0) return errno == EEXIST;
    path_sync_folder(path);
    return true;
}

bool state_look(state_folder *state, const char *graph_path, const char *name, failure *error) {
    if (!state_locate(graph_path, name, state->path, error)) return false;
    state->fd = open(state->path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (state->fd >= 0) return true;
    int number = errno;
    failure_from_errno(error, "open", state->path);
    errno = number;
    return false;
}

bool state_open(state_folder *state, const char *graph_path, const char *name, bool create,
                failure *error) {
    char parent[PATH_MAX];
    if (!state_locate(graph_path, name, state->path, error)) return false;
    path_folder(state->path, parent);
    if (create && !(make_folder(parent) && make_folder(state->path)))
        return FAIL_SYSTEM(error, "create", state->path);
    if (!state_look(state, graph_path, name, error)) return false;
    flock(state->fd, LOCK_EX);
    unlinkat(state->fd, UNFINISHED, 0);
    return true;
}

void state_close(state_folder *state) {
    close(state->fd);
}

json_t *state_read(const state_folder *state, const char *file) {
    int fd = openat(state->fd, file, O_RDONLY | O_CLOEXEC);
    FILE *stream = fd < 0 ? NULL : fdopen(fd, "r");
    json_t *content = stream ? json_loadf(stream, 0, NULL) : NULL;
    if (stream)
        fclose(stream);
    else if (fd >= 0)
        close(fd);
    return content;
}

static FILE *begin_file(const state_folder *state, failure *error) {
    char path[PATH_MAX];
    if (!path_join(path, state->path, UNFINISHED, "", error)) return NULL;
    FILE *stream = fopen(path, "wxe");
    if (!stream) failure_from_errno(error, "write in", state->path);
    return stream;
}

static void abandon_file(const state_folder *state, FILE *stream) {
    fclose(stream);
    unlinkat(state->fd, UNFINISHED, 0);
}

static bool finish_file(const state_folder *state, FILE *stream, bool whole, const char *file,
                        failure *error) {
    if (!whole || fflush(stream) != 0 || fsync(fileno(stream)) != 0 ||
        renameat(state->fd, UNFINISHED, state->fd, file) != 0) {
        failure_from_errno(error, "write in", state->path);
        abandon_file(state, stream);
        return false;
    }
    fclose(stream);
    fsync(state->fd);
    return true;
}

bool state_write(const state_folder *state, const char *file, const json_t *content,
                 failure *error) {
    if (!content) return FAIL_MEMORY(error);
    FILE *stream = begin_file(state, error);
    return stream && finish_file(state, stream, json_dumpf(content, stream, 0) == 0, file, error);
}

bool state_copy(const state_folder *state, const char *file, const snapshot *source,
                failure *error) {
    FILE *stream = begin_file(state, error);
    if (!stream) return false;
    char piece[SNAPSHOT_PIECE_BYTES];
    bool whole = true;
    for (uint64_t at = 0, size; whole && at < (uint64_t)source->status.st_size; at += size) {
        size = snapshot_read(source, at, piece);
        if (!size) {
            abandon_file(state, stream);
            return FAIL(error, CODE_UNAVAILABLE, "%s.hfg changed while it was being copied",
                        source->name);
        }
        whole = fwrite(piece, 1, size, stream) == size;
    }
    return finish_file(state, stream, whole, file, error);
}
