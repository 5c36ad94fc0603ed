/* The service's methods over HTTP: plain GET, and Connect's unary calls by POST or GET. */
#include <xxhash.h>

#include "api/answers.h"
#include "base/clock.h"
#include "http/conditions.h"
#include "message/decode.h"
#include "message/encode.h"
#include "message/url.h"

#define PROTO_TYPE "application/proto"
#define JSON_TYPE "application/json"

/* Parsing takes several times a body's size, so a lane takes only this share of its memory. */
enum { BODY_SHARE = 16, ETAG_SIZE = 2 * VERSION_SIZE };

/* A request's message before it is decoded. */
typedef struct payload {
    const char *bytes;
    size_t size;
    bool is_proto; /* and so is the reply */
} payload;

/* ---- Reading the request ---- */

static bool fail_media_type(exchange *self, call *work, const char *cure) {
    self->response.status = HTTP_STATUS_UNSUPPORTED_MEDIA_TYPE;
    return FAIL(&work->error, CODE_UNIMPLEMENTED, "the request's encoding is not supported; %s",
                cure);
}

static bool check_uncompressed(call *work, const char *compression) {
    return !compression || !*compression || strcmp(compression, "identity") == 0 ||
           FAIL(&work->error, CODE_UNIMPLEMENTED,
                "the compression \"%.50s\" is not supported; the supported one is identity",
                compression);
}

static bool read_connect_post(exchange *self, call *work, payload *content) {
    const char *const *headers = self->request.headers;
    const envelope_form *form = envelope_form_of(headers[HEADER_CONTENT_TYPE]);
    if (form && form->is_grpc)
        return fail_media_type(self, work, "gRPC needs HTTP/2, also from a proxy to this server");
    if (exchange_flow(self) != FLOW_ONCE)
        return fail_media_type(self, work,
                               "this method streams, so use gRPC, or set Content-Type to "
                               "application/connect+proto or application/connect+json");
    *content = (payload){self->body.size ? self->body.bytes : "", self->body.size,
                         http_media_weight(headers[HEADER_CONTENT_TYPE], PROTO_TYPE) > 0};
    if (!content->is_proto && !http_media_weight(headers[HEADER_CONTENT_TYPE], JSON_TYPE))
        return fail_media_type(self, work, "set Content-Type to " PROTO_TYPE " or " JSON_TYPE);
    return check_uncompressed(work, headers[HEADER_CONTENT_ENCODING]);
}

static bool read_connect_get(exchange *self, call *work, payload *content) {
    url_pair pair, message = {0};
    const char *encoding = "", *compression = NULL;
    bool base64 = false;
    for (const char *query = self->request.query; url_has_pair(&query);) {
        if (!url_take_pair(&query, &work->space->memory, &pair, &work->error)) return false;
        if (strcmp(pair.key, "message") == 0) message = pair;
        if (strcmp(pair.key, "encoding") == 0) encoding = pair.value;
        if (strcmp(pair.key, "compression") == 0) compression = pair.value;
        if (strcmp(pair.key, "base64") == 0) base64 = strcmp(pair.value, "1") == 0;
    }
    content->is_proto = strcmp(encoding, "proto") == 0;
    if (!content->is_proto && strcmp(encoding, "json") != 0)
        return fail_media_type(self, work, "use POST, or give encoding=proto or encoding=json");
    if (!message.value)
        return FAIL(&work->error, CODE_INVALID_ARGUMENT, "give the request as \"message\"");
    if (!check_uncompressed(work, compression)) return false;
    if (base64 && !url_decode_base64(message.value, &message.value_size, &work->error))
        return false;
    content->bytes = message.value;
    content->size = message.value_size;
    return true;
}

ProtobufCMessage *read_message(call *work, const method *chosen, const char *bytes, size_t size,
                               bool is_proto) {
    size_t room = lane_reply_bytes(work->lane, work->config);
    arena *memory = &work->space->memory;
    bool fits = room >= work->config->max_reply_bytes || size <= room / BODY_SHARE;
    ProtobufCMessage *request = fits ? (is_proto ? decode_proto : decode_json)(
                                           chosen->request, bytes, size, memory, &work->error)
                                     : NULL;
    if (!request && (!fits || memory->exhausted)) call_fail_size(work);
    return request;
}

static ProtobufCMessage *read_connect(exchange *self, call *work, const method *chosen,
                                      bool *is_proto) {
    const char *version = self->request.headers[HEADER_CONNECT_VERSION];
    if (version && strcmp(version, "1") != 0) {
        failure_set(&work->error, CODE_INVALID_ARGUMENT, "Connect-Protocol-Version must be 1");
        return NULL;
    }
    payload content;
    if (!(self->request.verb == HTTP_POST ? read_connect_post : read_connect_get)(self, work,
                                                                                  &content))
        return NULL;
    *is_proto = content.is_proto;
    return read_message(work, chosen, content.bytes, content.size, content.is_proto);
}

