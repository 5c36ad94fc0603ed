/* Fitting the tuned model: rings by trial, then references and weights in turn. */
#include <math.h>

#include "common/error.h"
#include "common/parallel.h"
#include "model/tuned/degree_rings.h"
#include "model/tuned/events.h"
#include "model/tuned/learn.h"
#include "model/tuned/references.h"
#include "source/degrees.h"

enum {
    TRIAL_EVENTS = 20000,
    TRIAL_SWEEPS = 2,
    EVENTS = 120000,
    SWEEPS = 6,
    RANDOM_ACCESS_WINDOWS = 1,
    ARCHIVE_WINDOWS = 2,
    RANDOM_ACCESS_TRIES = 2,
    RESUMED_TRIES = 1,
    ARCHIVE_ROUNDS = 2,
    TRIAL_BYTES_PER_NODE = 4, /* two maps, and the rings built from them */
    BYTES_PER_EVENT = 256,    /* in a sample, on the high side */
};

_Static_assert((int)ARCHIVE_WINDOWS <= HF_MAX_WINDOWS && (int)RANDOM_ACCESS_TRIES <= HF_MAX_TRIES,
               "the format and the shortlist have room for these");

/* An archive's rings are entropy-coded, and this share of their entropy counts against them. */
static const double RING_BIT_PRICE = 0.2;

/* Bits a node that copying must save. */
static const double LEAST_GAIN = 0.05;

/* Copying makes a file smaller and slower. A reference is taken if the share of the file that it
 * saves is at least this much of the share that it adds to the time of reading all lists. */
static const double RANDOM_ACCESS_TIME_PRICE = 1.2, ARCHIVE_TIME_PRICE = 0.01;

/* A choice of rings, and a model on them. */
typedef struct design {
    unsigned target_count, source_count; /* 0 source rings: the target rings serve */
    hf_ring_map target_map, source_map;
    hf_rings target_rings, source_rings;
    hf_tuned_weights weights;
    hf_tuned *model;
    double bits;
} design;

typedef struct fitter {
    hf_fit_request request;
    hf_degree_bins out_degrees, in_degrees;
    uint64_t buffer_bytes; /* for a sample, and again for a list beside its reference */
    uint8_t *backs;
    design best, trials[4];
} fitter;

/* Leaves what it takes to make the design again. */
static void design_free(design *plan) {
    hf_tuned_close(plan->model);
    hf_rings_free(&plan->target_rings);
    hf_rings_free(&plan->source_rings);
    free(plan->target_map.ring_at);
    free(plan->source_map.ring_at);
    plan->model = NULL;
    plan->target_map.ring_at = plan->source_map.ring_at = NULL;
}

/* Makes the model anew from the design's weights. */
static hf_status remake(const fitter *job, design *plan, hf_error *error) {
    hf_model_view view = {.nodes = job->request.lists->nodes,
                          .target_rings = &plan->target_rings,
                          .source_rings =
                              plan->source_count ? &plan->source_rings : &plan->target_rings,
                          .stride = job->request.stride,
                          .symmetric = job->request.lists->symmetric};
    hf_tuned_close(plan->model);
    plan->model = NULL;
    return hf_tuned_make(&view, &plan->weights, &plan->model, error);
}

static hf_status make_rings(const fitter *job, design *plan, hf_error *error) {
    uint32_t nodes = job->request.lists->nodes;
    double bit_price = job->request.options->archive ? RING_BIT_PRICE : 0;
    HF_TRY(hf_degree_rings(&job->in_degrees, job->request.radii, nodes, plan->target_count,
                           bit_price, &plan->target_map, error));
    HF_TRY(hf_rings_build(&plan->target_rings, &plan->target_map, nodes, error));
    if (plan->source_count) {
        HF_TRY(hf_degree_rings(&job->out_degrees, job->request.radii, nodes, plan->source_count,
                               bit_price, &plan->source_map, error));
        HF_TRY(hf_rings_build(&plan->source_rings, &plan->source_map, nodes, error));
    }
    return remake(job, plan, error);
}

static hf_status learn(const fitter *job, design *plan, uint64_t events, unsigned sweeps,
                       hf_error *error) {
    hf_sample sample;
    hf_sample_request request = {plan->model, job->request.lists, &job->out_degrees, job->backs,
                                 events,      job->buffer_bytes};
    HF_TRY(hf_sample_take(&sample, &request, error));
    hf_status status = hf_learn(&plan->weights, &sample, sweeps, &plan->bits, error);
    hf_sample_free(&sample);
    return status == HF_OK ? remake(job, plan, error) : status;
}

static hf_status add_ring_bits(const fitter *job, design *plan, const hf_ring_map *map,
                               const hf_ring_map *guide, hf_error *error) {
    uint32_t nodes = job->request.lists->nodes;
    hf_buffer section = {0};
    hf_status status = HF_OK;
    if (job->request.options->archive)
        status = hf_rings_write(map, nodes, HF_RINGS_PACKED, guide, &section, error);
    else
        section.size = hf_rings_size(map->count, nodes);
    plan->bits += 8 * (double)section.size;
    hf_buffer_free(&section);
    return status;
}

