#include "allocations.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>

#include "require.h"

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

enum { MAX_BLOCKS = 1 << 16 };

static atomic_bool watching;
static atomic_size_t made, doomed;

/* Blocks are listed, not counted, because the C library hands out some that bypass the wrappers. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static uintptr_t blocks[MAX_BLOCKS];
static size_t block_count;

static bool must_fail(void) {
    if (!watching || ++made != doomed) return false;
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
    for (size_t turn = 1, failures = 0;; turn++) {
        hf_error error = {0};
        made = 0;
        doomed = turn;
        watching = true;
        hf_status status = attempt(context, &error);
        watching = false;
        REQUIRE(!block_count, "%zu blocks leak when allocation %zu fails", block_count, turn);
        if (made < turn) {
            REQUIRE(status == HF_OK, "the attempt fails with enough memory: %s", error.message);
            return failures;
        }
        if (status == HF_OK) continue;
        REQUIRE(status == HF_NO_MEMORY && error.status == status && error.message[0],
                "failing allocation %zu gives status %d and \"%s\"", turn, status, error.message);
        failures++;
    }
}
