/* The memory that an open graph needs, by its public calls alone. */
#ifndef HF_IMPORT_GRAPH_SIZE_H
#define HF_IMPORT_GRAPH_SIZE_H

#include "common/allowance.h"

/* What the graph's nodes and labels add to the least memory. */
static inline uint64_t hf_graph_node_bytes(const hf_graph *graph) {
    char text[HF_MAX_NAME + 1];
    const hf_info *info = hf_graph_info(graph);
    uint64_t bytes = HF_BYTES_PER_NODE * info->nodes;
    for (uint32_t node = 0; info->id_kind == HF_IDS_NAME && node < info->nodes; node++)
        bytes += hf_id_text(graph, node, text);
    const hf_column *column;
    for (uint32_t c = 0; (column = hf_column_at(graph, c)); c++)
        for (uint32_t label = 0; label < column->labels; label++)
            bytes += HF_BYTES_PER_NODE + hf_value_text(column, label, text);
    return bytes;
}

#endif
