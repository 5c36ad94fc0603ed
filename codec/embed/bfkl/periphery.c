/* BFKL's periphery. A node starts at the weighted mean of its placed neighbours' angles. Sweeps
 * then try angles near that mean, scored by the likelihood of the node's edges and of its missing
 * edges to the nodes nearest that angle. */
#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "embed/bfkl/bfkl.h"
#include "embed/log_sum.h"

enum { MOST_SWEEPS = 4, MOST_NEARBY = 8 };
#define LEAST_GAIN 0.001
#define FAR_ODDS 100 /* against an edge; a pair beyond this hardly changes a score */

/* A node's coordinates in the form that needs no trigonometry for a distance. */
typedef struct site {
    double x, y; /* on the unit circle */
    double cosh_radius, sinh_radius;
} site;

typedef struct periphery {
    hf_bfkl *state;
    double inverse_reach; /* 2 / e^R */
    site *sites;
    bool *placed;
    uint32_t *queue;
    uint32_t *neighbour_of; /* by node: the last node that was scored as its neighbour */
    unsigned layers;        /* those in play */

    /* The placed nodes of each layer as they stood before the sweep, by angle. A layer of k points
     * has k equal cells, and cells[i] is the first point in or after cell i. */
    hf_point *points;
    uint32_t *cells;
    uint32_t point_starts[HF_BFKL_MOST_LAYERS + 1];
} periphery;

static site site_at(site old, double angle) {
    return (site){cos(angle), sin(angle), old.cosh_radius, old.sinh_radius};
}

static void put(periphery *job, uint32_t node, double angle) {
    job->state->angles[node] = angle;
    job->sites[node] = site_at(job->sites[node], angle);
    job->placed[node] = true;
}

/* exp((d - R) / 2T), with T at 0.1 and e^d taken as 2 cosh d. */
static double odds_against(const periphery *job, const site *a, const site *b) {
    double dx = a->x - b->x, dy = a->y - b->y, sinhs = a->sinh_radius * b->sinh_radius;
    double radial = a->cosh_radius * b->cosh_radius - sinhs;
    double ratio =
        ((radial > 1 ? radial : 1) + (dx * dx + dy * dy) / 2 * sinhs) * job->inverse_reach;
    return ratio * ratio * ratio * ratio * ratio;
}

static void add_strangers(const periphery *job, uint32_t node, const site *own, double angle,
                          unsigned layer, hf_log_sum *loss) {
    uint32_t start = job->point_starts[layer], count = job->point_starts[layer + 1] - start;
    if (!count) return;
    uint64_t first = job->cells[start + hf_min((uint64_t)(angle / HF_TURN * count), count - 1)];
    uint64_t seen = 0;
    for (unsigned down = 0; down < 2; down++) {
        for (uint64_t step = 0; step < MOST_NEARBY && seen < count; step++, seen++) {
            uint64_t index = down ? first + count - 1 - step : first + step;
            uint32_t other = job->points[start + (index >= count ? index - count : index)].node;
            if (other == node || job->neighbour_of[other] == node) continue;
            double odds = odds_against(job, own, &job->sites[other]);
            hf_log_sum_add(loss, 1 + 1 / odds);
            if (odds > FAR_ODDS && step) break;
        }
    }
}

/* Minus the log-likelihood of a node at `angle`, or some value above `to_beat`. */
static double loss_at(const periphery *job, uint32_t node, double angle, double to_beat) {
    const hf_network *graph = &job->state->graph;
    site own = site_at(job->sites[node], angle);
    hf_log_sum loss = HF_LOG_SUM_ZERO;
    for (uint64_t edge = graph->offsets[node]; edge < graph->offsets[node + 1]; edge++)
        if (job->placed[graph->targets[edge]])
            hf_log_sum_add(&loss, 1 + odds_against(job, &own, &job->sites[graph->targets[edge]]));
    double limit = exp(to_beat - loss.sum);
    for (unsigned layer = job->layers; layer-- && loss.product <= limit;)
        add_strangers(job, node, &own, angle, layer, &loss);
    return hf_log_sum_value(loss);
}

/* The mean angle of a node's placed neighbours, where those near the rim weigh most. `outermost`
 * gets the last of them, or HF_NO_NODE. */
static double estimate(periphery *job, uint32_t node, uint32_t *outermost) {
    const hf_network *graph = &job->state->graph;
    double x = 0, y = 0;
    *outermost = HF_NO_NODE;
    for (uint64_t edge = graph->offsets[node]; edge < graph->offsets[node + 1]; edge++) {
        uint32_t other = graph->targets[edge];
        if (!job->placed[other]) continue;
        job->neighbour_of[other] = node;
        x += job->sites[other].x / graph->volumes[other];
        y += job->sites[other].y / graph->volumes[other];
        if (*outermost == HF_NO_NODE || other > *outermost) *outermost = other;
    }
    return hf_wrap_angle(atan2(y, x));
}

