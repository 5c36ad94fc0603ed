#include "common/error.h"

#include <stdarg.h>
#include <stdio.h>

const char *hf_version(void) {
    return HF_BUILD_VERSION;
}

void hf_error_set(hf_error *error, hf_status status, const char *format, ...) {
    if (!error) return;
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void hf_notice(const hf_observer *observer, const char *format, ...) {
    if (!observer || !observer->notice) return;
    char sentence[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    observer->notice(observer->context, sentence);
}

void hf_progress(const hf_observer *observer, const char *stage, uint64_t done, uint64_t total) {
    if (observer && observer->progress) observer->progress(observer->context, stage, done, total);
}
