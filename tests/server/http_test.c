#include <criterion/criterion.h>

#include "http/reader.h"

static http_request request;
static buffer body;

static void finish(void) {
    http_request_free(&request);
    buffer_clear(&body, 0);
}

TestSuite(http, .fini = finish);

/* Feeds pieces of this size until the request ends, and moves `text` past it. */
static http_event read_request(const char **text, size_t piece, size_t max_head_bytes) {
    http_reader reader;
    http_request_reset(&request);
    http_reader_start(&reader, &request, max_head_bytes);
    buffer_clear(&body, 0);
    while (**text) {
        size_t used;
        http_event event = http_reader_feed(&reader, *text, strnlen(*text, piece), &used);
        *text += used;
        if (event == HTTP_GOT_BODY) buffer_add(&body, request.piece, request.piece_size);
        if (event >= HTTP_GOT_END) return event;
    }
    return HTTP_NEED_MORE;
}

Test(http, requests_read_the_same_however_they_are_split) {
    for (size_t piece = 1; piece < 250; piece++) {
        const char *text = "POST http://host/a%20b?x=1?y HTTP/1.1\r\nEmpty:\r\nACCEPT:  one \r\n"
                           "Accept: two\r\nTransfer-Encoding: chunked\r\n\r\n"
                           "2\r\nab\r\n1;x\r\nc\r\n0\r\nOrigin: trailer\r\n\r\n"
                           "PUT /next HTTP/1.0\r\nContent-Length: 2\r\n\r\nde";
        cr_assert_eq(read_request(&text, piece, 1000), HTTP_GOT_END);
        cr_assert(request.verb == HTTP_POST && request.keep_alive && request.has_body);
        cr_assert_str_eq(request.path, "/a%20b");
        cr_assert_str_eq(request.query, "x=1?y");
        cr_assert_str_eq(request.headers[HEADER_ACCEPT], "one");
        cr_assert_str_eq(http_request_next(&request, HEADER_ACCEPT, request.headers[HEADER_ACCEPT]),
                         "two");
        cr_assert_null(request.headers[HEADER_ORIGIN]);
        cr_assert(body.size == 3 && memcmp(body.bytes, "abc", 3) == 0);

        cr_assert_eq(read_request(&text, piece, 1000), HTTP_GOT_END);
        cr_assert(!request.keep_alive && request.content_length == 2 && !*request.query);
        cr_assert(body.size == 2 && memcmp(body.bytes, "de", 2) == 0 && !*text);
    }
}

Test(http, malformed_framing_is_refused_however_it_is_split) {
#define GET "GET / HTTP/1.1\r\n"
#define CHUNKED GET "Transfer-Encoding: chunked\r\n\r\n"
    const char *cases[][2] = {
        {GET "Content-Length : 1\r\n\r\na", "colon"},
        {GET "A b: c\r\n\r\n", "colon"},
        {GET " A: b\r\n\r\n", "blank"},
        {GET "A: b\r\n c\r\n\r\n", "blank"},
        {"\rGET / HTTP/1.1\r\n\r\n", "CRLF"},
        {"GET / HTTP/1.1\n\r\n", "CRLF"},
        {GET "A: b\nC: d\r\n\r\n", "CRLF"},
        {GET "A:\rxC: d\r\n\r\n", "CRLF"},
        {GET "A: b\r\n\rx", "CRLF"},
        {GET "A: b\r\n\n", "CRLF"},
        {CHUNKED "1\rxa\r\n0\r\n\r\n", "CRLF"},
        {CHUNKED "1;x\na\r\na\r\n0\r\n\r\n", "CRLF"},
        {CHUNKED "1 1\r\na\r\n0\r\n\r\n", "size"},
        {CHUNKED "1\r\naxx0\r\n\r\n", "CRLF"},
        {CHUNKED "1\r\na\rx0\r\n\r\n", "CRLF"},
        {CHUNKED "0\r\n\rx", "CRLF"},
        {CHUNKED "0\r\nA : b\r\n\r\n", "colon"},
        {GET "Transfer-Encoding: gzip, chunked\r\n\r\n0\r\n\r\n", "Transfer-Encoding"},
        {GET "Transfer-Encoding: identity\r\n\r\n", "Transfer-Encoding"},
        {GET "Transfer-Encoding:\r\n\r\n", "Transfer-Encoding"},
        {GET "Transfer-Encoding: chunked\r\nTransfer-Encoding: chunked\r\n\r\n", "one"},
        {"GET / HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n", "HTTP/1.0"},
        {GET "Host: a\r\nhost: a\r\n\r\n", "Host"},
        {GET "Host: a, b\r\n\r\n", "Host"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        for (size_t piece = 1; piece < 200; piece += piece) {
            const char *text = cases[i][0];
            cr_assert_eq(read_request(&text, piece, 1000), HTTP_MALFORMED, "case %zu", i);
            cr_assert_not_null(strstr(request.fault, cases[i][1]), "%zu: %s", i, request.fault);
        }
    }
}

Test(http, any_bytes_may_lie_in_a_chunk) {
    for (size_t piece = 1; piece < 100; piece++) {
        const char *text = "\n\r\n" CHUNKED "00A ;x=\"y\"\r\n\n\r0\r\n\r\n :\r\r\n0\r\n\r\n";
        cr_assert_eq(read_request(&text, piece, 1000), HTTP_GOT_END);
        cr_assert(body.size == 10 && !*text);
    }
}

Test(http, the_limit_on_the_head_is_exact) {
    const char *whole = "GET / HTTP/1.1\r\nA: b\r\n\r\n";
    for (size_t piece = 1; piece < 30; piece++) {
        const char *fits = whole, *does_not = whole;
        cr_assert_eq(read_request(&fits, piece, strlen(whole)), HTTP_GOT_END);
        cr_assert_eq(read_request(&does_not, piece, strlen(whole) - 1), HTTP_HEAD_TOO_LARGE);
    }
}

Test(http, media_types_have_weights) {
    cr_assert_eq(http_media_weight("a/b", "a/b"), 1000);
    cr_assert_eq(http_media_weight("x/y;q=0.1, A/B ; charset=c", "a/b"), 1000);
    cr_assert_eq(http_media_weight("a/b;q=0.25,x/y", "a/b"), 250);
    cr_assert_eq(http_media_weight("a/b;q=0", "a/b"), 0);
    cr_assert_eq(http_media_weight("a/bc, */*,", "a/b"), 0);
    cr_assert_eq(http_media_weight(NULL, "a/b"), 0);
}
