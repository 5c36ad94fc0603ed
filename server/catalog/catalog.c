/* Reading the catalog. changes.c and swaps.c have the other side. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "catalog/entries.h"

static bool check_sources(catalog_source *sources, const text_list *paths, failure *error) {
    for (size_t i = 0; i < paths->count; i++) {
        struct stat status;
        if (stat(paths->items[i], &status) != 0)
            return FAIL_SYSTEM(error, "serve", paths->items[i]);
        sources[i] = (catalog_source){paths->items[i], S_ISDIR(status.st_mode)};
    }
    return true;
}

catalog *catalog_new(const settings *config, hf_cache *cache, failure *error) {
    const text_list *paths = &config->paths;
    catalog *graphs = calloc(1, sizeof *graphs);
    catalog_source *sources = calloc(paths->count + 1, sizeof *sources);
    if (!(graphs && sources ? check_sources(sources, paths, error) : FAIL_MEMORY(error))) {
        free(sources);
        free(graphs);
        return NULL;
    }
    graphs->config = config;
    graphs->sources = sources;
    graphs->cache = cache;
    pthread_mutex_init(&graphs->changing, NULL);
    pthread_mutex_init(&graphs->lock, NULL);
    if (catalog_add_followed(graphs, error)) return graphs;
    catalog_free(graphs);
    return NULL;
}

void catalog_entry_free(catalog_entry *entry) {
    snapshot_release(entry->current);
    free(entry->path);
    free(entry);
}

void catalog_free(catalog *graphs) {
    if (!graphs) return;
    for (size_t i = 0; i < graphs->count; i++) catalog_entry_free(graphs->entries[i]);
    pthread_mutex_destroy(&graphs->changing);
    pthread_mutex_destroy(&graphs->lock);
    free(graphs->entries);
    free(graphs->sources);
    free(graphs);
}

const catalog_source *catalog_sources(const catalog *graphs) {
    return graphs->sources;
}

catalog_entry *catalog_find(const catalog *graphs, const char *name, size_t *index) {
    size_t low = 0, high = graphs->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(graphs->entries[middle]->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    if (index) *index = low;
    bool found = low < graphs->count && strcmp(graphs->entries[low]->name, name) == 0;
    return found ? graphs->entries[low] : NULL;
}

void catalog_fail_unknown(const char *name, failure *error) {
    failure_set(error, CODE_NOT_FOUND, "there is no graph \"%.200s\"; /v1/graphs lists the graphs",
                name);
}

static void fail_loading(failure *error) {
    failure_set(error, CODE_UNAVAILABLE, "the daemon is still loading its graphs; try again soon");
}

static void fail_refused(const catalog_entry *entry, failure *error) {
    failure_set(error, CODE_UNAVAILABLE,
                "graph \"%s\" will be served once its file is whole: %.700s", entry->name,
                entry->refusal.message);
}

static void fail_awaited(const catalog_entry *entry, failure *error) {
    failure_set(error, CODE_UNAVAILABLE, "graph \"%s\" has no copy from its store yet: %.700s",
                entry->name,
                entry->store.error.code ? entry->store.error.message : "try again soon");
}

snapshot *catalog_acquire(catalog *graphs, const char *name, failure *error) {
    pthread_mutex_lock(&graphs->lock);
    const catalog_entry *entry = catalog_find(graphs, name, NULL);
    snapshot *held = entry ? snapshot_retain(entry->current) : NULL;
    if (!held && entry && entry->refusal.code)
        fail_refused(entry, error);
    else if (!held && !graphs->loaded)
        fail_loading(error);
    else if (!held && entry && entry->followed)
        fail_awaited(entry, error);
    else if (!held)
        catalog_fail_unknown(name, error);
    pthread_mutex_unlock(&graphs->lock);
    return held;
}

/* A stray bad file beside good ones must not take every replica out of service. */
static const catalog_entry *find_obstacle(const catalog *graphs) {
    const catalog_entry *refused = NULL;
    bool serving = false;
    for (size_t i = 0; i < graphs->count; i++) {
        const catalog_entry *entry = graphs->entries[i];
        if (entry->lost || (entry->followed && !entry->current)) return entry;
        if (entry->refusal.code) refused = entry;
        if (entry->current) serving = true;
    }
    return serving ? NULL : refused;
}

