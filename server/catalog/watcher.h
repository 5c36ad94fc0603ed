/* The thread that loads the catalog and then follows its files. */
#ifndef SERVER_CATALOG_WATCHER_H
#define SERVER_CATALOG_WATCHER_H

#include "catalog/catalog.h"

typedef struct watcher watcher;

typedef enum watcher_state { WATCHER_LOADING, WATCHER_WATCHING, WATCHER_FAILED } watcher_state;

watcher *watcher_start(catalog *graphs, failure *error);

/* Fills `error` if the first load failed. */
watcher_state watcher_poll(watcher *watch, failure *error);

/* Has every file loaded again. */
void watcher_reload(watcher *watch);

/* Waits for a load in progress. Accepts NULL. */
void watcher_stop(watcher *watch);

#endif
