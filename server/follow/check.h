/* One look at a store, and what follows from it: a download, its resumption, and its publishing. */
#ifndef SERVER_FOLLOW_CHECK_H
#define SERVER_FOLLOW_CHECK_H

#include "catalog/staging.h"
#include "follow/known.h"

/* A file on its way. It lasts from one check to the next, but not across a restart. */
typedef struct download {
    staging *file;         /* NULL until there is something to write */
    transfer_reply origin; /* the reply that began it */
    uint64_t received;
    unsigned char head[HEAD_BYTES];
    bool resumed;
} download;

/* Set the first five and leave the rest zero. One thread uses it. */
typedef struct checker {
    const char *name;
    store from;
    catalog *graphs;
    const settings *config;
    int stop; /* as in a transfer */

    known knows;
    bool loaded, unsaved; /* of `knows` */
    download partial;
    uint64_t last_size;  /* of the last whole download */
    uint64_t confirm_at; /* the clock from which the store's "not modified" is put to the test */
    bool doubts_damage;  /* and then by a whole download */
    bool refetch;        /* the next request asks for the file, whatever its validators */
    uint64_t bytes;      /* received since the start */
} checker;

typedef enum check_outcome {
    CHECK_IN_STEP,
    CHECK_REFUSED,       /* the file was downloaded, and will not do */
    CHECK_STILL_REFUSED, /* and the store has no other yet */
    CHECK_INTERRUPTED,   /* a download got further, and can resume */
    CHECK_FAILED,
} check_outcome;

/* Fills `problem` unless the graph is in step. With `retry`, a refused file gets another chance. */
check_outcome checker_run(checker *self, bool retry, trouble *problem);

void checker_free(checker *self);

#endif
