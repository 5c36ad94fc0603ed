#include "catalog/history.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/settings.h"
#include "catalog/origins.h"
#include "catalog/state.h"

#define ORDER "versions.json"
#define MARK "served"
#define STAGED "rollback"

enum { FILE_NAME_SIZE = VERSION_SIZE + sizeof ".hfg", MOST_LISTED = SETTINGS_MAX_KEPT + 1 };

typedef struct version_list {
    size_t count;
    kept_version items[MOST_LISTED + 1]; /* with room for an arrival */
} version_list;

static const char *file_of(const char *version, char file[FILE_NAME_SIZE]) {
    snprintf(file, FILE_NAME_SIZE, "%.16s.hfg", version);
    return file;
}

kept_version kept_version_of(const snapshot *held) {
    kept_version item = {.time = (uint64_t)held->status.st_ctim.tv_sec,
                         .nodes = held->info->nodes,
                         .arcs = held->info->arcs,
                         .bytes = held->info->bytes};
    memcpy(item.version, held->version, VERSION_SIZE);
    return item;
}

/* ---- The order ---- */

/* The version's place, or the count. */
static size_t place_of(const version_list *list, const char *version) {
    size_t place = version ? 0 : list->count;
    while (place < list->count && strcmp(list->items[place].version, version) != 0) place++;
    return place;
}

static bool read_item(json_t *value, kept_version *item) {
    const char *version;
    json_int_t time, nodes, arcs, bytes;
    if (json_unpack(value, "{s:s,s:I,s:I,s:I,s:I}", "version", &version, "time", &time, "nodes",
                    &nodes, "arcs", &arcs, "bytes", &bytes) != 0 ||
        !version_is_valid(version))
        return false;
    *item = (kept_version){"", (uint64_t)time, (uint64_t)nodes, (uint64_t)arcs, (uint64_t)bytes};
    memcpy(item->version, version, VERSION_SIZE);
    return true;
}

/* It leaves out the copies that someone has deleted. Fails if the order cannot be read just now. */
static bool read_order(history kept, version_list *list, failure *error) {
    state_folder state;
    list->count = 0;
    if (!state_look(&state, kept.graph_path, kept.name, error)) return errno == ENOENT;
    errno = 0;
    json_t *order = state_read(&state, ORDER);
    bool ok = order || !errno || errno == ENOENT || FAIL_SYSTEM(error, "read", state.path);
    for (size_t i = 0; i < json_array_size(order) && list->count < MOST_LISTED; i++) {
        kept_version *item = &list->items[list->count];
        char file[FILE_NAME_SIZE];
        list->count += read_item(json_array_get(order, i), item) &&
                       faccessat(state.fd, file_of(item->version, file), F_OK, 0) == 0;
    }
    json_decref(order);
    state_close(&state);
    return ok;
}

static bool write_order(const state_folder *state, const version_list *list, failure *error) {
    json_t *order = json_array();
    bool ok = true;
    for (const kept_version *item = list->items; ok && item < list->items + list->count; item++)
        ok = !json_array_append_new(
            order, json_pack("{s:s,s:I,s:I,s:I,s:I}", "version", item->version, "time",
                             (json_int_t)item->time, "nodes", (json_int_t)item->nodes, "arcs",
                             (json_int_t)item->arcs, "bytes", (json_int_t)item->bytes));
    ok = state_write(state, ORDER, ok ? order : NULL, error);
    json_decref(order);
    return ok;
}

bool history_list(history kept, arena *memory, kept_version **versions, size_t *count) {
    version_list list;
    failure ignored;
    read_order(kept, &list, &ignored);
    *count = list.count;
    *versions = arena_allocate(memory, list.count + 1, sizeof **versions);
    if (*versions) memcpy(*versions, list.items, list.count * sizeof **versions);
    return *versions != NULL;
}

/* ---- Keeping ---- */

static void reorder(const version_list *old, const snapshot *served, history_event event,
                    uint64_t earlier, version_list *list) {
    size_t place = place_of(old, served->version), others = 0;
    size_t start = event == HISTORY_LEAVES ? place : 0;
    bool arrives = event == HISTORY_ARRIVES || place == old->count;
    list->count = 0;
    if (arrives) list->items[list->count++] = kept_version_of(served);
    for (size_t i = 0; i < old->count; i++) {
        const kept_version *item = &old->items[(start + i) % old->count];
        if (strcmp(item->version, served->version) == 0 ? !arrives : others++ < earlier)
            list->items[list->count++] = *item;
    }
}

static bool is_wanted(const char *file, const version_list *list) {
    char kept_file[FILE_NAME_SIZE];
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(file, file_of(list->items[i].version, kept_file)) == 0) return true;
    return strcmp(file, ORDER) == 0 || strcmp(file, MARK) == 0 || strcmp(file, STATE_STORE) == 0 ||
           strcmp(file, STATE_ORIGINS) == 0;
}

/* With no list, it deletes everything. */
static void sweep(const state_folder *state, const version_list *list) {
    DIR *listing = opendir(state->path);
    if (!listing) return;
    for (const struct dirent *item; (item = readdir(listing));)
        if (!list || !is_wanted(item->d_name, list)) unlinkat(state->fd, item->d_name, 0);
    closedir(listing);
}

