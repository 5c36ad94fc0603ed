/* What a follower knows of its store's file. It is kept on disk, so that a restart downloads
 * nothing, and does not mistake the unchanged file for news that should end a rollback. */
#ifndef SERVER_FOLLOW_KNOWN_H
#define SERVER_FOLLOW_KNOWN_H

#include "catalog/catalog.h"
#include "follow/transfer.h"

/* A .hfg file's first bytes hold the checksum of its whole content. */
enum { HEAD_BYTES = 16 };

typedef struct store_file {
    char head[2 * HEAD_BYTES + 1]; /* in hexadecimal; empty if there is no such file */
    char version[VERSION_SIZE];    /* that it has, once converted; empty if it is unusable */
} store_file;

typedef struct known {
    validators tags;  /* of `last` */
    store_file last;  /* the one that the store had at the last look */
    store_file taken; /* the last one that was put into service */
    trouble refusal;  /* of `last`; its kind is NULL if there was none */
    bool guarded;     /* and it was the guard's */
} known;

/* Of another store's file it recalls only `taken`. Of refusals only the guard's are saved, since
 * a restart may have cured any other. */
void known_load(known *self, catalog *graphs, const char *name, const store *from);
bool known_save(const known *self, catalog *graphs, const char *name, const store *from,
                failure *error);

#endif
