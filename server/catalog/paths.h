/* Graph names, and the files they stand for. */
#ifndef SERVER_CATALOG_PATHS_H
#define SERVER_CATALOG_PATHS_H

#include <limits.h>

#include "catalog/snapshot.h"

/* A name that passes is one visible entry of a folder, and safe to show. */
bool graph_name_check(const char *name, failure *error);

/* The last part of `path`, less ".hfg". */
bool graph_name_of(const char *path, char name[GRAPH_NAME_MAX + 1], failure *error);

/* Whether a folder's entry is meant to be a graph. */
bool path_is_graph_file(const char *entry);

/* FOLDER/NAMEENDING. */
bool path_join(char path[PATH_MAX], const char *folder, const char *name, const char *ending,
               failure *error);
void path_folder(const char *path, char folder[PATH_MAX]);

/* Makes a rename or removal of `path` survive a power cut, where the file system can. */
void path_sync_folder(const char *path);

#endif
