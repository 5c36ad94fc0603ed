/* The path of least weight. */
#ifndef HF_QUERY_LIGHTEST_H
#define HF_QUERY_LIGHTEST_H

#include "query/scratch.h"

/* For a query that has selected its weighted arcs, and two different nodes. `directions` are those
 * to walk from each. Appends the path, if there is one, to the query's result. */
hf_status hf_find_lightest(hf_query *query, const uint32_t ends[2],
                           const hf_direction directions[2], const hf_column *weight, double *cost,
                           hf_error *error);

#endif
