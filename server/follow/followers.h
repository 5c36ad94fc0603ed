/* The threads that keep followed graphs equal to their stores' files: one each, so that a slow
 * store holds up no other. */
#ifndef SERVER_FOLLOW_FOLLOWERS_H
#define SERVER_FOLLOW_FOLLOWERS_H

#include "catalog/catalog.h"

typedef struct followers followers;

/* Checks the URLs and the credentials, and asks no store yet. */
followers *followers_new(catalog *graphs, const settings *config, failure *error);

/* They begin once the catalog has loaded its own copies. */
bool followers_start(followers *all, failure *error);

/* Has every store checked now, and a refused file tried again. */
void followers_hasten(followers *all);

/* Ends the downloads and frees it. Accepts NULL. Fails if a thread is deep in work that cannot be
 * cut short, such as a conversion. The process must then exit, and free nothing. */
bool followers_stop(followers *all);

#endif
