/* How well an embedding explains its graph. */
#ifndef HF_EMBED_LIKELIHOOD_H
#define HF_EMBED_LIKELIHOOD_H

#include "embed/embedder.h"

/* `points` has its angles. Takes time linear in the graph. */
hf_status hf_fit_likelihood(const hf_input *input, const hf_embedded *points, hf_likelihood *fit,
                            hf_error *error);

#endif
