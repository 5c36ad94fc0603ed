#include "source/digest.h"

#include <stdatomic.h>
#include <time.h>

uint64_t hf_digest_key(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return hf_digest_pair((uintptr_t)&now, (uint64_t)now.tv_sec, (uint64_t)now.tv_nsec);
}

typedef struct summing {
    const uint32_t *places;
    uint64_t key;
    atomic_uint_fast64_t forward, backward;
} summing;

static hf_status add_window(void *context, unsigned worker, const hf_window *window,
                            hf_error *error) {
    (void)worker, (void)error;
    summing *job = context;
    const uint32_t *places = job->places;
    uint64_t forward = 0, backward = 0, key = job->key;
    hf_list arcs = hf_window_arcs(window);
    for (uint32_t v = window->first; v < window->end; v++) {
        hf_list list = hf_window_list(window, v);
        uint64_t source = places ? places[v] : v;
        for (size_t i = 0; i < list.count; i++) {
            if (places) hf_window_prefetch(arcs, list.items + i, places);
            uint64_t target = places ? places[list.items[i]] : list.items[i];
            forward += hf_mix(key + (source << 32 | target));
            backward += hf_mix(key + (target << 32 | source));
        }
    }
    job->forward += forward;
    job->backward += backward;
    return HF_OK;
}

hf_status hf_digest_arcs(const hf_list_source *lists, const uint32_t *places, uint64_t key,
                         uint64_t arrays, const hf_allowance *allowance, const char *stage,
                         hf_arc_digest *digest, hf_error *error) {
    summing job = {.places = places, .key = key};
    unsigned threads = hf_threads_within(allowance, arrays, lists->reader_bytes + 1);
    HF_TRY(hf_run_pass(lists, &(hf_pass){add_window, &job, threads, allowance->observer, stage},
                       error));
    *digest = (hf_arc_digest){job.forward, job.backward};
    return HF_OK;
}

hf_status hf_find_symmetry(hf_store *store, const hf_allowance *allowance, hf_error *error) {
    hf_list_source lists = hf_store_source(store);
    hf_arc_digest digest;
    HF_TRY(
        hf_digest_arcs(&lists, NULL, hf_digest_key(), 0, allowance, "surveying", &digest, error));
    store->symmetric = digest.forward == digest.backward;
    return HF_OK;
}
