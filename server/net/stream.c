#include "net/stream.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/text.h"

enum {
    MOST_FIELDS = 32,
    FIELD_BYTES = 32, /* that HTTP/2 adds to each header when it counts their size */
    FRAME_BYTES = 16384,
};

/* For the client to see an early response and stop by itself, as not all take a reset well. */
#define EARLY_RESPONSE_GRACE SECOND

stream *stream_new(stream_set *set, connection *owner, int32_t id) {
    stream *self = malloc(sizeof *self);
    errand *current = self ? errand_new(owner) : NULL;
    if (!current) {
        free(self);
        return NULL;
    }
    *self = (stream){.set = set, .id = id, .current = current};
    current->context = self;
    current->current.request.version = HTTP_2;
    TAILQ_INSERT_TAIL(&set->all, self, link);
    return self;
}

static void leave_ready(stream *self) {
    if (self->is_ready) TAILQ_REMOVE(&self->set->ready, self, ready_link);
    self->is_ready = false;
}

static void release_errand(stream *self) {
    leave_ready(self);
    if (self->current) errand_release(self->current);
    self->current = NULL;
}

void stream_free(stream *self) {
    release_errand(self);
    TAILQ_REMOVE(&self->set->all, self, link);
    free(self);
}

static void reset(stream *self, nghttp2_error_code code) {
    release_errand(self);
    self->was_reset = true;
    nghttp2_submit_rst_stream(self->set->frames, NGHTTP2_FLAG_NONE, self->id, code);
}

/* ---- Fields of a response ---- */

typedef struct fields {
    nghttp2_nv items[MOST_FIELDS];
    size_t count;
} fields;

/* The name is a constant, and so is the value unless `is_copied`. */
static void add_field(fields *list, const char *name, const char *value, bool is_copied) {
    uint8_t flags = NGHTTP2_NV_FLAG_NO_COPY_NAME | (is_copied ? 0 : NGHTTP2_NV_FLAG_NO_COPY_VALUE);
    list->items[list->count++] =
        (nghttp2_nv){(uint8_t *)name, (uint8_t *)value, strlen(name), strlen(value), flags};
}

/* nghttp2 copies these, and puts their names in lower case. */
static void add_lines(fields *list, const buffer *lines) {
    for (size_t at = 0; at < lines->size && list->count < MOST_FIELDS;) {
        char *name = lines->bytes + at, *colon = rawmemchr(name, ':'),
             *end = rawmemchr(colon, '\r');
        list->items[list->count++] =
            (nghttp2_nv){(uint8_t *)name, (uint8_t *)colon + 2, (size_t)(colon - name),
                         (size_t)(end - colon - 2), NGHTTP2_NV_FLAG_NONE};
        at = (size_t)(end + 2 - lines->bytes);
    }
}

/* ---- Sending ---- */

static bool submit_trailers(stream *self, const buffer *lines) {
    fields list;
    list.count = 0;
    add_lines(&list, lines);
    return nghttp2_submit_trailer(self->set->frames, self->id, list.items, list.count) == 0;
}

static ssize_t give_body(nghttp2_session *frames, int32_t id, uint8_t *bytes, size_t room,
                         uint32_t *flags, nghttp2_data_source *source, void *context) {
    (void)frames;
    (void)id;
    (void)context;
    stream *self = source->ptr;
    if (!self->current || self->current->state != ERRAND_SENDING) return NGHTTP2_ERR_DEFERRED;
    const http_response *response = &self->current->current.response;
    size_t left = response->body.size - self->sent, count = left < room ? left : room;
    if (count) memcpy(bytes, response->body.bytes + self->sent, count);
    self->sent += count;
    errand_note_progress(self->current, count);
    if (count < left) return (ssize_t)count;
    if (response->continues) {
        self->sent = 0;
        errand_continue(self->current);
        if (self->current->state != ERRAND_SENDING) stream_follow(self);
        bool has_more = self->current && self->current->state == ERRAND_SENDING;
        if (!count && has_more) return give_body(frames, id, bytes, room, flags, source, context);
        return count ? (ssize_t)count : NGHTTP2_ERR_DEFERRED;
    }
    *flags |=
        NGHTTP2_DATA_FLAG_EOF | (response->trailers.size ? NGHTTP2_DATA_FLAG_NO_END_STREAM : 0);
    if (response->trailers.size && !submit_trailers(self, &response->trailers))
        return NGHTTP2_ERR_TEMPORAL_CALLBACK_FAILURE;
    release_errand(self);
    return (ssize_t)count;
}

/* Otherwise nghttp2 would send all of one body before the next. */
static void share_connection(stream *self) {
    nghttp2_extpri in_turns = {.urgency = NGHTTP2_EXTPRI_DEFAULT_URGENCY, .inc = 1};
    nghttp2_session_change_extpri_stream_priority(self->set->frames, self->id, &in_turns, 1);
}

