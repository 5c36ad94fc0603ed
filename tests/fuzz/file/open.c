/* Any bytes as a whole .hfg file, opened without its checksums and then queried. */
#include <stdlib.h>
#include <string.h>

#include "exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint8_t *aligned = malloc(size + !size);
    if (!aligned) return 0;
    test_exercise(memcpy(aligned, data, size), size);
    free(aligned);
    return 0;
}
