#include "http/envelope.h"

#include <arpa/inet.h>

#include "base/clock.h"
#include "base/text.h"

enum { FLAG_COMPRESSED = 1, FLAG_END = 2, MOST_TIMEOUT_DIGITS = 8 };

/* Longer ones are never reached, and must not overflow a deadline. */
#define LONGEST_TIMEOUT (UINT64_C(9999999999) * MILLISECOND)

const envelope_form *envelope_form_of(const char *content_type) {
    static const envelope_form forms[] = {
        {"application/grpc", .is_grpc = true, .is_proto = true},
        {"application/grpc+proto", .is_grpc = true, .is_proto = true},
        {"application/grpc+json", .is_grpc = true},
        {"application/connect+proto", .is_proto = true},
        {"application/connect+json", .is_proto = false},
    };
    for (size_t i = 0; content_type && i < sizeof forms / sizeof *forms; i++)
        if (http_media_weight(content_type, forms[i].content_type)) return &forms[i];
    return NULL;
}

/* ---- Messages ---- */

size_t envelope_size(const char *bytes, size_t size) {
    uint32_t length;
    if (size < ENVELOPE_HEAD_BYTES) return 0;
    memcpy(&length, bytes + 1, sizeof length);
    size_t whole = (size_t)ENVELOPE_HEAD_BYTES + ntohl(length);
    return whole <= size ? whole : 0;
}

bool envelope_check(const char *bytes, failure *error) {
    if (*bytes == FLAG_COMPRESSED)
        return FAIL(error, CODE_UNIMPLEMENTED,
                    "the request is compressed; the supported compression is identity");
    return !*bytes || FAIL(error, CODE_INVALID_ARGUMENT,
                           "a message's first byte is %d; send a 0, its length in four bytes, and "
                           "then the message",
                           (unsigned char)*bytes);
}

size_t envelope_open(buffer *body) {
    buffer_add(body, (char[ENVELOPE_HEAD_BYTES]){0}, ENVELOPE_HEAD_BYTES);
    return body->size;
}

void envelope_close(buffer *body, size_t start) {
    uint32_t length = htonl((uint32_t)(body->size - start));
    if (!body->failed) memcpy(body->bytes + start - sizeof length, &length, sizeof length);
}

/* ---- Outcomes ---- */

static void add_escaped(buffer *out, const char *text) {
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        bool plain = *at >= ' ' && *at <= '~' && *at != '%' && (*at != ' ' || at[1]);
        if (plain)
            buffer_add_byte(out, (char)*at);
        else
            buffer_format(out, "%%%02X", *at);
    }
}

static void add_trailers(const failure *error, http_response *response) {
    buffer *out = &response->trailers;
    buffer_add_text(out, "grpc-status: ");
    buffer_add_number(out, failure_code_number(error ? error->code : CODE_OK));
    buffer_add_text(out, "\r\n");
    if (!error) return;
    buffer_add_text(out, "grpc-message: ");
    add_escaped(out, error->message);
    buffer_add_text(out, "\r\n");
    http_response_add_header(response, "grpc-accept-encoding", "identity");
}

static void add_last_envelope(const failure *error, buffer *body) {
    size_t start = envelope_open(body);
    buffer_add_text(body, error ? "{\"error\":" : "{");
    if (error) failure_add_json(body, error);
    buffer_add_byte(body, '}');
    envelope_close(body, start);
    if (!body->failed) body->bytes[start - ENVELOPE_HEAD_BYTES] = FLAG_END;
}

void envelope_respond(const envelope_form *form, bool continues, const failure *error,
                      http_response *response) {
    response->status = HTTP_STATUS_OK;
    response->content_type = form->content_type;
    response->open_ended = true;
    response->continues = continues;
    if (continues) return;
    if (form->is_grpc)
        add_trailers(error, response);
    else
        add_last_envelope(error, &response->body);
}

/* ---- Timeouts ---- */

static bool read_grpc_timeout(const char *text, uint64_t *nanoseconds) {
    static const char letters[] = "numSMH";
    static const uint64_t units[] = {1, 1000, MILLISECOND, SECOND, 60 * SECOND, 3600 * SECOND};
    size_t digits = strspn(text, "0123456789");
    const char *letter = text[digits] ? strchr(letters, text[digits]) : NULL;
    if (!digits || digits > MOST_TIMEOUT_DIGITS || !letter || text[digits + 1]) return false;
    uint64_t count = 0, unit = units[letter - letters];
    for (size_t i = 0; i < digits; i++) count = 10 * count + (uint64_t)(text[i] - '0');
    *nanoseconds = count < LONGEST_TIMEOUT / unit ? count * unit : LONGEST_TIMEOUT;
    return true;
}

bool envelope_read_timeout(const envelope_form *form, const http_request *request,
                           uint64_t *nanoseconds, failure *error) {
    bool is_grpc = form && form->is_grpc;
    const char *text = request->headers[is_grpc ? HEADER_GRPC_TIMEOUT : HEADER_CONNECT_TIMEOUT];
    *nanoseconds = UINT64_MAX;
    if (!text) return true;
    if (is_grpc)
        return read_grpc_timeout(text, nanoseconds) ||
               FAIL(error, CODE_INVALID_ARGUMENT,
                    "grpc-timeout must be at most 8 digits and one of H, M, S, m, u and n");
    if (!text_to_number(text, LONGEST_TIMEOUT / MILLISECOND, nanoseconds))
        return FAIL(error, CODE_INVALID_ARGUMENT,
                    "Connect-Timeout-Ms must be a whole number of at most 10 digits");
    *nanoseconds *= MILLISECOND;
    return true;
}
