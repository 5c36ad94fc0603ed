/* Reporting errors, notices and progress. */
#ifndef HF_COMMON_ERROR_H
#define HF_COMMON_ERROR_H

#include "hyperfast.h"

void hf_error_set(hf_error *error, hf_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4), cold));

/* Fills `error`, which may be NULL, and yields `status`. A macro, so that analysers see that. */
#define HF_FAIL(error, status, ...) (hf_error_set((error), (status), __VA_ARGS__), (status))
#define HF_FAIL_MEMORY(error) HF_FAIL((error), HF_NO_MEMORY, "out of memory")

/* Returns from the calling function if `call` fails. */
#define HF_TRY(call)                                                                               \
    do {                                                                                           \
        hf_status hf_try_status = (call);                                                          \
        if (hf_try_status != HF_OK) return hf_try_status;                                          \
    } while (0)

/* Turns an error's reason, such as "its index does not fit", into a sentence about the file. */
hf_status hf_explain(const char *name, hf_status status, hf_error *error);

/* Adds to the string in a buffer of `size` bytes, as far as it fits. */
void hf_append(char *text, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The same for a struct with an array named `text`. */
#define HF_SAY(said, ...) hf_append((said)->text, sizeof((said)->text), __VA_ARGS__)

/* `observer` may be NULL. */
void hf_notice(const hf_observer *observer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void hf_progress(const hf_observer *observer, const char *stage, uint64_t done, uint64_t total);

/* HF_LIMIT if the observer has a supervisor that says stop. */
hf_status hf_heed_supervisor(const hf_observer *observer, hf_error *error);

/* Both, for the places where work can stop. */
hf_status hf_checkpoint(const hf_observer *observer, const char *stage, uint64_t done,
                        uint64_t total, hf_error *error);

#endif
