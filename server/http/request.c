#include "http/request.h"

#include <strings.h>

enum { KEPT_HEAD_BYTES = 4096 };

#define NAME(text)                                                                                 \
    { text, sizeof(text) - 1 }

static const struct {
    const char *text;
    size_t length;
} header_names[HEADER_COUNT] = {
    [HEADER_ACCEPT] = NAME("accept"),
    [HEADER_AUTHORIZATION] = NAME("authorization"),
    [HEADER_CONTENT_TYPE] = NAME("content-type"),
    [HEADER_CONTENT_ENCODING] = NAME("content-encoding"),
    [HEADER_CONNECT_TIMEOUT] = NAME("connect-timeout-ms"),
    [HEADER_CONNECT_VERSION] = NAME("connect-protocol-version"),
    [HEADER_IF_NONE_MATCH] = NAME("if-none-match"),
    [HEADER_ORIGIN] = NAME("origin"),
    [HEADER_EXPECT] = NAME("expect"),
};

/* ---- The head ---- */

static int add_to_head(http_parser *parser, const char *bytes, size_t size, bool is_name) {
    http_request *request = parser->data;
    if (request->has_head) return 0; /* trailers mean nothing here */
    if (is_name != request->in_name) buffer_add_byte(&request->head, '\0');
    request->in_name = is_name;
    buffer_add(&request->head, bytes, size);
    return memchr(bytes, '\0', size) != NULL;
}

static int on_name(http_parser *parser, const char *bytes, size_t size) {
    return add_to_head(parser, bytes, size, true);
}

static int on_target_or_value(http_parser *parser, const char *bytes, size_t size) {
    return add_to_head(parser, bytes, size, false);
}

static void split_target(http_request *request, char *target) {
    char *mark = strchrnul(target, '?');
    request->query = *mark ? mark + 1 : mark;
    *mark = '\0';
    /* Proxies may send the whole URL. */
    const char *host = target[0] == '/' ? NULL : strstr(target, "://");
    request->path = host ? strchrnul(host + 3, '/') : target;
    if (!*request->path) request->path = "/";
}

static void note_header(http_request *request, const char *name, size_t name_length, char *value,
                        size_t length) {
    for (size_t i = 0; i < HEADER_COUNT; i++) {
        if (name_length != header_names[i].length || request->headers[i] ||
            strcasecmp(name, header_names[i].text) != 0)
            continue;
        while (length && (value[length - 1] == ' ' || value[length - 1] == '\t'))
            value[--length] = '\0';
        request->headers[i] = value;
    }
}

static void index_head(http_request *request) {
    char *target = request->head.bytes, *end = target + request->head.size;
    for (char *name = target + strlen(target) + 1; name < end;) {
        size_t name_length = strlen(name);
        char *value = name + name_length + 1;
        if (value >= end) break;
        size_t length = strlen(value);
        note_header(request, name, name_length, value, length);
        name = value + length + 1;
    }
    split_target(request, target);
}

/* ---- Events ---- */

static int pause_with(http_parser *parser, http_event event) {
    ((http_request *)parser->data)->event = event;
    http_parser_pause(parser, 1);
    return 0;
}

static int on_head_end(http_parser *parser) {
    http_request *request = parser->data;
    buffer_add_byte(&request->head, '\0');
    if (request->head.failed || parser->http_major != 1) return -1;
    index_head(request);
    request->verb = parser->method;
    request->content_length = parser->flags & F_CONTENTLENGTH ? parser->content_length : 0;
    request->has_head = true;
    request->has_body = request->content_length || parser->flags & F_CHUNKED;
    request->keep_alive = http_should_keep_alive(parser) && request->verb != HTTP_CONNECT;
    request->is_http_1_0 = parser->http_minor == 0;
    return pause_with(parser, HTTP_GOT_HEAD);
}

static int on_body(http_parser *parser, const char *bytes, size_t size) {
    http_request *request = parser->data;
    request->piece = bytes;
    request->piece_size = size;
    return pause_with(parser, HTTP_GOT_BODY);
}

static int on_end(http_parser *parser) {
    return pause_with(parser, HTTP_GOT_END);
}

static const http_parser_settings callbacks = {
    .on_url = on_target_or_value,
    .on_header_field = on_name,
    .on_header_value = on_target_or_value,
    .on_headers_complete = on_head_end,
    .on_body = on_body,
    .on_message_complete = on_end,
};

void http_request_reset(http_request *request, size_t max_head_bytes) {
    buffer_clear(&request->head, KEPT_HEAD_BYTES);
    *request = (http_request){.head = request->head, .head_room = max_head_bytes};
    http_parser_init(&request->parser, HTTP_REQUEST);
    request->parser.data = request;
}

void http_request_free(http_request *request) {
    buffer_clear(&request->head, 0);
}

http_event http_request_feed(http_request *request, const char *bytes, size_t size, size_t *used) {
    bool in_head = !request->has_head;
    if (in_head && size > request->head_room) size = request->head_room;
    request->event = HTTP_NEED_MORE;
    *used = http_parser_execute(&request->parser, &callbacks, bytes, size);
    enum http_errno status = HTTP_PARSER_ERRNO(&request->parser);
    if (status == HPE_PAUSED) {
        http_parser_pause(&request->parser, 0);
        return request->event;
    }
    if (status != HPE_OK) return HTTP_MALFORMED;
    if (in_head) request->head_room -= *used;
    return in_head && !request->head_room ? HTTP_HEAD_TOO_LARGE : HTTP_NEED_MORE;
}

const char *http_request_fault(const http_request *request) {
    enum http_errno status = HTTP_PARSER_ERRNO(&request->parser);
    if (status == HPE_CB_headers_complete) status = HPE_INVALID_VERSION;
    if (status == HPE_CB_header_value) status = HPE_INVALID_HEADER_TOKEN;
    return http_errno_description(status);
}

/* ---- Media types ---- */

/* The q among the parameters in [at, end). */
static unsigned weight_of(const char *at, const char *end) {
    const char *q = memmem(at, (size_t)(end - at), "q=0", 3);
    if (!q) return 1000;
    unsigned weight = 0, unit = 100;
    if (q[3] != '.') return 0;
    for (at = q + 4; *at >= '0' && *at <= '9'; at++, unit /= 10)
        weight += (unsigned)(*at - '0') * unit;
    return weight;
}

unsigned http_media_weight(const char *header, const char *type) {
    size_t length = strlen(type);
    for (const char *at = header; at && *at; at = strchrnul(at, ',')) {
        at += strspn(at, ", \t");
        if (strncasecmp(at, type, length) == 0 && strchr(",; \t", at[length]))
            return weight_of(at + length, strchrnul(at, ','));
    }
    return 0;
}
