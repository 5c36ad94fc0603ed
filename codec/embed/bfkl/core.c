/* BFKL's core: common neighbours estimate the angle between two hubs, and springs meet those
 * estimates as well as a circle allows. */
#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "embed/bfkl/bfkl.h"

enum { STEPS = 600, ATTEMPTS = 5 };

typedef struct springs {
    size_t count;
    double *lengths; /* [a * count + b] for a < b */
    double *angles, *speeds;
} springs;

static int ascending(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* `hubs` has room for the core. */
static void count_common_neighbours(const hf_network *graph, springs *core, uint32_t *hubs) {
    for (uint32_t v = 0; v < graph->nodes; v++) {
        size_t found = 0;
        for (uint64_t edge = graph->offsets[v]; edge < graph->offsets[v + 1]; edge++)
            if (graph->targets[edge] < core->count) hubs[found++] = graph->targets[edge];
        for (size_t i = 0; i < found; i++)
            for (size_t j = 0; j < i; j++)
                core->lengths[hf_min(hubs[i], hubs[j]) * core->count + hf_max(hubs[i], hubs[j])]++;
    }
}

/* Turns the counts into angles. `sorted` has room for all pairs. */
static void estimate_angles(const hf_bfkl *state, springs *core, double *sorted) {
    const float *degrees = state->graph.volumes;
    size_t finite = 0;
    for (size_t a = 0; a < core->count; a++) {
        for (size_t b = a + 1; b < core->count; b++) {
            double *length = &core->lengths[a * core->count + b], common = *length;
            *length = common > 0 ? degrees[a] / (double)state->graph.nodes *
                                       pow(degrees[b] / common, 1 / (2 * state->alpha - 1))
                                 : INFINITY;
            if (isfinite(*length)) sorted[finite++] = *length;
        }
    }
    qsort(sorted, finite, sizeof *sorted, ascending);
    size_t median = core->count * (core->count - 1) / 4;
    double scale = finite ? log1p(2 * sorted[hf_min(median, finite - 1)]) : 1;
    for (size_t pair = 0; pair < core->count * core->count; pair++)
        core->lengths[pair] = fmin(M_PI, M_PI * log1p(core->lengths[pair]) / scale);
}

/* Adds each node's forces to its speed, and returns the sum of their strengths. */
static double pull(springs *core) {
    double stress = 0;
    for (size_t a = 0; a < core->count; a++) {
        for (size_t b = a + 1; b < core->count; b++) {
            double ahead = core->angles[b] - core->angles[a];
            ahead += ahead > M_PI ? -HF_TURN : ahead < -M_PI ? HF_TURN : 0;
            double excess = fabs(ahead) - core->lengths[a * core->count + b];
            double stretch = excess > M_PI / 2 ? M_PI - excess : excess;
            double force = copysign(stretch * stretch, excess * ahead);
            core->speeds[a] += force;
            core->speeds[b] -= force;
            stress += fabs(force);
        }
    }
    return stress;
}

static double relax(springs *core, uint64_t *random) {
    for (size_t v = 0; v < core->count; v++) {
        core->angles[v] = HF_TURN * hf_random_unit(random);
        core->speeds[v] = 0;
    }
    for (unsigned step = 1; step < STEPS; step++) {
        double heat = 1 - (double)step / STEPS, fastest = 1e-12;
        for (size_t v = 0; v < core->count; v++) core->speeds[v] *= 0.5 + 0.5 * heat;
        pull(core);
        for (size_t v = 0; v < core->count; v++) fastest = fmax(fastest, fabs(core->speeds[v]));
        for (size_t v = 0; v < core->count; v++)
            core->angles[v] =
                hf_wrap_angle(core->angles[v] + 0.55 * M_PI * heat * core->speeds[v] / fastest);
    }
    return pull(core);
}

hf_status hf_bfkl_place_core(hf_bfkl *state, hf_error *error) {
    size_t count = state->core;
    double *room = hf_zeros(2 * count * (count + 1), sizeof *room), least = INFINITY;
    uint32_t *hubs = hf_array(count, sizeof *hubs);
    hf_status status = room && hubs ? HF_OK : HF_FAIL_MEMORY(error);
    if (status == HF_OK) {
        springs core = {count, room + 2 * count, room, room + count};
        count_common_neighbours(&state->graph, &core, hubs);
        estimate_angles(state, &core, core.lengths + count * count);
        for (unsigned attempt = 0; attempt < ATTEMPTS; attempt++) {
            double stress = relax(&core, &state->random);
            if (attempt && !(stress < least)) continue;
            least = stress;
            memcpy(state->angles, core.angles, count * sizeof *core.angles);
        }
    }
    free(room);
    free(hubs);
    return status;
}
