/* Working a summary out from the lists, and storing it. */
#include "coder/adaptive.h"
#include "format/summary.h"

enum {
    LEAST_WORK = 1 << 20, /* nodes and arcs, of a graph whose file stores one */
    /* The top nodes take a fixed small share of a file, and a reader that wants more of them than
     * are stored has at most about 40 MB to go through. */
    FILE_BYTES_PER_TOP_NODE = 4096,
    LEAST_TOP = 100,
};

typedef struct counting {
    const hf_summary_request *request;
    hf_direction direction;
    uint32_t *degrees;       /* by position */
    uint8_t *sources;        /* a bit for each position that has a successor */
    hf_list_reader backward; /* for HF_BOTH */
} counting;

static size_t size_of_union(hf_list a, hf_list b) {
    size_t count = a.count + b.count;
    for (size_t i = 0, j = 0; i < a.count && j < b.count;) {
        uint32_t left = a.items[i], right = b.items[j];
        count -= left == right;
        i += left <= right;
        j += right <= left;
    }
    return count;
}

static hf_status count_window(void *context, unsigned worker, const hf_window *window,
                              hf_error *error) {
    (void)worker;
    counting *job = context;
    if (job->request->cancelled && job->request->cancelled(job->request->context))
        return HF_FAIL(error, HF_LIMIT, "the query was cancelled");
    hf_list arcs = hf_window_arcs(window), in = {0};
    for (size_t i = 0; job->direction == HF_IN && i < arcs.count; i++)
        job->degrees[arcs.items[i]]++;
    for (uint32_t p = window->first; p < window->end; p++) {
        hf_list out = hf_window_list(window, p);
        if (job->direction == HF_BOTH) HF_TRY(hf_read_list(&job->backward, p, &in, error));
        if (job->direction != HF_IN) job->degrees[p] = (uint32_t)size_of_union(out, in);
        job->sources[p / 8] |= (out.count != 0) << p % 8;
    }
    return HF_OK;
}

/* `starts` is by degree. It comes with their counts, and leaves with where each starts in the top.
 */
static hf_status take_distribution(uint32_t *starts, uint32_t most, size_t top, hf_summary *summary,
                                   hf_error *error) {
    size_t distinct = 0;
    for (uint64_t degree = 0; degree <= most; degree++) distinct += starts[degree] != 0;
    HF_TRY(hf_summary_init(summary, distinct, top, error));
    for (uint32_t degree = most, above = 0; distinct; degree--) {
        if (!starts[degree]) continue;
        summary->degrees[--distinct] = degree;
        summary->counts[distinct] = starts[degree];
        starts[degree] = above;
        above += summary->counts[distinct];
    }
    hf_summary_complete(summary);
    return HF_OK;
}

/* Going by node leaves ties in that order. */
static hf_status rank(const uint32_t *by_node, uint32_t nodes, size_t top, hf_summary *summary,
                      hf_error *error) {
    uint32_t most = 0;
    for (uint32_t node = 0; node < nodes; node++) most = (uint32_t)hf_max(most, by_node[node]);
    uint32_t *starts = hf_zeros((size_t)most + 1, sizeof *starts);
    if (!starts) return HF_FAIL_MEMORY(error);
    for (uint32_t node = 0; node < nodes; node++) starts[by_node[node]]++;
    hf_status status = take_distribution(starts, most, top, summary, error);
    for (uint32_t node = 0; status == HF_OK && node < nodes; node++)
        if (starts[by_node[node]] < top) summary->top_nodes[starts[by_node[node]]++] = node;
    free(starts);
    return status;
}

static hf_status summarise(counting *job, hf_summary *summary, hf_error *error) {
    const hf_summary_request *request = job->request;
    uint32_t nodes = request->listings->nodes;
    HF_TRY(hf_each_window(request->listings, count_window, job, error));
    hf_list_reader_free(&job->backward);
    bool through = false;
    for (uint32_t p = 0; job->direction == HF_IN && p < nodes; p++)
        through |= job->degrees[p] && job->sources[p / 8] >> p % 8 & 1;
    if (request->node_at) {
        uint32_t *by_node = hf_zeros(nodes, sizeof *by_node);
        if (!by_node) return HF_FAIL_MEMORY(error);
        for (uint32_t p = 0; p < nodes; p++) by_node[request->node_at[p]] = job->degrees[p];
        free(job->degrees);
        job->degrees = by_node;
    }
    HF_TRY(rank(job->degrees, nodes, hf_min(request->top, nodes), summary, error));
    summary->has_ways_through = through;
    return HF_OK;
}

hf_status hf_summarise(const hf_summary_request *request, hf_direction direction,
                       hf_summary *summary, hf_error *error) {
    uint32_t nodes = request->listings->nodes;
    counting job = {request,
                    direction,
                    hf_zeros(nodes, sizeof(uint32_t)),
                    hf_zeros(nodes / 8 + 1, 1),
                    {.lists = request->listings + 1}};
    hf_status status =
        job.degrees && job.sources ? summarise(&job, summary, error) : HF_FAIL_MEMORY(error);
    hf_list_reader_free(&job.backward);
    free(job.degrees);
    free(job.sources);
    return status;
}

static void write_summary(hf_encoder *encoder, const hf_summary *summary) {
    hf_adaptive_number fields = {0}, gaps = {0}, counts = {0}, nodes = {0};
    hf_encode_number(encoder, &fields, summary->has_ways_through);
    hf_encode_number(encoder, &fields, summary->distinct);
    hf_encode_number(encoder, &fields, summary->top);
    for (size_t i = 0, next = 0; i < summary->distinct; next = summary->degrees[i++] + (size_t)1) {
        hf_encode_number(encoder, &gaps, summary->degrees[i] - next);
        hf_encode_number(encoder, &counts, summary->counts[i] - 1);
    }
    for (size_t rank = 0; rank < summary->top; rank++)
        hf_encode_number(encoder, &nodes, summary->top_nodes[rank]);
}

hf_status hf_summaries_write(const hf_list_source *listings, const uint32_t *node_at,
                             hf_draft *draft, hf_error *error) {
    if (listings->nodes + listings->arcs < LEAST_WORK) return HF_OK;
    uint64_t bytes = 0;
    for (unsigned type = 0; type < HF_SECTION_TYPES; type++)
        bytes += hf_spool_size(&draft->sections[type]);
    hf_summary_request request = {
        listings, node_at,
        .top = hf_min(hf_max(bytes / FILE_BYTES_PER_TOP_NODE, LEAST_TOP), HF_MAX_TOP)};
    hf_encoder encoder = HF_ENCODER_INIT;
    hf_status status = HF_OK;
    for (unsigned i = 0; i < hf_summary_count(&draft->header) && status == HF_OK; i++) {
        hf_summary summary = {0};
        status = hf_summarise(&request, (hf_direction)i, &summary, error);
        write_summary(&encoder, &summary);
        hf_summary_free(&summary);
    }
    hf_buffer section = {0};
    hf_encoder_finish(&encoder, &section);
    if (status == HF_OK)
        status = hf_spool_absorb(&draft->sections[HF_SECTION_SUMMARY], &section, error);
    hf_buffer_free(&section);
    return status;
}