static bool record(history kept, const state_folder *state, const snapshot *served,
                   history_event event, failure *error) {
    version_list old, list;
    char file[FILE_NAME_SIZE];
    if (!read_order(kept, &old, error)) return false;
    sweep(state, &old); /* first, as it may make room */
    reorder(&old, served, event, kept.earlier, &list);
    size_t place = place_of(&old, served->version);
    bool is_kept = place < old.count, copies = !is_kept || event == HISTORY_ARRIVES;
    if (!copies && list.count == old.count && (event == HISTORY_STAYS || place == 0)) return true;
    /* An arrival is copied even if it is kept, which mends a damaged copy. */
    bool ok =
        !copies || state_copy(state, file_of(served->version, file), served, error) || is_kept;
    ok = ok && write_order(state, &list, error);
    sweep(state, ok ? &list : &old);
    return ok;
}

bool history_record(history kept, const snapshot *served, history_event event, failure *error) {
    state_folder state;
    if (!state_open(&state, kept.graph_path, kept.name, true, error)) return false;
    bool ok = record(kept, &state, served, event, error);
    state_close(&state);
    return ok;
}

void history_erase(history kept) {
    state_folder state;
    failure ignored;
    char parent[PATH_MAX];
    if (!state_open(&state, kept.graph_path, kept.name, false, &ignored)) return;
    sweep(&state, NULL);
    path_folder(state.path, parent);
    if (rmdir(state.path) == 0) rmdir(parent);
    state_close(&state);
}

/* ---- The mark: a link, which a full disk still has room for ---- */

static bool locate(history kept, const char *file, char path[PATH_MAX], failure *error) {
    char folder[PATH_MAX];
    return state_locate(kept.graph_path, kept.name, folder, error) &&
           path_join(path, folder, file, "", error);
}

static bool read_mark(history kept, char version[VERSION_SIZE]) {
    char path[PATH_MAX];
    failure ignored;
    version[VERSION_SIZE - 1] = '\0';
    return locate(kept, MARK, path, &ignored) &&
           readlink(path, version, VERSION_SIZE - 1) == VERSION_SIZE - 1;
}

bool history_is_marked(history kept, const char *version) {
    char marked[VERSION_SIZE];
    return read_mark(kept, marked) && strcmp(marked, version) == 0;
}

void history_mark(history kept, const char *version) {
    state_folder state;
    failure ignored;
    char file[FILE_NAME_SIZE];
    if (version && history_is_marked(kept, version)) return;
    if (!state_open(&state, kept.graph_path, kept.name, version != NULL, &ignored)) return;
    unlinkat(state.fd, MARK, 0);
    if (!version || symlinkat(file_of(version, file), state.fd, MARK) == 0) fsync(state.fd);
    state_close(&state);
}

/* ---- Serving again ---- */

static snapshot *open_copy(history kept, const char *version, hf_cache *cache, failure *error) {
    char path[PATH_MAX], file[FILE_NAME_SIZE];
    if (!locate(kept, file_of(version, file), path, error)) return NULL;
    snapshot *copy =
        origins_apply(kept.graph_path, snapshot_open_path(kept.name, path, cache, error));
    if (copy ? strcmp(copy->version, version) == 0 : error->code != CODE_DATA_LOSS) return copy;
    snapshot_release(copy);
    failure_set(error, CODE_FAILED_PRECONDITION,
                "the kept copy of version %s is damaged; name another version, or upload this one",
                version);
    return NULL;
}

snapshot *history_open_marked(history kept, hf_cache *cache) {
    char version[VERSION_SIZE];
    failure ignored;
    return read_mark(kept, version) ? open_copy(kept, version, cache, &ignored) : NULL;
}

snapshot *history_open(history kept, const char *wanted, const char *served, hf_cache *cache,
                       failure *error) {
    version_list list;
    if (!read_order(kept, &list, error)) return NULL;
    size_t place = place_of(&list, wanted ? wanted : served);
    if (!wanted) place = place < list.count ? place + 1 : 0;
    if (place < list.count) return open_copy(kept, list.items[place].version, cache, error);
    if (wanted)
        failure_set(error, CODE_NOT_FOUND,
                    "graph \"%s\" has no kept version \"%.100s\"; its /versions lists them",
                    kept.name, wanted);
    else
        failure_set(error, CODE_FAILED_PRECONDITION,
                    "graph \"%s\" has no earlier version; its /versions lists those that are kept",
                    kept.name);
    return NULL;
}

/* A second name would let a write to the graph's file spoil the kept copy. It is only for a disk
 * with no room, which must not prevent a rollback. */
bool history_stage(history kept, const snapshot *version, char staged[PATH_MAX], failure *error) {
    state_folder state;
    char file[FILE_NAME_SIZE];
    if (!locate(kept, STAGED, staged, error) ||
        !state_open(&state, kept.graph_path, kept.name, false, error))
        return false;
    bool ok = state_copy(&state, STAGED, version, error) ||
              linkat(state.fd, file_of(version->version, file), state.fd, STAGED, 0) == 0;
    state_close(&state);
    return ok;
}
