#include "base/settings.h"

#include <inttypes.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"

#define KIB UINT64_C(1024)
#define MIB (KIB * KIB)
#define TIB (MIB * MIB)
#define DAY_MS UINT64_C(86400000)

typedef enum key_kind {
    KEY_NUMBER,
    KEY_FLAG,
    KEY_TEXT,
    KEY_PATH,
    KEY_TEXTS,
    KEY_PATHS,
    KEY_MAP
} key_kind;

typedef struct key {
    const char *name;
    size_t offset;
    key_kind kind;
    uint64_t initial, least, most; /* of a number */
} key;

#define KEY(member, ...)                                                                           \
    { .name = #member, .offset = offsetof(settings, member), .kind = __VA_ARGS__ }

static const key keys[] = {
    KEY(listen, KEY_TEXT),
    KEY(paths, KEY_PATHS),
    KEY(threads, KEY_NUMBER, 0, 0, SETTINGS_MAX_THREADS),
    KEY(workers, KEY_NUMBER, 0, 0, SETTINGS_MAX_THREADS),
    KEY(admin_token_file, KEY_PATH),
    KEY(read_token_file, KEY_PATH),
    KEY(tls_certificate_file, KEY_PATH),
    KEY(tls_key_file, KEY_PATH),
    KEY(cors_origins, KEY_TEXTS),
    KEY(access_log, KEY_FLAG),
    KEY(cache_bytes, KEY_NUMBER, 64 * MIB, 0, TIB),
    KEY(convert_memory_bytes, KEY_NUMBER, 0, 0, INT64_MAX),
    KEY(max_connections, KEY_NUMBER, 4096, 1, 1000000),
    KEY(max_streams, KEY_NUMBER, 128, 0, 10000),
    KEY(max_resets, KEY_NUMBER, 1000, 1, 1000000),
    KEY(max_header_bytes, KEY_NUMBER, 32 * KIB, KIB, 64 * KIB),
    KEY(max_body_bytes, KEY_NUMBER, MIB, KIB, 64 * MIB),
    KEY(max_reply_bytes, KEY_NUMBER, 64 * MIB, 64 * KIB, 2048 * MIB),
    KEY(max_buffered_bytes, KEY_NUMBER, 256 * MIB, MIB, TIB),
    KEY(max_upload_bytes, KEY_NUMBER, 0, 0, INT64_MAX),
    KEY(request_timeout_ms, KEY_NUMBER, 10000, 1, DAY_MS),
    KEY(idle_timeout_ms, KEY_NUMBER, 60000, 1, DAY_MS),
    KEY(max_batch, KEY_NUMBER, 10000, 1, 1000000),
    KEY(max_nodes, KEY_NUMBER, 1000000, 1, UINT32_MAX),
    KEY(max_arcs, KEY_NUMBER, 50000000, 1, INT64_MAX),
    KEY(max_time_ms, KEY_NUMBER, 5000, 1, DAY_MS),
    KEY(max_queue, KEY_NUMBER, 64, 0, 1000000),
    KEY(queue_timeout_ms, KEY_NUMBER, 2000, 1, DAY_MS),
    KEY(stop_delay_ms, KEY_NUMBER, 0, 0, DAY_MS),
    KEY(stop_timeout_ms, KEY_NUMBER, 10000, 0, DAY_MS),
    KEY(keep_versions, KEY_NUMBER, 0, 0, SETTINGS_MAX_KEPT),
    KEY(guard_swaps, KEY_FLAG),
    KEY(follow, KEY_MAP),
    KEY(follow_interval_ms, KEY_NUMBER, 10000, 1, DAY_MS),
    KEY(follow_timeout_ms, KEY_NUMBER, 30000, 1, DAY_MS),
    KEY(follow_max_backoff_ms, KEY_NUMBER, 60000, 1, DAY_MS),
    KEY(follow_ca_file, KEY_PATH),
    KEY(follow_token_file, KEY_PATH),
    KEY(follow_s3_endpoint, KEY_TEXT),
    KEY(follow_s3_region, KEY_TEXT),
    KEY(follow_s3_credentials_file, KEY_PATH),
    {0},
};

static void *member_of(settings *config, const key *entry) {
    return (char *)config + entry->offset;
}

static void free_list(text_list *list) {
    for (size_t i = 0; i < list->count; i++) free(list->items[i]);
    free(list->items);
    *list = (text_list){0};
}

void settings_init(settings *config) {
    *config = (settings){0};
    for (const key *entry = keys; entry->name; entry++)
        if (entry->kind == KEY_NUMBER) *(uint64_t *)member_of(config, entry) = entry->initial;
}

void settings_free(settings *config) {
    for (const key *entry = keys; entry->name; entry++) {
        void *member = member_of(config, entry);
        if (entry->kind == KEY_TEXT || entry->kind == KEY_PATH) free(*(char **)member);
        if (entry->kind == KEY_TEXTS || entry->kind == KEY_PATHS) free_list(member);
        if (entry->kind != KEY_MAP) continue;
        free_list(&((text_map *)member)->keys);
        free_list(&((text_map *)member)->values);
    }
    *config = (settings){0};
}

bool settings_set_text(char **member, const char *text) {
    free(*member);
    *member = strdup(text);
    return *member != NULL;
}

static bool resize_list(text_list *list, size_t count) {
    free_list(list);
    list->items = calloc(count + 1, sizeof *list->items);
    if (list->items) list->count = count;
    return list->items != NULL;
}

bool settings_set_list(text_list *member, char *const *texts, size_t count) {
    if (!resize_list(member, count)) return false;
    for (size_t i = 0; i < count; i++)
        if (!settings_set_text(&member->items[i], texts[i])) return false;
    return true;
}

static bool extend_list(text_list *list) {
    char **items = realloc(list->items, (list->count + 1) * sizeof *items);
    if (!items) return false;
    list->items = items;
    items[list->count++] = NULL;
    return true;
}

bool settings_set_pair(text_map *member, const char *name, size_t name_size, const char *value) {
    char *copy = strndup(name, name_size);
    size_t at = 0;
    while (copy && at < member->keys.count && strcmp(member->keys.items[at], copy) != 0) at++;
    bool ok =
        copy &&
        (at < member->keys.count || (extend_list(&member->keys) && extend_list(&member->values))) &&
        settings_set_text(&member->keys.items[at], copy) &&
        settings_set_text(&member->values.items[at], value);
    free(copy);
    return ok;
}

/* ---- The file ---- */

#define FAIL_KEY(error, file, entry, format, ...)                                                  \
    FAIL((error), CODE_INVALID_ARGUMENT, "%s: \"%s\" must be " format, (file), (entry)->name,      \
         ##__VA_ARGS__)

static bool read_text(const key *entry, const json_t *value, const char *file, char **member,
                      failure *error) {
    const char *text = json_string_value(value), *slash = strrchr(file, '/');
    bool in_list = entry->kind == KEY_TEXTS || entry->kind == KEY_PATHS;
    if (!text || !*text)
        return FAIL_KEY(error, file, entry, "%s",
                        in_list ? "a list of strings that are not empty"
                                : "a string that is not empty");
    bool relative = (entry->kind == KEY_PATH || entry->kind == KEY_PATHS) && text[0] != '/';
    buffer joined = {0};
    buffer_format(&joined, "%.*s%s", relative && slash ? (int)(slash + 1 - file) : 0, file, text);
    free(*member);
    *member = joined.bytes;
    return !joined.failed || FAIL_MEMORY(error);
}

static bool read_list(const key *entry, const json_t *value, const char *file, text_list *list,
                      failure *error) {
    if (!json_is_array(value)) return FAIL_KEY(error, file, entry, "a list of strings");
    if (!resize_list(list, json_array_size(value))) return FAIL_MEMORY(error);
    for (size_t i = 0; i < list->count; i++)
        if (!read_text(entry, json_array_get(value, i), file, &list->items[i], error)) return false;
    return true;
}

static bool read_map(const key *entry, json_t *value, const char *file, text_map *map,
                     failure *error) {
    bool fits = json_is_object(value);
    for (void *at = json_object_iter(value); at && fits; at = json_object_iter_next(value, at)) {
        const char *name = json_object_iter_key(at);
        const char *text = json_string_value(json_object_iter_value(at));
        fits = text != NULL;
        if (fits && !settings_set_pair(map, name, strlen(name), text)) return FAIL_MEMORY(error);
    }
    return fits || FAIL_KEY(error, file, entry, "an object whose values are strings");
}

static bool read_key(settings *config, const char *name, json_t *value, const char *file,
                     failure *error) {
    const key *entry = keys;
    while (entry->name && strcmp(entry->name, name) != 0) entry++;
    if (!entry->name)
        return FAIL(error, CODE_INVALID_ARGUMENT,
                    "%s: unknown key \"%.100s\"; hyperfastd(1) lists the keys", file, name);
    if (json_is_null(value)) return true;
    void *member = member_of(config, entry);
    json_int_t number = json_is_integer(value) ? json_integer_value(value) : -1;
    switch (entry->kind) {
    case KEY_NUMBER:
        if (number < 0 || (uint64_t)number < entry->least || (uint64_t)number > entry->most)
            return FAIL_KEY(error, file, entry, "a whole number from %" PRIu64 " to %" PRIu64,
                            entry->least, entry->most);
        *(uint64_t *)member = (uint64_t)number;
        return true;
    case KEY_FLAG:
        *(bool *)member = json_is_true(value);
        return json_is_boolean(value) || FAIL_KEY(error, file, entry, "true or false");
    case KEY_TEXT:
    case KEY_PATH:
        return read_text(entry, value, file, member, error);
    case KEY_MAP:
        return read_map(entry, value, file, member, error);
    default:
        return read_list(entry, value, file, member, error);
    }
}

bool settings_read(settings *config, const char *path, failure *error) {
    FILE *file = fopen(path, "re");
    if (!file) return FAIL_SYSTEM(error, "read the settings file", path);
    json_error_t cause;
    json_t *root = json_loadf(file, JSON_REJECT_DUPLICATES, &cause);
    fclose(file);
    char *quote = root ? NULL : strstr(cause.text, " near '");
    if (quote && strstr(quote, "://")) *quote = '\0'; /* a URL may hold secrets */
    if (!root)
        return FAIL(error, CODE_INVALID_ARGUMENT, "%s:%d: not valid JSON: %s", path, cause.line,
                    cause.text);
    bool ok = json_is_object(root) ||
              FAIL(error, CODE_INVALID_ARGUMENT, "%s: the settings must be a JSON object", path);
    for (void *at = json_object_iter(root); at && ok; at = json_object_iter_next(root, at))
        ok = read_key(config, json_object_iter_key(at), json_object_iter_value(at), path, error);
    json_decref(root);
    return ok;
}

/* ---- The whole ---- */

/* Browsers send a scheme and a host, and never a path. */
static bool is_origin(const char *text) {
    const char *host = strstr(text, "://");
    return strcmp(text, "*") == 0 || (host && host[3] && !strpbrk(host + 3, "/* \t\r\n"));
}

bool settings_finish(settings *config, failure *error) {
    if (!config->tls_certificate_file != !config->tls_key_file)
        return FAIL(error, CODE_INVALID_ARGUMENT,
                    "\"tls_certificate_file\" and \"tls_key_file\" must be set together");
    if (config->max_buffered_bytes < config->max_reply_bytes + config->max_body_bytes)
        return FAIL(error, CODE_INVALID_ARGUMENT,
                    "\"max_buffered_bytes\" must be at least \"max_reply_bytes\" plus "
                    "\"max_body_bytes\"");
    for (size_t i = 0; i < config->cors_origins.count; i++)
        if (!is_origin(config->cors_origins.items[i]))
            return FAIL(error, CODE_INVALID_ARGUMENT,
                        "\"cors_origins\" has \"%.200s\"; give \"*\" or origins such as "
                        "\"https://example.org\", with no path",
                        config->cors_origins.items[i]);
    if (!config->threads) config->threads = hf_cores();
    if (!config->workers) config->workers = hf_cores();
    return config->listen || settings_set_text(&config->listen, "127.0.0.1:7470") ||
           FAIL_MEMORY(error);
}
