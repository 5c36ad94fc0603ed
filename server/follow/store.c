#include "follow/store.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <strings.h>

#include "base/text.h"
#include "follow/credentials.h"

#define NAME_BYTES "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._"
#define FAIL_URL(error, ...) FAIL((error), CODE_INVALID_ARGUMENT, __VA_ARGS__)

/* ---- Addresses ---- */

static bool is_metadata_v4(const unsigned char bytes[4]) {
    return (bytes[0] == 169 && bytes[1] == 254) ||
           memcmp(bytes, (unsigned char[]){100, 100, 100, 200}, 4) == 0;
}

static bool is_metadata_v6(const struct in6_addr *address) {
    const unsigned char *bytes = address->s6_addr;
    if (IN6_IS_ADDR_V4MAPPED(address)) return is_metadata_v4(bytes + 12);
    return IN6_IS_ADDR_LINKLOCAL(address) || memcmp(bytes, "\xfd\x00\x0e\xc2", 4) == 0 ||
           memcmp(bytes, "\xfd\x20\x00\xce\x00\x00", 6) == 0;
}

bool address_is_metadata(const struct sockaddr *address) {
    const struct sockaddr_in *v4 = (const void *)address;
    const struct sockaddr_in6 *v6 = (const void *)address;
    if (address->sa_family == AF_INET) return is_metadata_v4((const void *)&v4->sin_addr);
    return address->sa_family == AF_INET6 && is_metadata_v6(&v6->sin6_addr);
}

/* ---- Origins ---- */

typedef struct origin {
    char scheme[8], host[256], port[8];
} origin;

static bool copy_part(CURLU *parts, CURLUPart part, char *text, size_t size) {
    char *found = NULL;
    bool ok = !curl_url_get(parts, part, &found, CURLU_DEFAULT_PORT) && strlen(found) < size;
    if (ok) memcpy(text, found, strlen(found) + 1);
    curl_free(found);
    return ok;
}

static bool origin_of(const char *url, origin *found) {
    CURLU *parts = curl_url();
    bool ok = parts && !curl_url_set(parts, CURLUPART_URL, url, 0) &&
              copy_part(parts, CURLUPART_SCHEME, found->scheme, sizeof found->scheme) &&
              copy_part(parts, CURLUPART_HOST, found->host, sizeof found->host) &&
              copy_part(parts, CURLUPART_PORT, found->port, sizeof found->port);
    curl_url_cleanup(parts);
    return ok && (strcmp(found->scheme, "http") == 0 || strcmp(found->scheme, "https") == 0);
}

/* A name is judged by its addresses when it is dialled, but through a proxy this is all there is.
 */
static bool judge_host(char *host, hop *verdict) {
    unsigned char v4[4];
    struct in6_addr v6;
    host[strcspn(host, "]")] = '\0';
    if (inet_pton(AF_INET, host, v4) == 1) {
        verdict->is_loopback = v4[0] == 127;
        return !is_metadata_v4(v4);
    }
    if (*host == '[' && inet_pton(AF_INET6, host + 1, &v6) == 1) {
        verdict->is_loopback = IN6_IS_ADDR_LOOPBACK(&v6);
        return !is_metadata_v6(&v6);
    }
    verdict->is_loopback = strcasecmp(host, "localhost") == 0;
    return strcasecmp(host, "metadata.google.internal") != 0;
}

bool store_judge(const store *self, const char *url, hop *verdict, trouble *problem) {
    origin own, other;
    if (!origin_of(self->url, &own) || !origin_of(url, &other))
        return FAIL_AS(problem, "store", "it leads to what is not an http or https URL");
    if (strcmp(own.scheme, "https") == 0 && strcmp(other.scheme, "https") != 0)
        return FAIL_AS(problem, "tls", "it redirects from https to http, which is not followed");
    verdict->is_own = strcmp(own.scheme, other.scheme) == 0 &&
                      strcasecmp(own.host, other.host) == 0 && strcmp(own.port, other.port) == 0;
    return judge_host(other.host, verdict) ||
           FAIL_AS(problem, "store", "it leads to a link-local or instance-metadata address");
}

/* ---- URLs. No message quotes one. ---- */

static char *take_part(CURLU *parts, CURLUPart part, unsigned flags) {
    char *text = NULL;
    curl_url_get(parts, part, &text, flags);
    curl_url_set(parts, part, NULL, 0);
    return text;
}

