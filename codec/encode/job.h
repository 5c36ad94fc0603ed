/* What compressing, converting and updating share: they differ in where the placed lists come from.
 */
#ifndef HF_ENCODE_JOB_H
#define HF_ENCODE_JOB_H

#include "encode/encode.h"
#include "encode/publish.h"
#include "format/lineage.h"
#include "source/input.h"

typedef struct hf_job {
    hf_compress_options options;
    hf_allowance allowance;
    hf_output output, map;
    hf_store lists; /* by position, as are the radii */
    float *radii;
    hf_spool order;              /* the node of the input at each position */
    const uint32_t *node_at;     /* its bytes */
    const hf_container *earlier; /* or NULL: a file of much the same lists, with these settings */
    hf_lineage lineage;
    hf_draft draft;
    uint64_t size; /* of the draft's file */
    hf_expectation expected;
} hf_job;

/* Plans the allowance, and then makes the draft and says what to expect of it. */
typedef hf_status hf_drafter(hf_job *job, const void *graph, hf_error *error);

/* Opens the outputs, drafts, writes, checks by decoding, and only then publishes. */
hf_status hf_run_job(hf_drafter *draft, const void *graph, const char *path,
                     const hf_compress_options *options, hf_error *error);

/* Keeps the order, writes the map if one is wanted, and notes the ids to expect unless the file is
 * relabelled. */
hf_status hf_job_take_ids(hf_job *job, const uint32_t *order, const hf_id_table *ids,
                          hf_error *error);

/* Plans the allowance for an input, and starts the draft. */
hf_status hf_job_plan(hf_job *job, const hf_input *input, hf_error *error);

/* Drafts the input's ids, and sorts its lists by position. It frees the order as soon as it can,
 * since the sort has a use for that memory. */
hf_status hf_job_follow_order(hf_job *job, const hf_input *input, uint32_t *order, hf_error *error);

/* Notes the arcs to expect, if node v is at places[v], or at v for NULL. */
hf_status hf_job_expect_arcs(hf_job *job, const hf_list_source *lists, const uint32_t *places,
                             hf_error *error);

/* Encodes the job's lists into its draft, and frees them. */
hf_status hf_job_encode(hf_job *job, hf_error *error);

/* Adds the values to a draft that is otherwise complete. The lists are by the input's nodes. */
hf_status hf_job_encode_values(hf_job *job, const hf_store *by_node, const hf_schema *schema,
                               hf_error *error);

#endif
