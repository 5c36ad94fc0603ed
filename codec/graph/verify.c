#include "graph/verify.h"

#include "graph/graph.h"
#include "graph/lists.h"
#include "graph/values.h"

static hf_status check_sections(const hf_graph *graph, const hf_allowance *allowance,
                                hf_error *error) {
    hf_progress(allowance->observer, "checking ids", 0, 0);
    HF_TRY(hf_order_verify(&graph->order, error));
    if (!allowance->ample) hf_graph_release(graph);
    HF_TRY(hf_dictionary_verify(&graph->dictionary, error));
    if (!allowance->ample) hf_graph_release(graph);
    for (size_t i = 0; i < HF_COUNT(graph->listings); i++) {
        HF_TRY(hf_rings_verify(&graph->listings[i].target_rings, error));
        HF_TRY(hf_rings_verify(&graph->listings[i].source_rings, error));
    }
    return HF_OK;
}

hf_status hf_verify_within(const hf_graph *graph, const hf_list_source *successors,
                           const hf_allowance *allowance, uint64_t key, uint64_t *arcs,
                           hf_error *error) {
    HF_TRY(hf_explain(graph->name, check_sections(graph, allowance, error), error));
    hf_graph_lists view = {graph, HF_OUT, .allowance = allowance};
    hf_list_source lists = hf_graph_source(&view);
    uint64_t arrays = hf_ring_bytes(graph->info.nodes);
    hf_arc_digest out, in;
    HF_TRY(hf_digest_arcs(successors ? successors : &lists, NULL, key, arrays, allowance,
                          "checking", &out, error));
    *arcs = out.forward;
    if (!graph->info.predecessors) return HF_OK;
    in = out;
    view.direction = HF_IN;
    if (!graph->info.symmetric)
        HF_TRY(hf_digest_arcs(&lists, NULL, key, arrays, allowance, "checking predecessors", &in,
                              error));
    if (in.forward == out.backward) return HF_OK;
    hf_error_set(error, HF_CORRUPT, "its predecessors are not the reverse of its successors");
    return hf_explain(graph->name, HF_CORRUPT, error);
}

hf_status hf_verify(const hf_graph *graph, unsigned threads, const hf_observer *observer,
                    hf_error *error) {
    hf_allowance allowance = hf_allowance_unbounded(threads, observer);
    uint64_t key = hf_digest_key(), digest;
    HF_TRY(hf_verify_within(graph, NULL, &allowance, key, &digest, error));
    return hf_verify_values(graph, &allowance, key, &digest, error);
}
