/* The public face of the embedders. */
#include "common/error.h"
#include "common/memory.h"
#include "embed/coordinates.h"
#include "embed/likelihood.h"
#include "embed/plane.h"
#include "embed/reserved.h"
#include "export/bvgraph_encode.h"

struct hf_embedding {
    const hf_input *input;
    hf_embedded points;
    hf_likelihood likelihood;
    unsigned threads;
    hf_observer observer;
};

hf_status hf_embed_options_check(const hf_embed_options *options, hf_error *error) {
    HF_TRY(HF_CHECK_RESERVED(options, error));
    if (options->embedder && options->coordinates)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "give --embedder or --coordinates, not both");
    return hf_embedder_check(options->embedder, error);
}

static hf_status embed(hf_embedding *result, const hf_embed_options *options, hf_error *error) {
    hf_embed_request request = {options->embedder, options->coordinates, options->seed,
                                options->threads, &options->observer};
    hf_embedded *points = &result->points;
    uint32_t nodes = result->input->lists.nodes;
    HF_TRY(hf_run_embedder(result->input, &request, points, error));
    if (!points->angles) {
        points->angles = hf_array(nodes, sizeof(double));
        if (!points->angles) return HF_FAIL_MEMORY(error);
        for (uint32_t p = 0; p < nodes; p++) points->angles[points->order[p]] = HF_TURN * p / nodes;
    }
    hf_progress(&options->observer, "fitting R and T", 0, 0);
    return hf_fit_likelihood(result->input, points, &result->likelihood, error);
}

hf_status hf_embed(const hf_input *input, const hf_embed_options *options, hf_embedding **embedding,
                   hf_error *error) {
    *embedding = NULL;
    hf_embed_options chosen = options ? *options : (hf_embed_options){0};
    HF_TRY(hf_embed_options_check(&chosen, error));
    hf_embedding *result = hf_array(1, sizeof *result);
    if (!result) return HF_FAIL_MEMORY(error);
    *result =
        (hf_embedding){.input = input, .threads = chosen.threads, .observer = chosen.observer};
    hf_status status = embed(result, &chosen, error);
    if (status == HF_OK)
        *embedding = result;
    else
        hf_embedding_free(result);
    return status;
}

void hf_embedding_free(hf_embedding *embedding) {
    if (embedding) hf_embedded_free(&embedding->points);
    free(embedding);
}

uint32_t hf_embedding_point(const hf_embedding *embedding, uint32_t position, double *radius,
                            double *angle) {
    uint32_t node = embedding->points.order[position];
    *radius = embedding->points.radii[node];
    *angle = embedding->points.angles[node];
    return node;
}

const hf_likelihood *hf_embedding_likelihood(const hf_embedding *embedding) {
    return &embedding->likelihood;
}

hf_status hf_embedding_write(const hf_embedding *embedding, const char *path, hf_error *error) {
    return hf_coordinates_write(embedding->input, &embedding->points, &embedding->likelihood, path,
                                error);
}

hf_status hf_embedding_write_bvgraph(const hf_embedding *embedding, const char *name, bool smallest,
                                     hf_error *error) {
    const uint32_t *order = embedding->points.order;
    hf_adjacency lists;
    HF_TRY(
        hf_adjacency_permute(&embedding->input->lists, order, embedding->threads, &lists, error));
    hf_status status =
        hf_bvgraph_write(&lists, smallest ? HF_BVGRAPH_SMALLEST : HF_BVGRAPH_DEFAULT,
                         &embedding->input->ids, order, name, &embedding->observer, error);
    hf_adjacency_free(&lists);
    return status;
}