static uint64_t trial_events(const fitter *job) {
    uint64_t some = (job->request.lists->arcs + job->request.lists->nodes) / 2 + 1;
    return hf_min(hf_min(some, TRIAL_EVENTS), job->buffer_bytes / BYTES_PER_EVENT + 1);
}

static hf_status try_design(const fitter *job, design *plan, hf_error *error) {
    plan->weights =
        (hf_tuned_weights){.windows = job->best.weights.windows, .loops = job->best.weights.loops};
    HF_TRY(make_rings(job, plan, error));
    HF_TRY(learn(job, plan, trial_events(job), TRIAL_SWEEPS, error));
    HF_TRY(add_ring_bits(job, plan, &plan->target_map, NULL, error));
    return plan->source_count
               ? add_ring_bits(job, plan, &plan->source_map, &plan->target_map, error)
               : HF_OK;
}

static hf_status run_trial(void *context, size_t task, unsigned worker, hf_error *error) {
    (void)worker;
    fitter *job = context;
    hf_status status = try_design(job, &job->trials[task], error);
    design_free(&job->trials[task]);
    return status;
}

/* Runs the first `count` trials, and keeps whichever beats the best design. */
static hf_status run_trials(fitter *job, size_t count, hf_error *error) {
    uint64_t each = (uint64_t)TRIAL_BYTES_PER_NODE * job->request.lists->nodes + HF_MIB +
                    hf_min(2 * trial_events(job) * BYTES_PER_EVENT, job->buffer_bytes);
    HF_TRY(hf_parallel(hf_coding_threads(&job->request, each), count, run_trial, job, error));
    hf_return_memory(job->request.allowance);
    for (design *plan = job->trials; plan < job->trials + count; plan++)
        if (plan->bits < job->best.bits) job->best = *plan;
    return HF_OK;
}

/* Each doubling of the rings takes a bit a node, which only some graphs win back. */
static hf_status choose_rings(fitter *job, hf_error *error) {
    design_free(&job->best);
    job->best.bits = INFINITY;
    for (unsigned i = 0; i < 4; i++) job->trials[i].target_count = HF_TUNED_RINGS >> i;
    HF_TRY(run_trials(job, 4, error));
    if (job->request.lists->symmetric) return HF_OK;
    for (unsigned i = 0; i < 3; i++)
        job->trials[i] =
            (design){.target_count = job->best.target_count, .source_count = HF_TUNED_RINGS >> i};
    HF_TRY(run_trials(job, 3, error));
    if (!job->best.source_count || job->best.target_count == 1) return HF_OK;
    /* Some target rings may have paid only as a hint of the out-degree. */
    size_t count = 0;
    for (unsigned rings = job->best.target_count / 2; rings; rings /= 2)
        job->trials[count++] =
            (design){.target_count = rings, .source_count = job->best.source_count};
    return run_trials(job, count, error);
}

static hf_status choose_references(fitter *job, unsigned tries, double *gain, hf_error *error) {
    const hf_compress_options *options = job->request.options;
    double nodes = job->request.lists->nodes, arcs = (double)job->request.lists->arcs;
    /* Rough totals, in bits and in choices. Within a stretch, earlier lists are decoded anyway. */
    double bits = (tries ? job->best.bits : 3 * arcs) + 8 * nodes,
           work = 1.5 * arcs + 5 * nodes + 1;
    double time_price = job->request.stride > 1 ? 0
                        : options->archive      ? ARCHIVE_TIME_PRICE
                                                : RANDOM_ACCESS_TIME_PRICE;
    float work_price = (float)(time_price * bits / work);
    hf_reference_search search = {.model = job->best.model,
                                  .lists = job->request.lists,
                                  .degrees = &job->out_degrees,
                                  .longest = job->buffer_bytes / 12,
                                  .tries = tries,
                                  .work_price = work_price,
                                  .threads = hf_coding_threads(&job->request, HF_MIB / 4),
                                  .observer = &options->observer};
    return hf_choose_references(&search, job->backs, gain, error);
}

static hf_status bin_degrees(fitter *job, uint32_t *degrees, hf_error *error) {
    const hf_list_source *lists = job->request.lists;
    HF_TRY(hf_count_degrees(lists, HF_OUT, degrees, &job->best.weights.loops, error));
    HF_TRY(hf_bin_degrees(degrees, lists->nodes, &job->out_degrees, error));
    if (!lists->symmetric) HF_TRY(hf_count_degrees(lists, HF_IN, degrees, NULL, error));
    return hf_bin_degrees(degrees, lists->nodes, &job->in_degrees, error);
}

