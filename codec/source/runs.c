/* An arc is written as its gap from the one before, doubled. If the source has changed, that is the
 * sources' gap, doubled plus one, and the target follows. Then comes its row, as it is. */
#include "source/runs.h"

#include "source/schema.h"
#include "source/varint.h"

enum {
    ARC_BYTES = 2 * HF_MAX_VARINT,
    MOST_ROW_BYTES = 8 * HF_MAX_ROW,
    STAGED_BYTES = 8192,
    LEAST_BUFFER = 8192,
    MOST_BUFFER = 256 << 10,
    BATCH = 256,
    ARCS_PER_REPORT = 1 << 20,
};

/* No arc has this value, since no node is HF_NO_NODE. */
#define RUN_END UINT64_MAX

hf_runs hf_runs_begin(unsigned width, const hf_allowance *allowance) {
    return (hf_runs){width ? hf_spool_for_rows(allowance) : hf_spool_within(allowance),
                     .width = width};
}

void hf_runs_free(hf_runs *runs) {
    hf_spool_free(&runs->file);
    free(runs->ends);
    *runs = (hf_runs){0};
}

static hf_status write_arcs(hf_runs *runs, hf_run run, uint64_t last, hf_error *error) {
    uint8_t staged[STAGED_BYTES + ARC_BYTES + MOST_ROW_BYTES + HF_VARINT_SLACK], *next = staged;
    hf_spool *file = &runs->file;
    const uint64_t *arcs = run.arcs;
    size_t width = runs->width;
    for (size_t i = 0; i < run.count; last = arcs[i++]) {
        if (next > staged + STAGED_BYTES) {
            HF_TRY(hf_spool_write(file, staged, (size_t)(next - staged), error));
            next = staged;
        }
        uint64_t sources = (arcs[i] >> 32) - (last >> 32);
        next = hf_varint_put(next, sources ? 2 * sources + 1 : 2 * (arcs[i] - last));
        uint8_t *after = hf_varint_put(next, (uint32_t)arcs[i]);
        next = sources ? after : next;
        if (width)
            next = mempcpy(next, run.rows + (run.places ? run.places[i] : i) * width, 8 * width);
    }
    return hf_spool_write(file, staged, (size_t)(next - staged), error);
}

static hf_status end_run(hf_runs *runs, hf_error *error) {
    if (!HF_RESERVE(runs->ends, runs->capacity, runs->count + 1)) return HF_FAIL_MEMORY(error);
    runs->ends[runs->count++] = hf_spool_size(&runs->file);
    return HF_OK;
}

hf_status hf_runs_add(hf_runs *runs, const hf_run *run, hf_error *error) {
    HF_TRY(write_arcs(runs, *run, 0, error));
    return end_run(runs, error);
}

/* ---- Merging ---- */

typedef struct run_reader {
    const uint8_t *next, *pause, *end; /* in its buffer; from `pause` on an arc may be cut off */
    uint8_t *buffer;
    uint64_t at, stop; /* in the file: what follows `end` */
} run_reader;

typedef struct head {
    uint64_t arc;
    run_reader *run;
} head;

typedef struct merger {
    const hf_spool *file;
    size_t count, buffer_size, row_bytes;
    head *heap; /* the least first; a head that is RUN_END follows the last */
    run_reader *readers;
    uint8_t *buffers;
} merger;

static hf_status refill(const merger *job, run_reader *run, hf_error *error) {
    size_t left = (size_t)(run->end - run->next);
    size_t more = hf_min(job->buffer_size - left, run->stop - run->at);
    memmove(run->buffer, run->next, left);
    HF_TRY(hf_spool_read(job->file, run->at, run->buffer + left, more, error));
    run->at += more;
    run->next = run->buffer;
    run->end = run->buffer + left + more;
    run->pause = run->end - (run->at < run->stop ? ARC_BYTES + job->row_bytes : 0);
    return HF_OK;
}

