/* HTTP/2 on a connection: nghttp2's session, the socket's turns, and the limits on the whole.
 *
 * Requests are answered after the bytes that came with them have been read, so one that is reset at
 * once costs no query, and many responses go out in one write. */
#include <stdlib.h>

#include "base/clock.h"
#include "net/connection.h"
#include "net/stream.h"

enum {
    OUTPUT_BYTES = 32 << 10, /* frames are made until this much waits for the socket */
    WRITES_PER_TURN = 8,
    ANSWERS_PER_WRITE = 16,    /* the client works on these while the next are made */
    MOST_QUEUED_FRAMES = 1000, /* with more of these unsent, input waits */
    WINDOW_BYTES = 4 << 20,    /* input is taken as it comes, so this is no buffer */
};

#define LONGEST_TURN MILLISECOND
#define LONGEST_NOTICE SECOND

/* A stop first tells the client to open no more streams, and then which was the last. */
typedef enum farewell { FAREWELL_NONE, FAREWELL_NOTICE, FAREWELL_FINAL } farewell;

typedef struct session {
    stream_set streams;
    farewell said;
    uint64_t notice_end;
    uint64_t resets, resets_end; /* in one second, and its end */
    bool answering;              /* it is in its own turn */
} session;

/* ---- Leaving ---- */

static void say_final(session *talk, nghttp2_error_code code, const char *reason) {
    nghttp2_session *frames = talk->streams.frames;
    if (talk->said == FAREWELL_FINAL) return;
    talk->said = FAREWELL_FINAL;
    nghttp2_submit_goaway(frames, NGHTTP2_FLAG_NONE,
                          nghttp2_session_get_last_proc_stream_id(frames), code,
                          (const uint8_t *)reason, strlen(reason));
}

/* The answer to the ping comes after every stream that was on its way. */
static void give_notice(session *talk) {
    if (talk->said != FAREWELL_NONE) return;
    talk->said = FAREWELL_NOTICE;
    talk->notice_end = clock_now() + LONGEST_NOTICE;
    nghttp2_submit_shutdown_notice(talk->streams.frames);
    nghttp2_submit_ping(talk->streams.frames, NGHTTP2_FLAG_NONE, NULL);
}

static void count_reset(connection *self) {
    session *talk = self->session;
    uint64_t now = clock_now();
    if (now >= talk->resets_end) {
        talk->resets = 0;
        talk->resets_end = now + SECOND;
    }
    if (++talk->resets <= self->shared->config->max_resets || talk->said == FAREWELL_FINAL) return;
    self->shared->counts.drops[DROP_RESETS]++;
    say_final(talk, NGHTTP2_ENHANCE_YOUR_CALM,
              "more streams were reset than \"max_resets\" allows");
}

/* ---- nghttp2's events. Their context is the connection. ---- */

static int on_begin_headers(nghttp2_session *frames, const nghttp2_frame *frame, void *context) {
    connection *self = context;
    session *talk = self->session;
    if (frame->headers.cat != NGHTTP2_HCAT_REQUEST) return 0;
    int32_t id = frame->hd.stream_id;
    stream *opened = talk->said == FAREWELL_FINAL ? NULL : stream_new(&talk->streams, self, id);
    if (!opened) {
        nghttp2_submit_rst_stream(frames, NGHTTP2_FLAG_NONE, id, NGHTTP2_REFUSED_STREAM);
        return NGHTTP2_ERR_TEMPORAL_CALLBACK_FAILURE;
    }
    nghttp2_session_set_stream_user_data(frames, id, opened);
    if (self->surplus) give_notice(talk);
    return 0;
}

static int on_header(nghttp2_session *frames, const nghttp2_frame *frame, const uint8_t *name,
                     size_t name_size, const uint8_t *value, size_t value_size, uint8_t flags,
                     void *context) {
    (void)flags;
    (void)context;
    stream *target = nghttp2_session_get_stream_user_data(frames, frame->hd.stream_id);
    bool ok = target && stream_take_header(target, (const char *)name, name_size,
                                           (const char *)value, value_size);
    return ok ? 0 : NGHTTP2_ERR_TEMPORAL_CALLBACK_FAILURE;
}

static int on_data(nghttp2_session *frames, uint8_t flags, int32_t id, const uint8_t *bytes,
                   size_t size, void *context) {
    (void)flags;
    (void)context;
    stream *target = nghttp2_session_get_stream_user_data(frames, id);
    if (target) stream_take_body(target, (const char *)bytes, size);
    return 0;
}

