/* How gRPC, and Connect for its streams, put several messages and an outcome into one exchange.
 *
 *     | flags | length, 4 bytes, big-endian | message | flags | length | message | ...
 *
 * The status is always 200. gRPC gives the outcome in trailers, and Connect in one more envelope.
 */
#ifndef SERVER_HTTP_ENVELOPE_H
#define SERVER_HTTP_ENVELOPE_H

#include "http/response.h"

enum { ENVELOPE_HEAD_BYTES = 5 };

typedef struct envelope_form {
    const char *content_type;
    bool is_grpc, is_proto;
} envelope_form;

/* The form that a Content-Type names, or NULL. It may be NULL itself. */
const envelope_form *envelope_form_of(const char *content_type);

/* The size of the envelope that these bytes start with, or 0 if it is not all there. */
size_t envelope_size(const char *bytes, size_t size);

/* Refuses an envelope that does not hold a plain message. */
bool envelope_check(const char *bytes, failure *error);

/* What is added to the body between these two is one message. */
size_t envelope_open(buffer *body);
void envelope_close(buffer *body, size_t start);

/* Makes the response one piece of a call in this form. Without `continues` it is the last, and has
 * the outcome: `error`, or success for NULL. */
void envelope_respond(const envelope_form *form, bool continues, const failure *error,
                      http_response *response);

/* From grpc-timeout or Connect-Timeout-Ms, or UINT64_MAX without one. */
bool envelope_read_timeout(const envelope_form *form, const http_request *request,
                           uint64_t *nanoseconds, failure *error);

#endif
