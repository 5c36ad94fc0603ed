/* A graph's state folder, which holds what must outlive the daemon besides the graph's file.
 *
 *     NAME.hfg                    what is served; one rename replaces it
 *     .hyperfastd-state/NAME/
 *         VERSION.hfg             kept copies, among them one of the served version
 *         versions.json           their order; a copy that it does not list is a leftover
 *         served -> VERSION.hfg   the last version that was let in
 *         store.json              what the follower knows of the store's file
 *         origins.json            the archives that its files were converted from
 *
 * Files appear there whole, by a rename. A crash or a full disk can only leave the folder a step
 * behind NAME.hfg, and the next load catches up. */
#ifndef SERVER_CATALOG_STATE_H
#define SERVER_CATALOG_STATE_H

#include <jansson.h>

#include "catalog/paths.h"

#define STATE_STORE "store.json"
#define STATE_ORIGINS "origins.json"

/* Locked while it is open, against other threads and replicas that share the folder. */
typedef struct state_folder {
    char path[PATH_MAX];
    int fd;
} state_folder;

/* Where the state of the graph `name`, whose file is `graph_path`, lies or would lie. */
bool state_locate(const char *graph_path, const char *name, char path[PATH_MAX], failure *error);

/* Close it only if this succeeds. */
bool state_open(state_folder *state, const char *graph_path, const char *name, bool create,
                failure *error);

/* The same with no lock, for a reader that must not wait for a copy. A failure leaves errno. */
bool state_look(state_folder *state, const char *graph_path, const char *name, failure *error);

void state_close(state_folder *state);

/* NULL if the file is missing or damaged. */
json_t *state_read(const state_folder *state, const char *file);

/* These replace `file`, or leave it as it was. */
bool state_write(const state_folder *state, const char *file, const json_t *content,
                 failure *error);
bool state_copy(const state_folder *state, const char *file, const snapshot *source,
                failure *error);

#endif
