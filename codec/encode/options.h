#ifndef HF_ENCODE_OPTIONS_H
#define HF_ENCODE_OPTIONS_H

#include "hyperfast.h"

/* The caller's options, which may be NULL, with the paper model's defaults in place of zeros. */
hf_compress_options hf_settle_options(const hf_compress_options *given);

#endif
