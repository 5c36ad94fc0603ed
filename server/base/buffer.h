/* Bytes that grow at their end. */
#ifndef SERVER_BASE_BUFFER_H
#define SERVER_BASE_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Start from {0}. Once growth has failed the content is incomplete and `failed` stays set until
 * buffer_clear, so that a writer checks once, at its end. */
typedef struct buffer {
    char *bytes;
    size_t size, capacity;
    size_t limit; /* on the capacity; 0: none */
    bool failed;
} buffer;

bool buffer_grow(buffer *out, size_t extra);

/* Room for `extra` bytes after the end, or NULL. The caller adds what it used to `size`. */
static inline char *buffer_reserve(buffer *out, size_t extra) {
    if (out->capacity - out->size <= extra && !buffer_grow(out, extra)) return NULL;
    return out->bytes + out->size;
}

static inline void buffer_add(buffer *out, const void *bytes, size_t size) {
    char *end = size ? buffer_reserve(out, size) : NULL;
    if (!end) return;
    memcpy(end, bytes, size);
    out->size += size;
}

static inline void buffer_add_text(buffer *out, const char *text) {
    buffer_add(out, text, strlen(text));
}

static inline void buffer_add_byte(buffer *out, char byte) {
    buffer_add(out, &byte, 1);
}

void buffer_add_number(buffer *out, uint64_t number);
void buffer_format(buffer *out, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Gives back the room after its end, if it holds more than `keep_bytes`. */
void buffer_trim(buffer *out, size_t keep_bytes);

/* Empties it, and frees its memory if that is above `keep_bytes`. */
static inline void buffer_clear(buffer *out, size_t keep_bytes) {
    if (out->capacity > keep_bytes) {
        free(out->bytes);
        out->bytes = NULL;
        out->capacity = 0;
    }
    out->size = 0;
    out->failed = false;
}

#endif