bool catalog_is_ready(catalog *graphs, failure *error) {
    pthread_mutex_lock(&graphs->lock);
    const catalog_entry *obstacle = find_obstacle(graphs);
    bool ready = graphs->loaded && !obstacle && !graphs->folder_lost;
    if (!graphs->loaded)
        fail_loading(error);
    else if (obstacle && obstacle->followed) /* no names: readiness is told without a token */
        failure_set(error, CODE_UNAVAILABLE,
                    "a followed graph has no copy yet; /v1/graphs and the log say why");
    else if (obstacle)
        failure_set(
            error, CODE_UNAVAILABLE,
            "a graph's file is damaged, missing or being overwritten; /v1/graphs says which");
    else if (!ready)
        failure_set(error, CODE_UNAVAILABLE,
                    "a folder of graphs cannot be read; the log says which");
    pthread_mutex_unlock(&graphs->lock);
    return ready;
}

bool catalog_is_loaded(catalog *graphs) {
    pthread_mutex_lock(&graphs->lock);
    bool loaded = graphs->loaded;
    pthread_mutex_unlock(&graphs->lock);
    return loaded;
}

void catalog_set_store(catalog *graphs, const char *name, const store_status *status) {
    pthread_mutex_lock(&graphs->lock);
    catalog_entry *entry = catalog_find(graphs, name, NULL);
    graphs->refusals +=
        status->refused && strcmp(entry->store.error.message, status->error.message) != 0;
    entry->store = *status;
    pthread_mutex_unlock(&graphs->lock);
}

/* A store that is down is no refusal, but it does explain why there is nothing to serve. */
static catalog_item item_of(const catalog_entry *entry, arena *memory) {
    const failure *reason = !entry->refusal.code && (entry->store.refused || !entry->current)
                                ? &entry->store.error
                                : &entry->refusal;
    catalog_item item = {
        .name = arena_copy(memory, entry->name, strlen(entry->name)),
        .current = snapshot_retain(entry->current),
        .refusal =
            reason->code ? arena_copy(memory, reason->message, strlen(reason->message)) : NULL,
        .store = entry->followed ? arena_allocate(memory, 1, sizeof *item.store) : NULL};
    if (item.store) *item.store = entry->store;
    return item;
}

bool catalog_list(catalog *graphs, arena *memory, catalog_listing *listing) {
    pthread_mutex_lock(&graphs->lock);
    *listing = (catalog_listing){.loads = graphs->loads, .refusals = graphs->refusals};
    listing->items = arena_allocate(memory, graphs->count, sizeof *listing->items);
    for (size_t i = 0; listing->items && i < graphs->count; i++) {
        const catalog_entry *entry = graphs->entries[i];
        if (entry->current || entry->refusal.code || entry->followed)
            listing->items[listing->count++] = item_of(entry, memory);
    }
    pthread_mutex_unlock(&graphs->lock);
    return !memory->exhausted;
}

void catalog_listing_release(catalog_listing *listing) {
    for (size_t i = 0; i < listing->count; i++) snapshot_release(listing->items[i].current);
    listing->count = 0;
}

bool catalog_path_for(catalog *graphs, const char *name, char path[PATH_MAX], failure *error) {
    if (!graph_name_check(name, error)) return false;
    pthread_mutex_lock(&graphs->lock);
    const catalog_entry *entry = catalog_find(graphs, name, NULL);
    bool loaded = graphs->loaded;
    if (entry) snprintf(path, PATH_MAX, "%s", entry->path);
    pthread_mutex_unlock(&graphs->lock);
    if (!loaded) return fail_loading(error), false;
    if (entry) return true;
    for (const catalog_source *source = graphs->sources; source->path; source++)
        if (source->is_folder) return path_join(path, source->path, name, ".hfg", error);
    return FAIL(error, CODE_FAILED_PRECONDITION,
                "there is no folder to keep a new graph in; start hyperfastd with one as a PATH");
}
