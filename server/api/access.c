#include "api/access.h"

#include <ctype.h>
#include <errno.h>
#include <openssl/crypto.h>
#include <openssl/sha.h>
#include <stdio.h>
#include <strings.h>

enum { TOKEN_MAX = 1000 };

/* The file holds the token, with any white space around it. */
static bool set_token(token *secret, char *text, size_t size) {
    if (size > TOKEN_MAX) return false;
    while (size && isspace((unsigned char)text[size - 1])) size--;
    for (; size && isspace((unsigned char)*text); size--) text++;
    for (size_t i = 0; i < size; i++)
        if (!isprint((unsigned char)text[i])) return false;
    secret->is_set = size && SHA256((unsigned char *)text, size, secret->digest);
    return secret->is_set;
}

static bool load_token(token *secret, const char *key, const char *path, failure *error) {
    if (!path) return true;
    char text[TOKEN_MAX + 1];
    FILE *file = fopen(path, "re");
    size_t size = file ? fread(text, 1, sizeof text, file) : 0;
    int cause = !file || ferror(file) ? errno : 0;
    if (file) fclose(file);
    bool ok = !cause && set_token(secret, text, size);
    OPENSSL_cleanse(text, sizeof text);
    if (cause)
        return FAIL(error, CODE_INVALID_ARGUMENT, "\"%s\": cannot read %s: %s", key, path,
                    strerror(cause));
    return ok || FAIL(error, CODE_INVALID_ARGUMENT,
                      "\"%s\": %s must hold one line of 1 to %d ASCII characters, such as the "
                      "output of `openssl rand -hex 32`",
                      key, path, TOKEN_MAX);
}

bool tokens_init(tokens *known, const settings *config, failure *error) {
    *known = (tokens){.has_read = config->read_token_file, .has_admin = config->admin_token_file};
    pthread_mutex_init(&known->lock, NULL);
    return tokens_reload(known, TOKEN_READ, config, error) &&
           tokens_reload(known, TOKEN_ADMIN, config, error);
}

void tokens_free(tokens *known) {
    pthread_mutex_destroy(&known->lock);
}

bool tokens_reload(tokens *known, token_kind kind, const settings *config, failure *error) {
    token fresh = {0};
    if (!(kind == TOKEN_READ
              ? load_token(&fresh, "read_token_file", config->read_token_file, error)
              : load_token(&fresh, "admin_token_file", config->admin_token_file, error)))
        return false;
    pthread_mutex_lock(&known->lock);
    known->secrets[kind] = fresh;
    pthread_mutex_unlock(&known->lock);
    return true;
}

static token token_offered(const char *header) {
    token offered = {0};
    if (!header || strncasecmp(header, "Bearer ", strlen("Bearer ")) != 0) return offered;
    const char *text = header + strlen("Bearer ");
    text += strspn(text, " ");
    offered.is_set = SHA256((const unsigned char *)text, strlen(text), offered.digest) != NULL;
    return offered;
}

static bool token_matches(const token *secret, const token *offered) {
    return CRYPTO_memcmp(secret->digest, offered->digest, sizeof secret->digest) == 0 &&
           secret->is_set && offered->is_set;
}

bool tokens_check(tokens *known, unsigned id, const http_request *request, failure *error) {
    bool changes = route_changes(id);
    if ((!changes && !known->has_read) || route_is_public(id)) return true;
    if (changes && !known->has_admin)
        return FAIL(error, CODE_PERMISSION_DENIED,
                    "changes are off; start hyperfastd with --admin-token-file to allow them");
    token offered = token_offered(request->headers[HEADER_AUTHORIZATION]);
    pthread_mutex_lock(&known->lock);
    bool is_admin = token_matches(&known->secrets[TOKEN_ADMIN], &offered);
    bool is_reader = token_matches(&known->secrets[TOKEN_READ], &offered);
    pthread_mutex_unlock(&known->lock);
    if (is_admin || (is_reader && !changes)) return true;
    if (is_reader)
        return FAIL(error, CODE_PERMISSION_DENIED,
                    "changes need the admin token, not the read one");
    return FAIL(
        error, CODE_UNAUTHENTICATED, "%s; send the %s token as \"Authorization: Bearer TOKEN\"",
        offered.is_set ? "the token is wrong" : "this needs a token", changes ? "admin" : "read");
}

/* The setting's own text goes into the header, and never the client's. */
static const char *allowed_origin(const text_list *origins, const char *origin) {
    for (size_t i = 0; origin && i < origins->count; i++)
        if (strcmp(origins->items[i], "*") == 0 || strcasecmp(origins->items[i], origin) == 0)
            return origins->items[i];
    return NULL;
}

void cors_add_headers(const settings *config, const http_request *request,
                      http_response *response) {
    if (!config->cors_origins.count) return;
    http_response_add_header(response, "Vary", "Origin");
    const char *origin = allowed_origin(&config->cors_origins, request->headers[HEADER_ORIGIN]);
    if (!origin) return;
    http_response_add_header(response, "Access-Control-Allow-Origin", origin);
    if (request->verb != HTTP_OPTIONS) {
        http_response_add_header(response, "Access-Control-Expose-Headers",
                                 "ETag, Retry-After, Content-Range, Hyperfast-Checksum");
        return;
    }
    http_response_add_header(response, "Access-Control-Allow-Methods",
                             "GET, HEAD, POST, PUT, DELETE");
    http_response_add_header(response, "Access-Control-Allow-Headers",
                             "Authorization, Content-Type, Connect-Protocol-Version, "
                             "Connect-Timeout-Ms, If-Match, If-None-Match, If-Range, Range, "
                             "X-User-Agent");
    http_response_add_header(response, "Access-Control-Max-Age", "7200");
}
