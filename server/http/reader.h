/* HTTP/1.1 requests, read from bytes as they arrive. */
#ifndef SERVER_HTTP_READER_H
#define SERVER_HTTP_READER_H

#include "http/framing.h"
#include "http/request.h"

typedef struct http_reader {
    http_request *request;
    http_parser parser;
    http_framing framing;
    http_event event;
    size_t head_room;
    bool in_name;
} http_reader;

/* Readies it to fill a request that has been reset. */
void http_reader_start(http_reader *reader, http_request *request, size_t max_head_bytes);

/* Reads up to the next event, and says in `used` how far that was. `size` is at least 1. */
http_event http_reader_feed(http_reader *reader, const char *bytes, size_t size, size_t *used);

#endif
