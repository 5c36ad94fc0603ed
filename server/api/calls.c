/* The service's methods in envelopes: all of them by gRPC, and the streaming ones by Connect too.
 */
#include <xxhash.h>

#include "api/answers.h"

/* Half of what gRPC's clients take by default. */
enum { MOST_PAGE_BYTES = 2 << 20 };

/* ---- Requests ---- */

static bool check_flow(const exchange *self, call *work) {
    bool can_converse = self->request.version == HTTP_2 && self->found.form->is_proto;
    return exchange_flow(self) != FLOW_DIALOGUE || can_converse ||
           FAIL(&work->error, CODE_UNIMPLEMENTED, "this method needs HTTP/2, and protobuf");
}

/* The first that is not yet answered, or NULL. `size` is that of its envelope. */
static ProtobufCMessage *read_request(exchange *self, call *work, const method *chosen,
                                      size_t *size) {
    const char *bytes = self->body_size ? self->body.bytes + self->body_start : "";
    *size = envelope_size(bytes, self->body_size);
    if (*size && !envelope_check(bytes, &work->error)) return NULL;
    if (*size && (*size == self->body_size || chosen->flow == FLOW_DIALOGUE))
        return read_message(work, chosen, bytes + ENVELOPE_HEAD_BYTES, *size - ENVELOPE_HEAD_BYTES,
                            self->found.form->is_proto);
    /* These are the codes that gRPC gives to the wrong number of messages, and to a broken one. */
    if (*size || !self->body_size)
        failure_set(&work->error, CODE_UNIMPLEMENTED, "%s takes exactly one message", chosen->name);
    else
        failure_set(&work->error, CODE_INVALID_ARGUMENT,
                    "the body ends within a message; send a 0, the message's length in four "
                    "bytes, and then the message");
    return NULL;
}

/* The rest moves to the front only when that costs no more than what is dropped. */
static void drop_request(exchange *self, size_t size) {
    self->body_start += size;
    self->body_size -= size;
    if (self->body_start < self->body_size) return;
    memmove(self->body.bytes, self->body.bytes + self->body_start, self->body_size);
    self->body.size = self->body_size;
    self->body_start = 0;
}

/* ---- Replies ---- */

static bool write_reply(exchange *self, call *work, const ProtobufCMessage *reply) {
    buffer *body = &self->response.body;
    size_t room = lane_reply_bytes(work->lane, work->config), start = envelope_open(body);
    if (exchange_flow(self) == FLOW_PAGES && room > MOST_PAGE_BYTES) room = MOST_PAGE_BYTES;
    if (!write_message(self, work, reply, self->found.form->is_proto, room)) return false;
    envelope_close(body, start);
    body->limit = 0;
    return true;
}

/* A watch never ends by itself, so a stop ends it, once it has told of that. */
static bool keep_only_news(exchange *self, call *work) {
    buffer *body = &self->response.body;
    uint64_t digest = XXH3_64bits(body->bytes, body->size);
    bool is_news = digest != self->last_reply;
    self->last_reply = digest;
    if (!is_news) body->size = 0;
    return is_news || !self->shared->draining || FAIL_STOPPING(&work->error);
}

static bool respond(exchange *self, bool continues) {
    envelope_respond(self->found.form, continues, NULL, &self->response);
    return true;
}

bool answer_call(exchange *self, call *work, const method *chosen) {
    if (!check_flow(self, work)) return false;
    if (chosen->flow == FLOW_DIALOGUE && !self->body_size) return respond(self, false);
    size_t size;
    ProtobufCMessage *request = read_request(self, work, chosen, &size);
    if (!request) return false;
    const ProtobufCMessage *reply = chosen->flow == FLOW_PAGES
                                        ? pager_run(&self->pages, work, chosen, request)
                                        : service_run(work, chosen, request);
    if (!reply || !write_reply(self, work, reply)) return false;
    switch (chosen->flow) {
    case FLOW_PAGES:
        return respond(self, pager_advance(&self->pages, work, reply));
    case FLOW_WATCH:
        return keep_only_news(self, work) && respond(self, true);
    case FLOW_DIALOGUE:
        drop_request(self, size);
        return respond(self, true);
    default:
        return respond(self, false);
    }
}
