/* Sorted lists that are written once and then read as a list source: plain arrays if memory is
 * ample, and otherwise gaps in a scratch file. */
#ifndef HF_SOURCE_STORE_H
#define HF_SOURCE_STORE_H

#include "source/list_source.h"
#include "source/spill.h"

/* Starts as {0}, and must not move while a list source shows it. */
typedef struct hf_store {
    hf_adjacency plain; /* only `nodes` if the lists are spilled */
    hf_spill *spill;
    hf_spool rows; /* for whoever fills it to write, with their width */
    unsigned width;
    uint64_t arcs;
    uint32_t max_degree, filled; /* nodes whose lists are in */
    bool symmetric;              /* for whoever fills it to set */
} hf_store;

/* The caller frees the store even after a failure. */
hf_status hf_store_begin(hf_store *store, uint32_t nodes, uint64_t most_arcs,
                         const hf_allowance *allowance, hf_error *error);

/* Nodes come in ascending order, and those left out have empty lists. */
hf_status hf_store_append(hf_store *store, uint32_t node, hf_list list, hf_error *error);
hf_status hf_store_end(hf_store *store, hf_error *error);
void hf_store_free(hf_store *store);

/* Without the rows, and with them. */
hf_list_source hf_store_source(const hf_store *store);
hf_list_source hf_store_valued_source(const hf_store *store);

/* What it holds in memory. */
uint64_t hf_store_bytes(const hf_store *store);

#endif
