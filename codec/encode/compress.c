/* hf_compress: an input's lists, placed by an embedder or left in the order of their ids. */
#include "common/bits.h"
#include "embed/degrees.h"
#include "embed/embed.h"
#include "encode/ids.h"
#include "encode/job.h"

/* The order of the ids is tried if its gaps cost at most this many times the order section more,
 * and is kept if its file is below this share of the embedded one. */
static const double ID_ORDER_DOUBT = 1.25, ID_ORDER_SHARE = 0.9;

static hf_status add_gap_bits(void *context, unsigned worker, const hf_window *window,
                              hf_error *error) {
    (void)worker, (void)error;
    uint64_t bits = 0;
    for (uint32_t source = window->first; source < window->end; source++) {
        hf_list list = hf_window_list(window, source);
        uint32_t last = source;
        for (size_t i = 0; i < list.count; last = list.items[i++])
            bits +=
                hf_bit_width(list.items[i] > last ? list.items[i] - last : last - list.items[i]);
    }
    *(double *)context += (double)bits;
    return HF_OK;
}

/* Goes by the bits for the gaps within lists, roughly. Those overstate what lists that repeat
 * one another cost, so an archive, which is to be the smallest file, always tries. */
static hf_status order_of_ids_has_a_chance(const hf_job *job, const hf_input *input, bool *chance,
                                           hf_error *error) {
    double order_bits = 8 * (double)hf_spool_size(&job->draft.sections[HF_SECTION_ORDER]);
    double theirs = 0, ours = 0;
    *chance = order_bits > 0 && !job->options.embedder && !job->options.coordinates;
    if (!*chance || job->options.archive) return HF_OK;
    hf_list_source by_node = hf_store_source(&input->store), placed = hf_store_source(&job->lists);
    HF_TRY(hf_each_window(&by_node, add_gap_bits, &theirs, error));
    HF_TRY(hf_each_window(&placed, add_gap_bits, &ours, error));
    *chance = theirs - ours < ID_ORDER_DOUBT * order_bits;
    return HF_OK;
}

/* A file in the order of the ids needs no order section, and where ids already follow the graph's
 * structure, as in crawls and maps, that saves more than any embedding. `rival` ends as the draft
 * that lost. */
static hf_status try_order_of_ids(hf_job *job, const hf_input *input, hf_draft *rival,
                                  hf_error *error) {
    hf_list_source lists = hf_store_source(&input->store);
    uint64_t size;
    HF_TRY(hf_encode_ids(NULL, &input->ids, &job->options, &job->allowance, rival, error));
    HF_TRY(hf_pso_radii(&lists, &job->radii, error));
    HF_TRY(hf_encode_lists(&(hf_placed){&lists, .radii = job->radii}, &job->options,
                           &job->allowance, rival, &size, error));
    free(job->radii);
    job->radii = NULL;
    double share = job->options.archive ? 1 : ID_ORDER_SHARE;
    if ((double)size >= share * (double)job->size) return HF_OK;
    hf_notice(&job->options.observer,
              "the nodes stay in the order of their ids, which gives a smaller file than an "
              "embedding and its map (--embedder %s embeds anyway)",
              hf_embedder_name(0));
    hf_draft embedded = job->draft;
    job->draft = *rival;
    *rival = embedded;
    job->expected.order = hf_digest_order(NULL, lists.nodes, job->expected.key);
    return hf_job_expect_arcs(job, &lists, NULL, error);
}

static hf_status draft_input(hf_job *job, const void *context, hf_error *error) {
    const hf_input *input = context;
    const hf_compress_options *options = &job->options;
    HF_TRY(hf_job_plan(job, input, error));
    hf_embed_request request = {options->embedder, options->coordinates, options->seed,
                                job->allowance.threads, .observer = &options->observer};
    hf_placement placement;
    HF_TRY(hf_place(input, &request, &job->allowance, &placement, error));
    job->radii = placement.radii;
    HF_TRY(hf_job_follow_order(job, input, placement.order, error));
    bool chance;
    HF_TRY(order_of_ids_has_a_chance(job, input, &chance, error));
    HF_TRY(hf_job_encode(job, error));
    hf_draft rival = hf_draft_within(&job->allowance);
    hf_status status = chance ? try_order_of_ids(job, input, &rival, error) : HF_OK;
    hf_draft_free(&rival);
    HF_TRY(status);
    return hf_job_encode_values(job, &input->store, &input->schema, error);
}

hf_status hf_compress(const hf_input *input, const char *path, const hf_compress_options *options,
                      hf_error *error) {
    return hf_run_job(draft_input, input, path, options, error);
}
