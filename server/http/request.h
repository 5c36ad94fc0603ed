/* A request's head, in either version of HTTP. */
#ifndef SERVER_HTTP_REQUEST_H
#define SERVER_HTTP_REQUEST_H

#include <http_parser.h>

#include "base/buffer.h"

typedef enum http_header {
    HEADER_ACCEPT,
    HEADER_AUTHORIZATION,
    HEADER_CONTENT_TYPE,
    HEADER_CONTENT_ENCODING,
    HEADER_CONNECT_TIMEOUT,
    HEADER_CONNECT_VERSION,
    HEADER_GRPC_TIMEOUT,
    HEADER_IF_MATCH,
    HEADER_IF_NONE_MATCH,
    HEADER_IF_RANGE,
    HEADER_RANGE,
    HEADER_ORIGIN,
    HEADER_EXPECT,
    HEADER_HOST,
    HEADER_TRANSFER_ENCODING,
    HEADER_COUNT,
} http_header;

typedef enum http_version { HTTP_1_1, HTTP_1_0, HTTP_2 } http_version;

/* What a reader has come to. Nothing follows the end or an error. */
typedef enum http_event {
    HTTP_NEED_MORE,
    HTTP_GOT_HEAD,
    HTTP_GOT_BODY, /* one piece of it */
    HTTP_GOT_END,
    HTTP_MALFORMED,
    HTTP_HEAD_TOO_LARGE,
} http_event;

/* Start from {0}. */
typedef struct http_request {
    /* Valid from HTTP_GOT_HEAD to the next reset. */
    http_version version;
    enum http_method verb;
    const char *path, *query;          /* still escaped; the query may be empty */
    const char *headers[HEADER_COUNT]; /* the first of each, or NULL */
    uint64_t content_length;           /* 0 if none is given */
    bool has_head, has_body, keep_alive;

    /* Valid at HTTP_GOT_BODY. It points into the reader's input. */
    const char *piece;
    size_t piece_size;

    /* What was wrong, after HTTP_MALFORMED. */
    const char *fault;

    /* For a reader to fill: the target, then each name and value, with a NUL after each. */
    buffer head;
    unsigned repeated; /* a bit for each header that has several lines */
} http_request;

void http_request_reset(http_request *request);
void http_request_free(http_request *request);

/* Whether it is one of those above, in any case. */
bool http_header_is_known(const char *name, size_t length);

/* Finds the path, the query and the known headers in a finished `head`. */
void http_request_index(http_request *request);

/* The value of the next line of a header after `value`, which is one of its lines, or NULL. */
const char *http_request_next(const http_request *request, http_header header, const char *value);

/* The weight, from 0 to 1000, that Accept gives to a media type by name. For Content-Type, which
 * has no weights, that is 1000 if it is this type. `header` may be NULL. */
unsigned http_media_weight(const char *header, const char *type);

#endif
