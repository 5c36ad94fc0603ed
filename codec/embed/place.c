/* Runs the chosen embedder. */
#include <stdio.h>

#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "embed/degrees.h"
#include "embed/embedder.h"

static hf_status keep_input_order(const hf_input *input, const hf_embed_request *request,
                                  hf_embedded *result, hf_error *error) {
    (void)request, (void)error;
    for (uint32_t v = 0; v < input->lists.nodes; v++) result->order[v] = v;
    return HF_OK;
}

static const struct {
    const char *name;
    hf_embedder *run;
} embedders[] = {{"tree", hf_embed_tree}, {"input", keep_input_order}};

const char *hf_embedder_name(size_t index) {
    return index < HF_COUNT(embedders) ? embedders[index].name : NULL;
}

static hf_embedder *find_embedder(const char *name) {
    for (size_t i = 0; i < HF_COUNT(embedders); i++)
        if (!name || strcmp(name, embedders[i].name) == 0) return embedders[i].run;
    return NULL;
}

hf_status hf_embedder_check(const char *embedder, hf_error *error) {
    if (find_embedder(embedder)) return HF_OK;
    char choices[128];
    size_t length = 0;
    for (size_t i = 0; i < HF_COUNT(embedders); i++)
        length += (size_t)snprintf(choices + length, sizeof choices - length, "%s%s", i ? ", " : "",
                                   embedders[i].name);
    return HF_FAIL(error, HF_BAD_ARGUMENT, "there is no embedder '%s'; choose from %s", embedder,
                   choices);
}

hf_status hf_place(const hf_input *input, const hf_embed_request *request, hf_placement *placement,
                   hf_error *error) {
    *placement = (hf_placement){0};
    HF_TRY(hf_embedder_check(request->embedder, error));
    uint32_t nodes = input->lists.nodes;
    hf_embedded result = {.order = hf_array(nodes, sizeof(uint32_t))};
    hf_status status = result.order ? HF_OK : HF_FAIL_MEMORY(error);
    if (status == HF_OK && nodes)
        status = find_embedder(request->embedder)(input, request, &result, error);
    if (status == HF_OK && !result.radii) status = hf_pso_radii(input, &result.radii, error);
    placement->order = result.order;
    if (status == HF_OK && !(placement->radii = hf_array(nodes, sizeof(float))))
        status = HF_FAIL_MEMORY(error);
    for (uint32_t p = 0; status == HF_OK && p < nodes; p++)
        placement->radii[p] = result.radii[result.order[p]];
    free(result.radii);
    free(result.angles);
    if (status != HF_OK) hf_placement_free(placement);
    return status;
}

void hf_placement_free(hf_placement *placement) {
    free(placement->order);
    free(placement->radii);
    *placement = (hf_placement){0};
}
