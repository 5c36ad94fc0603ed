#include "client.h"

#include <arpa/inet.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "error.h"

enum { DEFAULT_TIMEOUT_MS = 30000, DEFAULT_RETRIES = 3, DEFAULT_MAX_REPLY = 1 << 30 };

const char *hf_client_version(void) {
    return HF_BUILD_VERSION;
}

char *hf_client_join(const char *first, const char *second, const char *third) {
    char *text = malloc(strlen(first) + strlen(second) + strlen(third) + 1);
    if (text) stpcpy(stpcpy(stpcpy(text, first), second), third);
    return text;
}

char *hf_client_graph_path(const hf_client *client, const char *graph, const char *rest) {
    char *escaped = curl_easy_escape(client->curl, graph, 0);
    char *path = escaped ? hf_client_join("/v1/graphs/", escaped, rest) : NULL;
    curl_free(escaped);
    return path;
}

static bool is_loopback(const char *host) {
    struct in_addr address;
    if (inet_pton(AF_INET, host, &address) == 1) return ntohl(address.s_addr) >> 24 == 127;
    return strcasecmp(host, "localhost") == 0 || strcmp(host, "[::1]") == 0;
}

static hf_client_code check_url(hf_client *client, hf_client_error *error) {
    const char *url = client->url;
    CURLU *parts = curl_url();
    char *host = NULL;
    CURLUcode result =
        parts ? curl_url_set(parts, CURLUPART_URL, url, CURLU_DISALLOW_USER) : CURLUE_OUT_OF_MEMORY;
    if (!result) result = curl_url_get(parts, CURLUPART_HOST, &host, 0);
    client->loopback = host && is_loopback(host);
    curl_free(host);
    curl_url_cleanup(parts);

    if (result == CURLUE_OUT_OF_MEMORY) return FAIL_MEMORY(error);
    if (result == CURLUE_USER_NOT_ALLOWED) /* The URL is not quoted, as it may hold a password. */
        return FAIL(error, HF_CLIENT_INVALID_ARGUMENT,
                    "the server's URL cannot hold a user or password; give a token instead");
    bool web = strncasecmp(url, "http://", 7) == 0 || strncasecmp(url, "https://", 8) == 0;
    if (result || !web || strpbrk(url, "?#"))
        return FAIL(error, HF_CLIENT_INVALID_ARGUMENT,
                    "'%s' is not a server's URL; write it like " HF_CLIENT_DEFAULT_URL, url);
    return HF_CLIENT_OK;
}

static hf_client_code set_url(hf_client *client, const char *url, hf_client_error *error) {
    client->url = hf_client_join(strstr(url, "://") ? "" : "http://", url, "");
    if (!client->url) return FAIL_MEMORY(error);
    TRY(check_url(client, error));
    for (size_t end = strlen(client->url); client->url[end - 1] == '/'; end--)
        client->url[end - 1] = '\0';
    return HF_CLIENT_OK;
}

hf_client_code hf_client_new(const char *url, hf_client **client, hf_client_error *error) {
    *client = NULL;
    /* libcurl counts these calls, and since 7.84 any thread may make them. */
    if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) return FAIL_MEMORY(error);
    hf_client *made = malloc(sizeof *made);
    if (!made) {
        curl_global_cleanup();
        return FAIL_MEMORY(error);
    }
    *made = (hf_client){.curl = curl_easy_init(),
                        .timeout_ms = DEFAULT_TIMEOUT_MS,
                        .retries = DEFAULT_RETRIES,
                        .max_reply = DEFAULT_MAX_REPLY};
    hf_client_code code =
        made->curl ? set_url(made, url ? url : HF_CLIENT_DEFAULT_URL, error) : FAIL_MEMORY(error);
    if (code)
        hf_client_free(made);
    else
        *client = made;
    return code;
}

static void forget_token(hf_client *client) {
    if (client->authorization) explicit_bzero(client->authorization, strlen(client->authorization));
    free(client->authorization);
}

void hf_client_free(hf_client *client) {
    if (!client) return;
    curl_easy_cleanup(client->curl);
    forget_token(client);
    free(client->ca_file);
    free(client->url);
    free(client);
    curl_global_cleanup();
}

static bool fits_header(const char *token) {
    for (const char *at = token; *at; at++)
        if ((unsigned char)*at < ' ' || *at == 0x7f) return false;
    return *token != '\0';
}

hf_client_code hf_client_set_token(hf_client *client, const char *token, hf_client_error *error) {
    if (token && !fits_header(token))
        return FAIL(error, HF_CLIENT_INVALID_ARGUMENT,
                    "a token must be one line of text, and not empty");
    char *line = token ? hf_client_join("Authorization: Bearer ", token, "") : NULL;
    if (token && !line) return FAIL_MEMORY(error);
    forget_token(client);
    client->authorization = line;
    return HF_CLIENT_OK;
}

hf_client_code hf_client_set_ca_file(hf_client *client, const char *path, hf_client_error *error) {
    if (path && access(path, R_OK) != 0)
        return FAIL(error, HF_CLIENT_IO, "cannot read %s: %s", path, strerror(errno));
    char *copy = path ? hf_client_join(path, "", "") : NULL;
    if (path && !copy) return FAIL_MEMORY(error);
    free(client->ca_file);
    client->ca_file = copy;
    return HF_CLIENT_OK;
}

void hf_client_set_timeout(hf_client *client, uint64_t milliseconds) {
    client->timeout_ms = milliseconds;
}

void hf_client_set_transfer_timeout(hf_client *client, uint64_t milliseconds) {
    client->transfer_timeout_ms = milliseconds;
}

void hf_client_set_retries(hf_client *client, unsigned retries) {
    client->retries = retries;
}

void hf_client_set_max_reply(hf_client *client, size_t bytes) {
    client->max_reply = bytes;
}

void hf_client_set_progress(hf_client *client, hf_client_progress *progress, void *context) {
    client->progress = progress;
    client->progress_context = context;
}

hf_client_code hf_client_report(const hf_client *client, uint64_t done, uint64_t total,
                                hf_client_error *error) {
    if (!client->progress || client->progress(client->progress_context, done, total))
        return HF_CLIENT_OK;
    return FAIL(error, HF_CLIENT_CANCELED, "the call was canceled");
}
