/* An hf_observer has no room for a hook, and its size is fixed. So one that hf_supervise made is
 * known by its progress function, and has the supervisor as its context. */
#include "common/error.h"

static void relay_progress(void *context, const char *stage, uint64_t done, uint64_t total) {
    const hf_supervisor *supervisor = context;
    hf_progress(&supervisor->observer, stage, done, total);
}

static void relay_notice(void *context, const char *sentence) {
    const hf_supervisor *supervisor = context;
    hf_notice(&supervisor->observer, "%s", sentence);
}

hf_observer hf_supervise(const hf_supervisor *supervisor) {
    return (hf_observer){relay_progress, relay_notice, (void *)supervisor};
}

hf_status hf_heed_supervisor(const hf_observer *observer, hf_error *error) {
    if (!observer || observer->progress != relay_progress) return HF_OK;
    const hf_supervisor *supervisor = observer->context;
    if (!supervisor->cancelled || !supervisor->cancelled(supervisor->observer.context))
        return HF_OK;
    return HF_FAIL(error, HF_LIMIT, "the work was cancelled");
}

hf_status hf_checkpoint(const hf_observer *observer, const char *stage, uint64_t done,
                        uint64_t total, hf_error *error) {
    hf_progress(observer, stage, done, total);
    return hf_heed_supervisor(observer, error);
}
