/* A daemon without sockets, which serves "g" (integer ids) and "n" (names, no predecessors). */
#ifndef FUZZ_REQUEST_FIXTURE_H
#define FUZZ_REQUEST_FIXTURE_H

#include <stdlib.h>

#include "api/api.h"

#define REQUIRE(condition) ((condition) ? (void)0 : abort())

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Both are made at the first call, and last as long as the process. */
api *fixture_api(void);
workspace *fixture_workspace(void);

/* Aborts unless jansson can read it. */
void fixture_require_json(const buffer *text);

#endif
