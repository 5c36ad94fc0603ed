#include "follow/transfer.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/text.h"
#include "follow/credentials.h"

/* S3 wants the body's digest in a header, which libcurl adds by itself only after 7.88. */
#define EMPTY_SHA256 "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"

enum { MOST_REDIRECTS = 5, STEP_BYTES = 64 << 10, POLL_MS = 100, COMPLAINT_SIZE = 1024 };

/* One request to one URL. */
typedef struct attempt {
    const transfer *request;
    transfer_reply *reply;
    CURL *curl;
    struct curl_slist *headers;
    bool begun, ended; /* by the caller's callbacks */
    bool forbidden;    /* an address was not dialled */
    uint64_t step_bytes, step_start;
    char complaint[COMPLAINT_SIZE]; /* the start of any other reply's body */
    size_t complaint_size;
} attempt;

/* ---- The reply ---- */

static const char *header_of(const attempt *self, const char *name) {
    struct curl_header *header;
    return curl_easy_header(self->curl, name, 0, CURLH_HEADER, -1, &header) ? "" : header->value;
}

/* It is stored as JSON and sent back, so any odd one is dropped. */
static void copy_validator(char *copy, size_t size, const char *value) {
    bool fits = strlen(value) < size;
    for (const char *at = value; *at; at++) fits &= *at >= ' ' && *at <= '~';
    snprintf(copy, size, "%s", fits ? value : "");
}

static void read_range(const char *header, transfer_reply *reply) {
    const char *start = text_after(header, "bytes "), *slash = strchr(header, '/');
    uint64_t size;
    reply->start = start && *start >= '0' && *start <= '9' ? strtoll(start, NULL, 10) : -1;
    reply->size = slash && text_to_number(slash + 1, INT64_MAX, &size) ? (int64_t)size : -1;
}

static void read_head(const attempt *self) {
    transfer_reply *reply = self->reply;
    curl_off_t length = -1;
    *reply = (transfer_reply){0};
    curl_easy_getinfo(self->curl, CURLINFO_RESPONSE_CODE, &reply->status);
    curl_easy_getinfo(self->curl, CURLINFO_CONTENT_LENGTH_DOWNLOAD_T, &length);
    reply->size = length;
    if (reply->status == 206) read_range(header_of(self, "Content-Range"), reply);
    validators *tags = &reply->tags;
    copy_validator(tags->etag, sizeof tags->etag, header_of(self, "ETag"));
    copy_validator(tags->modified, sizeof tags->modified, header_of(self, "Last-Modified"));
    time_t now = curl_getdate(header_of(self, "Date"), NULL);
    time_t modified = curl_getdate(tags->modified, NULL);
    reply->young = now < 0 || modified < 0 || now - modified < 2;
}

static bool has_file(const attempt *self) {
    return self->reply->status == 200 || self->reply->status == 206;
}

static void begin(attempt *self) {
    if (self->begun) return;
    self->begun = true;
    read_head(self);
    self->ended = has_file(self) && !self->request->begin(self->request->context, self->reply);
}

static size_t on_bytes(char *bytes, size_t one, size_t size, void *argument) {
    (void)one;
    attempt *self = argument;
    begin(self);
    if (!has_file(self)) {
        size_t room = COMPLAINT_SIZE - 1 - self->complaint_size, kept = size < room ? size : room;
        memcpy(self->complaint + self->complaint_size, bytes, kept);
        self->complaint_size += kept;
        self->ended = kept < size;
    } else if (!self->ended) {
        self->ended = !self->request->write(self->request->context, bytes, size);
    }
    self->step_bytes += size;
    if (self->step_bytes >= STEP_BYTES) self->step_bytes = 0, self->step_start = clock_now();
    return self->ended ? 0 : size;
}

/* ---- The request ---- */

static curl_socket_t on_socket(void *argument, curlsocktype purpose, struct curl_sockaddr *to) {
    (void)purpose;
    attempt *self = argument;
    self->forbidden = address_is_metadata(&to->addr);
    return self->forbidden ? CURL_SOCKET_BAD
                           : socket(to->family, to->socktype | SOCK_CLOEXEC, to->protocol);
}

static bool add_header(attempt *self, const char *name, const char *prefix, const char *value) {
    char line[SECRET_TOKEN_SIZE + 64];
    snprintf(line, sizeof line, "%s: %s%s", name, prefix, value);
    struct curl_slist *longer = curl_slist_append(self->headers, line);
    explicit_bzero(line, sizeof line);
    if (longer) self->headers = longer;
    return longer != NULL;
}

