#include "common/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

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

hf_status hf_explain(const char *name, hf_status status, hf_error *error) {
    if (!error || status == HF_OK) return status;
    hf_error reason = *error;
    if (status == HF_NOT_HFG)
        hf_error_set(error, status,
                     "%s is not a HyperFast file: %s; make one with `hyperfast compress`", name,
                     reason.message);
    else if (status == HF_WRONG_VERSION)
        hf_error_set(error, status, "%s needs a newer HyperFast: %s; upgrade to read it", name,
                     reason.message);
    else if (status == HF_CORRUPT)
        hf_error_set(error, status, "%s is damaged: %s; copy or compress it again", name,
                     reason.message);
    return status;
}

void hf_append(char *text, size_t size, const char *format, ...) {
    size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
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
