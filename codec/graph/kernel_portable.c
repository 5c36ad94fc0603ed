/* Values, on any CPU. */
#include "graph/value_decode.h"

const hf_value_kernel hf_values_portable = {start_values, read_values};
