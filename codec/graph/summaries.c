#include "graph/summaries.h"

#include <time.h>
#include <unistd.h>

#include "graph/graph.h"
#include "graph/lists.h"
#include "graph/unpack.h"

enum { NONE = 0, DONE = -1 }; /* any other state is busy */

/* A thread that waits must still ask its hook, so it may as well sleep between the questions. */
static const struct timespec PAUSE = {.tv_nsec = 2000000};

void hf_summaries_free(hf_summaries *summaries) {
    for (size_t i = 0; i < HF_COUNT(summaries->made); i++) {
        hf_summary_free(&summaries->stored[i]);
        hf_summary_free(&summaries->made[i]);
    }
}

const hf_summary *hf_summary_at_hand(const hf_graph *graph, hf_direction direction, size_t top) {
    const hf_summaries *all = &graph->summaries;
    if (graph->info.symmetric) direction = HF_OUT;
    const hf_summary *stored = &all->stored[direction];
    if (stored->degrees && stored->top >= hf_min(hf_min(top, HF_MAX_TOP), graph->info.nodes))
        return stored;
    return atomic_load(&all->states[direction]) == DONE ? &all->made[direction] : NULL;
}

static hf_status work_out(const hf_graph *graph, hf_direction direction, const hf_budget *budget,
                          hf_summary *summary, hf_error *error) {
    hf_allowance allowance = hf_allowance_unbounded(1, NULL);
    hf_graph_lists views[] = {{graph, HF_OUT, .allowance = &allowance},
                              {graph, HF_IN, .allowance = &allowance}};
    hf_list_source listings[] = {hf_graph_source(&views[0]), hf_graph_source(&views[1])};
    uint32_t *node_at = hf_unpack_order(graph, &allowance);
    hf_summary_request request = {listings, node_at, HF_MAX_TOP, budget->cancelled,
                                  budget->context};
    hf_status status =
        node_at ? hf_summarise(&request, direction, summary, error) : HF_FAIL_MEMORY(error);
    free(node_at);
    return status;
}

hf_status hf_summary_of(const hf_graph *graph, hf_direction direction, size_t top,
                        const hf_budget *budget, const hf_summary **summary, hf_error *error) {
    hf_summaries *all = (hf_summaries *)&graph->summaries;
    if (graph->info.symmetric) direction = HF_OUT;
    while (!(*summary = hf_summary_at_hand(graph, direction, top))) {
        int state = atomic_load(&all->states[direction]), process = getpid();
        if (state == DONE) continue;
        if (state != process &&
            atomic_compare_exchange_strong(&all->states[direction], &state, process)) {
            hf_status status = work_out(graph, direction, budget, &all->made[direction], error);
            atomic_store(&all->states[direction], status == HF_OK ? DONE : NONE);
            HF_TRY(status);
        } else if (budget->cancelled && budget->cancelled(budget->context)) {
            return HF_FAIL(error, HF_LIMIT, "the query was cancelled");
        } else {
            nanosleep(&PAUSE, NULL);
        }
    }
    return HF_OK;
}
