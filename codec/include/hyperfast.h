/* HyperFast: compressed graphs that answer queries in place.
 *
 * Writing:  hf_read or hf_builder -> hf_input -> hf_compress -> NAME.hfg
 * Reading:  hf_open -> hf_graph -> one hf_cursor or hf_query per thread -> lists and traversals
 *
 * A node has three numbers.
 *   id        The user's own integer or name.
 *   node      The rank of its id among all ids, from 0. Sorting nodes sorts their ids.
 *   position  Its place on the circle, from 0. Lists are stored by position, so positions are the
 *             fastest way to walk a graph. In a relabelled file all three numbers are equal.
 *
 * Caveats.
 *   - The library never prints, exits or keeps global state. A call that can fail returns an
 *     hf_status and, if `error` is not NULL, leaves a sentence there. A failed call leaks nothing.
 *   - Threads may share an hf_graph or an hf_cache. Other handles are for one thread at a time.
 *   - Any bytes are safe to open and query: a damaged file gives HF_CORRUPT or, if its checksums
 *     were forged or skipped, perhaps wrong lists, but no stray access and no endless loop.
 *   - A mapped file that is truncated raises SIGBUS. Replace files by renaming, as hf_compress
 *     does.
 *   - Members named `reserved` must be zero. Later releases give them meanings whose default is
 *     zero, so start every options struct from {0} or from its init function.
 *   - Every free and close function accepts NULL.
 */
#ifndef HYPERFAST_H
#define HYPERFAST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HF_API __attribute__((visibility("default")))

/* The release of these headers. hf_version gives that of the library which the program runs with.
 * Releases before 1.3 define none of them, so `#if HF_VERSION_NUMBER >= 10300` suits those too. */
#define HF_VERSION_MAJOR 1
#define HF_VERSION_MINOR 3
#define HF_VERSION_PATCH 0
#define HF_VERSION_STRING "1.3.0"
#define HF_VERSION_NUMBER (HF_VERSION_MAJOR * 10000 + HF_VERSION_MINOR * 100 + HF_VERSION_PATCH)

#define HF_MAX_NODES 4294967294u
#define HF_NO_NODE 4294967295u
#define HF_MAX_NAME 4096 /* bytes in a node's name, which is UTF-8 without NUL */

/* ---- Errors and progress ---- */

typedef enum hf_status {
    HF_OK = 0,
    HF_BAD_ARGUMENT,  /* the call's own arguments or options */
    HF_BAD_INPUT,     /* a graph or coordinate file is malformed or ambiguous */
    HF_NOT_HFG,       /* not a HyperFast file */
    HF_WRONG_VERSION, /* a HyperFast file that needs a later release */
    HF_CORRUPT,       /* a damaged HyperFast file */
    HF_NOT_FOUND,     /* no such node */
    HF_NOT_STORED,    /* predecessors of a file written without them */
    HF_LIMIT,         /* a stated limit was reached, or a hook cancelled the call */
    HF_NO_MEMORY,
    HF_IO,
    HF_INTERNAL, /* a self-check failed */
} hf_status;

typedef struct hf_error {
    hf_status status;
    char message[1020]; /* names the cause, with the file, line or node */
} hf_error;

/* How long work reports. Both callbacks may be NULL, and run on the calling thread only. */
typedef struct hf_observer {
    void (*progress)(void *context, const char *stage, uint64_t done, uint64_t total); /* or 0 */
    void (*notice)(void *context, const char *sentence);
    void *context;
} hf_observer;

/* An observer that can also stop the work. `cancelled` gets the observer's context, on the calling
 * thread, about as often as there is progress. Once it has said true it must go on doing so. */
typedef struct hf_supervisor {
    hf_observer observer;
    bool (*cancelled)(void *context);
} hf_supervisor;

/* What to put in a call's options. The supervisor must outlive the call. A call that it stops gives
 * HF_LIMIT and changes no output file, as after any failure. */
HF_API hf_observer hf_supervise(const hf_supervisor *supervisor);

