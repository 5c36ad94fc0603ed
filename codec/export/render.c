#include "export/render.h"

#include <stdatomic.h>

#include "common/bits.h"
#include "common/turns.h"

/* A task whose text outgrows MOST_HELD waits for its turn, and then emits as it goes. */
enum { WORK_PER_TASK = 1 << 15, ARCS_PER_CALL = 32, MOST_HELD = 1 << 20 };

typedef struct renderer {
    _Alignas(64) hf_list_reader reader;
    hf_buffer bytes;
    uint64_t arcs; /* in those bytes */
} renderer;

typedef struct rendering {
    const hf_writing *writing;
    const hf_render_request *request;
    uint64_t nodes_per_task;
    atomic_uint_fast64_t emitted; /* arcs */
    renderer workers[HF_MAX_THREADS];
} rendering;

static hf_status emit(rendering *job, renderer *mine, hf_turn *turn, hf_error *error) {
    const hf_list_source *lists = &job->writing->part.lists;
    if (mine->bytes.failed) return HF_FAIL_MEMORY(error);
    HF_TRY(hf_await_turn(turn));
    job->emitted += mine->arcs;
    if (job->emitted > lists->arcs) return hf_fail_arc_count(lists, error);
    size_t size = mine->bytes.size;
    mine->arcs = mine->bytes.size = 0;
    return job->request->emit(job->request->context, mine->bytes.bytes, size, error);
}

static hf_status render_task(void *context, size_t task, unsigned worker, hf_turn *turn,
                             hf_error *error) {
    rendering *job = context;
    const hf_list_source *lists = &job->writing->part.lists;
    renderer *mine = &job->workers[worker];
    uint32_t end = (uint32_t)hf_min((task + 1) * job->nodes_per_task, lists->nodes);
    uint32_t first = (uint32_t)(task * job->nodes_per_task);
    hf_row_reader reader;
    mine->reader.until = end;
    for (uint32_t node = first; node < end; node++) {
        hf_list list;
        HF_TRY(hf_read_list(&mine->reader, node, &list, error));
        if (node == first) {
            const hf_window *window = &mine->reader.window;
            uint64_t arc = window->base + window->offsets[node - window->first];
            hf_row_reader_init(&reader, lists->rows, arc, lists->arcs - arc);
        }
        for (size_t done = 0; done < list.count; done += ARCS_PER_CALL) {
            hf_list some = {list.items + done, hf_min(ARCS_PER_CALL, list.count - done)};
            uint64_t rows[ARCS_PER_CALL * HF_MAX_ROW];
            for (size_t i = 0, width = lists->rows.width; width && i < some.count; i++) {
                const uint64_t *row;
                HF_TRY(hf_take_row(&reader, &row, error));
                memcpy(rows + i * width, row, width * sizeof *row);
            }
            job->request->render(job->request->context, node, some, rows, &mine->bytes);
            mine->arcs += some.count;
            if (mine->bytes.size > MOST_HELD) HF_TRY(emit(job, mine, turn, error));
        }
    }
    if (!worker)
        hf_progress(job->writing->allowance.observer, "writing", job->emitted, lists->arcs);
    return emit(job, mine, turn, error);
}

hf_status hf_render_lists(const hf_writing *writing, const hf_render_request *request,
                          hf_error *error) {
    const hf_list_source *lists = &writing->part.lists;
    uint64_t degree = lists->arcs / hf_max(lists->nodes, 1) + 1;
    rendering job = {writing, request, .nodes_per_task = hf_max(WORK_PER_TASK / degree, 1)};
    unsigned threads =
        hf_threads_within(&writing->allowance, writing->arrays + 2 * (uint64_t)MOST_HELD,
                          lists->reader_bytes + 2 * (uint64_t)MOST_HELD);
    for (unsigned i = 0; i < threads; i++) job.workers[i].reader.lists = lists;
    hf_status status = hf_parallel_in_turns(threads, hf_divide_up(lists->nodes, job.nodes_per_task),
                                            render_task, &job, error);
    for (unsigned i = 0; i < threads; i++) {
        hf_list_reader_free(&job.workers[i].reader);
        hf_buffer_free(&job.workers[i].bytes);
    }
    return status == HF_OK && job.emitted != lists->arcs ? hf_fail_arc_count(lists, error) : status;
}
