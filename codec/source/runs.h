/* Sorted runs of arcs in a spool, each arc with its row if it has one, and their merging. */
#ifndef HF_SOURCE_RUNS_H
#define HF_SOURCE_RUNS_H

#include "common/spool.h"
#include "source/store.h"

typedef struct hf_runs {
    hf_spool file;
    unsigned width; /* of a row */
    uint64_t *ends; /* of each run in the file */
    size_t count, capacity;
} hf_runs;

hf_runs hf_runs_begin(unsigned width, const hf_allowance *allowance);
void hf_runs_free(hf_runs *runs);

/* The arcs ascend. Each is its source times 2^32 plus its target. */
typedef struct hf_run {
    const uint64_t *arcs;
    size_t count;
    const uint64_t *rows;
    const uint32_t *places; /* of each arc's row among those; NULL if they are in order */
} hf_run;

hf_status hf_runs_add(hf_runs *runs, const hf_run *run, hf_error *error);

/* Folds the row of an arc that comes again into the one that it has so far. Equal arcs come in the
 * order of their rows' first words, if each run has them so. */
typedef hf_status hf_row_settler(void *context, uint64_t arc, uint64_t *kept, const uint64_t *row,
                                 hf_error *error);

/* What becomes of an arc that comes again. By default it is dropped. */
typedef struct hf_repeat_policy {
    bool keep;
    hf_row_settler *settle; /* or NULL */
    void *context;
} hf_repeat_policy;

typedef struct hf_merge_request {
    const hf_allowance *allowance;
    uint64_t buffer_bytes; /* for all runs together; with too many, groups are merged first */
    uint64_t arcs;         /* for progress */
    hf_repeat_policy repeats;
} hf_merge_request;

/* Appends all lists and rows to a store that has begun. */
hf_status hf_runs_merge(hf_runs *runs, const hf_merge_request *request, hf_store *store,
                        hf_error *error);

#endif
