/* Personalised PageRank, by pushing mass out from the seeds (Andersen, Chung and Lang).
 *
 * A unit of mass starts on the seeds. A push turns 15% of a node's mass into its score, and passes
 * the rest along its arcs. The true scores are those so far, plus what the mass that is left would
 * yet add. So that mass bounds the error, whenever the work stops.
 *
 * A list is decoded once, and kept as the slots of its nodes. Each round pushes the nodes that have
 * the most mass for what they cost, which are together at least half of it. */
#include <math.h>

#include "query/related.h"

static const double RESTART = 0.15, USUAL_TOLERANCE = 1e-6, LEAST_TOLERANCE = 1e-12;

/* With nothing more to decode, rounds go on until the decoded nodes hold this share of the mass. */
static const double SETTLED = 0.02;

enum {
    DECODING_COST = 8, /* of an arc, beside that of a push along it */
    USUAL_LINKS = 1 << 20,
    USUAL_WORK = 1 << 25, /* arcs pushed along, and nodes looked at */
};

typedef struct walk {
    hf_scoring *scoring;
    hf_query_arrays *arrays;
    double usual_degree;
    uint64_t most_links, work;
    bool decodes; /* it may decode more lists */
} walk;

/* Over the nodes whose lists are kept, and over the others. */
typedef struct totals {
    double mass[2], cost[2];
} totals;

static double cost_of(const walk *run, const hf_candidate *node) {
    return node->kept ? node->degree + 1.0 : DECODING_COST * run->usual_degree;
}

static totals add_up(walk *run) {
    totals sums = {0};
    size_t count = run->scoring->slots->nodes.count;
    for (const hf_candidate *node = run->arrays->candidates.items; count--; node++) {
        sums.mass[!node->kept] += node->mass;
        sums.cost[!node->kept] += node->mass > 0 ? cost_of(run, node) : 0;
        run->work++;
    }
    return sums;
}

static hf_status keep_list(void *context, hf_node_list *list, hf_error *error) {
    walk *run = context;
    hf_query_arrays *arrays = run->arrays;
    size_t first = arrays->links.count;
    HF_TRY(hf_list_sort(run->scoring->query, list, error));
    HF_TRY(hf_link_list(run->scoring, list, error));
    hf_candidate *node =
        hf_candidate_at(run->scoring, hf_slot_of(run->scoring->slots, list->owner));
    node->kept = true;
    node->first = first;
    node->degree = (uint32_t)list->table.count;
    if (run->scoring->options->weight) {
        double *shares = arrays->shares.items + first, most = 0, total = 0;
        for (size_t i = 0; i < list->table.count; i++) most = fmax(most, shares[i]);
        if (!(most > 0 && isfinite(most))) node->degree = 0;
        for (size_t i = 0; i < node->degree; i++) total += shares[i] /= most;
        for (size_t i = 0; i < node->degree; i++) shares[i] /= total;
    }
    /* The seeds are read however long their lists are. */
    run->decodes = arrays->links.count < run->most_links;
    list->stop = !run->decodes && node >= arrays->candidates.items + run->scoring->seeds;
    return HF_OK;
}

/* Of the nodes with at least this mass, or of the heaviest of those if the rest would not fit. */
static hf_status keep_lists(walk *run, double least_mass, hf_error *error) {
    const hf_nodes *reached = &run->scoring->slots->nodes;
    hf_heap *heaviest = &run->arrays->fronts[0].open;
    hf_nodes *wanted = &run->arrays->sample;
    uint64_t fit = (run->most_links - run->arrays->links.count) / (uint64_t)run->usual_degree;
    size_t most = hf_min(fit / 4 + run->scoring->seeds, reached->count);
    HF_TRY_ROOM(*heaviest, most, error);
    HF_TRY_ROOM(*wanted, most, error);
    heaviest->count = 0;
    for (uint32_t slot = 0; slot < reached->count; slot++) {
        const hf_candidate *node = hf_candidate_at(run->scoring, slot);
        if (!node->kept && node->mass >= least_mass)
            hf_heap_offer(heaviest, most, (hf_heap_entry){node->mass, reached->items[slot]});
    }
    for (size_t i = 0; i < heaviest->count; i++) wanted->items[i] = heaviest->items[i].item;
    return hf_sweep(run->scoring->query, run->scoring->direction, wanted->items, heaviest->count,
                    keep_list, run, error);
}

static void give_to_seeds(const walk *run, double mass) {
    for (uint32_t slot = 0; slot < run->scoring->seeds; slot++)
        hf_candidate_at(run->scoring, slot)->mass += mass / (double)run->scoring->seeds;
}

static void push_round(walk *run, double least_density) {
    hf_candidate *nodes = run->arrays->candidates.items;
    const double *shares = run->scoring->options->weight ? run->arrays->shares.items : NULL;
    const uint32_t *links = run->arrays->links.items;
    double stranded = 0;
    for (hf_candidate *node = nodes; node < nodes + run->scoring->slots->nodes.count; node++) {
        if (!node->kept || node->mass < least_density * cost_of(run, node)) continue;
        double passed = (1 - RESTART) * node->mass, each = passed / (double)hf_max(node->degree, 1);
        node->score += RESTART * node->mass;
        node->mass = 0;
        if (!node->degree) stranded += passed;
        for (size_t i = node->first, end = i + node->degree; i < end; i++)
            nodes[links[i]].mass += shares ? passed * shares[i] : each;
        run->work += node->degree;
    }
    give_to_seeds(run, stranded);
}

static hf_status push_rounds(walk *run, hf_error *error) {
    hf_query *query = run->scoring->query;
    double asked = run->scoring->options->tolerance;
    double tolerance = asked > 0 ? fmax(asked, LEAST_TOLERANCE) : USUAL_TOLERANCE;
    for (;;) {
        totals sums = add_up(run);
        double mass = sums.mass[0] + sums.mass[1];
        if ((1 - RESTART) * mass <= tolerance || (asked == 0 && run->work > USUAL_WORK) ||
            (!run->decodes && sums.mass[0] <= SETTLED * mass))
            return HF_OK;
        HF_TRY(hf_query_poll(query, error));
        double density =
            (run->decodes ? mass / (sums.cost[0] + sums.cost[1]) : sums.mass[0] / sums.cost[0]) / 2;
        hf_status status = run->decodes
                               ? keep_lists(run, density * DECODING_COST * run->usual_degree, error)
                               : HF_OK;
        /* The lists that a budget of nodes or arcs has paid for can still be used in full. */
        if (status != HF_OK && query->spent.cut != HF_CUT_NODES && query->spent.cut != HF_CUT_ARCS)
            return status;
        run->decodes &= status == HF_OK;
        push_round(run, density);
    }
}

hf_status hf_score_pagerank(hf_scoring *scoring, hf_error *error) {
    const hf_info *info = &scoring->query->graph->info;
    uint64_t degree = 1 + info->arcs / info->nodes;
    walk run = {scoring, &scoring->query->arrays, (double)degree,
                scoring->options->tolerance > 0 ? UINT64_MAX : USUAL_LINKS, .decodes = true};
    give_to_seeds(&run, 1);
    hf_status status = push_rounds(&run, error);
    scoring->error_bound = 0;
    for (uint32_t slot = 0; slot < scoring->slots->nodes.count; slot++) {
        hf_candidate *node = hf_candidate_at(scoring, slot);
        node->score += RESTART * node->mass;
        scoring->error_bound += (1 - RESTART) * node->mass;
    }
    return status == HF_OK && scoring->query->spent.cut ? HF_LIMIT : status;
}