HF_INLINE hf_status advance(const merger *job, head *top, hf_error *error) {
    run_reader *run = top->run;
    if (HF_UNLIKELY(run->next >= run->pause)) {
        HF_TRY(refill(job, run, error));
        if (run->next == run->end) return top->arc = RUN_END, HF_OK;
    }
    uint64_t gap = hf_varint_take(&run->next);
    const uint8_t *after = run->next;
    uint64_t moved = ((top->arc >> 32) + gap / 2) << 32 | (uint32_t)hf_varint_take(&after);
    top->arc = gap % 2 ? moved : top->arc + gap / 2;
    run->next = (gap % 2 ? after : run->next) + job->row_bytes;
    return HF_OK;
}

HF_INLINE const uint8_t *row_of(head at, size_t row_bytes) {
    return at.run->next - row_bytes;
}

HF_INLINE bool precedes(head a, head b, size_t row_bytes) {
    if (!row_bytes || a.arc != b.arc || a.arc == RUN_END) return a.arc < b.arc;
    return hf_load64(row_of(a, row_bytes)) < hf_load64(row_of(b, row_bytes));
}

HF_INLINE void sift_down(head *heap, size_t count, size_t place, head sinking, size_t row_bytes) {
    for (size_t child; (child = 2 * place + 1) < count; place = child) {
        child += precedes(heap[child + 1], heap[child], row_bytes);
        if (!precedes(heap[child], sinking, row_bytes)) break;
        heap[place] = heap[child];
    }
    heap[place] = sinking;
}

static void merger_free(merger *job) {
    free(job->heap);
    free(job->readers);
    free(job->buffers);
}

/* For the runs first .. first + count. The caller frees the merger even after a failure. */
static hf_status merger_open(merger *job, const hf_runs *runs, size_t first, size_t count,
                             uint64_t bytes, hf_error *error) {
    size_t size = hf_min(hf_min(bytes / count, MOST_BUFFER), hf_spool_size(&runs->file));
    size_t row_bytes = 8 * (size_t)runs->width;
    size += 2 * (ARC_BYTES + row_bytes);
    size_t pitch = size + 2 * (size_t)HF_VARINT_SLACK;
    *job = (merger){&runs->file,
                    count,
                    size,
                    row_bytes,
                    hf_array(count + 1, sizeof(head)),
                    hf_array(count, sizeof(run_reader)),
                    hf_zeros(count, pitch)};
    if (!job->heap || !job->readers || !job->buffers) return HF_FAIL_MEMORY(error);
    job->heap[count] = (head){RUN_END, NULL};
    for (size_t i = count; i--;) {
        uint8_t *buffer = job->buffers + i * pitch;
        job->readers[i] = (run_reader){buffer,
                                       buffer,
                                       buffer,
                                       buffer,
                                       first + i ? runs->ends[first + i - 1] : 0,
                                       runs->ends[first + i]};
        head start = {0, &job->readers[i]};
        HF_TRY(advance(job, &start, error));
        sift_down(job->heap, count, i, start, row_bytes);
    }
    return HF_OK;
}

typedef struct batch {
    size_t count;
    uint64_t arcs[BATCH], rows[BATCH * HF_MAX_ROW];
} batch;

HF_INLINE hf_status take_with(const merger *job, size_t row_bytes, batch *some, hf_error *error) {
    size_t taken = 0;
    while (taken < BATCH && job->heap->arc != RUN_END) {
        head top = *job->heap;
        if (row_bytes)
            memcpy((uint8_t *)some->rows + taken * row_bytes, row_of(top, row_bytes), row_bytes);
        some->arcs[taken++] = top.arc;
        HF_TRY(advance(job, &top, error));
        sift_down(job->heap, job->count, 0, top, row_bytes);
    }
    some->count = taken;
    return HF_OK;
}

/* Gives fewer than BATCH arcs only at the end. Bare arcs get a loop that is compiled for them. */
static hf_status merger_take(const merger *job, batch *some, hf_error *error) {
    return job->row_bytes ? take_with(job, job->row_bytes, some, error)
                          : take_with(job, 0, some, error);
}

static hf_status merge_to_run(const merger *job, hf_runs *longer, hf_error *error) {
    batch some;
    for (uint64_t last = 0;; last = some.arcs[BATCH - 1]) {
        HF_TRY(merger_take(job, &some, error));
        HF_TRY(write_arcs(longer, (hf_run){some.arcs, some.count, some.rows, NULL}, last, error));
        if (some.count < BATCH) break;
    }
    return end_run(longer, error);
}

