#include "allocations.h"

#include <errno.h>
#include <execinfo.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "common/random.h"
#include "require.h"
#include "thinning.h"

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

enum { MAX_BLOCKS = 1 << 16, MAX_STACKS = 1 << 16, MAX_DEPTH = 64 };

static atomic_bool watching;

/* An attempt counts its allocations, and fails one after those that earlier attempts have passed.
 */
static atomic_size_t made, failed;
static size_t passed, thinning;

/* Blocks are listed, not counted, because the C library hands out some that bypass the wrappers. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static uintptr_t blocks[MAX_BLOCKS];
static size_t block_count;

/* Hashes of the call stacks under which an allocation has failed. */
static uint64_t stacks[MAX_STACKS];
static size_t stack_count;

static bool is_new_stack(void) {
    void *callers[MAX_DEPTH];
    uint64_t hash = 0;
    for (int depth = backtrace(callers, MAX_DEPTH); depth--;)
        hash = hf_mix(hash + (uintptr_t)callers[depth]);
    pthread_mutex_lock(&lock);
    size_t at = 0;
    while (at < stack_count && stacks[at] != hash) at++;
    REQUIRE(at < MAX_STACKS, "too many call stacks to tell apart");
    bool is_new = at == stack_count;
    if (is_new) stacks[stack_count++] = hash;
    pthread_mutex_unlock(&lock);
    return is_new;
}

static bool must_fail(void) {
    if (!watching) return false;
    size_t turn = ++made;
    if (failed || turn <= passed || (!is_new_stack() && turn % thinning)) return false;
    if (!atomic_compare_exchange_strong(&failed, &(size_t){0}, turn)) return false;
    errno = ENOMEM;
    return true;
}

static void *remember(void *block) {
    if (!watching || !block) return block;
    pthread_mutex_lock(&lock);
    REQUIRE(block_count < MAX_BLOCKS, "too many blocks to watch");
    blocks[block_count++] = (uintptr_t)block;
    pthread_mutex_unlock(&lock);
    return block;
}

static bool forget(const void *block) {
    if (!watching) return false;
    pthread_mutex_lock(&lock);
    size_t end = block_count;
    while (end && blocks[end - 1] != (uintptr_t)block) end--;
    if (end) blocks[end - 1] = blocks[--block_count];
    pthread_mutex_unlock(&lock);
    return end;
}

void *__wrap_malloc(size_t size) {
    return must_fail() ? NULL : remember(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return must_fail() ? NULL : remember(__real_calloc(count, size));
}

/* A block from before the attempt may grow in it without being a leak. */
void *__wrap_realloc(void *block, size_t size) {
    if (must_fail()) return NULL;
    bool is_new = !block || forget(block);
    void *moved = __real_realloc(block, size);
    return is_new ? remember(moved) : moved;
}

void __wrap_free(void *block) {
    if (block) forget(block);
    __real_free(block);
}

size_t test_fail_each_allocation(test_attempt attempt, void *context) {
    thinning = test_thinning();
    passed = stack_count = 0;
    for (size_t failures = 0;;) {
        hf_error error = {0};
        made = failed = 0;
        watching = true;
        hf_status status = attempt(context, &error);
        watching = false;
        size_t turn = passed = failed;
        REQUIRE(!block_count, "%zu blocks leak when allocation %zu fails", block_count, turn);
        if (!turn) {
            REQUIRE(status == HF_OK, "the attempt fails with enough memory: %s", error.message);
            return failures;
        }
        if (status == HF_OK) continue;
        REQUIRE(status == HF_NO_MEMORY && error.status == status && error.message[0],
                "failing allocation %zu gives status %d and \"%s\"", turn, status, error.message);
        failures++;
    }
}
