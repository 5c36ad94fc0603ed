/* The catalog's insides, shared by the side that reads it and the side that changes it. */
#ifndef SERVER_CATALOG_ENTRIES_H
#define SERVER_CATALOG_ENTRIES_H

#include <pthread.h>

#include "catalog/catalog.h"

typedef struct catalog_entry {
    /* Changed under both locks, so either suffices for reading. */
    char name[GRAPH_NAME_MAX + 1];
    char *path;
    snapshot *current;
    failure refusal; /* CODE_OK if the newest file is being served */
    bool lost;       /* its file changed under the last snapshot, and is not whole yet */

    bool followed;      /* never changes, and the entry is never removed */
    store_status store; /* under `lock` */

    /* Under `changing`. */
    bool in_folder;
    struct stat tried;      /* the file that was last loaded or refused */
    uint64_t scan;          /* the last one that found the file */
    uint64_t missing_since; /* 0 while the file is there */
} catalog_entry;

struct catalog {
    const settings *config;
    catalog_source *sources;
    hf_cache *cache;
    pthread_mutex_t changing; /* held for a whole change; taken before `lock` */
    pthread_mutex_t lock;     /* held for moments */
    catalog_entry **entries;  /* by name */
    size_t count;
    uint64_t scans, loads, refusals;
    bool loaded;
    atomic_bool folder_lost; /* the last scan found a folder gone or forbidden */
};

/* The entry or NULL, and in `index` where it is or belongs. The caller holds either lock. */
catalog_entry *catalog_find(const catalog *graphs, const char *name, size_t *index);

/* What a request for a graph that is not there gets. */
void catalog_fail_unknown(const char *name, failure *error);

void catalog_entry_free(catalog_entry *entry);

/* Gives each followed graph its entry, before any other thread has the catalog. */
bool catalog_add_followed(catalog *graphs, failure *error);

/* ---- Under `changing` ---- */

/* The entry that serves `name` from `path`, or NULL for lack of memory. */
catalog_entry *catalog_entry_for(catalog *graphs, const char *name, const char *path);

/* Serves `fresh`, whose reference it takes, or nothing. `refusal` may be NULL. */
void catalog_set_state(catalog *graphs, catalog_entry *entry, snapshot *fresh,
                       const failure *refusal);

/* Serves the entry's file if it has changed and will do, and else what can be saved. */
void catalog_refresh(catalog *graphs, catalog_entry *entry, bool even_if_unchanged);

bool catalog_meets(catalog *graphs, catalog_entry *entry, catalog_condition condition,
                   failure *error);

history catalog_history(const catalog *graphs, const catalog_entry *entry);

#endif
