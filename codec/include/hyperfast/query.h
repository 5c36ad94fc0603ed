/* Part of hyperfast.h: ids, and queries in the user's own order. */
#ifndef HYPERFAST_QUERY_H
#define HYPERFAST_QUERY_H

/* ---- Ids ---- */

/* The node with this id, or HF_NOT_FOUND. Text finds integer ids too. */
HF_API hf_status hf_find(const hf_graph *graph, const char *id, size_t length, uint32_t *node,
                         hf_error *error);
HF_API hf_status hf_find_integer(const hf_graph *graph, uint64_t id, uint32_t *node,
                                 hf_error *error);

/* A node's id, in a graph of integer ids. */
HF_API uint64_t hf_id_integer(const hf_graph *graph, uint32_t node);

/* A node's id as text, in any graph. Returns its length; `text` also gets a closing NUL. */
HF_API size_t hf_id_text(const hf_graph *graph, uint32_t node, char text[HF_MAX_NAME + 1]);

HF_API uint32_t hf_position_of(const hf_graph *graph, uint32_t node);
HF_API uint32_t hf_node_at(const hf_graph *graph, uint32_t position);

#endif
