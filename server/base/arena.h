/* Memory for one request's messages: capped, and freed all at once. */
#ifndef SERVER_BASE_ARENA_H
#define SERVER_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* Start from {0} and arena_reset. */
typedef struct arena {
    struct arena_block *blocks; /* newest first */
    char *next;
    size_t room;      /* after `next`, in the newest block */
    size_t allowance; /* what may still be handed out */
    bool exhausted;   /* an allocation has failed */
} arena;

/* Room for `count` items, 8-byte aligned and not cleared, or NULL. */
void *arena_allocate(arena *memory, size_t count, size_t size);

/* A copy with a closing NUL, or NULL. */
char *arena_copy(arena *memory, const char *bytes, size_t size);

/* Takes back everything, and will hand out `allowance` bytes more. */
void arena_reset(arena *memory, size_t allowance);
void arena_free(arena *memory);

#endif
