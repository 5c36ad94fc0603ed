/* The daemon's settings. docs/server.md describes each. */
#ifndef SERVER_BASE_SETTINGS_H
#define SERVER_BASE_SETTINGS_H

#include "base/failure.h"

enum { SETTINGS_MAX_THREADS = 1024, SETTINGS_MAX_KEPT = 100 };

typedef struct text_list {
    char **items;
    size_t count;
} text_list;

/* Each key has the value at its place. */
typedef struct text_map {
    text_list keys, values;
} text_map;

/* It owns its texts, which are NULL when not set. Nothing changes once the daemon runs. */
typedef struct settings {
    char *listen;
    text_list paths;
    uint64_t threads, workers; /* 0: one per core */
    char *admin_token_file, *read_token_file;
    char *tls_certificate_file, *tls_key_file;
    text_list cors_origins;
    bool access_log;
    uint64_t cache_bytes, convert_memory_bytes;
    uint64_t max_connections, max_header_bytes, max_body_bytes, max_reply_bytes;
    uint64_t max_buffered_bytes, max_upload_bytes;
    uint64_t max_streams, max_resets; /* on a connection; with no streams there is no HTTP/2 */
    uint64_t request_timeout_ms, idle_timeout_ms;
    uint64_t max_batch, max_nodes, max_arcs, max_time_ms;
    uint64_t max_queue, queue_timeout_ms;
    uint64_t stop_delay_ms, stop_timeout_ms;
    uint64_t keep_versions;
    bool guard_swaps;
    text_map follow; /* a URL may hold secrets */
    uint64_t follow_interval_ms, follow_timeout_ms, follow_max_backoff_ms;
    char *follow_ca_file, *follow_token_file;
    char *follow_s3_endpoint, *follow_s3_region, *follow_s3_credentials_file;
} settings;

void settings_init(settings *config);
void settings_free(settings *config);

/* Overrides the keys that the JSON file gives. Its relative paths start at its own folder. */
bool settings_read(settings *config, const char *path, failure *error);

/* Replace a member with copies. They fail only for lack of memory. */
bool settings_set_text(char **member, const char *text);
bool settings_set_list(text_list *member, char *const *texts, size_t count);

/* The same for one key, whose `name_size` bytes need no closing NUL. */
bool settings_set_pair(text_map *member, const char *name, size_t name_size, const char *value);

/* Checks the keys against each other, and settles what depends on the machine. */
bool settings_finish(settings *config, failure *error);

#endif
