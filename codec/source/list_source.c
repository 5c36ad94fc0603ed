#include "source/list_source.h"

#include <inttypes.h>
#include <stdatomic.h>

#include "common/bits.h"
#include "common/parallel.h"

enum { NODES_PER_TASK = 4096 };

static hf_status fetch_all(hf_list_reader *reader, uint32_t node, hf_error *error) {
    (void)node, (void)error;
    const hf_adjacency *lists = reader->lists->data;
    reader->window = (hf_window){0, lists->nodes, lists->offsets, .targets = lists->targets};
    return HF_OK;
}

hf_list_source hf_adjacency_source(const hf_adjacency *lists, bool symmetric) {
    return (hf_list_source){.nodes = lists->nodes,
                            .arcs = hf_adjacency_arcs(lists),
                            .max_degree = hf_adjacency_max_degree(lists),
                            .symmetric = symmetric,
                            .grain = 1,
                            .fetch = fetch_all,
                            .data = lists};
}

void hf_list_reader_free(hf_list_reader *reader) {
    if (reader->state) reader->lists->free_state(reader->state);
    *reader = (hf_list_reader){.lists = reader->lists};
}

hf_status hf_fail_arc_count(const hf_list_source *lists, hf_error *error) {
    hf_error_set(error, HF_CORRUPT, "its lists do not hold the %" PRIu64 " arcs of its header",
                 lists->arcs);
    return hf_explain(lists->name ? lists->name : "a scratch file", HF_CORRUPT, error);
}

typedef struct passing {
    const hf_list_source *lists;
    const hf_pass *pass;
    uint64_t per_task;
    hf_list_reader readers[HF_MAX_THREADS];
    atomic_uint_fast64_t arcs;
} passing;

static hf_status visit_task(void *context, size_t task, unsigned worker, hf_error *error) {
    passing *job = context;
    const hf_pass *pass = job->pass;
    hf_list_reader *reader = &job->readers[worker];
    uint32_t end = (uint32_t)hf_min((task + 1) * job->per_task, job->lists->nodes);
    for (uint32_t first = (uint32_t)(task * job->per_task); first < end;) {
        hf_list list;
        HF_TRY(hf_read_list(reader, first, &list, error));
        const hf_window *held = &reader->window;
        hf_window window = {first,
                            (uint32_t)hf_min(held->end, end),
                            held->offsets + (first - held->first),
                            held->targets,
                            job->lists->rows,
                            held->base};
        uint64_t arcs = hf_window_arcs(&window).count;
        arcs += atomic_fetch_add(&job->arcs, arcs);
        if (arcs > job->lists->arcs) return hf_fail_arc_count(job->lists, error);
        HF_TRY(pass->visit(pass->context, worker, &window, error));
        if (!worker)
            HF_TRY(hf_checkpoint(pass->observer, pass->stage, arcs, job->lists->arcs, error));
        first = window.end;
    }
    return HF_OK;
}

hf_status hf_run_pass(const hf_list_source *lists, const hf_pass *pass, hf_error *error) {
    passing job = {.lists = lists,
                   .pass = pass,
                   .per_task = lists->grain * hf_divide_up(NODES_PER_TASK, lists->grain)};
    unsigned threads = hf_thread_count(pass->threads);
    for (unsigned worker = 0; worker < threads; worker++) job.readers[worker].lists = lists;
    hf_status status =
        hf_parallel(threads, hf_divide_up(lists->nodes, job.per_task), visit_task, &job, error);
    for (unsigned worker = 0; worker < threads; worker++) hf_list_reader_free(&job.readers[worker]);
    return status == HF_OK && job.arcs != lists->arcs ? hf_fail_arc_count(lists, error) : status;
}

hf_status hf_each_window(const hf_list_source *lists, hf_window_visitor *visit, void *context,
                         hf_error *error) {
    return hf_run_pass(lists, &(hf_pass){.visit = visit, .context = context, .threads = 1}, error);
}
