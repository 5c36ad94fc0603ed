/* Keeping the catalog in step with the files, and swaps.c puts them into service. Every static
 * function runs under `changing`. */
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "catalog/entries.h"

/* A file that is moved away and at once replaced fails no request. */
#define REMOVAL_GRACE (500 * MILLISECOND)

/* ---- Entries ---- */

static catalog_entry *add_entry(catalog *graphs, const char *name, size_t index, char *path) {
    catalog_entry *entry = calloc(1, sizeof *entry);
    if (!entry) return NULL;
    snprintf(entry->name, sizeof entry->name, "%s", name);
    entry->path = path;
    pthread_mutex_lock(&graphs->lock);
    catalog_entry **entries = realloc(graphs->entries, (graphs->count + 1) * sizeof(void *));
    if (entries) {
        memmove(entries + index + 1, entries + index, (graphs->count++ - index) * sizeof(void *));
        entries[index] = entry;
        graphs->entries = entries;
    }
    pthread_mutex_unlock(&graphs->lock);
    if (!entries) free(entry);
    return entries ? entry : NULL;
}

catalog_entry *catalog_entry_for(catalog *graphs, const char *name, const char *path) {
    size_t index;
    catalog_entry *entry = catalog_find(graphs, name, &index);
    if (entry && strcmp(entry->path, path) == 0) return entry;
    char *copy = strdup(path);
    if (!copy) return NULL;
    if (entry) {
        pthread_mutex_lock(&graphs->lock);
        free(entry->path);
        entry->path = copy;
        pthread_mutex_unlock(&graphs->lock);
        return entry;
    }
    entry = add_entry(graphs, name, index, copy);
    if (entry)
        entry->in_folder = true;
    else
        free(copy);
    return entry;
}

static void remove_entry(catalog *graphs, size_t index) {
    catalog_entry **at = graphs->entries + index, *entry = *at;
    pthread_mutex_lock(&graphs->lock);
    memmove(at, at + 1, (--graphs->count - index) * sizeof(void *));
    pthread_mutex_unlock(&graphs->lock);
    LOG("info", "unloaded", LOG_TEXT("graph", entry->name));
    catalog_entry_free(entry);
}

void catalog_set_state(catalog *graphs, catalog_entry *entry, snapshot *fresh,
                       const failure *refusal) {
    snapshot *old = entry->current;
    bool new_version = fresh && (!old || strcmp(old->version, fresh->version) != 0);
    bool new_refusal = refusal && strcmp(entry->refusal.message, refusal->message) != 0;
    failure reason = refusal ? *refusal : (failure){0};
    pthread_mutex_lock(&graphs->lock);
    entry->current = fresh;
    entry->refusal = reason;
    entry->lost = !fresh && refusal && (old || entry->lost);
    graphs->loads += new_version;
    graphs->refusals += new_refusal;
    pthread_mutex_unlock(&graphs->lock);
    if (new_version)
        LOG("info", "loaded", LOG_TEXT("graph", entry->name), LOG_TEXT("path", entry->path),
            LOG_TEXT("version", fresh->version), LOG_NUMBER("nodes", fresh->info->nodes),
            LOG_NUMBER("arcs", fresh->info->arcs));
    if (new_refusal || (refusal && old && !fresh))
        LOG("warning", "refused", LOG_TEXT("graph", entry->name), LOG_TEXT("path", entry->path),
            LOG_TEXT("reason", reason.message), LOG_TEXT("serving", fresh ? fresh->version : ""));
    snapshot_release(old);
}

/* ---- Scanning ---- */

/* Fails if the file has no name of its own. */
static bool visit_file(catalog *graphs, const char *path, bool in_folder, bool everything,
                       failure *error) {
    char name[GRAPH_NAME_MAX + 1];
    if (!graph_name_of(path, name, error)) return false;
    catalog_entry *entry = catalog_find(graphs, name, NULL);
    if (entry &&
        (entry->scan == graphs->scans || (entry->followed && strcmp(entry->path, path) != 0)))
        return strcmp(entry->path, path) == 0 ||
               FAIL(error, CODE_INVALID_ARGUMENT,
                    "%s and %s would both be the graph \"%s\"; rename one", entry->path, path,
                    name);
    bool missing = access(path, F_OK) != 0 && errno == ENOENT;
    if (missing && in_folder) return true;
    entry = catalog_entry_for(graphs, name, path);
    if (!entry) return FAIL_MEMORY(error);
    entry->in_folder = in_folder;
    if (missing) return true;
    entry->scan = graphs->scans;
    entry->missing_since = 0;
    catalog_refresh(graphs, entry, everything);
    return true;
}

static void log_skipped(const char *path, const failure *error) {
    LOG("warning", "skipped", LOG_TEXT("path", path), LOG_TEXT("reason", error->message));
}

/* Fails if the folder cannot be read. */
static bool visit_folder(catalog *graphs, const char *folder, bool everything, failure *error) {
    DIR *listing = opendir(folder);
    if (!listing) return FAIL_SYSTEM(error, "read the folder", folder);
    for (const struct dirent *item; (item = readdir(listing));) {
        char path[PATH_MAX];
        failure cause;
        if (!path_is_graph_file(item->d_name)) continue;
        bool ok = path_join(path, folder, item->d_name, "", &cause) &&
                  visit_file(graphs, path, true, everything, &cause);
        if (!ok && everything) log_skipped(path, &cause);
    }
    closedir(listing);
    return true;
}

/* A file named by itself is expected, so its loss is a fault and not an unload. A followed
 * one is downloaded again. */
