/* The kept versions of one graph. state.h shows where they lie.
 *
 * Each is copied when it goes into service, since by the time that it is replaced its file may have
 * been overwritten. They are in the order in which rollbacks go through them, so a rollback moves
 * nothing. The next arrival sends the versions that were rolled back from to the end. */
#ifndef SERVER_CATALOG_HISTORY_H
#define SERVER_CATALOG_HISTORY_H

#include "base/arena.h"
#include "catalog/paths.h"

/* It points to the caller's texts. */
typedef struct history {
    const char *graph_path, *name;
    uint64_t earlier; /* how many versions are kept besides the served one */
} history;

typedef struct kept_version {
    char version[VERSION_SIZE];
    uint64_t time; /* when it arrived, in seconds since 1970 */
    uint64_t nodes, arcs, bytes;
} kept_version;

kept_version kept_version_of(const snapshot *held);

/* In order, with room for one more. Fails if the arena is exhausted. */
bool history_list(history kept, arena *memory, kept_version **versions, size_t *count);

typedef enum history_event {
    HISTORY_ARRIVES, /* it goes first */
    HISTORY_STAYS,   /* it keeps its place, if it has one */
    HISTORY_LEAVES,  /* it is about to be replaced, so those ahead of it go to the end */
} history_event;

/* Keeps `served`, and deletes the surplus and leftovers. */
bool history_record(history kept, const snapshot *served, history_event event, failure *error);

/* The mark is on the last version that was let in. NULL removes it, and so does a failure. */
void history_mark(history kept, const char *version);
bool history_is_marked(history kept, const char *version);

/* NULL if there is none, or if its copy is missing or damaged. */
snapshot *history_open_marked(history kept, hf_cache *cache);

/* Opens `wanted`, or for NULL the version before `served`, which may be NULL too. */
snapshot *history_open(history kept, const char *wanted, const char *served, hf_cache *cache,
                       failure *error);

/* Makes a file of what history_open gave, for the caller to rename before the next record. */
bool history_stage(history kept, const snapshot *version, char staged[PATH_MAX], failure *error);

/* Deletes the graph's state folder. */
void history_erase(history kept);

#endif
