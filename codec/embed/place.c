/* Runs the chosen embedder. */
#include <stdio.h>

#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "embed/degrees.h"
#include "embed/methods.h"

static const hf_embedding_method from_file = {NULL, hf_embed_from_file, {96, 12}, HF_IS_REFUSED};

static hf_status run_whole(const hf_embedding_method *chosen, const hf_input *input,
                           hf_embed_request request, const hf_allowance *allowance,
                           hf_embedded *result, hf_error *error) {
    result->order = hf_array(hf_input_nodes(input), sizeof *result->order);
    if (!result->order) return HF_FAIL_MEMORY(error);
    if (!hf_input_nodes(input)) return HF_OK;
    if (chosen->large == HF_NEEDS_NO_LISTS) return chosen->run(input, &request, result, error);
    hf_input whole;
    request.threads = hf_embedding_threads(allowance, 0);
    hf_status status = hf_input_load(input, &whole, error);
    if (status == HF_OK) status = chosen->run(&whole, &request, result, error);
    hf_input_unload(input, &whole);
    return status;
}

static hf_status refuse(const hf_embedding_method *chosen, uint64_t bytes,
                        const hf_allowance *allowance, hf_error *error) {
    char what[128];
    snprintf(what, sizeof what, "--%s%s, which unlike the default embedder cannot work in parts",
             chosen->name ? "embedder " : "coordinates", chosen->name ? chosen->name : "");
    hf_fail_too_little(allowance, hf_memory_to_embed(bytes), what, error);
    return HF_LIMIT;
}

/* Without a stated limit, an embedder that cannot work in parts is given its chance. */
static hf_status run_method(const hf_embedding_method *chosen, const hf_input *input,
                            const hf_embed_request *request, const hf_allowance *allowance,
                            hf_embedded *result, hf_error *error) {
    hf_list_source lists = hf_store_source(&input->store);
    uint64_t bytes = hf_embedding_bytes(chosen->appetite, lists.nodes, lists.arcs, lists.symmetric);
    bytes -= hf_store_bytes(&input->store);
    /* No other lists are in memory yet, and work in parts keeps its own on disk. */
    hf_allowance lean = *allowance;
    lean.ample = false;
    bool fits = chosen->large == HF_NEEDS_NO_LISTS || bytes <= hf_embedding_room(&lean, 0);
    if (!fits && chosen->large == HF_GOES_IN_PARTS)
        HF_TRY(hf_embed_in_parts(&lists, chosen->run, chosen->appetite, request, &lean,
                                 &result->order, error));
    else if (!fits && allowance->stated)
        return refuse(chosen,
                      bytes + hf_store_bytes(&input->store) + 8 * (uint64_t)lists.nodes +
                          hf_id_table_name_bytes(&input->ids),
                      allowance, error);
    else
        HF_TRY(run_whole(chosen, input, *request, &lean, result, error));
    hf_id_table_release(&input->ids);
    hf_return_memory(allowance);
    return result->radii ? HF_OK : hf_pso_radii(&lists, &result->radii, error);
}

hf_status hf_run_embedder(const hf_input *input, const hf_embed_request *request,
                          const hf_allowance *allowance, hf_embedded *result, hf_error *error) {
    *result = (hf_embedded){0};
    HF_TRY(hf_embedder_check(request->embedder, error));
    const hf_embedding_method *chosen =
        request->coordinates ? &from_file : hf_find_embedder(request->embedder);
    hf_status status = run_method(chosen, input, request, allowance, result, error);
    if (status != HF_OK) hf_embedded_free(result);
    return status;
}

hf_status hf_place(const hf_input *input, const hf_embed_request *request,
                   const hf_allowance *allowance, hf_placement *placement, hf_error *error) {
    *placement = (hf_placement){0};
    hf_embedded result;
    HF_TRY(hf_run_embedder(input, request, allowance, &result, error));
    float *radii = hf_array(input->store.plain.nodes, sizeof *radii);
    if (radii) {
        for (uint32_t p = 0; p < input->store.plain.nodes; p++)
            radii[p] = result.radii[result.order[p]];
        *placement = (hf_placement){result.order, radii};
        result.order = NULL;
    }
    hf_embedded_free(&result);
    return radii ? HF_OK : HF_FAIL_MEMORY(error);
}

void hf_placement_free(hf_placement *placement) {
    free(placement->order);
    free(placement->radii);
    *placement = (hf_placement){0};
}