/* Without a body the trailers join the head, as gRPC wants for a call that fails at once. */
static void submit_head(stream *self) {
    const exchange *answered = &self->current->current;
    const http_response *response = &answered->response;
    bool has_body =
        answered->request.verb != HTTP_HEAD && (response->body.size || response->continues);
    char status[TEXT_NUMBER_SIZE], length[TEXT_NUMBER_SIZE];
    fields list;
    list.count = 0;
    text_from_number(response->status, status);
    add_field(&list, ":status", status, true);
    if (response->content_type) add_field(&list, "content-type", response->content_type, false);
    if (response->content_type && !response->open_ended) {
        text_from_number(response->body.size + response->bytes_to_follow, length);
        add_field(&list, "content-length", length, true);
    }
    if (!response->open_ended) add_field(&list, "date", http_date(), true);
    add_lines(&list, &response->headers);
    if (!has_body) add_lines(&list, &response->trailers);
    if (response->continues || response->body.size > FRAME_BYTES) share_connection(self);
    self->sent_head = true;
    nghttp2_data_provider body = {.source.ptr = self, .read_callback = give_body};
    if (nghttp2_submit_response(self->set->frames, self->id, list.items, list.count,
                                has_body ? &body : NULL) != 0)
        reset(self, NGHTTP2_INTERNAL_ERROR);
    else if (!has_body)
        release_errand(self);
}

void stream_follow(stream *self) {
    errand_state state = self->current->state;
    if (state == ERRAND_READY && !self->is_ready) {
        TAILQ_INSERT_TAIL(&self->set->ready, self, ready_link);
        self->is_ready = true;
    } else if (state == ERRAND_SENDING && !self->sent_head) {
        submit_head(self);
    } else if (state == ERRAND_SENDING) {
        nghttp2_session_resume_data(self->set->frames, self->id);
    } else if (state == ERRAND_BROKEN) {
        reset(self, NGHTTP2_CANCEL);
    }
}

void stream_answer_next(stream_set *set) {
    stream *self = TAILQ_FIRST(&set->ready);
    leave_ready(self);
    if (self->current->state != ERRAND_READY) return;
    errand_answer(self->current, true);
    stream_follow(self);
}

/* ---- Receiving ---- */

static void read_verb(http_request *request, const char *text) {
    static const enum http_method verbs[] = {
#define VERB(number, name, spelling) HTTP_##name,
        HTTP_POST, HTTP_METHOD_MAP(VERB)
#undef VERB
    };
    for (size_t i = 0; i < sizeof verbs / sizeof *verbs; i++) {
        request->verb = verbs[i];
        if (strcmp(text, http_method_str(verbs[i])) == 0) return;
    }
    request->fault = "its method is unknown";
}

/* nghttp2 has checked each header, puts a NUL after its name and value, and lets the pseudo-headers
 * come only first and once. */
bool stream_take_header(stream *self, const char *name, size_t name_size, const char *value,
                        size_t value_size) {
    if (!self->current) return true;
    http_request *request = &self->current->current.request;
    size_t limit = self->current->home->shared->config->max_header_bytes;
    self->head_bytes += name_size + value_size + FIELD_BYTES;
    if (self->head_bytes > limit || request->has_head) return self->head_bytes <= 4 * limit;
    if (*name == ':') {
        if (strcmp(name, ":method") == 0) read_verb(request, value);
        if (strcmp(name, ":path") == 0) buffer_add(&request->head, value, value_size + 1);
        return true;
    }
    if (strcmp(name, "content-length") == 0)
        text_to_number(value, UINT64_MAX, &request->content_length);
    if (!http_header_is_known(name, name_size) || !request->head.size) return true;
    buffer_add(&request->head, name, name_size + 1);
    buffer_add(&request->head, value, value_size + 1);
    return true;
}

static void take(stream *self, http_event event) {
    if (!self->current) return;
    if (errand_take(self->current, event)) {
        fields list = {.count = 0};
        add_field(&list, ":status", "100", false);
        nghttp2_submit_headers(self->set->frames, NGHTTP2_FLAG_NONE, self->id, NULL, list.items,
                               list.count, NULL);
    }
    stream_follow(self);
}

void stream_take_head(stream *self, bool has_body) {
    if (!self->current) return;
    http_request *request = &self->current->current.request;
    if (!request->head.size) buffer_add_byte(&request->head, '\0'); /* CONNECT has no path */
    if (request->head.failed) return reset(self, NGHTTP2_INTERNAL_ERROR);
    http_request_index(request);
    request->has_body = has_body;
    bool too_large = self->head_bytes > self->current->home->shared->config->max_header_bytes;
    take(self, too_large ? HTTP_HEAD_TOO_LARGE : request->fault ? HTTP_MALFORMED : HTTP_GOT_HEAD);
}

void stream_take_body(stream *self, const char *bytes, size_t size) {
    if (!self->current) return;
    self->current->current.request.piece = bytes;
    self->current->current.request.piece_size = size;
    take(self, HTTP_GOT_BODY);
}

void stream_take_end(stream *self) {
    take(self, HTTP_GOT_END);
}

/* ---- Time ---- */

bool stream_check(stream *self, uint64_t now) {
    if (self->current) {
        if (!errand_check(self->current, now)) return false;
        stream_follow(self);
        return true;
    }
    if (!self->ended) self->ended = now;
    if (self->was_reset || now < self->ended + EARLY_RESPONSE_GRACE ||
        nghttp2_session_get_stream_local_close(self->set->frames, self->id) != 1)
        return false;
    reset(self, NGHTTP2_NO_ERROR);
    return true;
}
