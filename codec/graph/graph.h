/* An open graph. */
#ifndef HF_GRAPH_GRAPH_H
#define HF_GRAPH_GRAPH_H

#include <stdatomic.h>

#include "format/ids/dictionary.h"
#include "format/order/order.h"
#include "format/values/column.h"
#include "graph/listing.h"
#include "graph/summaries.h"
#include "graph/value_reader.h"

struct hf_graph {
    hf_info info;
    uint64_t serial; /* tells this graph from others, even from a later one at the same address */
    char *name;
    hf_order order;
    hf_dictionary dictionary;
    hf_container container;
    hf_listing listings[2]; /* by direction; the second is unused unless the transpose is stored */
    hf_columns columns;
    const hf_value_kernel *value_kernel;
    hf_summaries summaries;
    void *mapping; /* NULL if the bytes are the caller's */
    atomic_size_t references;
};

/* As hf_open, for a descriptor that stays the caller's. */
hf_status hf_open_descriptor(int fd, const char *name, unsigned flags, hf_graph **graph,
                             hf_error *error);

/* Takes the pages of the graph's own mapping out of the resident memory. They come back as they are
 * used. */
void hf_graph_release(const hf_graph *graph);

/* The same for the lists and their index, or for the values, which a pass uses only once. */
void hf_graph_release_lists(const hf_graph *graph, hf_direction direction);
void hf_graph_release_values(const hf_graph *graph);

#endif
