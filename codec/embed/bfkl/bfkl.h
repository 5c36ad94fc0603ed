/* One connected component, as the phases of BFKL share it. */
#ifndef HF_EMBED_BFKL_BFKL_H
#define HF_EMBED_BFKL_BFKL_H

#include "embed/plane.h"
#include "embed/undirected.h"

#define HF_BFKL_TEMPERATURE 0.1
enum { HF_BFKL_MOST_LAYERS = 64 };

/* Nodes are numbered by falling degree, so each layer is a range of them and the core is first. */
typedef struct hf_bfkl {
    hf_network graph;
    double alpha, disk_radius;
    float *radii;
    double *angles;
    uint32_t core;
    unsigned layers; /* from the centre out; a step halves the degree */
    uint32_t layer_starts[HF_BFKL_MOST_LAYERS + 1];
    uint64_t random;
    const hf_observer *observer;
} hf_bfkl;

/* Gives the core its angles, by springs between nodes with many common neighbours. */
hf_status hf_bfkl_place_core(hf_bfkl *state, hf_error *error);

/* Adds the other nodes layer by layer, each where the likelihood is highest. */
hf_status hf_bfkl_place_periphery(hf_bfkl *state, hf_error *error);

#endif
