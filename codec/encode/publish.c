#include "encode/publish.h"

#include "graph/graph.h"
#include "graph/unpack.h"
#include "graph/values.h"
#include "graph/verify.h"

uint64_t hf_digest_order(const uint32_t *node_at, uint32_t nodes, uint64_t key) {
    uint64_t digest = 0;
    for (uint32_t p = 0; p < nodes; p++) digest += hf_digest_pair(key, p, node_at ? node_at[p] : p);
    return digest;
}

static hf_status check_ids(const hf_graph *graph, const hf_expectation *expected,
                           const hf_allowance *allowance, hf_error *error) {
    uint32_t *order = hf_unpack_order(graph, allowance);
    if (!order) return HF_FAIL_MEMORY(error);
    bool same = hf_digest_order(order, expected->nodes, expected->key) == expected->order;
    free(order);
    hf_id_table ids;
    hf_status status = hf_unpack_dictionary(graph, &graph->dictionary, allowance, &ids, error);
    if (status == HF_OK && (!same || hf_id_table_digest(&ids, expected->key) != expected->ids))
        status = HF_FAIL(error, HF_CORRUPT, "its ids differ from the input");
    hf_id_table_free(&ids);
    return status;
}

static hf_status check_graph(const hf_graph *graph, const hf_expectation *expected,
                             const hf_allowance *allowance, hf_error *error) {
    uint64_t arcs, values;
    HF_TRY(hf_verify_within(graph, NULL, allowance, expected->key, &arcs, error));
    if (arcs != expected->arcs || graph->info.nodes != expected->nodes)
        return HF_FAIL(error, HF_CORRUPT, "its lists differ from the input");
    hf_return_memory(allowance);
    HF_TRY(hf_verify_values(graph, allowance, expected->key, &values, error));
    if (values != expected->values)
        return HF_FAIL(error, HF_CORRUPT, "its values differ from the input");
    return expected->has_ids ? check_ids(graph, expected, allowance, error) : HF_OK;
}

static hf_status write_to_output(void *output, const void *bytes, size_t size, hf_error *error) {
    return hf_output_write(output, bytes, size, error);
}

/* A file is checked as it lies on disk. A pipe cannot be read back, so its bytes are checked first,
 * in `copy`. */
static hf_status write_and_open(hf_draft *draft, const hf_allowance *allowance, hf_output *output,
                                hf_spool *copy, hf_graph **graph, hf_error *error) {
    unsigned flags = allowance->ample ? 0 : HF_OPEN_RELEASE_PAGES;
    hf_progress(allowance->observer, "writing", 0, 0);
    HF_TRY(output->direct ? hf_draft_write(draft, hf_spool_sink, copy, error)
                          : hf_draft_write(draft, write_to_output, output, error));
    hf_draft_free(draft);
    if (!output->direct) return hf_open_descriptor(output->fd, output->path, flags, graph, error);
    void *bytes;
    HF_TRY(hf_spool_map(copy, &bytes, error));
    return copy->has_file
               ? hf_open_descriptor(copy->fd, output->path, flags, graph, error)
               : hf_open_memory(bytes, hf_spool_size(copy), output->path, 0, graph, error);
}

hf_status hf_write_checked(hf_draft *draft, const hf_expectation *expected,
                           const hf_allowance *allowance, hf_output *output, hf_error *error) {
    hf_spool copy = hf_spool_within(allowance);
    hf_graph *graph = NULL;
    hf_status status = write_and_open(draft, allowance, output, &copy, &graph, error);
    if (status == HF_OK) status = check_graph(graph, expected, allowance, error);
    hf_close(graph);
    if (status == HF_OK) status = hf_spool_replay(&copy, write_to_output, output, error);
    hf_spool_free(&copy);
    if (status == HF_OK || status == HF_NO_MEMORY || status == HF_IO || status == HF_LIMIT)
        return status;
    hf_error cause = error ? *error : (hf_error){0};
    return HF_FAIL(error, HF_INTERNAL, "%s was not written, because it failed its own check (%s)",
                   output->path, cause.message);
}
