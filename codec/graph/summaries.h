/* An open graph's summaries: those that its file stores, and those worked out when first wanted. */
#ifndef HF_GRAPH_SUMMARIES_H
#define HF_GRAPH_SUMMARIES_H

#include <stdatomic.h>

#include "format/summary.h"

/* All that changes in an open graph. A summary does so once: its state goes from none to busy, and
 * from there to done, or back after a failure. Starts as {0}.
 *
 * A busy state is the id of the working process. A forked child, which lacks the thread that it
 * would wait for, thus knows to start again. */
typedef struct hf_summaries {
    hf_summary stored[3], made[3]; /* by direction */
    atomic_int states[3];
} hf_summaries;

void hf_summaries_free(hf_summaries *summaries);

/* One with at least `top` nodes, or all, if it is at hand; else NULL. It never waits. */
const hf_summary *hf_summary_at_hand(const hf_graph *graph, hf_direction direction, size_t top);

/* The same in any case. Of the budget only the hook counts, which gives HF_LIMIT. */
hf_status hf_summary_of(const hf_graph *graph, hf_direction direction, size_t top,
                        const hf_budget *budget, const hf_summary **summary, hf_error *error);

#endif
