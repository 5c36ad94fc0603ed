/* HF_THINNING=N lets long series leave out cases, so that a run of all tests stays short. */
#ifndef HF_TESTS_THINNING_H
#define HF_TESTS_THINNING_H

#include <stdlib.h>

#include "require.h"

static inline unsigned test_thinning(void) {
    const char *wanted = getenv("HF_THINNING");
    unsigned thinning = wanted ? (unsigned)strtoul(wanted, NULL, 10) : 1;
    REQUIRE(thinning, "HF_THINNING must be at least 1");
    return thinning;
}

/* The step through a series whose cases differ in kind, so that not any step will do. With less
 * thinning than `step`, it takes every case. */
static inline unsigned test_step(unsigned step) {
    return test_thinning() >= step ? step : 1;
}

/* For a criterion test whose work is mostly what smaller ones have sanitized. */
#define SKIP_IF_THINNED_MOST()                                                                     \
    do {                                                                                           \
        if (test_thinning() >= 7) cr_skip_test("it is long, and HF_THINNING is set");              \
    } while (0)

#endif
