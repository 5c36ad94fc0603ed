/* The hidden coordinates of the two hyperbolic models. */
#ifndef HF_GENERATE_HYPERBOLIC_H
#define HF_GENERATE_HYPERBOLIC_H

#include "embed/plane.h"

/* The point of each node, by rising radius. With no communities, angles are uniform. NULL without
 * memory. */
hf_point *hf_hyperbolic_points(const hf_generate_options *options, uint32_t communities);

#endif
