/* The one way into service, whether a file is found in a folder, uploaded, downloaded or rolled
 * back to: `admit` guards and keeps the old version, and `serve` swaps and keeps the new one. Every
 * static function runs under `changing`. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "catalog/entries.h"
#include "catalog/guard.h"
#include "catalog/origins.h"

/* The guard needs the served version's copy too, to hold across a restart. */
static bool keeps_copies(const catalog *graphs) {
    return graphs->config->keep_versions || graphs->config->guard_swaps;
}

history catalog_history(const catalog *graphs, const catalog_entry *entry) {
    return (history){entry->path, entry->name, graphs->config->keep_versions};
}

static bool same_version(const snapshot *one, const snapshot *other) {
    return one && other && strcmp(one->version, other->version) == 0;
}

static bool keep(catalog *graphs, const catalog_entry *entry, const snapshot *version,
                 history_event event, failure *error) {
    if (!version || !keeps_copies(graphs) ||
        history_record(catalog_history(graphs, entry), version, event, error))
        return true;
    LOG("warning", "keep_failed", LOG_TEXT("graph", entry->name),
        LOG_TEXT("version", version->version), LOG_TEXT("reason", error->message));
    return false;
}

/* What to serve if the entry's file will not do: its snapshot, opened afresh if that was touched,
 * or else the kept copy. NULL if there is neither. */
static snapshot *salvage(catalog *graphs, const catalog_entry *entry, failure *error) {
    snapshot *current = entry->current;
    if (current && snapshot_is_intact(current)) return snapshot_retain(current);
    snapshot *again =
        current ? snapshot_open(entry->name, current->fd, graphs->cache, error) : NULL;
    origins_apply(entry->path, again);
    if (!keeps_copies(graphs) || same_version(again, current) || (!current && graphs->loaded))
        return again;
    snapshot *copy = history_open_marked(catalog_history(graphs, entry), graphs->cache);
    if (copy) snapshot_release(again);
    return copy ? copy : again;
}

/* Only a file that is not in place yet can wait for room to keep the old version. */
static bool admit(catalog *graphs, const catalog_entry *entry, const snapshot *fresh, arrival *how,
                  failure *error) {
    if (!keeps_copies(graphs)) return true;
    failure ignored;
    snapshot *old = salvage(graphs, entry, &ignored);
    how->guarded =
        old && graphs->config->guard_swaps && !how->forced && !guard_allows(old, fresh, error);
    bool ok = !how->guarded &&
              (how->returning || same_version(old, fresh) ||
               keep(graphs, entry, old, HISTORY_LEAVES, error) || how->forced || !how->staged);
    snapshot_release(old);
    return ok;
}

/* Takes the reference to `fresh`. */
static void serve(catalog *graphs, catalog_entry *entry, snapshot *fresh, const arrival *how) {
    bool stays_in_order = how->returning || same_version(entry->current, fresh);
    catalog_set_state(graphs, entry, fresh, NULL);
    /* To mark it again might undo the next mark of a replica that shares the folder. */
    if (!keeps_copies(graphs) || !(how->staged || how->returning))
        history_mark(catalog_history(graphs, entry), keeps_copies(graphs) ? fresh->version : NULL);
    failure ignored;
    keep(graphs, entry, fresh, stays_in_order ? HISTORY_STAYS : HISTORY_ARRIVES, &ignored);
}

/* `placed` is the arrival that has just renamed its file in, or NULL. A marked file was let in
 * before a restart, or by a replica that shares the folder. */
static bool load(catalog *graphs, catalog_entry *entry, const struct stat *status,
                 const arrival *placed, failure *error) {
    snapshot *fresh = snapshot_open_path(entry->name, entry->path, graphs->cache, error);
    /* Only damage and the guard's word are final. Anything else is tried again at the next scan. */
    entry->tried = fresh || error->code == CODE_DATA_LOSS ? *status : (struct stat){0};
    if (!fresh) return false;
    origins_apply(entry->path, fresh);
    if (placed && strcmp(placed->version, fresh->version) == 0)
        return serve(graphs, entry, fresh, placed), true;
    bool marked = history_is_marked(catalog_history(graphs, entry), fresh->version);
    arrival found = {.forced = marked, .returning = marked};
    if (admit(graphs, entry, fresh, &found, error))
        return serve(graphs, entry, fresh, &found), true;
    snapshot_release(fresh);
    return false;
}

static void refresh(catalog *graphs, catalog_entry *entry, bool even_if_unchanged,
                    const arrival *placed) {
    struct stat status;
    failure error = entry->refusal;
    if (stat(entry->path, &status) == 0 &&
        (even_if_unchanged || !file_is_unchanged(&entry->tried, &status)) &&
        load(graphs, entry, &status, placed, &error))
        return;
    snapshot *kept = salvage(graphs, entry, &error);
    if (entry->current && !kept) entry->tried = (struct stat){0};
    catalog_set_state(graphs, entry, kept, error.code ? &error : NULL);
}

void catalog_refresh(catalog *graphs, catalog_entry *entry, bool even_if_unchanged) {
    refresh(graphs, entry, even_if_unchanged, NULL);
}

/* A file that was renamed in a moment ago, as by a replica that shares the folder, counts. */
bool catalog_meets(catalog *graphs, catalog_entry *entry, catalog_condition condition,
                   failure *error) {
    if (condition.holds || keeps_copies(graphs)) refresh(graphs, entry, false, NULL);
    return !condition.holds || condition.holds(condition.context, entry->current, error);
}