static ProtobufCMessage *read_plain(exchange *self, call *work, const method *chosen,
                                    const char *query, bool *is_proto) {
    const char *accept = self->request.headers[HEADER_ACCEPT];
    unsigned weight = http_media_weight(accept, PROTO_TYPE);
    *is_proto = weight && weight >= http_media_weight(accept, JSON_TYPE);
    ProtobufCMessage *request =
        decode_query(chosen->request, query, &work->space->memory, &work->error);
    if (request && chosen->route) *service_graph_of(chosen, request) = self->found.graph;
    return request;
}

/* ---- ETags: the graph's version, and a digest of what was asked ---- */

static void format_etag(const exchange *self, const char *version, bool is_proto,
                        char etag[ETAG_SIZE]) {
    const char *query = self->request.query;
    uint64_t digest = XXH3_64bits_withSeed(query, strlen(query), self->found.id * 2 + is_proto);
    char *at = stpcpy(etag, version);
    *at++ = '-';
    for (int shift = 60; shift >= 0; shift -= 4) *at++ = "0123456789abcdef"[digest >> shift & 15];
    *at = '\0';
}

static void add_cache_headers(exchange *self, const char *etag) {
    if (etag) http_response_add_etag(&self->response, etag);
    http_response_add_header(&self->response, "Cache-Control", etag ? "no-cache" : "no-store");
    if (!self->found.connect) http_response_add_header(&self->response, "Vary", "Accept");
}

static bool answer_if_unchanged(exchange *self, call *work, const char *graph, bool is_proto) {
    if (!self->request.headers[HEADER_IF_NONE_MATCH]) return false;
    snapshot *held = catalog_acquire(work->graphs, graph, &work->error);
    char etag[ETAG_SIZE];
    if (held) format_etag(self, held->version, is_proto, etag);
    bool unchanged = held && http_names_tag(&self->request, HEADER_IF_NONE_MATCH, etag) &&
                     snapshot_is_intact(held);
    snapshot_release(held);
    if (!unchanged) return false;
    self->response.status = HTTP_STATUS_NOT_MODIFIED;
    add_cache_headers(self, etag);
    return true;
}

/* ---- Answering ---- */

bool write_message(exchange *self, call *work, const ProtobufCMessage *reply, bool is_proto,
                   size_t room) {
    buffer *body = &self->response.body;
    body->limit = room;
    if (is_proto) encode_proto(reply, body);
    return (is_proto || encode_json(reply, body, &work->error)) &&
           (!body->failed || call_fail_size(work));
}

static bool run(exchange *self, call *work, const method *chosen, ProtobufCMessage *request,
                bool is_proto) {
    const ProtobufCMessage *reply = service_run(work, chosen, request);
    size_t room = lane_reply_bytes(work->lane, work->config);
    if (!reply || !write_message(self, work, reply, is_proto, room)) return false;
    if (!is_proto) buffer_add_byte(&self->response.body, '\n');
    return respond_as(self, is_proto ? PROTO_TYPE : JSON_TYPE);
}

bool answer_with_method(exchange *self, call *work, const method *chosen) {
    bool is_proto;
    ProtobufCMessage *request = read_plain(self, work, chosen, "", &is_proto);
    return request && run(self, work, chosen, request, is_proto);
}

bool answer_query(exchange *self, call *work) {
    const method *chosen = &service_methods[self->found.id];
    bool is_proto = false, is_get = self->request.verb != HTTP_POST;
    if (work->deadline && clock_now() >= work->deadline)
        return FAIL(&work->error, CODE_DEADLINE_EXCEEDED,
                    "the request's deadline passed before the query could run; allow more time");
    if (self->found.form) return answer_call(self, work, chosen);
    ProtobufCMessage *request =
        self->found.connect ? read_connect(self, work, chosen, &is_proto)
                            : read_plain(self, work, chosen, self->request.query, &is_proto);
    if (!request) return work->space->memory.exhausted && call_fail_size(work);
    char **graph = chosen->spans_versions ? NULL : service_graph_of(chosen, request);
    if (is_get && graph && answer_if_unchanged(self, work, *graph, is_proto)) return true;
    if (!run(self, work, chosen, request, is_proto)) return false;
    if (!is_get) return true;
    char etag[ETAG_SIZE];
    format_etag(self, work->version, is_proto, etag);
    add_cache_headers(self, graph && !work->truncated ? etag : NULL);
    return true;
}
