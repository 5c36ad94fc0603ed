/* Who may do what: tokens, and the origins whose pages may call. */
#ifndef SERVER_API_ACCESS_H
#define SERVER_API_ACCESS_H

#include "api/routes.h"
#include "http/response.h"

/* Only a digest is kept. Comparing digests takes the same time whatever a guess's length. */
typedef struct token {
    bool is_set;
    unsigned char digest[32];
} token;

typedef struct tokens {
    token read, admin;
} tokens;

bool tokens_load(tokens *known, const settings *config, failure *error);

/* Whether the request's Authorization header opens this route. */
bool tokens_check(const tokens *known, unsigned id, const http_request *request, failure *error);

/* Adds the CORS headers that the request's origin is due, if any. */
void cors_add_headers(const settings *config, const http_request *request, http_response *response);

#endif
