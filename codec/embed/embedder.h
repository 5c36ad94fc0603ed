/* The interface of embedders. */
#ifndef HF_EMBED_EMBEDDER_H
#define HF_EMBED_EMBEDDER_H

#include "embed/embed.h"

/* What an embedder fills in, for a graph of at least one node. The caller frees all of it, even
 * after a failure. */
typedef struct hf_embedded {
    uint32_t *order; /* the node at each position; allocated by the caller */
    float *radii;    /* by node, from malloc; left NULL for the PSO rule */
    double *angles;  /* by node, from malloc; left NULL for equal steps */
} hf_embedded;

typedef hf_status hf_embedder(const hf_input *input, const hf_embed_request *request,
                              hf_embedded *result, hf_error *error);

hf_embedder hf_embed_tree;

#endif
