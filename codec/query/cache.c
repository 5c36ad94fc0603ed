#include "query/cache.h"

#include <pthread.h>

#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "common/random.h"
#include "graph/graph.h"

enum { MIN_BUCKETS = 64, MAX_BUCKETS = 1 << 20 };

struct hf_cache {
    pthread_mutex_t lock;
    size_t capacity, bytes; /* neither counts `giant` */
    uint64_t lists, hits, misses;
    hf_hub *oldest, *newest;
    hf_hub *giant; /* the last list larger than the whole cache, which is not in that queue */
    size_t bucket_mask;
    hf_hub **buckets;
    /* One bit per bucket that is not empty. Nearly every list is short and absent, and this tells
     * so without the lock. It is only a hint: a stale bit costs one lookup or one decoding. */
    _Atomic(uint64_t) *occupied;
};

hf_hub *hf_hub_retain(hf_hub *hub) {
    if (hub) atomic_fetch_add_explicit(&hub->references, 1, memory_order_relaxed);
    return hub;
}

void hf_hub_release(hf_hub *hub) {
    if (hub && atomic_fetch_sub_explicit(&hub->references, 1, memory_order_acq_rel) == 1) free(hub);
}

static size_t bucket_of(const hf_cache *cache, hf_hub_key key) {
    return hf_mix((key.serial + key.shape) << 32 | key.node) & cache->bucket_mask;
}

/* The link that points to the key's hub, or the NULL that ends its bucket. */
static hf_hub **link_to(hf_cache *cache, hf_hub_key key) {
    hf_hub **link = &cache->buckets[bucket_of(cache, key)];
    while (*link && !((*link)->key.node == key.node && (*link)->key.serial == key.serial &&
                      (*link)->key.shape == key.shape))
        link = &(*link)->next_in_bucket;
    return link;
}

static void update_hint(hf_cache *cache, size_t bucket) {
    uint64_t bit = (uint64_t)1 << bucket % 64;
    if (cache->buckets[bucket])
        atomic_fetch_or_explicit(&cache->occupied[bucket / 64], bit, memory_order_relaxed);
    else
        atomic_fetch_and_explicit(&cache->occupied[bucket / 64], ~bit, memory_order_relaxed);
}

static void enqueue(hf_cache *cache, hf_hub *hub) {
    hub->older = cache->newest;
    hub->newer = NULL;
    *(cache->newest ? &cache->newest->newer : &cache->oldest) = hub;
    cache->newest = hub;
    cache->bytes += hub->bytes;
}

static void dequeue(hf_cache *cache, hf_hub *hub) {
    *(hub == cache->oldest ? &cache->oldest : &hub->older->newer) = hub->newer;
    *(hub == cache->newest ? &cache->newest : &hub->newer->older) = hub->older;
    cache->bytes -= hub->bytes;
}

static void evict(hf_cache *cache, hf_hub *hub) {
    if (hub == cache->giant)
        cache->giant = NULL;
    else
        dequeue(cache, hub);
    *link_to(cache, hub->key) = hub->next_in_bucket;
    update_hint(cache, bucket_of(cache, hub->key));
    cache->lists--;
    hf_hub_release(hub);
}

static void admit(hf_cache *cache, hf_hub *hub) {
    if (hub->bytes > cache->capacity) {
        if (cache->giant) evict(cache, cache->giant);
        cache->giant = hub;
    } else {
        while (hub->bytes > cache->capacity - cache->bytes) evict(cache, cache->oldest);
        enqueue(cache, hub);
    }
    *link_to(cache, hub->key) = hub;
    update_hint(cache, bucket_of(cache, hub->key));
    cache->lists++;
}

hf_hub *hf_cache_get(hf_cache *cache, hf_hub_key key) {
    size_t bucket = bucket_of(cache, key);
    uint64_t hints = atomic_load_explicit(&cache->occupied[bucket / 64], memory_order_relaxed);
    if (!(hints >> bucket % 64 & 1)) return NULL;
    pthread_mutex_lock(&cache->lock);
    hf_hub *hub = hf_hub_retain(*link_to(cache, key));
    cache->hits += hub != NULL;
    if (hub && hub != cache->giant) {
        dequeue(cache, hub);
        enqueue(cache, hub);
    }
    pthread_mutex_unlock(&cache->lock);
    return hub;
}

void hf_cache_put(hf_cache *cache, hf_hub_key key, const hf_table *table, unsigned width) {
    size_t count = table->count, bytes = sizeof(hf_hub) + hf_table_bytes(count, width, table->ways);
    hf_hub *hub = malloc(bytes);
    if (!hub) return;
    *hub = (hf_hub){.key = key, .references = 1, .bytes = bytes};
    hub->table = hf_table_in(hub->block, count, width, table->ways);
    memcpy(hub->table.nodes, table->nodes, count * sizeof *table->nodes);
    if (table->ways) memcpy(hub->table.ways, table->ways, count);
    if (width) memcpy(hub->table.cells, table->cells, count * width * HF_CELL_BYTES);
    pthread_mutex_lock(&cache->lock);
    cache->misses++;
    bool outrun = *link_to(cache, key); /* by another thread that decoded the same list */
    if (!outrun) admit(cache, hub);
    pthread_mutex_unlock(&cache->lock);
    if (outrun) free(hub);
}

hf_status hf_cache_new(size_t bytes, hf_cache **cache, hf_error *error) {
    /* Several buckets for each of the smallest hubs that fit, so that most stay empty. */
    size_t buckets =
        (size_t)1 << hf_log2(hf_min(hf_max(bytes / HF_HUB_DEGREE, MIN_BUCKETS), MAX_BUCKETS));
    hf_cache *made = hf_zeros(1, sizeof *made);
    *cache = NULL;
    if (!made) return HF_FAIL_MEMORY(error);
    made->capacity = bytes;
    made->bucket_mask = buckets - 1;
    made->buckets = calloc(buckets, sizeof(hf_hub *));
    made->occupied = calloc(buckets / 64, sizeof *made->occupied);
    if (!made->buckets || !made->occupied || pthread_mutex_init(&made->lock, NULL)) {
        free(made->buckets);
        free(made->occupied);
        free(made);
        return HF_FAIL_MEMORY(error);
    }
    *cache = made;
    return HF_OK;
}

void hf_cache_free(hf_cache *cache) {
    if (!cache) return;
    if (cache->giant) evict(cache, cache->giant);
    while (cache->oldest) evict(cache, cache->oldest);
    pthread_mutex_destroy(&cache->lock);
    free(cache->buckets);
    free(cache->occupied);
    free(cache);
}

void hf_cache_forget(hf_cache *cache, const hf_graph *graph) {
    pthread_mutex_lock(&cache->lock);
    if (cache->giant && cache->giant->key.serial == graph->serial) evict(cache, cache->giant);
    for (hf_hub *hub = cache->oldest, *newer; hub; hub = newer) {
        newer = hub->newer;
        if (hub->key.serial == graph->serial) evict(cache, hub);
    }
    pthread_mutex_unlock(&cache->lock);
}

void hf_cache_get_usage(hf_cache *cache, hf_cache_usage *usage) {
    pthread_mutex_lock(&cache->lock);
    *usage = (hf_cache_usage){.bytes = cache->bytes + (cache->giant ? cache->giant->bytes : 0),
                              .lists = cache->lists,
                              .hits = cache->hits,
                              .misses = cache->misses};
    pthread_mutex_unlock(&cache->lock);
}
