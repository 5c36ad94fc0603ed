/* Responses, before they become bytes. A long one is made and sent piece by piece. */
#ifndef SERVER_HTTP_RESPONSE_H
#define SERVER_HTTP_RESPONSE_H

#include "base/failure.h"
#include "http/request.h"

/* Start from {0}. */
typedef struct http_response {
    enum http_status status;
    const char *content_type; /* NULL: there is no body */
    buffer headers;           /* whole lines */
    buffer body;              /* or its current piece */
    buffer trailers;          /* whole lines, with the last piece; only HTTP/2 sends them */
    bool continues;           /* another piece follows */
    bool open_ended;          /* its length is not known in advance */
    uint64_t bytes_to_follow; /* otherwise, those after this piece */
} http_response;

/* `value` holds no line break. Inline, as most names and values are constants. */
static inline void http_response_add_header(http_response *response, const char *name,
                                            const char *value) {
    size_t size = strlen(name) + strlen(": ") + strlen(value) + strlen("\r\n");
    char *end = buffer_reserve(&response->headers, size + 1);
    if (!end) return;
    stpcpy(stpcpy(stpcpy(stpcpy(end, name), ": "), value), "\r\n");
    response->headers.size += size;
}

/* It adds the quotes. */
void http_response_add_etag(http_response *response, const char *tag);

/* Replaces everything with Connect's JSON for the error, and its status. */
void http_response_set_error(http_response *response, const failure *error);

/* Now, as the header Date has it. It lasts until the thread's next call. */
const char *http_date(void);

#define HTTP_HEAD_START "HTTP/1.1 " /* of every response */

/* Appends HTTP/1.1's status line, headers and blank line. An open-ended body must then be chunked,
 * or for HTTP/1.0 be ended by a close. */
void http_response_write_head(const http_response *response, const http_request *request,
                              bool keep_alive, buffer *out);

/* Empties it, and frees what is above `keep_bytes`. */
void http_response_clear(http_response *response, size_t keep_bytes);

#endif