/* ---- On request ---- */

/* The mark goes first, so that whoever sees the new file knows that it was let in. */
static bool place(catalog *graphs, catalog_entry *entry, const arrival *how, failure *error) {
    history kept = catalog_history(graphs, entry);
    if (keeps_copies(graphs)) history_mark(kept, how->version);
    if (rename(how->staged, entry->path) != 0) {
        failure_from_errno(error, "publish", entry->path);
        if (keeps_copies(graphs))
            history_mark(kept, entry->current ? entry->current->version : NULL);
        return false;
    }
    path_sync_folder(entry->path);
    entry->missing_since = 0;
    refresh(graphs, entry, true, how);
    return !entry->refusal.code ||
           FAIL(error, CODE_UNAVAILABLE, "the snapshot is stored but not served yet: %.900s",
                entry->refusal.message);
}

static catalog_entry *entry_to_change(catalog *graphs, const char *name,
                                      catalog_condition condition, failure *error) {
    char path[PATH_MAX];
    if (!catalog_path_for(graphs, name, path, error)) return NULL;
    catalog_entry *entry = catalog_entry_for(graphs, name, path);
    if (!entry) return (void)FAIL_MEMORY(error), NULL;
    return catalog_meets(graphs, entry, condition, error) ? entry : NULL;
}

static bool admit_staged(catalog *graphs, const catalog_entry *entry, snapshot *fresh, arrival *how,
                         failure *error) {
    bool inherits = entry->followed && *how->origin;
    origins_apply(entry->path, fresh);
    if (inherits) memcpy(fresh->version, how->origin, VERSION_SIZE);
    memcpy(how->version, fresh->version, VERSION_SIZE);
    return admit(graphs, entry, fresh, how, error) &&
           (!inherits || origins_note(entry->path, fresh, error));
}

bool catalog_publish(catalog *graphs, const char *name, arrival *how, failure *error) {
    snapshot *fresh = snapshot_open_path(name, how->staged, graphs->cache, error);
    if (!fresh) return false;
    memcpy(how->version, fresh->version, VERSION_SIZE);
    pthread_mutex_lock(&graphs->changing);
    catalog_entry *entry = entry_to_change(graphs, name, how->condition, error);
    bool ok = entry && admit_staged(graphs, entry, fresh, how, error);
    snapshot_release(fresh);
    ok = ok && place(graphs, entry, how, error);
    pthread_mutex_unlock(&graphs->changing);
    return ok;
}

static bool roll_back(catalog *graphs, catalog_entry *entry, const char *version, failure *error) {
    history kept = catalog_history(graphs, entry);
    char staged[PATH_MAX], from[VERSION_SIZE] = "";
    if (entry->current) memcpy(from, entry->current->version, VERSION_SIZE);
    snapshot *earlier = history_open(kept, version, from, graphs->cache, error);
    if (!earlier) return false;
    arrival how = {.staged = staged, .forced = true, .returning = true};
    memcpy(how.version, earlier->version, VERSION_SIZE);
    /* There is nothing to admit: it is forced, and to keep the served version only now might push
     * out the one that is wanted. */
    bool ok = history_stage(kept, earlier, staged, error) && place(graphs, entry, &how, error);
    snapshot_release(earlier);
    if (ok)
        LOG("info", "rolled_back", LOG_TEXT("graph", entry->name), LOG_TEXT("from", from),
            LOG_TEXT("version", how.version));
    return ok;
}

bool catalog_roll_back(catalog *graphs, const char *name, const char *version,
                       catalog_condition condition, failure *error) {
    kept_version *versions;
    size_t count;
    arena memory = {0};
    arena_reset(&memory, SIZE_MAX);
    bool known = catalog_versions(graphs, name, &memory, &versions, &count, NULL, error);
    arena_free(&memory);
    if (!known) return false;
    if (!graphs->config->keep_versions)
        return FAIL(error, CODE_FAILED_PRECONDITION,
                    "no earlier versions are kept; set the server's \"keep_versions\"");
    pthread_mutex_lock(&graphs->changing);
    catalog_entry *entry = entry_to_change(graphs, name, condition, error);
    bool ok = entry && roll_back(graphs, entry, version, error);
    pthread_mutex_unlock(&graphs->changing);
    return ok;
}

/* ---- Listing, which takes no part in a change ---- */

bool catalog_versions(catalog *graphs, const char *name, arena *memory, kept_version **versions,
                      size_t *count, char served[VERSION_SIZE], failure *error) {
    char path[PATH_MAX];
    failure ignored;
    snapshot *current = catalog_acquire(graphs, name, error);
    bool keeps = graphs->config->keep_versions && catalog_path_for(graphs, name, path, &ignored);
    *count = 0;
    if (keeps)
        history_list((history){path, name, 0}, memory, versions, count);
    else
        *versions = arena_allocate(memory, 1, sizeof **versions);
    bool listed = !current;
    for (size_t i = 0; current && *versions && i < *count; i++)
        listed |= strcmp((*versions)[i].version, current->version) == 0;
    if (*versions && !listed) {
        memmove(*versions + 1, *versions, (*count)++ * sizeof **versions);
        **versions = kept_version_of(current);
    }
    if (served) snprintf(served, VERSION_SIZE, "%s", current ? current->version : "");
    snapshot_release(current);
    return *versions ? *count > 0 : FAIL_MEMORY(error);
}
