/* Loading, unloading and rolling back snapshots. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "error.h"
#include "reply.h"
#include "retry.h"

enum { POLL_STEP_MS = 100, LONGEST_VERSION = 100 };

/* ---- Conditions ---- */

static bool is_version(const char *text) {
    size_t length = 0;
    while (text[length] > ' ' && text[length] < 0x7f && text[length] != '"') length++;
    return length && length <= LONGEST_VERSION && !text[length];
}

/* A repeat would find its own change, and report that the condition had failed. */
static hf_client_code add_conditions(hf_http_request *request,
                                     const hf_client_conditions *conditions,
                                     hf_client_error *error) {
    if (!conditions) return HF_CLIENT_OK;
    void *no_reply;
    TRY(hf_reply_check_reserved(conditions->reserved, sizeof conditions->reserved, &no_reply,
                                error));
    const char *names[] = {"If-Match", "If-None-Match"};
    const char *versions[] = {conditions->if_match, conditions->if_none_match};
    for (size_t i = 0; i < HF_HTTP_CONDITIONS; i++) {
        if (!versions[i]) continue;
        if (!is_version(versions[i]))
            return FAIL(error, HF_CLIENT_INVALID_ARGUMENT,
                        "'%.200s' is no version; give one as the graph's info has it, or *",
                        versions[i]);
        const char *quote = strcmp(versions[i], "*") == 0 ? "" : "\"";
        snprintf(request->conditions[i], sizeof request->conditions[i], "%s: %s%s%s", names[i],
                 quote, versions[i], quote);
        request->changes_once = true;
    }
    return HF_CLIENT_OK;
}

/* Sends a change to the graph's route `rest`. Its reply tells what is served then. */
static hf_client_code change(hf_client *client, const char *graph, const char *rest,
                             hf_http_request *request, hf_client_graph **info,
                             hf_client_error *error) {
    char *path = hf_client_graph_path(client, graph, rest);
    if (!path) return FAIL_MEMORY(error);
    request->path = path;
    hf_client_graph *served;
    hf_client_code code = hf_reply_fetch(client, request, &hf_graph_reply, &served, error);
    free(path);
    if (info)
        *info = served;
    else
        hf_client_reply_free(served);
    return code;
}

/* ---- Loading ---- */

typedef struct transfer {
    hf_http_stream stream;
    int fd;
    const char *name; /* for messages */
    off_t start;      /* -1 if there is no going back */
    int64_t moved;    /* in this attempt */
} transfer;

static bool restart(hf_http_stream *stream) {
    transfer *self = (transfer *)stream;
    if (!self->moved) return true;
    if (self->start < 0 || lseek(self->fd, self->start, SEEK_SET) < 0) return false;
    self->moved = 0;
    return true;
}

static hf_client_code read_upload(hf_http_stream *stream, void *bytes, size_t *size,
                                  hf_client_error *error) {
    transfer *self = (transfer *)stream;
    if (stream->length >= 0 && *size > (size_t)(stream->length - self->moved))
        *size = (size_t)(stream->length - self->moved);
    ssize_t got = TEMP_FAILURE_RETRY(read(self->fd, bytes, *size));
    if (got < 0)
        return FAIL(error, HF_CLIENT_IO, "cannot read %s: %s", self->name, strerror(errno));
    if (!got && self->moved < stream->length)
        return FAIL(error, HF_CLIENT_IO, "%s shrank while it was being sent", self->name);
    self->moved += got;
    *size = (size_t)got;
    return HF_CLIENT_OK;
}

/* A pipe's writer may think for long before it starts, and the server would not wait. */
static hf_client_code await_first_byte(const hf_client *client, const transfer *source,
                                       hf_client_error *error) {
    uint64_t start = hf_http_now_ms(), limit = client->transfer_timeout_ms;
    struct pollfd pipe = {.fd = source->fd, .events = POLLIN};
    while (TEMP_FAILURE_RETRY(poll(&pipe, 1, POLL_STEP_MS)) == 0) {
        TRY(hf_client_report(client, 0, 0, error));
        if (limit && hf_http_now_ms() - start > limit)
            return FAIL(error, HF_CLIENT_DEADLINE_EXCEEDED, "no byte of %s came in time",
                        source->name);
    }
    return HF_CLIENT_OK;
}

