#include "base/failure.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"

static const struct {
    const char *name;
    unsigned number;
} codes[CODE_COUNT] = {
    [CODE_OK] = {"ok", 0},
    [CODE_INVALID_ARGUMENT] = {"invalid_argument", 3},
    [CODE_FAILED_PRECONDITION] = {"failed_precondition", 9},
    [CODE_OUT_OF_RANGE] = {"out_of_range", 11},
    [CODE_UNAUTHENTICATED] = {"unauthenticated", 16},
    [CODE_PERMISSION_DENIED] = {"permission_denied", 7},
    [CODE_NOT_FOUND] = {"not_found", 5},
    [CODE_RESOURCE_EXHAUSTED] = {"resource_exhausted", 8},
    [CODE_INTERNAL] = {"internal", 13},
    [CODE_DATA_LOSS] = {"data_loss", 15},
    [CODE_UNIMPLEMENTED] = {"unimplemented", 12},
    [CODE_UNAVAILABLE] = {"unavailable", 14},
    [CODE_DEADLINE_EXCEEDED] = {"deadline_exceeded", 4},
    [CODE_CANCELED] = {"canceled", 1},
};

const char *failure_code_name(failure_code code) {
    return codes[code].name;
}

unsigned failure_code_number(failure_code code) {
    return codes[code].number;
}

void failure_set(failure *error, failure_code code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    text_mend(error->message); /* it may quote a client's bytes, or end in mid-character */
    error->code = code;
}

void failure_add_json(buffer *out, const failure *error) {
    buffer_format(out, "{\"code\":\"%s\",\"message\":", failure_code_name(error->code));
    text_add_json(out, error->message);
    buffer_add_byte(out, '}');
}

static failure_code code_of_errno(int number) {
    switch (number) {
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
        return CODE_RESOURCE_EXHAUSTED;
    case EACCES:
    case EPERM:
    case EROFS:
    case ENOENT:
        return CODE_FAILED_PRECONDITION;
    default:
        return CODE_UNAVAILABLE;
    }
}

void failure_from_errno(failure *error, const char *action, const char *path) {
    int number = errno;
    char reason[128];
    failure_set(error, code_of_errno(number), "cannot %s %s: %s", action, path,
                strerror_r(number, reason, sizeof reason));
}

static failure_code code_of_status(hf_status status) {
    switch (status) {
    case HF_BAD_ARGUMENT:
    case HF_BAD_INPUT:
        return CODE_INVALID_ARGUMENT;
    case HF_NOT_HFG:
    case HF_WRONG_VERSION:
    case HF_CORRUPT:
        return CODE_DATA_LOSS;
    case HF_NOT_FOUND:
        return CODE_NOT_FOUND;
    case HF_NOT_STORED:
        return CODE_FAILED_PRECONDITION;
    case HF_LIMIT:
        return CODE_RESOURCE_EXHAUSTED;
    case HF_NO_MEMORY:
    case HF_IO:
        return CODE_UNAVAILABLE;
    default:
        return CODE_INTERNAL;
    }
}

void failure_from_library(failure *error, const hf_error *cause) {
    failure_set(error, code_of_status(cause->status), "%s", cause->message);
}
