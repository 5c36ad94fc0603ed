/* Uploading, unloading and pulling a graph's file. */
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "api/answers.h"

enum { PIECE_BYTES = 32 << 10 };

bool answer_upload(exchange *self, call *work) {
    bool published = staging_publish(self->upload, (unsigned)work->config->workers, &work->error);
    staging_close(self->upload);
    self->upload = NULL;
    return published && answer_with_method(self, work, &service_methods[METHOD_GET_GRAPH]);
}

bool answer_unload(exchange *self, call *work) {
    if (!catalog_unload(work->graphs, self->found.graph, &work->error)) return false;
    buffer_add_text(&self->response.body, "{}\n");
    return respond_as(self, "application/json");
}

bool answer_pull(exchange *self, call *work) {
    self->pulled = service_acquire(work, self->found.graph);
    if (!self->pulled) return false;
    char etag[VERSION_SIZE + 2];
    snprintf(etag, sizeof etag, "\"%s\"", self->pulled->version);
    http_response_add_header(&self->response, "ETag", etag);
    http_response_add_header(&self->response, "Cache-Control", "no-cache");
    if (client_has(self, etag)) {
        self->response.status = HTTP_STATUS_NOT_MODIFIED;
        return true;
    }
    buffer_format(&self->response.headers, "Hyperfast-Checksum: xxh3=%016" PRIx64 "\r\n",
                  self->pulled->digest);
    self->response.bytes_to_follow = (uint64_t)self->pulled->status.st_size;
    return respond_as(self, "application/octet-stream");
}

bool exchange_refill(exchange *self) {
    http_response *response = &self->response;
    size_t size = response->bytes_to_follow < PIECE_BYTES ? response->bytes_to_follow : PIECE_BYTES;
    off_t offset = self->pulled->status.st_size - (off_t)response->bytes_to_follow;
    response->body.size = 0;
    char *piece = buffer_reserve(&response->body, size);
    ssize_t got = piece ? pread(self->pulled->fd, piece, size, offset) : -1;
    if (got <= 0 || !snapshot_is_intact(self->pulled)) return false;
    response->body.size = (size_t)got;
    response->bytes_to_follow -= (uint64_t)got;
    return true;
}
