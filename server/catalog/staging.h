/* An uploaded or downloaded snapshot on its way into the catalog.
 *
 * It lies in a hidden folder beside its destination until one rename publishes it, so a crash at
 * any point leaves the old snapshot or the new, and at most that folder to clear. */
#ifndef SERVER_CATALOG_STAGING_H
#define SERVER_CATALOG_STAGING_H

#include "catalog/catalog.h"

typedef struct staging staging;

/* Messages call it by `noun`, a constant such as "upload". */
staging *staging_open(catalog *graphs, const char *name, const char *noun, failure *error);
bool staging_write(staging *upload, const char *bytes, size_t size, failure *error);

/* Fails if the disk plainly lacks the room for that many more bytes. */
bool staging_expect(const staging *upload, uint64_t size, failure *error);

/* Verifies it, converts it if it is an archive, and serves it. This reads the whole graph. */
bool staging_publish(staging *upload, const settings *config, arrival *how, failure *error);

/* Deletes what was not published. Accepts NULL. */
void staging_close(staging *upload);

/* Deletes what dead daemons left in `folder`, and spares the uploads of living ones. */
void staging_clear_leftovers(const char *folder);

#endif