static hf_status survey(fitter *job, hf_error *error) {
    const hf_list_source *lists = job->request.lists;
    /* One list of any length must fit too, in a reader and as events. */
    job->buffer_bytes =
        hf_spare(job->request.allowance,
                 (uint64_t)HF_FIT_BYTES_PER_NODE * lists->nodes + 8 * (uint64_t)lists->max_degree) /
        2;
    job->backs = hf_zeros(lists->nodes, 1);
    uint32_t *degrees = hf_array(lists->nodes, sizeof *degrees);
    hf_status status =
        job->backs && degrees ? bin_degrees(job, degrees, error) : HF_FAIL_MEMORY(error);
    free(degrees);
    HF_TRY(status);
    job->best.target_count = 1;
    job->best.weights.windows =
        job->request.options->archive ? ARCHIVE_WINDOWS : RANDOM_ACCESS_WINDOWS;
    return HF_OK;
}

/* Where copying saves less than asking about it costs, the question is dropped. */
static hf_status drop_references(fitter *job, hf_error *error) {
    job->best.weights = (hf_tuned_weights){.loops = job->best.weights.loops};
    memset(job->backs, 0, job->request.lists->nodes);
    return remake(job, &job->best, error);
}

static hf_status fit_afresh(fitter *job, hf_error *error) {
    const hf_compress_options *options = job->request.options;
    const hf_list_source *lists = job->request.lists;
    double gain;
    HF_TRY(make_rings(job, &job->best, error));
    HF_TRY(choose_references(job, 0, &gain, error));
    HF_TRY(hf_checkpoint(&options->observer, "choosing rings", 0, 0, error));
    HF_TRY(choose_rings(job, error));
    HF_TRY(make_rings(job, &job->best, error));
    unsigned rounds = options->archive ? ARCHIVE_ROUNDS : 1;
    HF_TRY(learn(job, &job->best, EVENTS / 2, SWEEPS / 2, error));
    for (unsigned round = 0; round < rounds && job->best.weights.windows; round++) {
        HF_TRY(choose_references(job, options->archive ? HF_MAX_TRIES : RANDOM_ACCESS_TRIES, &gain,
                                 error));
        if (gain < LEAST_GAIN * lists->nodes) HF_TRY(drop_references(job, error));
        HF_TRY(hf_checkpoint(&options->observer, "fitting", round, rounds, error));
        HF_TRY(learn(job, &job->best, EVENTS, SWEEPS, error));
    }
    return HF_OK;
}

static unsigned count_rings(hf_section rings) {
    return rings.size ? (unsigned)hf_max(hf_min(hf_load16(rings.bytes), HF_TUNED_RINGS), 1) : 0;
}

/* Takes an earlier fit's numbers of rings and its weights, if there is one. */
static bool take_earlier(fitter *job) {
    const hf_section *earlier = job->request.earlier;
    hf_tuned_weights weights;
    if (!earlier || !earlier[HF_LISTING_MODEL].size ||
        !hf_tuned_weights_read(&weights, earlier[HF_LISTING_MODEL].bytes,
                               earlier[HF_LISTING_MODEL].size) ||
        weights.loops != job->best.weights.loops || weights.windows > job->best.weights.windows)
        return false;
    job->best.weights = weights;
    job->best.target_count = count_rings(earlier[HF_LISTING_TARGET_RINGS]);
    job->best.source_count = count_rings(earlier[HF_LISTING_SOURCE_RINGS]);
    job->best.bits = 8 * (double)earlier[HF_LISTING_LISTS].size;
    return true;
}

/* The weights of an earlier fit serve as they are, and only the references are chosen anew. */
static hf_status fit_model(fitter *job, hf_error *error) {
    double gain;
    HF_TRY(survey(job, error));
    if (!take_earlier(job)) return fit_afresh(job, error);
    HF_TRY(make_rings(job, &job->best, error));
    if (!job->best.weights.windows) return HF_OK;
    return choose_references(job, job->request.options->archive ? HF_MAX_TRIES : RESUMED_TRIES,
                             &gain, error);
}

static void free_state(void *state) {
    fitter *job = state;
    design_free(&job->best);
    free(job->out_degrees.bin_at);
    free(job->in_degrees.bin_at);
    free(job->backs);
    free(job);
}

static hf_status fit(const hf_fit_request *request, hf_fit *result, hf_error *error) {
    fitter *job = result->state = hf_zeros(1, sizeof *job);
    if (!job) return HF_FAIL_MEMORY(error);
    job->request = *request;
    HF_TRY(fit_model(job, error));
    result->target_rings = job->best.target_map;
    result->source_rings = job->best.source_map;
    job->best.target_map.ring_at = job->best.source_map.ring_at = NULL;
    hf_tuned_weights_write(&job->best.weights, &result->table);
    return result->table.failed ? HF_FAIL_MEMORY(error) : HF_OK;
}

static hf_status encode(const void *state, uint32_t position, hf_coding *coding,
                        hf_encoder *encoder, hf_error *error) {
    const fitter *job = state;
    hf_subject subject;
    HF_TRY(hf_subject_read(coding, position, job->backs[position], &subject, error));
    bool done = hf_list_encode(job->best.model, &subject, &coding->scratch, encoder);
    return done ? HF_OK : HF_FAIL_MEMORY(error);
}

const hf_model_writer hf_tuned_writer = {fit, encode, free_state};
