#include "encode/encode.h"

#include "encode/stream.h"
#include "format/summary.h"
#include "graph/lists.h"
#include "model/linear/linear.h"
#include "source/transform.h"

/* An archive's stride: long enough that its index is negligible, and short enough that a query
 * passes through no more than about this many nodes or arcs. */
enum { ARCHIVE_STRIDE = 16384, ARCHIVE_STRETCH_ARCS = 1 << 18 };

/* The linear model must save this many bytes, so that small files stay readable by release 1.0. */
enum { LINEAR_MARGIN = 256 };

hf_draft hf_draft_within(const hf_allowance *allowance) {
    hf_draft draft = {0};
    for (unsigned type = 0; type < HF_SECTION_TYPES; type++)
        draft.sections[type] = hf_spool_within(allowance);
    return draft;
}

/* ---- The stride ---- */

typedef struct weighing {
    uint32_t stride;
    uint64_t arcs, most_arcs; /* in the present stretch, and in any */
} weighing;

static hf_status weigh_stretches(void *context, unsigned worker, const hf_window *window,
                                 hf_error *error) {
    (void)worker, (void)error;
    weighing *job = context;
    for (uint32_t p = window->first; p < window->end; p++) {
        job->arcs = (p % job->stride ? job->arcs : 0) + hf_window_list(window, p).count;
        job->most_arcs = hf_max(job->most_arcs, job->arcs);
    }
    return HF_OK;
}

/* The bytes that it takes to decode the heaviest stretch of either direction. */
static hf_status heaviest_stretch(const hf_list_source *listings, size_t count, uint32_t stride,
                                  uint64_t *bytes, hf_error *error) {
    weighing job = {.stride = stride};
    for (size_t i = 0; i < count; i++)
        HF_TRY(hf_each_window(&listings[i], weigh_stretches, &job, error));
    *bytes = hf_stretch_bytes(hf_min(stride, listings->nodes), job.most_arcs, listings->symmetric);
    return HF_OK;
}

/* A file's own check decodes a stretch at a time. An archive's stride shrinks until that fits. */
static hf_status choose_stride(const hf_list_source *listings, size_t count,
                               const hf_compress_options *options, const hf_allowance *allowance,
                               hf_header *header, hf_error *error) {
    uint64_t degree = listings->arcs / hf_max(listings->nodes, 1) + 1, bytes = 0;
    uint32_t usual = (uint32_t)hf_max(hf_min(ARCHIVE_STRIDE, ARCHIVE_STRETCH_ARCS / degree), 64);
    header->stride = options->stride                                          ? options->stride
                     : options->archive && header->index == HF_INDEX_INTERVAL ? usual
                                                                              : 1;
    for (; header->stride > 1; header->stride /= 2) {
        HF_TRY(heaviest_stretch(listings, count, header->stride, &bytes, error));
        if (bytes <= hf_stretch_room(listings->nodes, allowance)) break;
        if (options->stride) return hf_fail_stretch(listings->nodes, bytes, allowance, error);
    }
    return HF_OK;
}

/* ---- The sections ---- */

static hf_header make_header(const hf_list_source *lists, const hf_compress_options *options) {
    bool interval = options->index == HF_INDEX_INTERVAL ||
                    (options->index == HF_INDEX_DEFAULT && (options->archive || options->stride));
    return (hf_header){
        .arcs = lists->arcs,
        .nodes = lists->nodes,
        .flags = (lists->symmetric        ? HF_FLAG_SYMMETRIC
                  : options->predecessors ? HF_FLAG_TRANSPOSE
                                          : 0) |
                 (options->relabel ? HF_FLAG_RELABELLED : 0) |
                 (options->archive ? HF_FLAG_ARCHIVE : 0),
        .model = options->model,
        .index = interval ? HF_INDEX_INTERVAL : HF_INDEX_RESTART,
    };
}

static hf_status write_rings(const hf_ring_map *map, const hf_ring_map *guide,
                             const hf_header *header, hf_spool *section, hf_error *error) {
    hf_buffer bytes = {0};
    hf_status status =
        hf_rings_write(map, header->nodes, hf_ring_form_of(header), guide, &bytes, error);
    if (status == HF_OK) status = hf_spool_absorb(section, &bytes, error);
    hf_buffer_free(&bytes);
    return status;
}

static hf_status write_fit(hf_fit *fit, const hf_header *header, hf_spool *sections,
                           hf_error *error) {
    HF_TRY(hf_spool_absorb(&sections[HF_LISTING_MODEL], &fit->table, error));
    HF_TRY(
        write_rings(&fit->target_rings, NULL, header, &sections[HF_LISTING_TARGET_RINGS], error));
    if (!fit->source_rings.count) return HF_OK;
    return write_rings(&fit->source_rings, &fit->target_rings, header,
                       &sections[HF_LISTING_SOURCE_RINGS], error);
}

