/* Errors, classed by the codes that gRPC and Connect share. */
#ifndef SERVER_BASE_FAILURE_H
#define SERVER_BASE_FAILURE_H

#include <hyperfast.h>

#include "base/buffer.h"

typedef enum failure_code {
    CODE_OK,
    CODE_INVALID_ARGUMENT,
    CODE_FAILED_PRECONDITION,
    CODE_OUT_OF_RANGE,
    CODE_UNAUTHENTICATED,
    CODE_PERMISSION_DENIED,
    CODE_NOT_FOUND,
    CODE_RESOURCE_EXHAUSTED,
    CODE_INTERNAL,
    CODE_DATA_LOSS,
    CODE_UNIMPLEMENTED,
    CODE_UNAVAILABLE,
    CODE_DEADLINE_EXCEEDED,
    CODE_CANCELED,
    CODE_COUNT,
} failure_code;

typedef struct failure {
    failure_code code;
    char message[1020]; /* UTF-8 that names the cause and the cure */
} failure;

/* As the protocol spells it, such as "not_found". */
const char *failure_code_name(failure_code code);

/* As gRPC numbers it. */
unsigned failure_code_number(failure_code code);

void failure_set(failure *error, failure_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4), cold));

/* These fill `error` and yield false. Macros, so that analysers see that. */
#define FAIL(error, code, ...) (failure_set((error), (code), __VA_ARGS__), false)
#define FAIL_MEMORY(error) FAIL((error), CODE_UNAVAILABLE, "out of memory; try again later")
#define FAIL_STOPPING(error)                                                                       \
    FAIL((error), CODE_UNAVAILABLE, "the server is stopping; try again soon or use another replica")
#define FAIL_DEADLINE(error)                                                                       \
    FAIL((error), CODE_DEADLINE_EXCEEDED,                                                          \
         "the request's deadline passed; allow more time, or ask for less")
#define FAIL_SYSTEM(error, action, path) (failure_from_errno((error), (action), (path)), false)
#define FAIL_LIBRARY(error, cause) (failure_from_library((error), (cause)), false)

/* Appends it as Connect's JSON. */
void failure_add_json(buffer *out, const failure *error);

/* "cannot ACTION PATH: REASON". */
void failure_from_errno(failure *error, const char *action, const char *path);
void failure_from_library(failure *error, const hf_error *cause);

#endif
