/* The versions of a followed graph's converted archives.
 *
 * A conversion fits its model to as many lists as memory allows, so two replicas may make different
 * files of one archive. Such a file takes the archive's version, which they share. */
#ifndef SERVER_CATALOG_ORIGINS_H
#define SERVER_CATALOG_ORIGINS_H

#include "catalog/snapshot.h"

/* Notes, before it is put in place, that `converted` is to have the version that it has now. */
bool origins_note(const char *graph_path, const snapshot *converted, failure *error);

/* Gives a snapshot that was just opened its noted version, if any. Returns it, and accepts NULL. */
snapshot *origins_apply(const char *graph_path, snapshot *fresh);

#endif
