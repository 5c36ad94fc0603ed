#include "http/reader.h"

#include <strings.h>

/* ---- The head ---- */

/* Ends a name or a value, less its trailing blanks. */
static void end_text(buffer *head) {
    while (head->size &&
           (head->bytes[head->size - 1] == ' ' || head->bytes[head->size - 1] == '\t'))
        head->size--;
    buffer_add_byte(head, '\0');
}

static int add_to_head(http_parser *parser, const char *bytes, size_t size, bool is_name) {
    http_reader *reader = parser->data;
    http_request *request = reader->request;
    if (request->has_head) return 0; /* trailers mean nothing here */
    if (is_name != reader->in_name) end_text(&request->head);
    reader->in_name = is_name;
    buffer_add(&request->head, bytes, size);
    return 0;
}

static int on_name(http_parser *parser, const char *bytes, size_t size) {
    return add_to_head(parser, bytes, size, true);
}

static int on_target_or_value(http_parser *parser, const char *bytes, size_t size) {
    return add_to_head(parser, bytes, size, false);
}

/* What would let another reader see a different host or a different body, or NULL. */
static const char *find_ambiguity(const http_request *request, bool chunked) {
    const char *coding = request->headers[HEADER_TRANSFER_ENCODING];
    const char *host = request->headers[HEADER_HOST];
    if (request->repeated >> HEADER_HOST & 1 || (host && strpbrk(host, " \t")))
        return "it must name one Host only";
    if (!coding) return NULL;
    if (request->version == HTTP_1_0)
        return "HTTP/1.0 has no Transfer-Encoding; give a Content-Length";
    if (request->repeated >> HEADER_TRANSFER_ENCODING & 1 || strcasecmp(coding, "chunked") != 0 ||
        !chunked)
        return "the only Transfer-Encoding is one \"chunked\"";
    return NULL;
}

/* ---- Events ---- */

static int pause_with(http_parser *parser, http_event event) {
    ((http_reader *)parser->data)->event = event;
    http_parser_pause(parser, 1);
    return 0;
}

static int on_head_end(http_parser *parser) {
    http_request *request = ((http_reader *)parser->data)->request;
    end_text(&request->head);
    if (request->head.failed || parser->http_major != 1) return -1;
    http_request_index(request);
    request->verb = parser->method;
    request->content_length = parser->flags & F_CONTENTLENGTH ? parser->content_length : 0;
    request->has_body = request->content_length || parser->flags & F_CHUNKED;
    request->keep_alive = http_should_keep_alive(parser) && request->verb != HTTP_CONNECT;
    request->version = parser->http_minor ? HTTP_1_1 : HTTP_1_0;
    request->fault = find_ambiguity(request, parser->flags & F_CHUNKED);
    return pause_with(parser, HTTP_GOT_HEAD);
}

static int on_body(http_parser *parser, const char *bytes, size_t size) {
    http_request *request = ((http_reader *)parser->data)->request;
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

void http_reader_start(http_reader *reader, http_request *request, size_t max_head_bytes) {
    *reader = (http_reader){.request = request, .head_room = max_head_bytes};
    http_parser_init(&reader->parser, HTTP_REQUEST);
    reader->parser.data = reader;
}

/* What is wrong with the bytes that the parser has just been given and has used, or NULL. */
static const char *find_fault(http_reader *reader, const char *bytes, size_t used, bool in_head) {
    bool has_lines = in_head || reader->parser.flags & F_CHUNKED;
    const char *fault = has_lines ? http_framing_check(&reader->framing, bytes, used) : NULL;
    if (fault) return fault;
    /* The parser pauses on the head's last byte, which it will use at the next call. */
    if (reader->event == HTTP_GOT_HEAD) {
        http_framing ahead = reader->framing;
        fault = http_framing_check(&ahead, bytes + used, 1);
        return fault ? fault : reader->request->fault;
    }
    enum http_errno status = HTTP_PARSER_ERRNO(&reader->parser);
    if (status == HPE_OK || status == HPE_PAUSED) return NULL;
    return http_errno_description(status == HPE_CB_headers_complete ? HPE_INVALID_VERSION : status);
}

http_event http_reader_feed(http_reader *reader, const char *bytes, size_t size, size_t *used) {
    http_request *request = reader->request;
    bool in_head = !request->has_head;
    if (in_head && size > reader->head_room) size = reader->head_room;
    reader->event = HTTP_NEED_MORE;
    *used = http_parser_execute(&reader->parser, &callbacks, bytes, size);
    request->fault = find_fault(reader, bytes, *used, in_head);
    if (request->fault) return HTTP_MALFORMED;
    if (reader->event != HTTP_NEED_MORE) {
        http_parser_pause(&reader->parser, 0);
        return reader->event;
    }
    if (in_head) reader->head_room -= *used;
    return in_head && !reader->head_room ? HTTP_HEAD_TOO_LARGE : HTTP_NEED_MORE;
}
