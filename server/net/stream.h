/* One stream of HTTP/2: it turns nghttp2's events into an errand's, and the errand's response into
 * frames. */
#ifndef SERVER_NET_STREAM_H
#define SERVER_NET_STREAM_H

#include <nghttp2/nghttp2.h>

#include "net/errand.h"

typedef struct stream stream;
typedef TAILQ_HEAD(stream_list, stream) stream_list;

/* What the streams of one connection share. */
typedef struct stream_set {
    nghttp2_session *frames;
    stream_list all, ready; /* `ready` has each whose errand is, and may have others */
} stream_set;

struct stream {
    stream_set *set;
    TAILQ_ENTRY(stream) link, ready_link;
    int32_t id;
    errand *current;   /* NULL once nghttp2 has the whole response, or a reset */
    size_t head_bytes; /* as max_header_bytes counts them */
    size_t sent;       /* of the response's current piece */
    uint64_t ended;    /* when a check first saw it without an errand */
    bool is_ready, sent_head, was_reset;
};

/* NULL without the memory. */
stream *stream_new(stream_set *set, connection *owner, int32_t id);
void stream_free(stream *self);

/* Fails if the head is so far beyond its limit that no more of it should be decoded. */
bool stream_take_header(stream *self, const char *name, size_t name_size, const char *value,
                        size_t value_size);
void stream_take_head(stream *self, bool has_body);
void stream_take_body(stream *self, const char *bytes, size_t size);
void stream_take_end(stream *self);

/* Does what its errand's state calls for. */
void stream_follow(stream *self);

/* Answers the first of the ready streams. */
void stream_answer_next(stream_set *set);

/* Applies the limits on time, and says whether there is something new to do. */
bool stream_check(stream *self, uint64_t now);

#endif
