/* The handle: a server's address, the settings, and the connection. */
#ifndef HF_CLIENT_CLIENT_H
#define HF_CLIENT_CLIENT_H

#include <curl/curl.h>

#include "hyperfast-client.h"

struct hf_client {
    CURL *curl;          /* holds the open connection between calls */
    char *url;           /* with a scheme, and with no closing slash */
    char *authorization; /* the whole header line, or NULL */
    char *ca_file;
    bool loopback;
    uint64_t timeout_ms, transfer_timeout_ms;
    unsigned retries;
    size_t max_reply;
    hf_client_progress *progress;
    void *progress_context;
};

/* Calls the progress callback, if there is one, and fails if that says stop. */
hf_client_code hf_client_report(const hf_client *client, uint64_t done, uint64_t total,
                                hf_client_error *error);

/* A graph's route and then `rest`, to be freed with free; NULL if out of memory. */
char *hf_client_graph_path(const hf_client *client, const char *graph, const char *rest);

/* The three texts one after another, to be freed with free; NULL if out of memory. */
char *hf_client_join(const char *first, const char *second, const char *third);

#endif
