/* Everything a reader may do with a file, for bytes that cannot be trusted. */
#ifndef HF_TESTS_EXERCISE_H
#define HF_TESTS_EXERCISE_H

#include "hyperfast.h"

/* Opens 8-byte aligned bytes without their checksums, then reads lists and ids and runs each kind
 * of query. Aborts if a result breaks a promise of the public header. Returns the status of opening
 * and verifying. */
hf_status test_exercise(const uint8_t *bytes, size_t size);

#endif
