/* Turning a placed graph into the sections of a file. */
#ifndef HF_ENCODE_ENCODE_H
#define HF_ENCODE_ENCODE_H

#include "format/container.h"
#include "source/list_source.h"

/* A draft whose sections stay within the allowance. The caller frees it. */
hf_draft hf_draft_within(const hf_allowance *allowance);

/* Adds the header and the other sections, and gives the file's size. Lists and radii are by
 * position, `node_at` is NULL if the file has no order, and the options have passed
 * hf_compress_options_check. */
hf_status hf_encode_lists(const hf_list_source *lists, const float *radii, const uint32_t *node_at,
                          const hf_compress_options *options, const hf_allowance *allowance,
                          hf_draft *draft, uint64_t *size, hf_error *error);

#endif
