/* Part of hyperfast.h: embedding, generating and comparing graphs. */
#ifndef HYPERFAST_EMBED_H
#define HYPERFAST_EMBED_H

/* The name of each embedder, the default first, then NULL. */
HF_API const char *hf_embedder_name(size_t index);

#endif
