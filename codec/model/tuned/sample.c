#include "model/tuned/sample.h"

#include "common/error.h"
#include "common/random.h"
#include "model/tuned/events.h"

enum {
    EVENTS_PER_LIST = 3, /* beside one for each arc */
    TAKEN_PER_LIST = 4,  /* the events to expect from a list that is looked at */
    /* Slots tell the kinds of question apart, so these differ from a walk's 7, a keep's 5 and a
     * flag's 1. */
    JUMP_SLOTS = 3,
    REFERENCE_SLOTS = 4,
    ZERO_CELL = HF_T_EXCLUDED * HF_LANES + HF_LANES - 1,
};

typedef struct sampling {
    hf_sink sink;
    hf_sample *sample;
    uint64_t random;
    double rate; /* within the present list */
    bool failed;
} sampling;

static bool take(sampling *job) {
    return hf_random_unit(&job->random) < job->rate;
}

static bool grow(hf_questions *questions, unsigned slots) {
    size_t capacity = 0;
    for (unsigned slot = 0; slot <= slots; slot++) {
        capacity = questions->capacity;
        if (!hf_grow(slot < slots ? &questions->cells[slot] : &questions->answers, &capacity, 1024,
                     sizeof(uint16_t)))
            return false;
    }
    questions->capacity = capacity;
    return true;
}

static void ask(sampling *job, const size_t *cells, unsigned slots, bool yes) {
    hf_questions *questions = &job->sample->by_slots[slots];
    if (job->failed || (questions->count == questions->capacity && !grow(questions, slots))) {
        job->failed = true;
        return;
    }
    for (unsigned slot = 0; slot < slots; slot++)
        questions->cells[slot][questions->count] = (uint16_t)cells[slot];
    questions->answers[questions->count++] = yes;
}

static void sample_choice(hf_sink *sink, const hf_choice_context *context, unsigned outcome) {
    sampling *job = (sampling *)sink;
    if (!take(job)) return;
    bool walking = context->mark_row == hf_cell(HF_T_EXCLUDED, 0);
    for (unsigned lane = 0; lane <= outcome && lane < HF_LANES; lane++) {
        bool marked = hf_choice_marked(context, lane);
        if (sink->model->cells[context->ceiling_row + lane] < 0 || (walking && marked)) continue;
        size_t cells[HF_MAX_SLOTS] = {0};
        unsigned slots = 0, column = hf_choice_column(context, lane);
        for (unsigned i = 0; i < context->lane_row_count; i++)
            cells[slots++] = context->lane_rows[i] + lane;
        for (unsigned i = 0; i < context->ring_row_count; i++)
            cells[slots++] = context->ring_rows[i] + column;
        if (!walking) cells[slots++] = marked ? context->mark_row + lane : ZERO_CELL;
        while (slots < REFERENCE_SLOTS) cells[slots++] = ZERO_CELL;
        ask(job, cells, slots, lane == outcome);
    }
}

static void sample_bit(hf_sink *sink, const hf_bit_context *context, bool yes) {
    if (take((sampling *)sink)) ask((sampling *)sink, context->cells, context->count, yes);
}

static void sample_jump(hf_sink *sink, hf_jump_context context, uint32_t edge, uint32_t target) {
    sampling *job = (sampling *)sink;
    if (!take(job)) return;
    unsigned bits = hf_log2(hf_jump_length(sink->model, context.ring, edge, target));
    job->sample->plain_bits += bits;
    for (unsigned lane = 0;
         lane <= bits && sink->model->target_rings.sizes[context.ring] >> lane > 1; lane++)
        ask(job, hf_jump_lane_context(sink->model, context, lane).cells, JUMP_SLOTS, lane == bits);
}

hf_status hf_sample_take(hf_sample *sample, const hf_tuned *model, const hf_adjacency *lists,
                         const uint8_t *backs, uint64_t events, hf_error *error) {
    uint64_t all = hf_adjacency_arcs(lists) + (uint64_t)EVENTS_PER_LIST * lists->nodes;
    *sample = (hf_sample){.rate = events < all ? (double)events / (double)all : 1};
    sampling job = {.sink = {model, sample_choice, sample_bit, sample_jump}, .sample = sample};
    hf_buffer scratch = {0};
    /* Every event has the same chance. Short lists are mostly skipped whole, to save time. */
    for (uint32_t source = 0; source < lists->nodes && !job.failed; source++) {
        double share = sample->rate *
                       ((double)hf_adjacency_degree(lists, source) + EVENTS_PER_LIST) /
                       TAKEN_PER_LIST;
        share = share > 1 ? 1 : share < sample->rate ? sample->rate : share;
        job.random = hf_mix(source);
        job.rate = sample->rate / share;
        if (hf_random_unit(&job.random) < share &&
            !hf_list_events(&job.sink, lists, source, backs[source], &scratch))
            job.failed = true;
    }
    hf_buffer_free(&scratch);
    if (!job.failed) return HF_OK;
    hf_sample_free(sample);
    return HF_FAIL_MEMORY(error);
}

void hf_sample_free(hf_sample *sample) {
    for (unsigned slots = 0; slots <= HF_MAX_SLOTS; slots++) {
        for (unsigned slot = 0; slot < slots; slot++) free(sample->by_slots[slots].cells[slot]);
        free(sample->by_slots[slots].answers);
    }
    *sample = (hf_sample){0};
}