static hf_client_code upload(hf_client *client, const char *graph, int fd, const char *name,
                             const hf_client_conditions *conditions, hf_client_graph **info,
                             hf_client_error *error) {
    if (info) *info = NULL;
    struct stat status;
    if (fd < 0 || fstat(fd, &status) != 0)
        return FAIL(error, HF_CLIENT_IO, "cannot read %s: %s", name, strerror(errno));
    if (S_ISDIR(status.st_mode))
        return FAIL(error, HF_CLIENT_IO, "%s is a folder; give one .hfg file", name);
    transfer source = {{.read = read_upload, .restart = restart, .length = -1},
                       fd,
                       name,
                       .start = S_ISREG(status.st_mode) ? lseek(fd, 0, SEEK_CUR) : -1};
    if (source.start >= 0 && source.start <= status.st_size)
        source.stream.length = status.st_size - source.start;
    hf_http_request request = {"PUT", .stream = &source.stream};
    TRY(add_conditions(&request, conditions, error));
    TRY(await_first_byte(client, &source, error));
    const char *rest = conditions && conditions->force ? "/snapshot?force=true" : "/snapshot";
    return change(client, graph, rest, &request, info, error);
}

hf_client_code hf_client_load_if(hf_client *client, const char *graph, const char *path,
                                 const hf_client_conditions *conditions, hf_client_graph **info,
                                 hf_client_error *error) {
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    hf_client_code code = upload(client, graph, fd, path, conditions, info, error);
    if (fd >= 0) close(fd);
    return code;
}

hf_client_code hf_client_load(hf_client *client, const char *graph, const char *path,
                              hf_client_graph **info, hf_client_error *error) {
    return hf_client_load_if(client, graph, path, NULL, info, error);
}

hf_client_code hf_client_load_fd_if(hf_client *client, const char *graph, int fd,
                                    const hf_client_conditions *conditions, hf_client_graph **info,
                                    hf_client_error *error) {
    errno = EBADF; /* what a negative descriptor is reported as */
    return upload(client, graph, fd, "the snapshot", conditions, info, error);
}

hf_client_code hf_client_load_fd(hf_client *client, const char *graph, int fd,
                                 hf_client_graph **info, hf_client_error *error) {
    return hf_client_load_fd_if(client, graph, fd, NULL, info, error);
}

/* ---- Unloading ---- */

hf_client_code hf_client_unload_if(hf_client *client, const char *graph,
                                   const hf_client_conditions *conditions, hf_client_error *error) {
    hf_http_request request = {"DELETE", .reply_type = "application/json", .changes_once = true};
    TRY(add_conditions(&request, conditions, error));
    char *path = hf_client_graph_path(client, graph, "/snapshot");
    if (!path) return FAIL_MEMORY(error);
    request.path = path;
    hf_client_code code = hf_client_send(client, &request, NULL, error);
    free(path);
    return code;
}

hf_client_code hf_client_unload(hf_client *client, const char *graph, hf_client_error *error) {
    return hf_client_unload_if(client, graph, NULL, error);
}

/* ---- Kept versions ---- */

static bool fill_history(void *reply, const void *message) {
    const Hyperfast__V1__VersionsReply *listed = message;
    hf_client_kept *items;
    hf_client_history *history = reply;
    *history = (hf_client_history){hf_reply_table(reply, listed->n_versions, sizeof *items, &items),
                                   listed->n_versions};
    for (size_t i = 0; history->versions && i < history->count; i++) {
        const Hyperfast__V1__Version *kept = listed->versions[i];
        items[i] = (hf_client_kept){kept->version, kept->time,  kept->nodes,
                                    kept->arcs,    kept->bytes, kept->served};
    }
    return history->versions != NULL;
}

hf_client_code hf_client_versions(hf_client *client, const char *graph, hf_client_history **history,
                                  hf_client_error *error) {
    static const hf_reply_kind kind = {&hyperfast__v1__versions_reply__descriptor, sizeof **history,
                                       fill_history};
    Hyperfast__V1__VersionsRequest request = HYPERFAST__V1__VERSIONS_REQUEST__INIT;
    request.graph = (char *)graph;
    return hf_reply_call(client, "Versions", &request.base, &kind, history, error);
}

hf_client_code hf_client_rollback(hf_client *client, const char *graph, const char *version,
                                  const hf_client_conditions *conditions, hf_client_graph **info,
                                  hf_client_error *error) {
    if (info) *info = NULL;
    hf_http_request request = {"POST", .message = "", .changes_once = true};
    TRY(add_conditions(&request, conditions, error));
    char *escaped = curl_easy_escape(client->curl, version ? version : "", 0);
    char *rest = escaped ? hf_client_join("/rollback", version ? "?version=" : "", escaped) : NULL;
    hf_client_code code =
        rest ? change(client, graph, rest, &request, info, error) : FAIL_MEMORY(error);
    free(rest);
    curl_free(escaped);
    return code;
}
