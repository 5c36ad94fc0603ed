#include "catalog/guard.h"

#include <inttypes.h>
#include <string.h>

#define FAIL_GUARD(error, format, ...)                                                             \
    FAIL((error), CODE_FAILED_PRECONDITION,                                                        \
         "\"guard_swaps\" refuses the new snapshot: " format                                       \
         "; if that is meant, upload it with `hyperfastctl load --force`",                         \
         ##__VA_ARGS__)

static bool has_column(const snapshot *held, const char *name) {
    for (uint32_t i = 0; i < held->info->columns; i++)
        if (strcmp(hf_column_at(held->graph, i)->name, name) == 0) return true;
    return false;
}

bool guard_allows(const snapshot *served, const snapshot *fresh, failure *error) {
    const hf_info *before = served->info, *after = fresh->info;
    if (after->arcs < before->arcs - before->arcs / 2)
        return FAIL_GUARD(error, "it has %" PRIu64 " arcs, under half of the served one's %" PRIu64,
                          after->arcs, before->arcs);
    if (before->predecessors && !after->predecessors)
        return FAIL_GUARD(error, "it lacks the served one's predecessors, which compress stores "
                                 "with --predecessors");
    for (uint32_t i = 0; i < before->columns; i++) {
        const char *name = hf_column_at(served->graph, i)->name;
        if (!has_column(fresh, name))
            return FAIL_GUARD(error, "it lacks the served one's column \"%.200s\"", name);
    }
    return true;
}
