/* Reporting errors, the client's own and the server's. */
#ifndef HF_CLIENT_ERROR_H
#define HF_CLIENT_ERROR_H

#include "hyperfast-client.h"

void hf_client_error_set(hf_client_error *error, hf_client_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4), cold));

/* Fills `error`, which may be NULL, and yields `code`. A macro, so that analysers see that. */
#define FAIL(error, code, ...) (hf_client_error_set((error), (code), __VA_ARGS__), (code))
#define FAIL_MEMORY(error) FAIL((error), HF_CLIENT_NO_MEMORY, "out of memory")

/* Returns from the calling function if `call` fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        hf_client_code tried = (call);                                                             \
        if (tried) return tried;                                                                   \
    } while (0)

/* The code that a server names, which is never HF_CLIENT_OK. */
hf_client_code hf_client_code_named(const char *name);

/* Reads Connect's JSON error. False if `body` is something else, such as a proxy's page. */
bool hf_client_error_parse(const char *body, size_t size, hf_client_error *error);

/* What an HTTP status means when no Connect error comes with it. */
hf_client_code hf_client_code_of_status(long status);

#endif