/* What a call may use. Arcs that do not fit its memory go to scratch files, which have no name and
 * so never outlive the process. The least memory is 22 MiB, 24 bytes a node and the bytes of the
 * names; below it a call fails with HF_LIMIT, and its message gives the size that would do.
 *
 * No limit can hold while glibc keeps freed blocks. So a call that is given one, or that spills,
 * pins M_MMAP_THRESHOLD and M_TRIM_THRESHOLD at their initial 128 KiB, for the whole process. */
typedef struct hf_workspace {
    uint64_t memory;  /* peak resident bytes; 0: what the machine and the container allow */
    const char *temp; /* the folder for scratch files; NULL: $TMPDIR, or else /var/tmp */
} hf_workspace;

/* Checks that a scratch file can be made in `temp`, so that a mistake shows before a long read. */
HF_API hf_status hf_workspace_check(const hf_workspace *workspace, hf_error *error);

/* The cores that this process may use, by its affinity and its container's CPU quota. */
HF_API unsigned hf_cores(void);

/* The release, such as "1.0.0". */
HF_API const char *hf_version(void);

/* ---- Open graphs ---- */

typedef struct hf_graph hf_graph;

typedef enum hf_direction { HF_OUT = 0, HF_IN = 1, HF_BOTH = 2 } hf_direction;
typedef enum hf_id_kind { HF_IDS_INTEGER = 0, HF_IDS_NAME = 1 } hf_id_kind;
typedef enum hf_model { HF_MODEL_TUNED = 0, HF_MODEL_PAPER = 1, HF_MODEL_FAST = 2 } hf_model;
typedef enum hf_index { HF_INDEX_DEFAULT = 0, HF_INDEX_RESTART, HF_INDEX_INTERVAL } hf_index;

/* "tuned", "paper" or "fast"; NULL for any other value. */
HF_API const char *hf_model_name(hf_model model);

enum {
    HF_OPEN_SKIP_CHECKSUMS = 1, /* open without reading the whole file */
    HF_OPEN_RELEASE_PAGES = 2,  /* keep none of it resident after checking it: for a workspace */
};

/* Maps the file and checks every checksum. The caller holds the graph's first reference. */
HF_API hf_status hf_open(const char *path, unsigned flags, hf_graph **graph, hf_error *error);

/* The same for bytes that the caller keeps, 8-byte aligned, until the last hf_close. Bytes that
 * change meanwhile give errors or wrong lists, and nothing worse. `name` is for messages. */
HF_API hf_status hf_open_memory(const void *bytes, size_t size, const char *name, unsigned flags,
                                hf_graph **graph, hf_error *error);

/* Add and drop a reference, from any thread. */
HF_API hf_graph *hf_retain(hf_graph *graph);
HF_API void hf_close(hf_graph *graph);

/* Bytes by part. They add up to the file's size. */
typedef struct hf_sizes {
    uint64_t header, model, rings, lists, index, ids;
    uint64_t transpose; /* the predecessors' model, rings, lists and index */
    uint64_t values;    /* all columns, in both directions */
    uint64_t reserved[4];
} hf_sizes;

typedef struct hf_info {
    uint64_t nodes, arcs, bytes;
    uint64_t checksum;   /* of the whole file: it changes with the content */
    uint64_t max_degree; /* the longest stored list, in either direction */
    uint32_t format_version;
    uint32_t stride; /* nodes per index entry */
    uint32_t rings;
    hf_model model;
    hf_index index;
    hf_id_kind id_kind;
    bool symmetric;    /* every arc has its reverse */
    bool predecessors; /* HF_IN works: the graph is symmetric or its transpose is stored */
    bool relabelled, archive;
    uint32_t columns; /* of values on the arcs */
    hf_sizes sizes;
} hf_info;

/* The graph owns the result. */
HF_API const hf_info *hf_graph_info(const hf_graph *graph);

/* Decodes every list, id and value, and checks them against the header. 0 threads: one per core. */
HF_API hf_status hf_verify(const hf_graph *graph, unsigned threads, const hf_observer *observer,
                           hf_error *error);

/* A position's place in the hyperbolic plane: its ring's radius, and an angle in radians. */
HF_API void hf_coordinates(const hf_graph *graph, uint32_t position, double *radius, double *angle);

