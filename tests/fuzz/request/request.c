/* Any bytes from a client, through parsing, routing and the queries to a response. */
#include "api/exchange.h"
#include "fixture.h"
#include "http/reader.h"

static void check_response(exchange *current) {
    const http_response *response = &current->response;
    REQUIRE(response->status && response->status != HTTP_STATUS_INTERNAL_SERVER_ERROR);
    if (response->content_type && strcmp(response->content_type, "application/json") == 0)
        fixture_require_json(&response->body);
    while (response->bytes_to_follow) REQUIRE(exchange_next(current) == EXCHANGE_RESPOND);
    exchange_finish(current, current->shared->counts.shards, "");
    buffer head = {0};
    http_response_write_head(response, &current->request, true, &head);
    REQUIRE(memmem(head.bytes, head.size, "\r\n\r\n", 4) == head.bytes + head.size - 4);
    buffer_clear(&head, 0);
}

static void answer(exchange *current) {
    while (!exchange_answer(current, fixture_workspace())) REQUIRE(current->lane < LANE_ADMIN);
    if (current->unchecked) exchange_confirm(&current, 1);
}

/* A stream of pages must come to an end. A watch need not, and pauses. */
static void follow_stream(exchange *current) {
    while (current->response.continues && exchange_next(current) == EXCHANGE_ANSWER)
        answer(current);
    REQUIRE(current->code != CODE_INTERNAL);
}

/* Feeds the bytes in pieces of this size, as a socket might. */
static void converse(const char *bytes, size_t size, size_t piece) {
    exchange current;
    exchange_init(&current, fixture_api());
    http_reader reader;
    size_t max_head_bytes = fixture_api()->config->max_header_bytes;
    http_reader_start(&reader, &current.request, max_head_bytes);
    for (size_t at = 0, used; at < size; at += used) {
        size_t offered = size - at < piece ? size - at : piece;
        exchange_step step =
            exchange_take(&current, http_reader_feed(&reader, bytes + at, offered, &used));
        REQUIRE(used <= offered);
        if (step == EXCHANGE_READ || step == EXCHANGE_CONTINUE) continue;
        if (step == EXCHANGE_ANSWER) answer(&current);
        check_response(&current);
        follow_stream(&current);
        if (!current.complete || !current.request.keep_alive) break;
        exchange_reset(&current);
        http_reader_start(&reader, &current.request, max_head_bytes);
    }
    exchange_free(&current);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    converse((const char *)data, size, size);
    converse((const char *)data, size, 1 + size % 7);
    return 0;
}