static bool split_url(store *self, const char *url, failure *error) {
    CURLU *parts = curl_url();
    bool ok = parts && !curl_url_set(parts, CURLUPART_URL, url, CURLU_PATH_AS_IS);
    if (ok) {
        self->user = take_part(parts, CURLUPART_USER, CURLU_URLDECODE);
        self->password = take_part(parts, CURLUPART_PASSWORD, CURLU_URLDECODE);
        curl_url_set(parts, CURLUPART_FRAGMENT, NULL, 0);
        ok = !curl_url_get(parts, CURLUPART_URL, &self->url, 0);
    }
    curl_url_cleanup(parts);
    return ok || FAIL_URL(error, "the URL is malformed; percent-encode its spaces, and the "
                                 "punctuation in a password");
}

/* Signature Version 4 signs the path as it is sent, and S3 checks it in this one spelling. */
static void add_key(buffer *url, const char *key) {
    for (; *key; key++) {
        if (strchr(NAME_BYTES "~/", *key))
            buffer_add_byte(url, *key);
        else
            buffer_format(url, "%%%02X", (unsigned char)*key);
    }
}

static void add_bucket(buffer *url, const char *endpoint, const char *region, const char *bucket,
                       int size) {
    const char *domain = text_after(region, "cn-") ? "amazonaws.com.cn" : "amazonaws.com";
    if (endpoint) {
        buffer_add_text(url, endpoint);
        while (url->size && url->bytes[url->size - 1] == '/') url->size--;
        buffer_format(url, "/%.*s", size, bucket);
    } else if (memchr(bucket, '.', (size_t)size)) { /* the certificate covers only one label */
        buffer_format(url, "https://s3.%s.%s/%.*s", region, domain, size, bucket);
    } else {
        buffer_format(url, "https://%.*s.s3.%s.%s", size, bucket, region, domain);
    }
}

static bool resolve_s3(store *self, const char *bucket, const settings *config, failure *error) {
    size_t size = strspn(bucket, NAME_BYTES);
    const char *endpoint = credentials_s3_endpoint(config);
    if (!size || bucket[size] != '/' || !bucket[size + 1])
        return FAIL_URL(error, "write an S3 URL as s3://BUCKET/KEY, with no keys in it");
    credentials_s3_region(config, self->region);
    if (self->region[strspn(self->region, NAME_BYTES)])
        return FAIL_URL(error, "the S3 region must be a name such as us-east-1");
    origin unused;
    if (endpoint && (!origin_of(endpoint, &unused) || strpbrk(endpoint, "?#@")))
        return FAIL_URL(error, "the S3 endpoint must be a URL such as https://HOST:PORT");
    buffer url = {0};
    add_bucket(&url, endpoint, self->region, bucket, (int)size);
    add_key(&url, bucket + size);
    buffer_add_byte(&url, '\0');
    bool ok = url.failed ? FAIL_MEMORY(error) : split_url(self, url.bytes, error);
    buffer_clear(&url, 0);
    return ok;
}

/* A password with a bare slash parses as a port and a path, so whatever precedes an @ is hidden. */
static char *show(const char *url) {
    const char *rest = strstr(url, "://") + strlen("://"), *at = strrchr(rest, '@');
    const char *query = rest + strcspn(rest, "?#");
    const char *start = !at ? rest : at < query ? at : query;
    buffer shown = {0};
    buffer_format(&shown, "%.*s%s%.*s", (int)(rest - url), url, at ? "..." : "",
                  (int)(query - start), start);
    return shown.bytes;
}

bool store_init(store *self, const char *url, const settings *config, failure *error) {
    *self = (store){.is_s3 = strncasecmp(url, "s3://", strlen("s3://")) == 0};
    if (!self->is_s3 && strncasecmp(url, "http://", strlen("http://")) != 0 &&
        strncasecmp(url, "https://", strlen("https://")) != 0)
        return FAIL_URL(error, "the URL must start with http://, https:// or s3://");
    if (!(self->is_s3 ? resolve_s3(self, url + strlen("s3://"), config, error)
                      : split_url(self, url, error)))
        return false;
    const char *query = strchr(self->url, '?');
    self->is_presigned = query && (strcasestr(query, "signature=") || strcasestr(query, "sig="));
    self->shown = show(self->is_s3 ? url : self->url);
    if (!self->shown) return FAIL_MEMORY(error);
    hop verdict;
    trouble problem;
    return store_judge(self, self->url, &verdict, &problem) ||
           FAIL_URL(error, "%s", problem.error.message);
}

void store_free(store *self) {
    curl_free(self->url);
    curl_free(self->user);
    curl_free(self->password);
    free(self->shown);
}
