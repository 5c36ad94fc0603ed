/* Where a followed file lies. */
#ifndef SERVER_FOLLOW_STORE_H
#define SERVER_FOLLOW_STORE_H

#include <curl/curl.h>
#include <sys/socket.h>

#include "base/settings.h"

enum { REGION_SIZE = 64 };

/* A failure, and the constant word that the log and the metrics class it by. */
typedef struct trouble {
    const char *kind;
    failure error;
} trouble;

#define FAIL_AS(problem, word, ...)                                                                \
    ((problem)->kind = (word), FAIL(&(problem)->error, CODE_UNAVAILABLE, __VA_ARGS__))

/* It owns its texts. Of them only `shown` may reach a log or a reply. */
typedef struct store {
    char *url;             /* http or https, with no user or password */
    char *user, *password; /* from the URL, or NULL */
    char *shown;
    bool is_s3, is_presigned;
    char region[REGION_SIZE];
} store;

/* store_free follows in either case. */
bool store_init(store *self, const char *url, const settings *config, failure *error);
void store_free(store *self);

/* What may be done at the store's URL, or at one that it redirects to. */
typedef struct hop {
    bool is_own;      /* it has the store's scheme, host and port, and so gets its credentials */
    bool is_loopback; /* which no proxy can reach */
} hop;

/* Fails for a URL that is not to be asked at all. */
bool store_judge(const store *self, const char *url, hop *verdict, trouble *problem);

/* Whether it is link-local, or another address at which clouds give out a machine's secrets. */
bool address_is_metadata(const struct sockaddr *address);

#endif
