/* An open graph. */
#ifndef HF_FILE_GRAPH_H
#define HF_FILE_GRAPH_H

#include "ids/ids.h"

struct hf_graph {
    hf_info info;
    uint64_t serial; /* tells this graph from others, even from a later one at the same address */
    const char *name;
    hf_order order;
    hf_dictionary dictionary;
};

#endif
