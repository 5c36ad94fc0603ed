#include "model/tuned/references.h"

#include <math.h>

#include "common/error.h"
#include "common/parallel.h"
#include "model/tuned/candidates.h"
#include "model/tuned/events.h"

enum {
    NODES_PER_TASK = 2048, /* with a stride of 1, chains stay within these */
    WORTH_SLOTS = 1 << 15,
    LONGEST_OFFER = 6, /* times the list's own length: a longer reference never pays */
};

_Static_assert(HF_MAX_CHAIN <= UINT8_MAX, "a depth fits a byte");

/* Estimates, in bits and in choices. */
static const float NAMING_BITS = 4, BACK_BITS = 0.5f, DOUBT_BITS = 8, FATE_SHARE = 0.8f;
static const float OPENING_WORK = 2, ARC_WORK = 1.5f, COPY_WORK = 0.1f;

typedef struct chooser {
    const hf_reference_search *search;
    hf_coding *coding;
    hf_error *error;
    uint32_t first;
    uint8_t worth[WORTH_SLOTS];    /* by hashed target: the bits saved if it is copied, or 0 */
    uint8_t depth[NODES_PER_TASK]; /* references to follow */
    float work[NODES_PER_TASK];    /* to decode the list with its whole chain */
} chooser;

typedef struct offer {
    uint32_t back;
    float gain;
} offer;

static size_t slot_of(uint32_t target) {
    return target % WORTH_SLOTS;
}

static void rate_targets(chooser *job, uint32_t source, const uint32_t *items, size_t degree) {
    for (size_t i = 0; i < degree; i++) {
        uint32_t inner = items[i] > source
                             ? (i && items[i - 1] > source ? items[i - 1] : source)
                             : (i + 1 < degree && items[i + 1] < source ? items[i + 1] : source);
        uint32_t gap = items[i] > inner ? items[i] - inner : inner - items[i];
        job->worth[slot_of(items[i])] = (uint8_t)(1 + hf_bit_width(gap));
    }
}

static float entropy_bits(float some, float all) {
    if (some == 0 || some == all) return 0;
    return all * hf_quick_log2(all) - some * hf_quick_log2(some) -
           (all - some) * hf_quick_log2(all - some);
}

static float chain_work(const chooser *job, uint32_t reference) {
    return job->search->model->stride > 1 ? 0 : job->work[reference - job->first];
}

typedef struct overlap {
    uint64_t saved, common;
} overlap;

HF_INLINE void add_overlap(const chooser *job, const uint32_t *items, size_t count, overlap *sum) {
    for (size_t i = 0; i < count; i++) {
        unsigned worth = job->worth[slot_of(items[i])];
        sum->saved += worth;
        sum->common += worth != 0;
    }
}

/* What copying from this list might save. Arcs to [known, source) would not be coded anyway. */
static float guess_gain(const chooser *job, uint32_t source, uint32_t reference, hf_list list,
                        uint32_t known) {
    /* The source is among those arcs, or else stands for the reference. */
    size_t low = hf_count_below(list.items, list.count, known), high = low;
    while (high < list.count && list.items[high] <= source) high++;
    size_t swapped = known == source ? high - low : 0;
    overlap shared = {0};
    add_overlap(job, list.items, low, &shared);
    add_overlap(job, &reference, swapped, &shared);
    add_overlap(job, list.items + high, list.count - high, &shared);
    uint64_t saved = shared.saved, common = shared.common,
             offered = list.count - (high - low) + swapped;
    if (!common) return -INFINITY;
    return (float)saved - FATE_SHARE * entropy_bits((float)common, (float)offered) -
           BACK_BITS * hf_quick_log2((float)(source - reference)) - NAMING_BITS -
           job->search->work_price * (chain_work(job, reference) - ARC_WORK * (float)common);
}

/* Fills `best` with the most promising references, the best first. */
static hf_status shortlist(chooser *job, uint32_t source, hf_list list, offer best[HF_MAX_TRIES]) {
    const hf_tuned *model = job->search->model;
    const uint32_t *items = list.items;
    uint64_t degree = list.count, longest = hf_min(LONGEST_OFFER * degree, job->search->longest);
    uint32_t reach = degree && degree <= longest ? hf_reference_reach(model, source) : 0;
    uint32_t known = model->mirrored ? source - source % model->stride : source;
    if (model->stride == 1) reach = (uint32_t)hf_min(reach, source - job->first);
    for (size_t i = 0; i < HF_MAX_TRIES; i++)
        best[i] = (offer){0, job->search->tries ? -DOUBT_BITS : 0};
    rate_targets(job, source, items, degree);
    for (uint32_t back = 1; back <= reach; back++) {
        if (hf_bin_start(job->search->degrees->bin_at[source - back]) > longest ||
            (model->stride == 1 && job->depth[source - back - job->first] == HF_MAX_CHAIN))
            continue;
        hf_list other;
        HF_TRY(hf_read_list(&job->coding->earlier, source - back, &other, job->error));
        if (other.count > longest) continue;
        offer next = {back, guess_gain(job, source, source - back, other, known)};
        size_t i = HF_MAX_TRIES;
        for (; i && next.gain > best[i - 1].gain; i--)
            if (i < HF_MAX_TRIES) best[i] = best[i - 1];
        if (i < HF_MAX_TRIES) best[i] = next;
    }
    for (size_t i = 0; i < degree; i++) job->worth[slot_of(items[i])] = 0;
    return HF_OK;
}

