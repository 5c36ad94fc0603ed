/* Coordinate files. Those of BFKL, of Mercator and our own are read, and our own is written. */
#ifndef HF_EMBED_COORDINATES_H
#define HF_EMBED_COORDINATES_H

#include "embed/embedder.h"

#define HF_COORDINATES_HEADER "node\tradius\tangle"

/* `points` has its angles. */
hf_status hf_coordinates_write(const hf_input *input, const hf_embedded *points,
                               const hf_likelihood *fit, const char *path, hf_error *error);

#endif