static hf_status encode_listing(const hf_fit_request *request, const hf_header *header,
                                hf_spool *sections, hf_error *error) {
    const hf_model_writer *model = hf_model_writers[header->model];
    hf_fit fit = {.piece_work = HF_PIECE_WORK};
    hf_progress(request->allowance->observer, "fitting", 0, 0);
    hf_status status = model->fit(request, &fit, error);
    if (status == HF_OK) status = write_fit(&fit, header, sections, error);
    hf_buffer_free(&fit.table);
    free(fit.target_rings.ring_at);
    free(fit.source_rings.ring_at);
    hf_return_memory(request->allowance);
    if (status == HF_OK) status = hf_stream_write(model, &fit, request, header, sections, error);
    if (fit.state) model->free_state(fit.state);
    hf_return_memory(request->allowance);
    return status;
}

static hf_status encode_listings(const hf_list_source *listings, size_t count,
                                 hf_fit_request request, const hf_container *earlier,
                                 hf_draft *draft, hf_error *error) {
    hf_header *header = &draft->header;
    request.stride = header->stride;
    for (hf_direction direction = HF_OUT; direction < count; direction++) {
        request.lists = &listings[direction];
        if (earlier && earlier->header.model == header->model)
            request.earlier = earlier->sections + hf_listing_sections(direction);
        header->max_degree = (uint32_t)hf_max(header->max_degree, request.lists->max_degree);
        HF_TRY(encode_listing(&request, header, draft->sections + hf_listing_sections(direction),
                              error));
    }
    return HF_OK;
}

static uint64_t listings_size(const hf_draft *draft) {
    uint64_t size = 0;
    for (unsigned type = HF_SECTION_LISTING; type < HF_SECTION_AFTER_LISTINGS; type++)
        size += hf_spool_size(&draft->sections[type]);
    return size;
}

/* Puts the linear model's sections in place of the draft's, if they are smaller. */
static hf_status try_rules(const hf_list_source *listings, size_t count, hf_fit_request request,
                           hf_draft *draft, hf_error *error) {
    const hf_compress_options *options = request.options;
    uint64_t bytes = listings_size(draft) / count;
    if (!options->archive || options->model != HF_MODEL_TUNED || bytes <= LINEAR_MARGIN)
        return HF_OK;
    bool may;
    HF_TRY(hf_linear_may_beat(listings, bytes - LINEAR_MARGIN, &may, error));
    if (!may) return HF_OK;
    hf_draft rival = hf_draft_within(request.allowance);
    rival.header = draft->header;
    rival.header.model = HF_MODEL_LINEAR;
    hf_status status = encode_listings(listings, count, request, NULL, &rival, error);
    if (status == HF_OK && listings_size(&rival) + LINEAR_MARGIN < listings_size(draft)) {
        draft->header = rival.header;
        for (unsigned type = HF_SECTION_LISTING; type < HF_SECTION_AFTER_LISTINGS; type++) {
            hf_spool loser = draft->sections[type];
            draft->sections[type] = rival.sections[type];
            rival.sections[type] = loser;
        }
    }
    hf_draft_free(&rival);
    return status;
}

hf_status hf_encode_lists(const hf_placed *graph, const hf_compress_options *options,
                          const hf_allowance *allowance, hf_draft *draft, uint64_t *size,
                          hf_error *error) {
    const hf_list_source *lists = graph->lists;
    hf_list_source listings[2] = {*lists};
    hf_store transpose = {0};
    draft->header = make_header(lists, options);
    bool both = draft->header.flags & HF_FLAG_TRANSPOSE;
    hf_status status = both ? hf_transpose(lists, lists->nodes * sizeof *graph->radii, allowance,
                                           &transpose, error)
                            : HF_OK;
    if (status == HF_OK && both) listings[HF_IN] = hf_store_source(&transpose);
    hf_fit_request request = {.radii = graph->radii, .options = options, .allowance = allowance};
    if (status == HF_OK)
        status = choose_stride(listings, 1 + both, options, allowance, &draft->header, error);
    if (status == HF_OK)
        status = encode_listings(listings, 1 + both, request, graph->earlier, draft, error);
    if (status == HF_OK) status = try_rules(listings, 1 + both, request, draft, error);
    if (status == HF_OK) status = hf_summaries_write(listings, graph->node_at, draft, error);
    hf_store_free(&transpose);
    return status == HF_OK ? hf_draft_finish(draft, size, error) : status;
}

hf_status hf_encode_lineage(hf_lineage lineage, const hf_compress_options *options, hf_draft *draft,
                            hf_error *error) {
    hf_compress_options usual;
    hf_compress_options_init(&usual);
    bool unusual =
        options->model == HF_MODEL_PAPER &&
        (options->steps != usual.steps || options->radial_buckets != usual.radial_buckets ||
         options->distance_buckets != usual.distance_buckets);
    lineage.steps = unusual ? options->steps : 0;
    lineage.radial_buckets = unusual ? options->radial_buckets : 0;
    lineage.distance_buckets = unusual ? options->distance_buckets : 0;
    return hf_lineage_write(&lineage, draft, error);
}
