/* The arcs of a neighborhood, and their values: from the order they were found in to the result. */
#ifndef HF_QUERY_FOUND_ARCS_H
#define HF_QUERY_FOUND_ARCS_H

#include "query/scratch.h"
#include "query/table.h"

/* Keeps an entry's values for the arc that is next added to the query's `found_arcs`. */
hf_status hf_keep_arc_values(hf_query *query, const hf_neighborhood_options *options,
                             const hf_table *table, size_t index, hf_error *error);

/* Fills the query's `arcs` and `arc_values`, without repeats. */
hf_status hf_sort_found_arcs(hf_query *query, const hf_neighborhood_options *options,
                             hf_error *error);

#endif
