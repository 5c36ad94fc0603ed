#include "encode/stream.h"

#include "common/turns.h"

/* One worker's. */
typedef struct piece {
    hf_coding coding;
    hf_encoder encoder;
    uint64_t *offsets, *intervals; /* by entry */
    size_t offset_capacity, interval_capacity;
} piece;

typedef struct stream {
    const hf_model_writer *model;
    const hf_fit *fit;
    const hf_fit_request *request;
    bool restart, arithmetic;
    uint32_t *ends; /* of the pieces, as positions */
    size_t count, capacity;
    uint64_t work, most_work; /* of the piece being cut, and of any */
    /* What has been joined. The last bits % 8 bits wait at the top of `pending`. */
    hf_spool *lists, offsets, intervals;
    uint64_t bits;
    uint8_t pending;
    piece pieces[HF_MAX_THREADS];
} stream;

static hf_status cut_pieces(void *context, unsigned worker, const hf_window *window,
                            hf_error *error) {
    (void)worker;
    stream *job = context;
    for (uint32_t p = window->first; p < window->end; p++) {
        job->work += 1 + hf_window_list(window, p).count;
        if (p + 1 < job->request->lists->nodes &&
            (job->work < job->fit->piece_work || (p + 1) % job->request->stride))
            continue;
        if (!HF_RESERVE(job->ends, job->capacity, job->count + 1)) return HF_FAIL_MEMORY(error);
        job->ends[job->count++] = p + 1;
        job->most_work = hf_max(job->most_work, job->work);
        job->work = 0;
    }
    return HF_OK;
}

static hf_status encode_entries(const stream *job, piece *part, uint32_t first, uint32_t end,
                                hf_error *error) {
    hf_encoder *encoder = &part->encoder;
    part->coding.first = first;
    part->coding.end = end;
    for (uint64_t entry = 0, p = first; p < end; entry++) {
        part->offsets[entry] = encoder->bits;
        if (!job->restart) part->intervals[entry] = (uint64_t)encoder->range << 32 | encoder->low;
        for (uint64_t stop = hf_min(p + job->request->stride, end); p < stop; p++)
            HF_TRY(job->model->encode(job->fit->state, (uint32_t)p, &part->coding, encoder, error));
        if (job->restart && job->arithmetic)
            hf_encoder_end_run(encoder, part->offsets[entry], HF_RESTART_UNIT);
    }
    if (!job->restart) hf_encoder_flush(encoder);
    hf_encoder_put(encoder, 0, 0); /* so that even a piece of no bits has a stream */
    return encoder->stream.failed ? HF_FAIL_MEMORY(error) : HF_OK;
}

static uint64_t index_unit(const stream *job) {
    return job->restart && job->arithmetic ? HF_RESTART_UNIT : 1;
}

static hf_status join_piece(stream *job, piece *part, size_t entries, hf_error *error) {
    for (size_t i = 0; i < entries; i++)
        part->offsets[i] = (part->offsets[i] + job->bits) / index_unit(job);
    HF_TRY(hf_spool_write(&job->offsets, part->offsets, entries * sizeof(uint64_t), error));
    if (!job->restart)
        HF_TRY(hf_spool_write(&job->intervals, part->intervals, entries * sizeof(uint64_t), error));
    /* An encoder's stream has zeros to spare after its bits. */
    uint8_t *bytes = part->encoder.stream.bytes, carried = job->pending;
    uint64_t shift = job->bits % 8, whole = (shift + part->encoder.bits) / 8;
    for (uint64_t i = 0; i <= whole; i++) {
        uint8_t byte = bytes[i];
        bytes[i] = carried | byte >> shift;
        carried = (uint8_t)(byte << (8 - shift));
    }
    job->pending = bytes[whole];
    job->bits += part->encoder.bits;
    return hf_spool_write(job->lists, bytes, whole, error);
}

static hf_status encode_piece(void *context, size_t task, unsigned worker, hf_turn *turn,
                              hf_error *error) {
    stream *job = context;
    piece *part = &job->pieces[worker];
    uint32_t first = task ? job->ends[task - 1] : 0, end = job->ends[task];
    size_t entries = hf_divide_up(end - first, job->request->stride);
    if (!HF_RESERVE(part->offsets, part->offset_capacity, entries) ||
        (!job->restart && !HF_RESERVE(part->intervals, part->interval_capacity, entries)))
        return HF_FAIL_MEMORY(error);
    hf_buffer_free(&part->encoder.stream);
    part->encoder = HF_ENCODER_INIT;
    HF_TRY(encode_entries(job, part, first, end, error));
    if (!worker)
        HF_TRY(
            hf_checkpoint(job->request->allowance->observer, "encoding", task, job->count, error));
    HF_TRY(hf_await_turn(turn));
    return join_piece(job, part, entries, error);
}

static hf_status encode_pieces(stream *job, hf_error *error) {
    const hf_list_source *lists = job->request->lists;
    HF_TRY(hf_each_window(lists, cut_pieces, job, error));
    unsigned threads =
        hf_coding_threads(job->request, 2 * sizeof(uint64_t) * job->fit->piece_work +
                                            4 * job->most_work + job->fit->coding_bytes);
    for (unsigned i = 0; i < threads; i++) job->pieces[i].coding = hf_coding_of(lists);
    hf_status status = hf_parallel_in_turns(threads, job->count, encode_piece, job, error);
    for (piece *part = job->pieces; part < job->pieces + threads; part++) {
        hf_coding_free(&part->coding);
        hf_buffer_free(&part->encoder.stream);
        free(part->offsets);
        free(part->intervals);
    }
    HF_TRY(status);
    HF_TRY(hf_spool_write(job->lists, &job->pending, job->bits % 8 != 0, error));
    uint64_t end = job->bits / index_unit(job);
    return hf_spool_write(&job->offsets, &end, sizeof end, error);
}

hf_status hf_stream_write(const hf_model_writer *model, const hf_fit *fit,
                          const hf_fit_request *request, const hf_header *header,
                          hf_spool *sections, hf_error *error) {
    stream job = {.model = model,
                  .fit = fit,
                  .request = request,
                  .restart = hf_index_restarts(header),
                  .arithmetic = hf_is_arithmetic(header),
                  .lists = &sections[HF_LISTING_LISTS],
                  .offsets = hf_spool_within(request->allowance),
                  .intervals = hf_spool_within(request->allowance)};
    hf_status status = encode_pieces(&job, error);
    hf_return_memory(request->allowance);
    if (status == HF_OK)
        status = hf_index_write(&job.offsets, &job.intervals, &sections[HF_LISTING_INDEX], error);
    hf_spool_free(&job.offsets);
    hf_spool_free(&job.intervals);
    free(job.ends);
    return status;
}
