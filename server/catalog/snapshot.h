/* One version of one graph: a mapped file whose checksums held when it was opened. */
#ifndef SERVER_CATALOG_SNAPSHOT_H
#define SERVER_CATALOG_SNAPSHOT_H

#include <stdatomic.h>
#include <sys/stat.h>

#include "base/failure.h"
#include "catalog/mapping.h"

enum { GRAPH_NAME_MAX = 200, VERSION_SIZE = 17, SNAPSHOT_PIECE_BYTES = 32 << 10 };

/* Only `references` changes. */
typedef struct snapshot {
    atomic_size_t references;
    char name[GRAPH_NAME_MAX + 1];
    char version[VERSION_SIZE]; /* the file's checksum in hexadecimal, but see origins.h */
    uint64_t digest;            /* XXH3 of the file, which a client can check without the codec */
    uint64_t *piece_digests;
    hf_graph *graph;
    const hf_info *info;
    hf_cache *cache;
    mapping *map;
    int fd;
    struct stat status; /* of the file, before it was checked */
} snapshot;

/* Opens the file behind `fd`, which stays the caller's. The caller holds the first reference.
 * Damage is CODE_DATA_LOSS. */
snapshot *snapshot_open(const char *name, int fd, hf_cache *cache, failure *error);
snapshot *snapshot_open_path(const char *name, const char *path, hf_cache *cache, failure *error);

snapshot *snapshot_retain(snapshot *held);
void snapshot_release(snapshot *held);

/* Whether everything read from the mapping so far was what snapshot_open checked. Ask after
 * reading, and before trusting what was read. */
bool snapshot_is_intact(const snapshot *held);

/* Reads from `offset`, which is within the file, to the end of its piece, and returns the count.
 * That is 0 if those bytes are no longer what snapshot_open checked, whatever else befell the file.
 */
size_t snapshot_read(const snapshot *held, uint64_t offset, char bytes[SNAPSHOT_PIECE_BYTES]);

void version_from_checksum(uint64_t checksum, char version[VERSION_SIZE]);
bool version_is_valid(const char *text);

/* Whether two looks at a path saw the same file, untouched. */
bool file_is_unchanged(const struct stat *before, const struct stat *after);

#endif
