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
    [HEADER_GRPC_TIMEOUT] = NAME("grpc-timeout"),
    [HEADER_IF_MATCH] = NAME("if-match"),
    [HEADER_IF_NONE_MATCH] = NAME("if-none-match"),
    [HEADER_IF_RANGE] = NAME("if-range"),
    [HEADER_RANGE] = NAME("range"),
    [HEADER_ORIGIN] = NAME("origin"),
    [HEADER_EXPECT] = NAME("expect"),
    [HEADER_HOST] = NAME("host"),
    [HEADER_TRANSFER_ENCODING] = NAME("transfer-encoding"),
};

void http_request_reset(http_request *request) {
    buffer_clear(&request->head, KEPT_HEAD_BYTES);
    *request = (http_request){.head = request->head};
}

void http_request_free(http_request *request) {
    buffer_clear(&request->head, 0);
}

/* ---- The head ---- */

static void split_target(http_request *request, char *target) {
    char *mark = strchrnul(target, '?');
    request->query = *mark ? mark + 1 : mark;
    *mark = '\0';
    /* Proxies may send the whole URL. */
    const char *host = target[0] == '/' ? NULL : strstr(target, "://");
    request->path = host ? strchrnul(host + 3, '/') : target;
    if (!*request->path) request->path = "/";
}

static http_header find_header(const char *name, size_t length) {
    http_header header = 0;
    while (header < HEADER_COUNT && (length != header_names[header].length ||
                                     strcasecmp(name, header_names[header].text) != 0))
        header++;
    return header;
}

bool http_header_is_known(const char *name, size_t length) {
    return find_header(name, length) != HEADER_COUNT;
}

/* Moves `value` to that of the next line with a known name, and gives that or HEADER_COUNT. */
static http_header next_header(const http_request *request, const char **value) {
    const char *end = request->head.bytes + request->head.size;
    for (const char *name; (name = *value + strlen(*value) + 1) < end;) {
        size_t length = strlen(name);
        *value = name + length + 1;
        if (*value >= end) break;
        http_header header = find_header(name, length);
        if (header != HEADER_COUNT) return header;
    }
    return HEADER_COUNT;
}

void http_request_index(http_request *request) {
    const char *value = request->head.bytes; /* the target stands where a value would */
    for (http_header header; (header = next_header(request, &value)) != HEADER_COUNT;) {
        if (request->headers[header])
            request->repeated |= 1u << header;
        else
            request->headers[header] = value;
    }
    split_target(request, request->head.bytes);
    request->has_head = true;
}

const char *http_request_next(const http_request *request, http_header header, const char *value) {
    if (!(request->repeated >> header & 1)) return NULL;
    for (http_header found; (found = next_header(request, &value)) != HEADER_COUNT;)
        if (found == header) return value;
    return NULL;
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
