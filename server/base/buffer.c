#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"

bool buffer_grow(buffer *out, size_t extra) {
    size_t limit = out->limit ? out->limit : SIZE_MAX / 2;
    if (out->failed || extra >= limit || out->size >= limit - extra) {
        out->failed = true;
        return false;
    }
    size_t capacity = out->capacity ? out->capacity * 2 : 256;
    if (capacity <= out->size + extra) capacity = out->size + extra + 1;
    if (capacity > limit) capacity = limit;
    char *bytes = realloc(out->bytes, capacity);
    if (!bytes) {
        out->failed = true;
        return false;
    }
    out->bytes = bytes;
    out->capacity = capacity;
    return true;
}

void buffer_add_number(buffer *out, uint64_t number) {
    char *end = buffer_reserve(out, TEXT_NUMBER_SIZE);
    if (end) out->size += text_from_number(number, end);
}

void buffer_format(buffer *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *end = length > 0 ? buffer_reserve(out, (size_t)length + 1) : NULL;
    if (!end) return;
    va_start(arguments, format);
    out->size += (size_t)vsnprintf(end, (size_t)length + 1, format, arguments);
    va_end(arguments);
}

void buffer_trim(buffer *out, size_t keep_bytes) {
    char *bytes = out->capacity > keep_bytes ? realloc(out->bytes, out->size + 1) : NULL;
    if (!bytes) return;
    out->bytes = bytes;
    out->capacity = out->size + 1;
}
