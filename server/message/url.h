/* The encodings inside a URL. */
#ifndef SERVER_MESSAGE_URL_H
#define SERVER_MESSAGE_URL_H

#include "base/arena.h"
#include "base/failure.h"

/* Undoes percent escapes in place, and adds a closing NUL. In a query a plus is a space. */
bool url_unescape(char *text, size_t *size, bool in_query, failure *error);

/* Decodes URL-safe base64 in place. Padding is optional. */
bool url_decode_base64(char *text, size_t *size, failure *error);

/* Unescaped, in the arena, each with a closing NUL. The value may hold other NULs. */
typedef struct url_pair {
    char *key, *value;
    size_t value_size;
} url_pair;

/* Both move `query` forward. */
bool url_has_pair(const char **query);
bool url_take_pair(const char **query, arena *memory, url_pair *pair, failure *error);

#endif
