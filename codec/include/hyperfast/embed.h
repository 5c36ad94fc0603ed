/* Part of hyperfast.h: embedding, generating and comparing graphs. */
#ifndef HYPERFAST_EMBED_H
#define HYPERFAST_EMBED_H

/* The name of each embedder, the default first, then NULL. */
HF_API const char *hf_embedder_name(size_t index);

/* ---- Generating ---- */

typedef struct hf_generate_options {
    const char *model;    /* "er", "ab", "cl", "gs", "rh" or "np" */
    uint64_t nodes;       /* at least 2 */
    double degree;        /* the mean, at most nodes - 1; 0: 10, or nodes - 1 if that is less */
    double exponent;      /* of the degrees in cl, rh and np: above 2, at most 10; 0: 2.5 */
    double temperature;   /* of rh and np: from 0.01 to 0.99; 0: 0.1 */
    uint32_t communities; /* of np; 0: 8 */
    uint64_t seed;
    hf_observer observer;
    uint64_t reserved[8];
} hf_generate_options;

/* The name of each model, then NULL. */
HF_API const char *hf_generator_name(size_t index);

/* Makes a random undirected graph without loops. Its ids are 0 .. nodes, in an order that says
 * nothing about the graph. */
HF_API hf_status hf_generate(const hf_generate_options *options, hf_input **input, hf_error *error);

/* The same graph as text, one edge a line, without holding it in memory. Writes to `path`,
 * atomically, or to standard output for "-". */
HF_API hf_status hf_generate_file(const hf_generate_options *options, const char *path,
                                  hf_error *error);

#endif