static hf_status price(chooser *job, uint32_t source, uint32_t back, hf_price *result) {
    hf_subject subject;
    HF_TRY(hf_subject_read(job->coding, source, back, &subject, job->error));
    bool done = hf_list_price(job->search->model, &subject, &job->coding->scratch, result);
    return done ? HF_OK : HF_FAIL_MEMORY(job->error);
}

/* Prices the shortlist against no reference, and leaves the winner in `best`. */
static hf_status price_offers(chooser *job, uint32_t source, offer best[HF_MAX_TRIES],
                              float *work) {
    const hf_reference_search *search = job->search;
    hf_price alone, copying;
    HF_TRY(price(job, source, 0, &alone));
    offer winner = {0, 0};
    *work = alone.work;
    for (const offer *try = best; try < best + search->tries && try->back; try++) {
        HF_TRY(price(job, source, try->back, &copying));
        copying.work += chain_work(job, source - try->back);
        float gain = alone.bits - copying.bits - search->work_price * (copying.work - alone.work);
        if (gain <= winner.gain) continue;
        winner = (offer){try->back, gain};
        *work = copying.work;
    }
    best[0] = winner;
    return HF_OK;
}

static hf_status choose(chooser *job, uint32_t source, offer *chosen) {
    offer best[HF_MAX_TRIES];
    hf_list list;
    HF_TRY(hf_read_list(&job->coding->own, source, &list, job->error));
    HF_TRY(shortlist(job, source, list, best));
    float degree = (float)list.count, work = 3 + ARC_WORK * degree;
    if (best[0].back && job->search->tries) {
        HF_TRY(price_offers(job, source, best, &work));
    } else if (best[0].back) {
        work = work / 2 + chain_work(job, source - best[0].back);
    }
    *chosen = best[0].back ? best[0] : (offer){0, 0};
    uint32_t place = source - job->first;
    job->work[place] = work + OPENING_WORK + COPY_WORK * degree;
    job->depth[place] =
        chosen->back && job->search->model->stride == 1 ? job->depth[place - chosen->back] + 1 : 0;
    return HF_OK;
}

typedef struct search_job {
    const hf_reference_search *search;
    uint8_t *backs;
    double *gains; /* by task, so that their sum does not depend on the threads */
    hf_coding codings[HF_MAX_THREADS];
} search_job;

static hf_status choose_task(void *context, size_t task, unsigned worker, hf_error *error) {
    search_job *shared = context;
    uint32_t nodes = shared->search->lists->nodes;
    chooser job = {shared->search, &shared->codings[worker], error,
                   .first = (uint32_t)(task * NODES_PER_TASK)};
    uint32_t end = (uint32_t)hf_min((uint64_t)job.first + NODES_PER_TASK, nodes);
    for (uint32_t source = job.first; source < end; source++) {
        offer chosen = {0};
        HF_TRY(choose(&job, source, &chosen));
        shared->backs[source] = (uint8_t)chosen.back;
        shared->gains[task] += chosen.gain;
    }
    if (!worker)
        HF_TRY(hf_checkpoint(shared->search->observer, "finding similar lists", end, nodes, error));
    return HF_OK;
}

hf_status hf_choose_references(const hf_reference_search *search, uint8_t *backs, double *gain,
                               hf_error *error) {
    size_t tasks = hf_divide_up(search->lists->nodes, NODES_PER_TASK);
    search_job job = {search, backs, .gains = hf_zeros(tasks, sizeof(double))};
    if (!job.gains) return HF_FAIL_MEMORY(error);
    for (unsigned i = 0; i < search->threads; i++) job.codings[i] = hf_coding_of(search->lists);
    hf_status status = hf_parallel(search->threads, tasks, choose_task, &job, error);
    for (unsigned i = 0; i < search->threads; i++) hf_coding_free(&job.codings[i]);
    *gain = 0;
    for (size_t task = 0; task < tasks; task++) *gain += job.gains[task];
    free(job.gains);
    return status;
}