static hf_status merge_groups(hf_runs *runs, const hf_merge_request *request, size_t group,
                              hf_error *error) {
    hf_runs longer = hf_runs_begin(runs->width, request->allowance);
    hf_status status = HF_OK;
    for (size_t first = 0; first < runs->count && status == HF_OK; first += group) {
        merger job;
        hf_progress(request->allowance->observer, "merging runs", first, runs->count);
        status = merger_open(&job, runs, first, hf_min(group, runs->count - first),
                             request->buffer_bytes, error);
        if (status == HF_OK) status = merge_to_run(&job, &longer, error);
        merger_free(&job);
    }
    hf_runs_free(runs);
    *runs = longer;
    return status;
}

/* The list that the merge has reached. */
typedef struct open_list {
    uint32_t *items;
    size_t count, capacity;
    uint64_t last;            /* arc */
    uint64_t row[HF_MAX_ROW]; /* of that arc, which may yet come again */
} open_list;

static hf_status close_list(open_list *list, hf_store *store, hf_error *error) {
    hf_list whole = {list->items, list->count};
    list->count = 0;
    return whole.count ? hf_store_append(store, list->last >> 32, whole, error) : HF_OK;
}

static hf_status close_row(const open_list *list, uint64_t arc, hf_store *store, hf_error *error) {
    return arc == RUN_END
               ? HF_OK
               : hf_spool_write(&store->rows, list->row, 8 * (size_t)store->width, error);
}

static hf_status store_rows(const batch *some, const hf_repeat_policy *repeats, open_list *list,
                            hf_store *store, hf_error *error) {
    uint64_t last = list->last;
    for (size_t i = 0; i < some->count; last = some->arcs[i++]) {
        const uint64_t *row = some->rows + i * store->width;
        if (some->arcs[i] != last || repeats->keep) {
            HF_TRY(close_row(list, last, store, error));
            memcpy(list->row, row, store->width * sizeof *row);
        } else if (repeats->settle) {
            HF_TRY(repeats->settle(repeats->context, last, list->row, row, error));
        }
    }
    return HF_OK;
}

static hf_status merge_to_store(const merger *job, const hf_merge_request *request, open_list *list,
                                hf_store *store, hf_error *error) {
    batch some;
    const uint64_t *arcs = some.arcs;
    uint64_t done = 0;
    for (size_t count = BATCH; count == BATCH; done += count) {
        if (done % ARCS_PER_REPORT == 0)
            HF_TRY(
                hf_checkpoint(request->allowance->observer, "merging", done, request->arcs, error));
        HF_TRY(merger_take(job, &some, error));
        count = some.count;
        if (store->width) HF_TRY(store_rows(&some, &request->repeats, list, store, error));
        if (!HF_RESERVE(list->items, list->capacity, list->count + count + 1))
            return HF_FAIL_MEMORY(error);
        for (size_t i = 0; i < count; list->last = arcs[i++]) {
            if ((arcs[i] ^ list->last) >> 32) HF_TRY(close_list(list, store, error));
            list->items[list->count] = (uint32_t)arcs[i];
            list->count += (arcs[i] != list->last) | request->repeats.keep;
        }
    }
    HF_TRY(close_row(list, list->last, store, error));
    return close_list(list, store, error);
}

hf_status hf_runs_merge(hf_runs *runs, const hf_merge_request *request, hf_store *store,
                        hf_error *error) {
    size_t most = hf_max(request->buffer_bytes / LEAST_BUFFER, 4);
    while (runs->count > most) HF_TRY(merge_groups(runs, request, most, error));
    store->width = runs->width;
    if (!runs->count) return HF_OK;
    merger job;
    open_list list = {.last = RUN_END};
    hf_status status = merger_open(&job, runs, 0, runs->count, request->buffer_bytes, error);
    if (status == HF_OK) status = merge_to_store(&job, request, &list, store, error);
    merger_free(&job);
    free(list.items);
    return status;
}
