/* Radial buckets: the paper's basic rule, and its steps 2 and 3. */
#ifndef HF_MODEL_PAPER_RADIAL_H
#define HF_MODEL_PAPER_RADIAL_H

#include "model/model.h"

/* Fills the fit's rings, from the centre outward. Only an empty graph has an empty ring. */
hf_status hf_paper_choose_rings(const hf_fit_request *request, hf_fit *fit, hf_error *error);

static inline hf_ring_map *hf_fit_source_rings(hf_fit *fit) {
    return fit->source_rings.count ? &fit->source_rings : &fit->target_rings;
}

#endif
