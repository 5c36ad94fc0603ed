/* Loading, unloading and pulling snapshots. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include "error.h"
#include "reply.h"
#include "retry.h"
#include "target.h"

enum { POLL_STEP_MS = 100 };

typedef struct transfer {
    hf_http_stream stream;
    int fd;
    const char *name; /* for messages */
    off_t start;      /* -1 if there is no going back */
    int64_t moved;    /* in this attempt */
    XXH3_state_t *hash;
} transfer;

/* NULL if out of memory. */
static char *snapshot_path(const hf_client *client, const char *graph) {
    char *escaped = curl_easy_escape(client->curl, graph, 0);
    char *path = escaped ? hf_client_join("/v1/graphs/", escaped, "/snapshot") : NULL;
    curl_free(escaped);
    return path;
}

static bool restart(hf_http_stream *stream) {
    transfer *self = (transfer *)stream;
    if (!self->moved) return true;
    if (self->start < 0 || lseek(self->fd, self->start, SEEK_SET) < 0) return false;
    if (stream->write && (ftruncate(self->fd, self->start) != 0 || XXH3_64bits_reset(self->hash)))
        return false;
    self->moved = 0;
    return true;
}

/* ---- Load and unload ---- */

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
                             hf_client_graph **info, hf_client_error *error) {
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
    TRY(await_first_byte(client, &source, error));

    char *path = snapshot_path(client, graph);
    if (!path) return FAIL_MEMORY(error);
    hf_http_request request = {"PUT", path, .stream = &source.stream};
    hf_client_graph *served;
    hf_client_code code = hf_reply_fetch(client, &request, &hf_graph_reply, &served, error);
    free(path);
    if (info)
        *info = served;
    else
        hf_client_reply_free(served);
    return code;
}

hf_client_code hf_client_load(hf_client *client, const char *graph, const char *path,
                              hf_client_graph **info, hf_client_error *error) {
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    hf_client_code code = upload(client, graph, fd, path, info, error);
    if (fd >= 0) close(fd);
    return code;
}

hf_client_code hf_client_load_fd(hf_client *client, const char *graph, int fd,
                                 hf_client_graph **info, hf_client_error *error) {
    errno = EBADF; /* what a negative descriptor is reported as */
    return upload(client, graph, fd, "the snapshot", info, error);
}

hf_client_code hf_client_unload(hf_client *client, const char *graph, hf_client_error *error) {
    char *path = snapshot_path(client, graph);
    if (!path) return FAIL_MEMORY(error);
    hf_http_request request = {"DELETE", path, .reply_type = "application/json",
                               .changes_once = true};
    hf_client_code code = hf_client_send(client, &request, NULL, error);
    free(path);
    return code;
}

/* ---- Pull ---- */

static hf_client_code write_download(hf_http_stream *stream, const void *bytes, size_t size,
                                     hf_client_error *error) {
    transfer *self = (transfer *)stream;
    XXH3_64bits_update(self->hash, bytes, size);
    for (size_t done = 0; done < size;) {
        ssize_t put = TEMP_FAILURE_RETRY(write(self->fd, (const char *)bytes + done, size - done));
        if (put < 0)
            return FAIL(error, HF_CLIENT_IO, "cannot write %s: %s", self->name, strerror(errno));
        done += (size_t)put;
        self->moved += put;
    }
    return HF_CLIENT_OK;
}

static hf_client_code check_download(const hf_client *client, const transfer *sink,
                                     hf_client_error *error) {
    const char *promised = hf_http_header(client, "Hyperfast-Checksum");
    if (!promised)
        return FAIL(error, HF_CLIENT_BAD_REPLY,
                    "%s sent no Hyperfast-Checksum header; a proxy must pass it on", client->url);
    char found[32];
    snprintf(found, sizeof found, "xxh3=%016" PRIx64, XXH3_64bits_digest(sink->hash));
    /* The header is a list, which later releases may add to. */
    if (strstr(promised, found)) return HF_CLIENT_OK;
    return FAIL(error, HF_CLIENT_DATA_LOSS,
                "the snapshot was damaged on its way (checksum %s, expected %s); pull it again",
                found, promised);
}

static hf_client_code download(hf_client *client, const char *graph, transfer *sink,
                               hf_client_error *error) {
    char *path = snapshot_path(client, graph);
    sink->stream = (hf_http_stream){.write = write_download, .restart = restart};
    sink->hash = XXH3_createState();
    hf_http_request request = {"GET", path, .stream = &sink->stream,
                               .reply_type = "application/octet-stream"};
    hf_client_code code = path && sink->hash && XXH3_64bits_reset(sink->hash) == XXH_OK
                              ? hf_client_send(client, &request, NULL, error)
                              : FAIL_MEMORY(error);
    if (!code) code = check_download(client, sink, error);
    XXH3_freeState(sink->hash);
    free(path);
    return code;
}

hf_client_code hf_client_pull(hf_client *client, const char *graph, const char *path,
                              hf_client_error *error) {
    hf_target target;
    hf_client_code code = hf_target_open(&target, path, error);
    transfer sink = {.fd = target.fd, .name = path, .start = target.folder < 0 ? -1 : 0};
    if (!code) code = download(client, graph, &sink, error);
    if (!code) code = hf_target_publish(&target, error);
    hf_target_close(&target);
    return code;
}

hf_client_code hf_client_pull_fd(hf_client *client, const char *graph, int fd,
                                 hf_client_error *error) {
    transfer sink = {.fd = fd, .name = "the snapshot", .start = -1};
    return download(client, graph, &sink, error);
}