/* Places every node below `end` that has a path to a placed one, nearest first. */
static void spread(periphery *job, uint32_t end) {
    const hf_network *graph = &job->state->graph;
    uint32_t count = 0, outermost;
    for (uint32_t v = 0; v < end; v++)
        if (job->placed[v]) job->queue[count++] = v;
    for (uint32_t next = 0; next < count; next++) {
        uint32_t v = job->queue[next];
        for (uint64_t edge = graph->offsets[v]; edge < graph->offsets[v + 1]; edge++) {
            uint32_t other = graph->targets[edge];
            if (other >= end || job->placed[other]) continue;
            put(job, other, estimate(job, other, &outermost));
            job->queue[count++] = other;
        }
    }
}

static void index_layers(periphery *job) {
    const hf_bfkl *state = job->state;
    for (unsigned layer = 0; layer < job->layers; layer++) {
        uint32_t start = job->point_starts[layer], count = 0;
        hf_point *points = job->points + start;
        for (uint32_t v = state->layer_starts[layer]; v < state->layer_starts[layer + 1]; v++)
            if (job->placed[v]) points[count++] = (hf_point){state->angles[v], 0, v};
        hf_sort_points(points, count);
        for (uint32_t cell = 0, first = 0; cell < count; cell++) {
            while (first < count && points[first].angle < HF_TURN * cell / count) first++;
            job->cells[start + cell] = first;
        }
        job->point_starts[layer + 1] = start + count;
    }
}

/* Moves a node to the best of the angles tried, and returns its loss there. */
static double improve(periphery *job, uint32_t node, unsigned draws) {
    hf_bfkl *state = job->state;
    uint32_t outermost;
    double mean = estimate(job, node, &outermost), best = state->angles[node];
    if (outermost == HF_NO_NODE) return 0;
    double deviation =
        4 * exp((state->disk_radius - state->radii[node] - state->radii[outermost]) / 2);
    double least = loss_at(job, node, best, INFINITY);
    for (unsigned draw = 0; draw <= draws; draw++) {
        double angle =
            draw ? hf_wrap_angle(mean + deviation * hf_random_normal(&state->random)) : mean;
        double loss = loss_at(job, node, angle, least);
        if (loss < least) least = loss, best = angle;
    }
    put(job, node, best);
    return least;
}

static void add_layer(periphery *job) {
    const hf_bfkl *state = job->state;
    uint32_t end = state->layer_starts[job->layers];
    unsigned draws = (unsigned)ceil(10 + log(state->graph.nodes));
    spread(job, end);
    double previous = INFINITY;
    for (unsigned sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        hf_progress(state->observer, "embedding", (job->layers - 1) * MOST_SWEEPS + sweep,
                    state->layers * MOST_SWEEPS);
        index_layers(job);
        double loss = 0;
        for (uint32_t v = 0; v < end; v++) loss += job->placed[v] ? improve(job, v, draws) : 0;
        if (loss >= previous * (1 - LEAST_GAIN)) break;
        previous = loss;
    }
}

hf_status hf_bfkl_place_periphery(hf_bfkl *state, hf_error *error) {
    uint32_t nodes = state->graph.nodes;
    periphery job = {.state = state,
                     .inverse_reach = 2 * exp(-state->disk_radius),
                     .sites = hf_array(nodes, sizeof(site)),
                     .placed = hf_zeros(nodes, sizeof(bool)),
                     .queue = hf_array(nodes, sizeof(uint32_t)),
                     .neighbour_of = hf_array(nodes, sizeof(uint32_t)),
                     .points = hf_array(nodes, sizeof(hf_point)),
                     .cells = hf_array(nodes, sizeof(uint32_t))};
    bool ready =
        job.sites && job.placed && job.queue && job.neighbour_of && job.points && job.cells;
    for (uint32_t v = 0; ready && v < nodes; v++) {
        job.sites[v] = (site){1, 0, cosh((double)state->radii[v]), sinh((double)state->radii[v])};
        job.neighbour_of[v] = HF_NO_NODE;
        if (v < state->core) put(&job, v, state->angles[v]);
    }
    for (job.layers = 1; ready && job.layers <= state->layers; job.layers++) {
        uint32_t end = state->layer_starts[job.layers];
        if (end > state->core && end > state->layer_starts[job.layers - 1]) add_layer(&job);
    }
    free(job.sites);
    free(job.placed);
    free(job.queue);
    free(job.neighbour_of);
    free(job.points);
    free(job.cells);
    return ready ? HF_OK : HF_FAIL_MEMORY(error);
}
