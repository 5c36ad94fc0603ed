/* The log: one JSON object a line, on standard error. */
#ifndef SERVER_BASE_LOG_H
#define SERVER_BASE_LOG_H

#include <stddef.h>
#include <stdint.h>

typedef struct log_field {
    const char *key;
    const char *text; /* NULL: the value is `number` */
    uint64_t number;
} log_field;

#define LOG_TEXT(name, value) ((log_field){.key = (name), .text = (value)})
#define LOG_NUMBER(name, value) ((log_field){.key = (name), .number = (value)})

/* LOG("warning", "refused", LOG_TEXT("graph", name), ...) */
#define LOG(level, event, ...) log_write((level), (event), (log_field[]){__VA_ARGS__, {0}})

/* `fields` ends with a NULL key. */
void log_write(const char *level, const char *event, const log_field *fields);

#endif