static int on_frame(nghttp2_session *frames, const nghttp2_frame *frame, void *context) {
    session *talk = ((connection *)context)->session;
    uint8_t type = frame->hd.type, flags = frame->hd.flags;
    if (type == NGHTTP2_PING && flags & NGHTTP2_FLAG_ACK && talk->said == FAREWELL_NOTICE)
        say_final(talk, NGHTTP2_NO_ERROR, "");
    if (type != NGHTTP2_HEADERS && type != NGHTTP2_DATA) return 0;
    stream *target = nghttp2_session_get_stream_user_data(frames, frame->hd.stream_id);
    bool ends = flags & NGHTTP2_FLAG_END_STREAM;
    if (target && type == NGHTTP2_HEADERS && frame->headers.cat == NGHTTP2_HCAT_REQUEST)
        stream_take_head(target, !ends);
    if (target && ends) stream_take_end(target);
    return 0;
}

/* Whichever side made the reset, it counts if the stream had not been answered. */
static int on_stream_close(nghttp2_session *frames, int32_t id, uint32_t code, void *context) {
    (void)code;
    stream *target = nghttp2_session_get_stream_user_data(frames, id);
    if (!target) return 0;
    if (target->current) count_reset(context);
    stream_free(target);
    return 0;
}

/* ---- A turn ---- */

static bool takes_input(const session *talk) {
    return nghttp2_session_get_outbound_queue_size(talk->streams.frames) < MOST_QUEUED_FRAMES;
}

/* nghttp2 deals with a fault of the protocol by itself. An error from it is a flood or a bad
 * preface, or there is no memory. */
static wire_status receive(connection *self) {
    session *talk = self->session;
    wire_status status = takes_input(talk) ? connection_read(self) : WIRE_OK;
    if (status != WIRE_OK || !takes_input(talk)) return status;
    ssize_t used = nghttp2_session_mem_recv(talk->streams.frames,
                                            (const uint8_t *)self->input + self->input_start,
                                            self->input_end - self->input_start);
    self->input_start = self->input_end;
    return used < 0 ? WIRE_CLOSED : WIRE_OK;
}

/* Enough for one write. Says whether more are ready, and the turn has time for them. */
static bool answer_some(connection *self, uint64_t turn_end) {
    session *talk = self->session;
    bool more = !TAILQ_EMPTY(&talk->streams.ready);
    talk->answering = true;
    for (int answers = 0; more && answers < ANSWERS_PER_WRITE; answers += LOOP_MOST_HELD) {
        for (int i = 0; i < LOOP_MOST_HELD && !TAILQ_EMPTY(&talk->streams.ready); i++)
            stream_answer_next(&talk->streams);
        loop_release(self->home);
        more = !TAILQ_EMPTY(&talk->streams.ready) && clock_now() < turn_end;
    }
    talk->answering = false;
    return more;
}

static bool fill_output(connection *self) {
    session *talk = self->session;
    self->output.size = self->sent = 0;
    for (ssize_t size = 1; size && self->output.size < OUTPUT_BYTES;) {
        const uint8_t *bytes;
        if ((size = nghttp2_session_mem_send(talk->streams.frames, &bytes)) < 0) return false;
        buffer_add(&self->output, bytes, (size_t)size);
    }
    return !self->output.failed;
}

/* Gives WIRE_OK only when nothing is left to send. */
static wire_status transmit(connection *self) {
    for (int writes = 0; writes < WRITES_PER_TURN; writes++) {
        if (self->sent == self->output.size && !fill_output(self)) return WIRE_CLOSED;
        if (!self->output.size) return WIRE_OK;
        size_t count;
        wire_status status = wire_write(&self->socket, self->output.bytes + self->sent,
                                        self->output.size - self->sent, &count);
        self->sent += count;
        if (status != WIRE_OK) return status;
    }
    return WIRE_AWAIT_WRITE;
}

static step take_step(connection *self) {
    session *talk = self->session;
    wire_status input = receive(self);
    if (input == WIRE_CLOSED) return STEP_CLOSE;
    uint64_t turn_end = clock_now() + LONGEST_TURN;
    wire_status output = WIRE_OK;
    for (bool more = true; more && output == WIRE_OK; output = transmit(self))
        more = answer_some(self, turn_end);
    if (output == WIRE_CLOSED) return STEP_CLOSE;
    if (output == WIRE_OK && !nghttp2_session_want_read(talk->streams.frames))
        return connection_linger(self);
    bool idle = TAILQ_EMPTY(&talk->streams.all) && talk->said != FAREWELL_NOTICE;
    connection_enter(self, idle ? CONNECTION_IDLE : CONNECTION_BUSY);
    if (idle && output == WIRE_OK) buffer_clear(&self->output, OUTPUT_BYTES / 2);
    if (!takes_input(talk)) return STEP_AWAIT_WRITE;
    bool has_more = output == WIRE_AWAIT_WRITE || input == WIRE_AWAIT_WRITE ||
                    !TAILQ_EMPTY(&talk->streams.ready);
    return has_more ? STEP_AWAIT_EITHER : STEP_AWAIT_READ;
}