static bool set_user(const attempt *self, const char *user, const char *password) {
    return !curl_easy_setopt(self->curl, CURLOPT_USERNAME, user) &&
           !curl_easy_setopt(self->curl, CURLOPT_PASSWORD, password ? password : "");
}

static bool set_credentials(attempt *self, const credentials *secrets) {
    const store *from = self->request->from;
    if (from->user) return set_user(self, from->user, from->password);
    if (!from->is_s3)
        return !*secrets->token || add_header(self, "Authorization", "Bearer ", secrets->token);
    if (!*secrets->key_id) return true;
    char provider[REGION_SIZE + 16];
    snprintf(provider, sizeof provider, "aws:amz:%s:s3", from->region);
    return !curl_easy_setopt(self->curl, CURLOPT_AWS_SIGV4, provider) &&
           set_user(self, secrets->key_id, secrets->secret_key) &&
           add_header(self, "x-amz-content-sha256", "", EMPTY_SHA256) &&
           (!*secrets->token || add_header(self, "x-amz-security-token", "", secrets->token));
}

static bool configure(attempt *self, const char *url, hop verdict, const credentials *secrets) {
    const transfer *request = self->request;
    const char *ca_file = credentials_ca_file(request->from, request->config);
    CURL *curl = self->curl;
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_PATH_AS_IS, 1L);
    curl_easy_setopt(curl, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
    curl_easy_setopt(curl, CURLOPT_BUFFERSIZE, 4L * STEP_BYTES);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_bytes);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, self);
    curl_easy_setopt(curl, CURLOPT_OPENSOCKETFUNCTION, on_socket);
    curl_easy_setopt(curl, CURLOPT_OPENSOCKETDATA, self);
    return (!ca_file || (!curl_easy_setopt(curl, CURLOPT_CAINFO, ca_file) &&
                         !curl_easy_setopt(curl, CURLOPT_CAPATH, NULL))) &&
           (!verdict.is_loopback || !curl_easy_setopt(curl, CURLOPT_PROXY, "")) &&
           (!verdict.is_own || set_credentials(self, secrets)) &&
           (!*request->range || !curl_easy_setopt(curl, CURLOPT_RANGE, request->range)) &&
           (!request->condition ||
            add_header(self, request->condition, "", request->condition_value)) &&
           !curl_easy_setopt(curl, CURLOPT_USERAGENT, "hyperfastd/" HF_BUILD_VERSION) &&
           !curl_easy_setopt(curl, CURLOPT_HTTPHEADER, self->headers) &&
           !curl_easy_setopt(curl, CURLOPT_URL, url);
}

static CURLcode perform(attempt *self, CURLM *multi) {
    uint64_t patience = self->request->config->follow_timeout_ms * MILLISECOND;
    self->step_start = clock_now();
    for (int running, left;;) {
        if (curl_multi_perform(multi, &running)) return CURLE_OUT_OF_MEMORY;
        const CURLMsg *done = curl_multi_info_read(multi, &left);
        if (done) return done->data.result;
        if (clock_now() - self->step_start > patience) return CURLE_OPERATION_TIMEDOUT;
        struct curl_waitfd stop = {.fd = self->request->stop, .events = CURL_WAIT_POLLIN};
        if (curl_multi_poll(multi, &stop, 1, POLL_MS, NULL)) return CURLE_OUT_OF_MEMORY;
        if (stop.revents) return CURLE_ABORTED_BY_CALLBACK;
    }
}

/* ---- Failures. libcurl's own details and the store's words may quote a secret. ---- */

static bool fail_curl(const attempt *self, CURLcode result, trouble *problem) {
    const char *text = curl_easy_strerror(result);
    if (self->forbidden)
        return FAIL_AS(problem, "store", "its host has a link-local or instance-metadata address");
    switch (result) {
    case CURLE_OPERATION_TIMEDOUT:
        return FAIL_AS(problem, "timeout",
                       "the store sent under 64 KiB in the %" PRIu64 " ms of \"follow_timeout_ms\"",
                       self->request->config->follow_timeout_ms);
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CACERT_BADFILE:
        return FAIL_AS(problem, "tls", "%s; check the host's name and \"follow_ca_file\"", text);
    case CURLE_SSL_CONNECT_ERROR:
        return FAIL_AS(problem, "tls", "%s; check that the port speaks https", text);
    case CURLE_OUT_OF_MEMORY:
        return FAIL_AS(problem, "local", "%s", text);
    default:
        return FAIL_AS(problem, "unreachable", "%s", text);
    }
}

