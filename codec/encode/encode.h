/* Turning a placed graph into the sections of a file. */
#ifndef HF_ENCODE_ENCODE_H
#define HF_ENCODE_ENCODE_H

#include "format/container.h"
#include "format/lineage.h"
#include "source/list_source.h"

/* A draft whose sections stay within the allowance. The caller frees it. */
hf_draft hf_draft_within(const hf_allowance *allowance);

/* A graph on the circle. Lists and radii are by position. */
typedef struct hf_placed {
    const hf_list_source *lists;
    const float *radii;
    const uint32_t *node_at;     /* NULL if the file has no order */
    const hf_container *earlier; /* or NULL: a file of much the same lists, with these settings */
} hf_placed;

/* Adds the header and the other sections, and gives the file's size. The options have passed
 * hf_compress_options_check. */
hf_status hf_encode_lists(const hf_placed *graph, const hf_compress_options *options,
                          const hf_allowance *allowance, hf_draft *draft, uint64_t *size,
                          hf_error *error);

/* Adds the lineage, with the settings of `options` in place of its own. */
hf_status hf_encode_lineage(hf_lineage lineage, const hf_compress_options *options, hf_draft *draft,
                            hf_error *error);

#endif
