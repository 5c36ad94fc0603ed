/* One GET from a store, through libcurl, with its redirects. */
#ifndef SERVER_FOLLOW_TRANSFER_H
#define SERVER_FOLLOW_TRANSFER_H

#include "follow/store.h"

/* How the store tells one version of its file from another. Each is empty if it gave none. */
typedef struct validators {
    char etag[256], modified[64];
} validators;

typedef struct transfer_reply {
    long status; /* 200, 206, 304, 412 or 416 */
    validators tags;
    int64_t start, size; /* of the body within the file, and of the whole file; -1 if not told */
    bool young;          /* the file may have changed again within its time's last second */
} transfer_reply;

typedef struct transfer {
    const store *from;
    const settings *config;
    int stop; /* a descriptor that ends the transfer by becoming readable */
    char range[32];
    const char *condition, *condition_value; /* a header, or NULL */

    /* They see only a 200 or a 206. False ends the transfer, which is then no failure of its. */
    bool (*begin)(void *context, const transfer_reply *reply);
    bool (*write)(void *context, const char *bytes, size_t size);
    void *context;
} transfer;

bool transfer_run(const transfer *request, transfer_reply *reply, trouble *problem);

#endif