static bool fail_status(const attempt *self, trouble *problem) {
    static const char *const codes[] = {"AccessDenied",
                                        "AuthorizationHeaderMalformed",
                                        "ExpiredToken",
                                        "InvalidAccessKeyId",
                                        "InvalidToken",
                                        "NoSuchBucket",
                                        "NoSuchKey",
                                        "PermanentRedirect",
                                        "RequestTimeTooSkewed",
                                        "SignatureDoesNotMatch",
                                        "SlowDown"};
    const char *given = strstr(self->complaint, "<Code>"), *code = "";
    for (size_t i = 0; given && i < sizeof codes / sizeof *codes; i++)
        if (text_after(given + strlen("<Code>"), codes[i])) code = codes[i];
    long status = self->reply->status;
    bool denied = status == 401 || status == 403, missing = status == 404 || status == 410;
    bool astray = self->request->from->is_s3 && (status == 301 || status == 400);
    return FAIL_AS(problem,
                   denied    ? "denied"
                   : missing ? "missing"
                             : "store",
                   "the store answered %ld%s%s%s", status, *code ? " " : "", code,
                   denied    ? "; check the credentials"
                   : missing ? "; check the URL, or put the file there"
                   : astray  ? "; check the region and the endpoint"
                             : "");
}

/* ---- The whole ---- */

/* Leaves a redirect's URL in `next`, for the caller to free. */
static bool conclude(attempt *self, CURLcode result, char **next, trouble *problem) {
    if (result != CURLE_OK && !self->ended) return fail_curl(self, result, problem);
    begin(self); /* if there was no body */
    long status = self->reply->status;
    if (has_file(self) || status == 304 || status == 412 || status == 416) return true;
    const char *location = status / 100 == 3 ? header_of(self, "Location") : "";
    if (!*location) return fail_status(self, problem);
    const char *base = NULL;
    curl_easy_getinfo(self->curl, CURLINFO_EFFECTIVE_URL, &base);
    CURLU *parts = curl_url();
    bool ok = parts && !curl_url_set(parts, CURLUPART_URL, base, 0) &&
              !curl_url_set(parts, CURLUPART_URL, location, CURLU_URLENCODE | CURLU_ALLOW_SPACE) &&
              !curl_url_get(parts, CURLUPART_URL, next, 0);
    curl_url_cleanup(parts);
    return ok || FAIL_AS(problem, "store", "it leads to what is not an http or https URL");
}

static bool ask(attempt *self, const char *url, const credentials *secrets, char **next,
                trouble *problem) {
    hop verdict;
    if (!store_judge(self->request->from, url, &verdict, problem)) return false;
    CURLM *multi = curl_multi_init();
    self->curl = curl_easy_init();
    bool added = multi && self->curl && configure(self, url, verdict, secrets) &&
                 !curl_multi_add_handle(multi, self->curl);
    bool ok = conclude(self, added ? perform(self, multi) : CURLE_OUT_OF_MEMORY, next, problem);
    if (added) curl_multi_remove_handle(multi, self->curl);
    curl_easy_cleanup(self->curl);
    curl_multi_cleanup(multi);
    curl_slist_free_all(self->headers);
    return ok;
}

/* libcurl would follow redirects itself, but would take the session token's header along. */
bool transfer_run(const transfer *request, transfer_reply *reply, trouble *problem) {
    credentials secrets;
    bool ok = credentials_read(&secrets, request->from, request->config, &problem->error);
    if (!ok) problem->kind = "credentials";
    char *url = NULL;
    for (int hops = 0; ok && (url || !hops); hops++) {
        char *next = NULL;
        attempt self = {.request = request, .reply = reply};
        ok = hops <= MOST_REDIRECTS
                 ? ask(&self, url ? url : request->from->url, &secrets, &next, problem)
                 : FAIL_AS(problem, "store", "it redirects more than %d times", MOST_REDIRECTS);
        curl_free(url);
        url = next;
    }
    curl_free(url);
    credentials_forget(&secrets);
    return ok;
}