/* ---- Lists ---- */

/* One thread's scratch space. It serves any number of graphs and keeps none of them open. */
typedef struct hf_cursor hf_cursor;

/* The cursor owns `items`, until the next call that is given that cursor. */
typedef struct hf_list {
    const uint32_t *items;
    size_t count;
} hf_list;

HF_API hf_status hf_cursor_new(hf_cursor **cursor, hf_error *error);
HF_API void hf_cursor_free(hf_cursor *cursor);

/* Makes a call that decodes lists stop with HF_LIMIT soon after it has decoded this many arcs,
 * counting the other lists it had to pass through. 0, the default, is no limit. */
HF_API void hf_cursor_set_limit(hf_cursor *cursor, uint64_t arcs);

/* With a stride above 1 a cursor remembers the stretch it decoded last, so that nearby queries
 * continue from there. This forgets it, and frees scratch space beyond `keep_bytes`. */
HF_API void hf_cursor_reset(hf_cursor *cursor, size_t keep_bytes);

/* The positions that `position` points to (HF_OUT) or that point to it (HF_IN), in no set order. */
HF_API hf_status hf_list_at(const hf_graph *graph, hf_cursor *cursor, hf_direction direction,
                            uint32_t position, hf_list *list, hf_error *error);

/* The same for `count` positions at once, into lists[0 .. count). It overlaps their decoding, and
 * is fastest when the positions ascend. */
HF_API hf_status hf_lists_at(const hf_graph *graph, hf_cursor *cursor, hf_direction direction,
                             const uint32_t *positions, size_t count, hf_list *lists,
                             hf_error *error);

/* "scalar", "neon", "avx2" or "avx512": the kernels that decode this graph. The best that the CPU
 * and the model have is chosen at hf_open, unless the environment variable HYPERFAST_KERNEL names a
 * lesser one. */
HF_API const char *hf_kernel(const hf_graph *graph);

/* ---- The other parts ---- */

/* A graph with its ids, in memory or in scratch files. */
typedef struct hf_input hf_input;

#include "hyperfast/values.h"

#include "hyperfast/embed.h"
#include "hyperfast/formats.h"
#include "hyperfast/query.h"
#include "hyperfast/rank.h"
#include "hyperfast/update.h"

/* ---- Compressing ---- */

typedef struct hf_compress_options {
    hf_model model;
    hf_index index;  /* default: restart, or interval for an archive or with a stride */
    uint32_t stride; /* of the interval index; 0: 1, or a long one for an archive */
    bool archive, relabel, predecessors;
    /* Of the paper's model: 0..5, 1..64 and 2..64. 0 buckets are 16, and if all three are 0 there
     * are 4 steps, so ask for no steps together with a number of buckets. */
    uint32_t steps, radial_buckets, distance_buckets;
    const char *embedder;    /* NULL: the default, or the order of the ids if that is smaller */
    const char *coordinates; /* a coordinate file, in place of an embedder */
    const char *map;         /* with relabel: line i of this file gets the id of node i */
    uint64_t seed;
    unsigned threads; /* 0: one per core. The output does not depend on it. */
    hf_observer observer;
    hf_workspace workspace;
    uint64_t reserved[6];
} hf_compress_options;

/* Spells out the defaults, which {0} and NULL options also give. */
HF_API void hf_compress_options_init(hf_compress_options *options);

/* Checks the options alone, so that a mistake shows before a long read. */
HF_API hf_status hf_compress_options_check(const hf_compress_options *options, hf_error *error);

/* Writes a temporary file beside `path`, checks it against the input by decoding it, syncs it and
 * renames it. After a failure or a crash `path` is as it was. */
HF_API hf_status hf_compress(const hf_input *input, const char *path,
                             const hf_compress_options *options, hf_error *error);

/* The same from an open graph, keeping its positions, ids and values: turns an archive into a
 * random-access file and back. Stored predecessors are kept. `embedder` and `coordinates` must be
 * NULL. */
HF_API hf_status hf_convert(const hf_graph *graph, const char *path,
                            const hf_compress_options *options, hf_error *error);

#ifdef __cplusplus
}
#endif

#endif