static step resume(connection *self, errand *answered) {
    const session *talk = self->session;
    stream_follow(answered->context);
    return talk->answering ? STEP_STAY : STEP_AGAIN;
}

/* ---- Limits ---- */

/* If even its end or its reset cannot be sent, the client is reading nothing. */
static bool blocks_connection(const connection *self, const stream *each, uint64_t now) {
    return each->ended && now >= each->ended + SECOND + connection_patience(self, true);
}

static step check(connection *self, uint64_t now) {
    session *talk = self->session;
    farewell said = talk->said;
    if (self->shared->draining) give_notice(talk);
    if (said == FAREWELL_NOTICE && now >= talk->notice_end) say_final(talk, NGHTTP2_NO_ERROR, "");
    bool changed = talk->said != said;
    stream *each;
    TAILQ_FOREACH(each, &talk->streams.all, link) {
        /* No other frame can come in the midst of a head. */
        bool in_head = each->current && !each->current->current.request.has_head;
        bool expired = stream_check(each, now);
        if ((expired && in_head) || blocks_connection(self, each, now)) return STEP_CLOSE;
        changed |= expired;
    }
    return changed ? STEP_AGAIN : STEP_STAY;
}

static bool is_dispensable(const connection *self) {
    const session *talk = self->session;
    const stream *each;
    TAILQ_FOREACH(each, &talk->streams.all, link) {
        if (!each->current || !errand_is_dispensable(each->current)) return false;
    }
    return true;
}

/* ---- Opening and closing ---- */

static bool start_nghttp2(connection *self, nghttp2_session **frames) {
    nghttp2_session_callbacks *events = NULL;
    nghttp2_option *options = NULL;
    bool ok = nghttp2_session_callbacks_new(&events) == 0 && nghttp2_option_new(&options) == 0;
    if (ok) {
        nghttp2_session_callbacks_set_on_begin_headers_callback(events, on_begin_headers);
        nghttp2_session_callbacks_set_on_header_callback(events, on_header);
        nghttp2_session_callbacks_set_on_data_chunk_recv_callback(events, on_data);
        nghttp2_session_callbacks_set_on_frame_recv_callback(events, on_frame);
        nghttp2_session_callbacks_set_on_stream_close_callback(events, on_stream_close);
        nghttp2_option_set_no_closed_streams(options, 1);
#ifdef HAVE_NGHTTP2_RESET_LIMIT
        /* Its own limit also counts the resets that some clients send after every call. */
        nghttp2_option_set_stream_reset_rate_limit(options, UINT32_MAX, UINT32_MAX);
#endif
        ok = nghttp2_session_server_new2(frames, events, self, options) == 0;
    }
    nghttp2_option_del(options);
    nghttp2_session_callbacks_del(events);
    return ok;
}

static bool announce_limits(const settings *config, nghttp2_session *frames) {
    nghttp2_settings_entry entries[] = {
        {NGHTTP2_SETTINGS_MAX_CONCURRENT_STREAMS, (uint32_t)config->max_streams},
        {NGHTTP2_SETTINGS_MAX_HEADER_LIST_SIZE, (uint32_t)config->max_header_bytes},
        {NGHTTP2_SETTINGS_INITIAL_WINDOW_SIZE, WINDOW_BYTES},
        {NGHTTP2_SETTINGS_NO_RFC7540_PRIORITIES, 1},
    };
    return nghttp2_submit_settings(frames, NGHTTP2_FLAG_NONE, entries,
                                   sizeof entries / sizeof *entries) == 0 &&
           nghttp2_session_set_local_window_size(frames, NGHTTP2_FLAG_NONE, 0, WINDOW_BYTES) == 0;
}

static bool open_session(connection *self) {
    session *talk = self->session = calloc(1, sizeof *talk);
    if (!talk) return false;
    TAILQ_INIT(&talk->streams.all);
    TAILQ_INIT(&talk->streams.ready);
    self->reused = true; /* a channel connects ahead of its calls */
    if (start_nghttp2(self, &talk->streams.frames) &&
        announce_limits(self->shared->config, talk->streams.frames))
        return true;
    nghttp2_session_del(talk->streams.frames);
    free(talk);
    return false;
}

/* If the socket takes it, the client learns that a stream now on its way may be sent again. */
static void close_session(connection *self) {
    session *talk = self->session;
    if (talk->said != FAREWELL_FINAL && TAILQ_EMPTY(&talk->streams.all)) {
        say_final(talk, NGHTTP2_NO_ERROR, "");
        transmit(self);
    }
    nghttp2_session_del(talk->streams.frames);
    for (stream *each = TAILQ_FIRST(&talk->streams.all), *next; each; each = next) {
        next = TAILQ_NEXT(each, link);
        stream_free(each);
    }
    free(talk);
}

const protocol http2_protocol = {open_session, take_step,      resume,
                                 check,        is_dispensable, close_session};
