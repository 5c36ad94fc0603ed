/* The embedders by name. Nothing here reads a file, so a program that only converts links no
 * importer, nor the libraries that those need. */
#ifndef HF_EMBED_METHODS_H
#define HF_EMBED_METHODS_H

#include "embed/embedder.h"
#include "embed/parts/parts.h"

/* What becomes of a graph that does not fit in memory. */
typedef enum hf_when_large { HF_IS_REFUSED, HF_GOES_IN_PARTS, HF_NEEDS_NO_LISTS } hf_when_large;

typedef struct hf_embedding_method {
    const char *name;
    hf_embedder *run;
    hf_appetite appetite; /* measured on uniformly random graphs, whose communities shrink least */
    hf_when_large large;
} hf_embedding_method;

/* The default for NULL, and NULL for an unknown name. */
const hf_embedding_method *hf_find_embedder(const char *name);

#endif
