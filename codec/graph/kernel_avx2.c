/* Values, with the bit instructions that come with AVX2. */
#include "graph/value_decode.h"

const hf_value_kernel hf_values_avx2 = {start_values, read_values};
