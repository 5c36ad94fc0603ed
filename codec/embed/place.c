/* Runs the chosen embedder. */
#include <stdio.h>

#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "embed/degrees.h"
#include "embed/embedder.h"
#include "embed/permutation.h"
#include "embed/plane.h"

static hf_status keep_input_order(const hf_input *input, const hf_embed_request *request,
                                  hf_embedded *result, hf_error *error) {
    (void)request, (void)error;
    hf_identity(result->order, input->lists.nodes);
    return HF_OK;
}

static const struct {
    const char *name;
    hf_embedder *run;
} embedders[] = {{"tree", hf_embed_tree}, {"clove", hf_embed_clove}, {"bfkl", hf_embed_bfkl},
                 {"hmcs", hf_embed_hmcs}, {"lpcs", hf_embed_lpcs},   {"llp", hf_embed_llp},
                 {"bp", hf_embed_bp},     {"bpn", hf_embed_bpn},     {"input", keep_input_order}};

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

hf_status hf_order_by_angle(hf_embedded *result, uint32_t nodes, hf_error *error) {
    hf_point *points = hf_array(nodes, sizeof *points);
    if (!points) return HF_FAIL_MEMORY(error);
    for (uint32_t v = 0; v < nodes; v++) points[v] = (hf_point){result->angles[v], 0, v};
    hf_sort_points(points, nodes);
    for (uint32_t p = 0; p < nodes; p++) result->order[p] = points[p].node;
    free(points);
    return HF_OK;
}

hf_status hf_run_embedder(const hf_input *input, const hf_embed_request *request,
                          hf_embedded *result, hf_error *error) {
    *result = (hf_embedded){0};
    HF_TRY(hf_embedder_check(request->embedder, error));
    hf_embedder *run = request->coordinates ? hf_embed_from_file : find_embedder(request->embedder);
    result->order = hf_array(input->lists.nodes, sizeof(uint32_t));
    hf_status status = result->order ? HF_OK : HF_FAIL_MEMORY(error);
    if (status == HF_OK && input->lists.nodes) status = run(input, request, result, error);
    if (status == HF_OK && !result->radii) status = hf_pso_radii(input, &result->radii, error);
    if (status != HF_OK) hf_embedded_free(result);
    return status;
}

void hf_embedded_free(hf_embedded *result) {
    free(result->order);
    free(result->radii);
    free(result->angles);
    *result = (hf_embedded){0};
}

hf_status hf_place(const hf_input *input, const hf_embed_request *request, hf_placement *placement,
                   hf_error *error) {
    *placement = (hf_placement){0};
    hf_embedded result;
    HF_TRY(hf_run_embedder(input, request, &result, error));
    float *radii = hf_array(input->lists.nodes, sizeof *radii);
    if (radii) {
        for (uint32_t p = 0; p < input->lists.nodes; p++) radii[p] = result.radii[result.order[p]];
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
