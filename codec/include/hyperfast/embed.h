/* Part of hyperfast.h: embedding, generating and comparing graphs. */
#ifndef HYPERFAST_EMBED_H
#define HYPERFAST_EMBED_H

/* ---- Embedding ---- */

/* The name of each embedder, the default first, then NULL. */
HF_API const char *hf_embedder_name(size_t index);

typedef struct hf_embed_options {
    const char *embedder;    /* NULL: the default */
    const char *coordinates; /* a coordinate file, in place of an embedder */
    uint64_t seed;
    unsigned threads; /* 0: one per core. The result does not depend on it. */
    hf_observer observer;
    uint64_t reserved[8];
} hf_embed_options;

/* A graph's nodes as points of the hyperbolic plane, in order of angle. */
typedef struct hf_embedding hf_embedding;

/* Checks the options alone, so that a mistake shows before a long read. */
HF_API hf_status hf_embed_options_check(const hf_embed_options *options, hf_error *error);

/* Gives the order that hf_compress gives with the same options and `relabel`. `input` must outlive
 * the result. */
HF_API hf_status hf_embed(const hf_input *input, const hf_embed_options *options,
                          hf_embedding **embedding, hf_error *error);
HF_API void hf_embedding_free(hf_embedding *embedding);

/* The node at `position`, which is below the number of nodes. Angles are in radians, from 0. */
HF_API uint32_t hf_embedding_point(const hf_embedding *embedding, uint32_t position, double *radius,
                                   double *angle);

/* The likeliest model in which nodes at distance d are linked with chance
 * 1 / (1 + exp((d - R) / 2T)), for the graph without its directions and loops. */
typedef struct hf_likelihood {
    double radius, temperature; /* R and T; NaN unless edges are likelier at short distances */
    double log_likelihood;      /* natural, over unordered pairs */
    bool sampled;               /* the far pairs without an edge were sampled, not all counted */
} hf_likelihood;

/* The embedding owns the result. */
HF_API const hf_likelihood *hf_embedding_likelihood(const hf_embedding *embedding);

/* Writes the likelihood, and each node's id, radius and angle, as a coordinate file. It goes to
 * `path`, atomically, or to standard output for "-". */
HF_API hf_status hf_embedding_write(const hf_embedding *embedding, const char *path,
                                    hf_error *error);

/* Writes the graph, numbered by position, as a BVGraph: NAME.graph, NAME.offsets and
 * NAME.properties. Line i of NAME.ids gets the id of node i, unless those ids count up in steps of
 * one. `smallest` gives up fast random access for size. */
HF_API hf_status hf_embedding_write_bvgraph(const hf_embedding *embedding, const char *name,
                                            bool smallest, hf_error *error);

/* ---- Comparing ---- */

typedef struct hf_compare_options {
    const char *embedders;   /* names with commas between; NULL: all of them */
    const char *coordinates; /* a coordinate file, as one more order */
    uint64_t seed;
    unsigned threads;
    hf_observer observer;
    uint64_t reserved[8];
} hf_compare_options;

/* The size of a graph in one code and order. Later releases may add codes.
 *   "trivial"               the entropy of every possible arc at one chance; it has no order
 *   "bvgraph"               WebGraph's smallest setting, without offsets or ids
 *   "paper-8", "paper-16"   a relabelled archive in the paper's model, with that many buckets
 *   "tuned"                 a relabelled archive in the tuned model
 *   "served"                a file with its index and ids; for the first order and "input" only */
typedef struct hf_measurement {
    const char *code;
    const char *order; /* an embedder's name, "coordinates" or NULL */
    uint64_t bytes;
    double embed_seconds, encode_seconds;
} hf_measurement;

typedef void (*hf_measurement_handler)(void *context, const hf_measurement *measurement);

HF_API hf_status hf_compare_options_check(const hf_compare_options *options, hf_error *error);

/* Measures in memory, order by order, and hands each result over on the calling thread. The strings
 * in a result stay valid for ever. */
HF_API hf_status hf_compare(const hf_input *input, const hf_compare_options *options,
                            hf_measurement_handler handler, void *context, hf_error *error);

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
