#include "embed/methods.h"

#include <stdio.h>

#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "common/permutation.h"
#include "embed/plane.h"

static hf_status keep_input_order(const hf_input *input, const hf_embed_request *request,
                                  hf_embedded *result, hf_error *error) {
    (void)request, (void)error;
    hf_identity(result->order, input->store.plain.nodes);
    return HF_OK;
}

static const hf_embedding_method embedders[] = {
    {"tree", hf_embed_tree, {80, 24}, HF_GOES_IN_PARTS},
    {"clove", hf_embed_clove, {160, 32}, HF_IS_REFUSED},
    {"bfkl", hf_embed_bfkl, {160, 32}, HF_IS_REFUSED},
    {"hmcs", hf_embed_hmcs, {160, 32}, HF_IS_REFUSED},
    {"lpcs", hf_embed_lpcs, {160, 32}, HF_IS_REFUSED},
    {"llp", hf_embed_llp, {160, 32}, HF_IS_REFUSED},
    {"bp", hf_embed_bp, {160, 32}, HF_IS_REFUSED},
    {"bpn", hf_embed_bpn, {160, 32}, HF_IS_REFUSED},
    {"input", keep_input_order, {0, 0}, HF_NEEDS_NO_LISTS},
};

const char *hf_embedder_name(size_t index) {
    return index < HF_COUNT(embedders) ? embedders[index].name : NULL;
}

const hf_embedding_method *hf_find_embedder(const char *name) {
    for (size_t i = 0; i < HF_COUNT(embedders); i++)
        if (!name || strcmp(name, embedders[i].name) == 0) return &embedders[i];
    return NULL;
}

hf_status hf_embedder_check(const char *embedder, hf_error *error) {
    if (hf_find_embedder(embedder)) return HF_OK;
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

void hf_embedded_free(hf_embedded *result) {
    free(result->order);
    free(result->radii);
    free(result->angles);
    *result = (hf_embedded){0};
}