static void drop_entry(catalog *graphs, size_t index) {
    catalog_entry *entry = graphs->entries[index];
    failure reason;
    failure_set(&reason, CODE_UNAVAILABLE, "%s is gone", entry->path);
    entry->tried = (struct stat){0};
    if (entry->in_folder && (entry->current || entry->lost))
        history_mark(catalog_history(graphs, entry), NULL);
    if (entry->followed)
        catalog_set_state(graphs, entry, NULL, NULL);
    else if (entry->in_folder)
        remove_entry(graphs, index);
    else if (entry->current || entry->lost)
        catalog_set_state(graphs, entry, NULL, &reason);
}

/* A folder that could not be read, say for lack of descriptors, loses no graph. */
static void drop_missing(catalog *graphs, bool at_once) {
    uint64_t now = clock_now();
    for (size_t i = graphs->count; i-- > 0;) {
        catalog_entry *entry = graphs->entries[i];
        if (entry->scan == graphs->scans) continue;
        if (access(entry->path, F_OK) == 0 || errno != ENOENT) continue;
        if (!entry->missing_since) entry->missing_since = now;
        if (at_once || now - entry->missing_since >= REMOVAL_GRACE) drop_entry(graphs, i);
    }
}

static bool visit_source(catalog *graphs, const catalog_source *source, bool everything,
                         failure *error) {
    return source->is_folder ? visit_folder(graphs, source->path, everything, error)
                             : visit_file(graphs, source->path, false, everything, error);
}

static bool check_named_files(const catalog *graphs, failure *error) {
    for (size_t i = 0; i < graphs->count; i++) {
        const catalog_entry *entry = graphs->entries[i];
        if (!entry->in_folder && !entry->current)
            return FAIL(error, CODE_DATA_LOSS, "cannot serve %s: %.700s", entry->path,
                        entry->refusal.message);
    }
    return true;
}

bool catalog_add_followed(catalog *graphs, failure *error) {
    const catalog_source *source = graphs->sources;
    while (source->path && !source->is_folder) source++;
    const text_map *follow = &graphs->config->follow;
    for (size_t i = 0; i < follow->keys.count; i++) {
        char path[PATH_MAX];
        const char *name = follow->keys.items[i];
        if (!source->path)
            return FAIL(error, CODE_INVALID_ARGUMENT,
                        "\"follow\" needs a folder to keep its graphs in; give one as a PATH");
        if (!graph_name_check(name, error)) /* not quoted, as it may be a URL with its secrets */
            return FAIL(error, CODE_INVALID_ARGUMENT,
                        "\"follow\" takes GRAPH=URL, or {\"GRAPH\": \"URL\"}, where a graph's name "
                        "has no leading dot, slash, backslash or control character");
        if (!path_join(path, source->path, name, ".hfg", error)) return false;
        catalog_entry *entry = catalog_entry_for(graphs, name, path);
        if (!entry) return FAIL_MEMORY(error);
        entry->followed = true;
        entry->store.in_step_at = clock_now();
    }
    return true;
}

bool catalog_load(catalog *graphs, failure *error) {
    bool ok = true;
    pthread_mutex_lock(&graphs->changing);
    graphs->scans++;
    for (const catalog_source *source = graphs->sources; ok && source->path; source++)
        ok = visit_source(graphs, source, true, error);
    ok = ok && check_named_files(graphs, error);
    pthread_mutex_lock(&graphs->lock);
    graphs->loaded = ok;
    pthread_mutex_unlock(&graphs->lock);
    pthread_mutex_unlock(&graphs->changing);
    return ok;
}

void catalog_scan(catalog *graphs, bool everything) {
    pthread_mutex_lock(&graphs->changing);
    graphs->scans++;
    bool folder_lost = false;
    for (const catalog_source *source = graphs->sources; source->path; source++) {
        failure error;
        if (visit_source(graphs, source, everything, &error)) continue;
        bool lost = error.code == CODE_FAILED_PRECONDITION;
        if (everything || (lost && !graphs->folder_lost)) log_skipped(source->path, &error);
        folder_lost |= lost;
    }
    graphs->folder_lost = folder_lost;
    drop_missing(graphs, everything);
    pthread_mutex_unlock(&graphs->changing);
}

/* ---- Changes on request ---- */

void catalog_renew(catalog *graphs, const snapshot *spoiled) {
    pthread_mutex_lock(&graphs->changing);
    catalog_entry *entry = catalog_find(graphs, spoiled->name, NULL);
    if (entry && entry->current == spoiled) catalog_refresh(graphs, entry, false);
    pthread_mutex_unlock(&graphs->changing);
}

static bool unload(catalog *graphs, const char *name, catalog_condition condition, failure *error) {
    size_t index;
    catalog_entry *entry = catalog_find(graphs, name, &index);
    if (entry && entry->followed)
        return FAIL(error, CODE_FAILED_PRECONDITION,
                    "graph \"%s\" follows a store; take it out of \"follow\" and restart first",
                    name);
    if (!entry || (!entry->current && !entry->refusal.code))
        return catalog_fail_unknown(name, error), false;
    if (!catalog_meets(graphs, entry, condition, error)) return false;
    if (!entry->in_folder) {
        /* The entry stays, so that an upload knows where the file belongs. */
        LOG("info", "unloaded", LOG_TEXT("graph", entry->name));
        catalog_set_state(graphs, entry, NULL, NULL);
        return true;
    }
    if (unlink(entry->path) != 0 && errno != ENOENT)
        return FAIL_SYSTEM(error, "delete", entry->path);
    path_sync_folder(entry->path);
    history_erase(catalog_history(graphs, entry));
    remove_entry(graphs, index);
    return true;
}

bool catalog_unload(catalog *graphs, const char *name, catalog_condition condition,
                    failure *error) {
    pthread_mutex_lock(&graphs->changing);
    bool ok = unload(graphs, name, condition, error);
    pthread_mutex_unlock(&graphs->changing);
    return ok;
}
