#include "http/response.h"

#include <time.h>

static const enum http_status status_of_code[CODE_COUNT] = {
    [CODE_OK] = HTTP_STATUS_OK,
    [CODE_INVALID_ARGUMENT] = HTTP_STATUS_BAD_REQUEST,
    [CODE_FAILED_PRECONDITION] = HTTP_STATUS_BAD_REQUEST,
    [CODE_OUT_OF_RANGE] = HTTP_STATUS_BAD_REQUEST,
    [CODE_UNAUTHENTICATED] = HTTP_STATUS_UNAUTHORIZED,
    [CODE_PERMISSION_DENIED] = HTTP_STATUS_FORBIDDEN,
    [CODE_NOT_FOUND] = HTTP_STATUS_NOT_FOUND,
    [CODE_RESOURCE_EXHAUSTED] = HTTP_STATUS_TOO_MANY_REQUESTS,
    [CODE_INTERNAL] = HTTP_STATUS_INTERNAL_SERVER_ERROR,
    [CODE_DATA_LOSS] = HTTP_STATUS_INTERNAL_SERVER_ERROR,
    [CODE_UNIMPLEMENTED] = HTTP_STATUS_NOT_IMPLEMENTED,
    [CODE_UNAVAILABLE] = HTTP_STATUS_SERVICE_UNAVAILABLE,
    [CODE_DEADLINE_EXCEEDED] = HTTP_STATUS_GATEWAY_TIMEOUT,
    [CODE_CANCELED] = 499, /* as Connect and nginx have it; only the log sees it */
};

void http_response_add_etag(http_response *response, const char *tag) {
    buffer_add_text(&response->headers, "ETag: \"");
    buffer_add_text(&response->headers, tag);
    buffer_add_text(&response->headers, "\"\r\n");
}

void http_response_clear(http_response *response, size_t keep_bytes) {
    buffer_clear(&response->headers, keep_bytes);
    buffer_clear(&response->body, keep_bytes);
    buffer_clear(&response->trailers, keep_bytes);
    response->status = 0;
    response->content_type = NULL;
    response->continues = response->open_ended = false;
    response->body.limit = response->bytes_to_follow = 0;
}

void http_response_set_error(http_response *response, const failure *error) {
    http_response_clear(response, sizeof error->message);
    response->status = status_of_code[error->code];
    response->content_type = "application/json";
    http_response_add_header(response, "Cache-Control", "no-store");
    if (error->code == CODE_UNAUTHENTICATED)
        http_response_add_header(response, "WWW-Authenticate", "Bearer");
    if (error->code == CODE_UNAVAILABLE) http_response_add_header(response, "Retry-After", "1");
    failure_add_json(&response->body, error);
    buffer_add_byte(&response->body, '\n');
}

const char *http_date(void) {
    static _Thread_local time_t formatted;
    static _Thread_local char line[48];
    time_t now = time(NULL);
    if (now != formatted) {
        struct tm parts;
        strftime(line, sizeof line, "%a, %d %b %Y %H:%M:%S GMT", gmtime_r(&now, &parts));
        formatted = now;
    }
    return line;
}

void http_response_write_head(const http_response *response, const http_request *request,
                              bool keep_alive, buffer *out) {
    buffer_add_text(out, HTTP_HEAD_START);
    buffer_add_number(out, response->status);
    buffer_add_byte(out, ' ');
    buffer_add_text(out, http_status_str(response->status));
    buffer_add_text(out, "\r\nDate: ");
    buffer_add_text(out, http_date());
    if (response->content_type) {
        buffer_add_text(out, "\r\nContent-Type: ");
        buffer_add_text(out, response->content_type);
    }
    if (response->content_type && !response->open_ended) {
        buffer_add_text(out, "\r\nContent-Length: ");
        buffer_add_number(out, response->body.size + response->bytes_to_follow);
    }
    if (response->open_ended && request->version == HTTP_1_1)
        buffer_add_text(out, "\r\nTransfer-Encoding: chunked");
    buffer_add_text(out, "\r\n");
    buffer_add(out, response->headers.bytes, response->headers.size);
    if (!keep_alive)
        buffer_add_text(out, "Connection: close\r\n");
    else if (request->version == HTTP_1_0)
        buffer_add_text(out, "Connection: keep-alive\r\n");
    buffer_add_text(out, "\r\n");
}
