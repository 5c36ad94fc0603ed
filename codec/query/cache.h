/* Long lists, decoded and sorted, shared between threads. */
#ifndef HF_QUERY_CACHE_H
#define HF_QUERY_CACHE_H

#include <stdatomic.h>

#include "query/table.h"

/* Shorter lists decode in a few microseconds, which is not worth a lock and the memory. */
enum { HF_HUB_DEGREE = 256 };

typedef struct hf_hub_key {
    uint64_t serial; /* of the graph */
    uint32_t node;
    uint32_t shape; /* the direction, and the columns and their order */
} hf_hub_key;

/* The key and the list never change. The links are the cache's, under its lock. */
typedef struct hf_hub {
    hf_hub_key key;
    struct hf_hub *next_in_bucket, *older, *newer;
    atomic_size_t references; /* the cache holds one until it evicts the hub */
    size_t bytes;
    hf_table table;
    int64_t block[];
} hf_hub;

/* A reference for the caller to release, or NULL. */
hf_hub *hf_cache_get(hf_cache *cache, hf_hub_key key);

/* Copies a sorted list in, with `width` columns. Without the memory it does nothing, as a cache
 * may. */
void hf_cache_put(hf_cache *cache, hf_hub_key key, const hf_table *table, unsigned width);

/* Both accept NULL. */
hf_hub *hf_hub_retain(hf_hub *hub);
void hf_hub_release(hf_hub *hub);

#endif
