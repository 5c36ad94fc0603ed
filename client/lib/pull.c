/* Pulling a snapshot. A retry asks for the rest of the same version, and starts again if the server
 * has another by then. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#include "common/output.h"
#include "error.h"
#include "retry.h"

enum { ETAG_SIZE = 128 };

typedef struct download {
    hf_http_stream stream;
    hf_http_request request;
    const hf_client *client;
    hf_output *output;
    uint64_t written;
    XXH3_state_t *hash;   /* of what was written */
    char etag[ETAG_SIZE]; /* of that; empty if it cannot be resumed */
} download;

static hf_client_code check_output(hf_status status, const hf_error *cause,
                                   hf_client_error *error) {
    if (status == HF_OK) return HF_CLIENT_OK;
    return FAIL(error, status == HF_NO_MEMORY ? HF_CLIENT_NO_MEMORY : HF_CLIENT_IO, "%s",
                cause->message);
}

static bool prepare_retry(hf_http_stream *stream) {
    download *self = (download *)stream;
    char(*lines)[HF_HTTP_CONDITION_SIZE] = self->request.conditions;
    stream->offset = *self->etag ? self->written : 0;
    *lines[0] = *lines[1] = '\0';
    if (!stream->offset) return !self->written || !self->output->direct;
    snprintf(lines[0], sizeof *lines, "Range: bytes=%" PRIu64 "-", stream->offset);
    snprintf(lines[1], sizeof *lines, "If-Range: %s", self->etag);
    return true;
}

static hf_client_code check_resumed(const download *self, hf_client_error *error) {
    const char *range = hf_http_header(self->client, "Content-Range");
    char expected[32];
    int length = snprintf(expected, sizeof expected, "bytes %" PRIu64 "-", self->written);
    if (range && strncmp(range, expected, (size_t)length) == 0) return HF_CLIENT_OK;
    return FAIL(error, HF_CLIENT_BAD_REPLY, "%s sent another range than was asked for",
                self->client->url);
}

static hf_client_code discard_written(download *self, hf_client_error *error) {
    const hf_output *output = self->output;
    if (output->direct)
        return FAIL(error, HF_CLIENT_ABORTED,
                    "the pull was cut, and the graph has changed since; pull it again");
    if (lseek(output->fd, 0, SEEK_SET) != 0 || ftruncate(output->fd, 0) != 0)
        return FAIL(error, HF_CLIENT_IO, "cannot write %s: %s", output->path, strerror(errno));
    XXH3_64bits_reset(self->hash);
    self->written = self->stream.offset = 0;
    return HF_CLIENT_OK;
}

static hf_client_code begin_reply(hf_http_stream *stream, bool partial, hf_client_error *error) {
    download *self = (download *)stream;
    if (partial) return check_resumed(self, error);
    const char *etag = hf_http_header(self->client, "ETag");
    const char *unit = hf_http_header(self->client, "Accept-Ranges");
    bool resumes =
        unit && strcmp(unit, "bytes") == 0 && etag && *etag == '"' && strlen(etag) < ETAG_SIZE;
    snprintf(self->etag, sizeof self->etag, "%s", resumes ? etag : "");
    return self->written ? discard_written(self, error) : HF_CLIENT_OK;
}

static hf_client_code write_bytes(hf_http_stream *stream, const void *bytes, size_t size,
                                  hf_client_error *error) {
    download *self = (download *)stream;
    hf_error cause;
    XXH3_64bits_update(self->hash, bytes, size);
    self->written += size;
    return check_output(hf_output_write(self->output, bytes, size, &cause), &cause, error);
}

static hf_client_code check_whole(const download *self, hf_client_error *error) {
    const char *promised = hf_http_header(self->client, "Hyperfast-Checksum");
    if (!promised)
        return FAIL(error, HF_CLIENT_BAD_REPLY,
                    "%s sent no Hyperfast-Checksum header; a proxy must pass it on",
                    self->client->url);
    char found[32];
    snprintf(found, sizeof found, "xxh3=%016" PRIx64, XXH3_64bits_digest(self->hash));
    /* The header is a list, which later releases may add to. */
    if (strstr(promised, found)) return HF_CLIENT_OK;
    return FAIL(error, HF_CLIENT_DATA_LOSS,
                "the snapshot was damaged on its way (checksum %s, expected %s); pull it again",
                found, promised);
}

static hf_client_code pull_into(hf_client *client, const char *graph, hf_output *output,
                                hf_client_error *error) {
    char *path = hf_client_graph_path(client, graph, "/snapshot");
    download self = {
        .stream = {.begin = begin_reply, .write = write_bytes, .restart = prepare_retry},
        .request = {"GET", path, .stream = &self.stream, .reply_type = "application/octet-stream"},
        .client = client,
        .output = output,
        .hash = XXH3_createState(),
    };
    hf_client_code code = path && self.hash && XXH3_64bits_reset(self.hash) == XXH_OK
                              ? hf_client_send(client, &self.request, NULL, error)
                              : FAIL_MEMORY(error);
    if (!code) code = check_whole(&self, error);
    XXH3_freeState(self.hash);
    free(path);
    return code;
}

hf_client_code hf_client_pull(hf_client *client, const char *graph, const char *path,
                              hf_client_error *error) {
    hf_output output;
    hf_error cause;
    if (strcmp(path, "-") == 0) path = "./-"; /* here it is a file like any other */
    TRY(check_output(hf_output_open(&output, path, &cause), &cause, error));
    hf_client_code code = pull_into(client, graph, &output, error);
    if (!code) code = check_output(hf_output_commit(&output, &cause), &cause, error);
    hf_output_close(&output);
    return code;
}

hf_client_code hf_client_pull_fd(hf_client *client, const char *graph, int fd,
                                 hf_client_error *error) {
    hf_output output = {.fd = fd, .direct = true, .path = "the snapshot"};
    return pull_into(client, graph, &output, error);
}
