/* HTTP/1.1 on a connection. Requests are answered one at a time, and none is read while a response
 * is unsent, so a client that does not read holds one response at most. */
#include <stdlib.h>

#include "http/reader.h"
#include "net/connection.h"

enum { JOINED_BYTES = 8 << 10 }; /* a body up to this size goes out in one write with its head */

typedef struct session {
    errand *current; /* NULL between requests */
    http_reader reader;
    bool writing;    /* the connection's output, and then the body if `sends_body` */
    bool sends_body; /* from where it lies in the response */
    bool sent_head, keep_alive;
} session;

/* ---- Sending ---- */

static void write_head(connection *self, const exchange *answered) {
    session *talk = self->session;
    const http_request *request = &answered->request;
    bool ends_by_close = answered->response.open_ended && request->version == HTTP_1_0;
    talk->keep_alive = answered->complete && request->keep_alive && !ends_by_close &&
                       !self->surplus && !self->shared->stopping;
    http_response_write_head(&answered->response, request, talk->keep_alive, &self->output);
    talk->sent_head = true;
}

/* The chunk's size goes to the output, and its end to the body. */
static void make_chunk(http_response *response, buffer *output) {
    if (response->body.size) {
        buffer_format(output, "%zx\r\n", response->body.size);
        buffer_add_text(&response->body, "\r\n");
    }
    if (!response->continues) buffer_add_text(&response->body, "0\r\n\r\n");
}

static bool wants_body(const http_request *request) {
    return !request->has_head || request->verb != HTTP_HEAD;
}

static step begin_piece(connection *self) {
    session *talk = self->session;
    exchange *answered = &talk->current->current;
    http_response *response = &answered->response;
    if (!talk->sent_head) write_head(self, answered);
    if (response->open_ended && answered->request.version == HTTP_1_1)
        make_chunk(response, &self->output);
    talk->sends_body = wants_body(&answered->request);
    if (talk->sends_body && response->body.size <= JOINED_BYTES) {
        buffer_add(&self->output, response->body.bytes, response->body.size);
        talk->sends_body = false;
    }
    talk->writing = true;
    return self->output.failed || response->body.failed ? STEP_CLOSE : STEP_AGAIN;
}

static step finish_request(connection *self) {
    session *talk = self->session;
    errand_release(talk->current);
    talk->current = NULL;
    talk->sent_head = false;
    self->reused = true;
    if (!talk->keep_alive) return connection_linger(self);
    connection_enter(self, CONNECTION_IDLE);
    return self->input_start < self->input_end ? STEP_AGAIN : STEP_AWAIT_READ;
}

static step finish_piece(connection *self) {
    session *talk = self->session;
    const exchange *answered = &talk->current->current;
    buffer_clear(&self->output, 2 * JOINED_BYTES);
    self->sent = 0;
    talk->writing = talk->sends_body = false;
    if (!talk->sent_head) return STEP_AGAIN; /* that was "100 Continue" */
    if (!answered->response.continues || !wants_body(&answered->request))
        return finish_request(self);
    errand_continue(talk->current);
    return STEP_AGAIN;
}

static step transmit(connection *self) {
    session *talk = self->session;
    const buffer *body = &talk->current->current.response.body;
    size_t head = self->output.size, end = head + (talk->sends_body ? body->size : 0);
    if (self->sent == end) return finish_piece(self);
    bool in_head = self->sent < head;
    const char *bytes =
        in_head ? self->output.bytes + self->sent : body->bytes + (self->sent - head);
    size_t count, size = (in_head ? head : end) - self->sent;
    wire_status status = wire_write(&self->socket, bytes, size, &count);
    self->sent += count;
    errand_note_progress(talk->current, count);
    return self->sent < end ? connection_step_of(status) : finish_piece(self);
}

/* ---- Receiving ---- */

static bool begin_request(connection *self, session *talk) {
    if (!(talk->current = errand_new(self))) return false;
    http_reader_start(&talk->reader, &talk->current->current.request,
                      self->shared->config->max_header_bytes);
    connection_enter(self, CONNECTION_BUSY);
    return true;
}

static step receive(connection *self) {
    session *talk = self->session;
    wire_status status = connection_read(self);
    if (status != WIRE_OK) return connection_step_of(status);
    if (!talk->current && !begin_request(self, talk)) return STEP_CLOSE;
    while (self->input_start < self->input_end && talk->current->state == ERRAND_RECEIVING) {
        size_t used;
        http_event event = http_reader_feed(&talk->reader, self->input + self->input_start,
                                            self->input_end - self->input_start, &used);
        self->input_start += used;
        if (!errand_take(talk->current, event)) continue;
        buffer_add_text(&self->output, HTTP_HEAD_START "100 Continue\r\n\r\n");
        talk->writing = true;
        break;
    }
    return STEP_AGAIN;
}

/* ---- The protocol ---- */

static step take_step(connection *self) {
    session *talk = self->session;
    if (!talk->current) return receive(self);
    if (talk->current->state == ERRAND_BROKEN) return STEP_CLOSE;
    if (talk->writing) return transmit(self);
    if (talk->current->state == ERRAND_RECEIVING) return receive(self);
    /* With more input waiting, a held response would keep that from the loop's next turn. */
    if (talk->current->state == ERRAND_READY)
        errand_answer(talk->current, self->input_start == self->input_end);
    switch (talk->current->state) {
    case ERRAND_SENDING:
        return begin_piece(self);
    case ERRAND_HELD:
        return STEP_STAY; /* it resumes before the loop looks at any socket again */
    case ERRAND_BROKEN:
        return STEP_CLOSE;
    default:
        return STEP_SUSPEND;
    }
}

static step resume(connection *self, errand *answered) {
    (void)self;
    (void)answered;
    return STEP_AGAIN;
}

/* A client that has closed looks like one that has only finished sending, until it refuses some
 * bytes. So it is sent those that every response starts with. */
static bool has_left(connection *self) {
    const session *talk = self->session;
    wire_peer peer = wire_look_at_peer(&self->socket);
    if (peer != WIRE_PEER_SILENT) return peer == WIRE_PEER_GONE;
    if (talk->sent_head) return talk->current->state == ERRAND_PAUSED;
    size_t count, left = strlen(HTTP_HEAD_START) - self->sent;
    if (!left) return false;
    wire_status status = wire_write(&self->socket, &HTTP_HEAD_START[self->sent], left, &count);
    self->sent += count;
    return status == WIRE_CLOSED || wire_look_at_peer(&self->socket) == WIRE_PEER_GONE;
}

static step check(connection *self, uint64_t now) {
    const session *talk = self->session;
    if (!talk->current) return STEP_STAY;
    errand_state state = talk->current->state;
    if ((state == ERRAND_WORKING || state == ERRAND_PAUSED) && has_left(self)) return STEP_CLOSE;
    if (!errand_check(talk->current, now)) return STEP_STAY;
    return talk->writing ? STEP_CLOSE : STEP_AGAIN;
}

static bool is_dispensable(const connection *self) {
    const session *talk = self->session;
    return !talk->current || errand_is_dispensable(talk->current);
}

static bool open_session(connection *self) {
    self->session = calloc(1, sizeof(session));
    return self->session != NULL;
}

static void close_session(connection *self) {
    session *talk = self->session;
    if (talk->current) errand_release(talk->current);
    free(talk);
}

const protocol http1_protocol = {open_session, take_step,      resume,
                                 check,        is_dispensable, close_session};
