/* The graphs being served, by name, kept in step with their files. Safe for any thread. */
#ifndef SERVER_CATALOG_CATALOG_H
#define SERVER_CATALOG_CATALOG_H

#include "base/arena.h"
#include "base/settings.h"
#include "catalog/history.h"

typedef struct catalog catalog;

/* A PATH of the command line or the settings. */
typedef struct catalog_source {
    const char *path;
    bool is_folder;
} catalog_source;

/* Checks that the paths exist, and loads nothing yet. `config` and `cache` must outlive it. */
catalog *catalog_new(const settings *config, hf_cache *cache, failure *error);
void catalog_free(catalog *graphs);

/* Ends with a NULL path. */
const catalog_source *catalog_sources(const catalog *graphs);

/* ---- Reading. These never wait for a file. ---- */

/* A reference to the graph's current snapshot, or NULL. */
snapshot *catalog_acquire(catalog *graphs, const char *name, failure *error);

/* Whether the first scan is over, and requests can expect the graphs they name. */
bool catalog_is_ready(catalog *graphs, failure *error);

/* Whether the first scan is over. */
bool catalog_is_loaded(catalog *graphs);

/* How a followed graph stands with its store. */
typedef struct store_status {
    failure error;       /* of the last check; CODE_OK if that went well */
    bool refused;        /* the error is about the store's file itself */
    const char *kind;    /* a constant word for the last error, however long ago; NULL if none */
    uint64_t error_time; /* of that, in seconds since 1970 */
    uint64_t in_step_at; /* the clock at the last check that went well, or at the start */
    uint64_t checks, failures, bytes;
    char version[VERSION_SIZE]; /* of the last file that was taken from the store */
} store_status;

void catalog_set_store(catalog *graphs, const char *name, const store_status *status);

typedef struct catalog_item {
    char *name;
    snapshot *current;   /* NULL if none is served */
    char *refusal;       /* why the newest file is not served; NULL if it is */
    store_status *store; /* NULL unless it is followed */
} catalog_item;

typedef struct catalog_listing {
    catalog_item *items; /* by name */
    size_t count;
    uint64_t loads, refusals; /* since the start */
} catalog_listing;

/* Fails if the arena is exhausted. A release follows in either case. */
bool catalog_list(catalog *graphs, arena *memory, catalog_listing *listing);
void catalog_listing_release(catalog_listing *listing);

/* The kept versions in order, with the served one. `served` may be NULL. This reads a small file.
 */
bool catalog_versions(catalog *graphs, const char *name, arena *memory, kept_version **versions,
                      size_t *count, char served[VERSION_SIZE], failure *error);

/* ---- Changing. These read whole files, one at a time, so no event loop may call them. ---- */

/* The first scan. It fails if a file that was named by itself cannot be served. */
bool catalog_load(catalog *graphs, failure *error);

/* Loads the files that changed, or with `everything` all, and drops those that are gone. */
void catalog_scan(catalog *graphs, bool everything);

/* Replaces a snapshot that is no longer intact, or stops serving it until its file is whole. */
void catalog_renew(catalog *graphs, const snapshot *spoiled);

/* May forbid a change. It sees the snapshot being served, or NULL, and no other change comes
 * between its word and this one. A NULL function allows all. */
typedef struct catalog_condition {
    bool (*holds)(void *context, const snapshot *served, failure *error);
    void *context;
} catalog_condition;

/* How a snapshot comes into service. */
typedef struct arrival {
    const char *staged; /* its file, on the file system of catalog_path_for; NULL if in place */
    char origin[VERSION_SIZE]; /* the version of the archive that it was made from, or empty */
    catalog_condition condition;
    bool forced;    /* past `guard_swaps` */
    bool returning; /* it is a kept version, and keeps its place among them */

    /* The outcome. */
    char version[VERSION_SIZE]; /* empty if the file is not a graph */
    bool unusable;              /* it failed verification or conversion, as it would again */
    bool guarded;               /* `guard_swaps` refused it */
} arrival;

/* Renames the staged file into place and serves it. */
bool catalog_publish(catalog *graphs, const char *name, arrival *how, failure *error);

/* Serves a kept version again, or for NULL the one before the served one. */
bool catalog_roll_back(catalog *graphs, const char *name, const char *version,
                       catalog_condition condition, failure *error);

bool catalog_unload(catalog *graphs, const char *name, catalog_condition condition, failure *error);

/* Where the graph's file is or would go. This one does not wait. */
bool catalog_path_for(catalog *graphs, const char *name, char path[PATH_MAX], failure *error);

#endif
