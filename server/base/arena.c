#include "base/arena.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK_BYTES = 64 << 10 };

typedef struct arena_block {
    struct arena_block *older;
    size_t size;
    char bytes[];
} arena_block;

static bool add_block(arena *memory, size_t size) {
    if (size < BLOCK_BYTES) size = BLOCK_BYTES;
    arena_block *block = malloc(sizeof *block + size);
    if (!block) return false;
    block->older = memory->blocks;
    block->size = size;
    memory->blocks = block;
    memory->next = block->bytes;
    memory->room = size;
    return true;
}

void *arena_allocate(arena *memory, size_t count, size_t size) {
    size_t bytes;
    bool allowed = !__builtin_mul_overflow(count, size, &bytes) && bytes <= memory->allowance;
    size_t aligned = (bytes + 7) & ~(size_t)7;
    if (!allowed || (aligned >= memory->room && !add_block(memory, aligned))) {
        memory->exhausted = true;
        return NULL;
    }
    void *start = memory->next;
    memory->next += aligned;
    memory->room -= aligned;
    memory->allowance -= aligned < memory->allowance ? aligned : memory->allowance;
    return start;
}

char *arena_copy(arena *memory, const char *bytes, size_t size) {
    char *copy = arena_allocate(memory, size + 1, 1);
    if (!copy) return NULL;
    memcpy(copy, bytes, size);
    copy[size] = '\0';
    return copy;
}

void arena_reset(arena *memory, size_t allowance) {
    /* One ordinary block stays, so that most requests never call malloc. */
    arena_block *block = memory->blocks;
    while (block && (block->older || block->size != BLOCK_BYTES)) {
        arena_block *older = block->older;
        free(block);
        block = older;
    }
    *memory = (arena){.blocks = block,
                      .next = block ? block->bytes : NULL,
                      .room = block ? block->size : 0,
                      .allowance = allowance};
}

void arena_free(arena *memory) {
    arena_reset(memory, 0);
    free(memory->blocks);
    *memory = (arena){0};
}
