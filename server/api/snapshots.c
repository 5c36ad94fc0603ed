/* Uploading, unloading, rolling back and pulling a graph's file. Its ETag is the graph's version.
 */
#include <inttypes.h>

#include "api/answers.h"
#include "base/log.h"
#include "http/conditions.h"
#include "message/url.h"

/* ---- Conditions ---- */

static bool fail_condition(exchange *self, http_header failed, const char *version,
                           failure *error) {
    self->response.status = HTTP_STATUS_PRECONDITION_FAILED;
    return FAIL(error, CODE_FAILED_PRECONDITION,
                "%s does not hold: graph \"%s\" is %s%s; nothing was changed",
                failed == HEADER_IF_MATCH ? "If-Match" : "If-None-Match", self->found.graph,
                version ? "at version " : "not served", version ? version : "");
}

static bool allows_change(void *context, const snapshot *served, failure *error) {
    exchange *self = context;
    const char *version = served ? served->version : NULL;
    http_header failed = http_failed_condition(&self->request, version);
    return failed == HEADER_COUNT || fail_condition(self, failed, version, error);
}

static catalog_condition condition_of(exchange *self) {
    const char *const *headers = self->request.headers;
    bool conditional = headers[HEADER_IF_MATCH] || headers[HEADER_IF_NONE_MATCH];
    return (catalog_condition){conditional ? allows_change : NULL, self};
}

/* ---- Changes ---- */

bool begin_upload(exchange *self, failure *error) {
    self->upload = staging_open(self->shared->graphs, self->found.graph, "upload", error);
    if (!self->upload) return false;
    snapshot *served = catalog_acquire(self->shared->graphs, self->found.graph, error);
    bool allowed = allows_change(self, served, error); /* and again when it is published */
    snapshot_release(served);
    return allowed;
}

/* Uploads have always ignored their query, so nothing else in it is an error. */
static bool is_forced(const exchange *self, call *work) {
    url_pair pair;
    failure ignored;
    for (const char *query = self->request.query;
         url_has_pair(&query) && url_take_pair(&query, &work->space->memory, &pair, &ignored);)
        if (strcmp(pair.key, "force") == 0)
            return strcmp(pair.value, "true") == 0 || strcmp(pair.value, "1") == 0;
    return false;
}

bool answer_upload(exchange *self, call *work) {
    arrival how = {.condition = condition_of(self), .forced = is_forced(self, work)};
    bool published = staging_publish(self->upload, work->config, &how, &work->error);
    if (!published && (how.guarded || !*how.version))
        LOG("warning", "upload_refused", LOG_TEXT("graph", self->found.graph),
            LOG_TEXT("reason", work->error.message));
    staging_close(self->upload);
    self->upload = NULL;
    return published && answer_with_method(self, work, &service_methods[METHOD_GET_GRAPH]);
}

bool answer_unload(exchange *self, call *work) {
    if (!catalog_unload(work->graphs, self->found.graph, condition_of(self), &work->error))
        return false;
    buffer_add_text(&self->response.body, "{}\n");
    return respond_as(self, "application/json");
}

/* A version that is misplaced or misspelt must not roll back to another. */
static bool read_version(const exchange *self, call *work, const char **version) {
    url_pair pair;
    bool fits = !self->body.size || (self->body.size == 2 && !memcmp(self->body.bytes, "{}", 2));
    for (const char *query = self->request.query; fits && url_has_pair(&query);) {
        if (!url_take_pair(&query, &work->space->memory, &pair, &work->error)) return false;
        fits = !*version && strcmp(pair.key, "version") == 0;
        *version = pair.value;
    }
    return fits || FAIL(&work->error, CODE_INVALID_ARGUMENT,
                        "a rollback takes no body, and only one parameter, \"version\"");
}

bool answer_rollback(exchange *self, call *work) {
    const char *version = NULL;
    return read_version(self, work, &version) &&
           catalog_roll_back(work->graphs, self->found.graph, version, condition_of(self),
                             &work->error) &&
           answer_with_method(self, work, &service_methods[METHOD_GET_GRAPH]);
}

/* ---- Pulls ---- */

static void refuse_range(exchange *self, uint64_t size) {
    failure error;
    failure_set(&error, CODE_OUT_OF_RANGE,
                "the snapshot has only %" PRIu64 " bytes; ask for a range within them", size);
    exchange_fail(self, &error, HTTP_STATUS_RANGE_NOT_SATISFIABLE);
    buffer_format(&self->response.headers, "Content-Range: bytes */%" PRIu64 "\r\n", size);
}

static void offer_range(exchange *self) {
    http_response *response = &self->response;
    uint64_t size = (uint64_t)self->pulled->status.st_size;
    http_range range;
    response->status = http_choose_range(&self->request, self->pulled->version, size, &range);
    if (response->status == HTTP_STATUS_RANGE_NOT_SATISFIABLE) {
        refuse_range(self, size);
        return;
    }
    if (response->status == HTTP_STATUS_PARTIAL_CONTENT)
        buffer_format(&response->headers,
                      "Content-Range: bytes %" PRIu64 "-%" PRIu64 "/%" PRIu64 "\r\n", range.start,
                      range.start + range.size - 1, size);
    http_response_add_header(response, "Accept-Ranges", "bytes");
    buffer_format(&response->headers, "Hyperfast-Checksum: xxh3=%016" PRIx64 "\r\n",
                  self->pulled->digest);
    response->content_type = "application/octet-stream";
    response->bytes_to_follow = range.size;
    response->continues = range.size > 0;
    self->pulled_offset = range.start;
}

bool answer_pull(exchange *self, call *work) {
    self->pulled = service_acquire(work, self->found.graph);
    if (!self->pulled) return false;
    const char *version = self->pulled->version;
    http_header failed = http_failed_condition(&self->request, version);
    if (failed == HEADER_IF_MATCH) return fail_condition(self, failed, version, &work->error);
    http_response_add_etag(&self->response, version);
    http_response_add_header(&self->response, "Cache-Control", "no-cache");
    if (failed == HEADER_IF_NONE_MATCH)
        self->response.status = HTTP_STATUS_NOT_MODIFIED;
    else
        offer_range(self);
    return true;
}

bool pull_next_piece(exchange *self) {
    http_response *response = &self->response;
    response->body.size = 0;
    char *bytes = buffer_reserve(&response->body, SNAPSHOT_PIECE_BYTES);
    size_t size = bytes ? snapshot_read(self->pulled, self->pulled_offset, bytes) : 0;
    if (size > response->bytes_to_follow) size = response->bytes_to_follow;
    response->body.size = size;
    response->bytes_to_follow -= size;
    response->continues = response->bytes_to_follow > 0;
    self->pulled_offset += size;
    return size > 0;
}
