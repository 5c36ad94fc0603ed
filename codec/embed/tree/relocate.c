/* Each node tries a few seams beside nodes that share a list with it, however far away. That brings
 * twins together, and mends what the communities got wrong. All nodes choose at once, on threads;
 * then they move, unless an earlier move has spoiled the choice. */
#include <math.h>

#include "common/error.h"
#include "common/memory.h"
#include "common/parallel.h"
#include "common/random.h"
#include "embed/tree/products.h"
#include "embed/tree/stages.h"

enum { VECTORS = 2, SEAMS = 4 * VECTORS, MOST_LISTS = 256, NODES_PER_TASK = 1024 };

/* Tension is the slope at a closed seam, and overstates what a whole node costs there. */
#define TENSION_SHARE 0.7
#define LEAST_GAIN 0.1

typedef enum wish { GO_BEFORE, STAY, GO_AFTER } wish;

typedef struct relocation {
    hf_layout *layout;
    uint64_t seed;
    uint32_t *tensions;
    uint32_t *anchors; /* by position: the node to go beside */
    uint8_t *wishes;
} relocation;

/* One node's trial. Seam 0 is where it is now. */
typedef struct trial {
    uint32_t width;
    uint32_t seams[SEAMS];
    uint32_t centres[SEAMS]; /* that it would have, on the ruler as it is now */
    hf_products costs[VECTORS];
    hf_floats own_tensions[VECTORS]; /* the part of each seam's tension that its own lists make */
} trial;

/* The searches do not depend on each other, so the CPU overlaps them. */
static void search_seams(hf_layout_list list, const uint32_t seams[SEAMS], uint32_t found[SEAMS]) {
    memset(found, 0, SEAMS * sizeof *found);
    for (uint32_t count = list.count; count > 1; count -= count / 2)
        for (unsigned i = 0; i < SEAMS; i++)
            found[i] += count / 2 & -(uint32_t)(list.items[found[i] + count / 2 - 1] < seams[i]);
    for (unsigned i = 0; i < SEAMS; i++) found[i] += list.items[found[i]] < seams[i];
}

/* So far that a gap to a missing item cancels out. */
#define NO_GAP 0x1p50f

/* Adds what one list pays to hold the node: two gaps in place of one. */
static void charge_list(const hf_layout *layout, hf_layout_list list, trial *node) {
    uint32_t found[SEAMS];
    search_seams(list, node->seams, found);
    hf_floats befores[VECTORS], afters[VECTORS];
    for (unsigned i = 0; i < SEAMS; i++) {
        /* The node's own item, at found[0], is passed over. */
        uint32_t low = found[i] - 1 - (found[i] - 1 == found[0]),
                 high = found[i] + (found[i] == found[0]);
        uint32_t last = list.count - 1, mark = node->centres[i];
        uint32_t before = mark - hf_layout_centre(layout, list.items[hf_min(low, last)]);
        uint32_t after = hf_layout_centre(layout, list.items[hf_min(high, last)]) - mark;
        befores[i / 4][i % 4] = (float)before + (float)(low > last) * NO_GAP;
        afters[i / 4][i % 4] = (float)after + (float)(high > last) * NO_GAP;
    }
    for (unsigned v = 0; v < VECTORS; v++) {
        float half = (float)node->width / 2;
        hf_floats room = {v ? half : 0, half, half, half};
        hf_floats before = befores[v] + room, after = afters[v] + room;
        hf_floats inverse = 1 / (before + after - (2 * half - 0.5f));
        hf_products_times(&node->costs[v], before * after * inverse);
        /* At home, the gap that crosses the seam ends at the node itself. */
        if (!v) inverse[0] = 1 / before[0];
        node->own_tensions[v] += inverse;
    }
}

/* Gathers the lists that hold a node and something else, or none for a hub. */
static unsigned gather_lists(const hf_layout *layout, uint32_t position, hf_layout_list *lists) {
    uint64_t items;
    unsigned count = 0;
    hf_layout_items(layout, position, &items);
    for (unsigned side = 0; items <= MOST_LISTS && side < layout->sides; side++) {
        hf_layout_list owners = hf_layout_list_at(layout, position, side);
        for (uint32_t i = 0; i < owners.count; i++) {
            lists[count] =
                hf_layout_list_at(layout, owners.items[i], hf_layout_opposite(layout, side));
            count += lists[count].count > 1;
        }
    }
    return count;
}

/* A node that touches another item in each of its lists has little to gain by moving alone. */
static bool is_content(const hf_layout_list *lists, unsigned count, uint32_t position) {
    for (const hf_layout_list *list = lists; list < lists + count; list++) {
        uint32_t own = hf_layout_find(*list, position);
        if ((!own || list->items[own - 1] != position - 1) &&
            (own + 1 == list->count || list->items[own + 1] != position + 1))
            return false;
    }
    return true;
}

/* Short lists say more about a node, so each draw takes the shorter of two. */
static uint32_t draw_anchor(const hf_layout_list *lists, unsigned count, uint64_t bits) {
    const hf_layout_list *a = &lists[(bits & 0xffff) * count >> 16];
    const hf_layout_list *b = &lists[(bits >> 16 & 0xffff) * count >> 16];
    const hf_layout_list *shorter = b->count < a->count ? b : a;
    return shorter->items[(bits >> 32) * shorter->count >> 32];
}

/* In nats, less a constant. */
static double cost_at_seam(const relocation *job, const trial *node, unsigned i) {
    const hf_products *costs = &node->costs[i / 4];
    int32_t exponent = (int32_t)(costs->exponents[i % 4] - node->costs[0].exponents[0]);
    float excess = costs->mantissas[i % 4] - 1;
    double tension =
        (float)job->tensions[node->seams[i]] / HF_UNIT_TENSION - node->own_tensions[i / 4][i % 4];
    /* A parabola is close enough to log2 between 1 and 2. */
    return M_LN2 * ((double)exponent + excess * (1.347 - 0.347 * excess)) +
           TENSION_SHARE * node->width * (tension > 0 ? tension : 0);
}

static void choose_seam(relocation *job, uint32_t position) {
    const hf_layout *layout = job->layout;
    hf_layout_list lists[MOST_LISTS];
    unsigned count = gather_lists(layout, position, lists);
    if (is_content(lists, count, position)) return;
    trial node = {.width = layout->marks[position + 1] - layout->marks[position],
                  .seams = {position},
                  .centres = {hf_layout_centre(layout, position)}};
    uint64_t random = job->seed + hf_mix(position);
    for (unsigned i = 1; i < SEAMS; i++) {
        node.seams[i] = draw_anchor(lists, count, hf_random(&random)) + ((i ^ job->seed) & 1);
        node.centres[i] = layout->marks[node.seams[i]];
    }
    for (unsigned v = 0; v < VECTORS; v++) node.costs[v] = HF_PRODUCTS_ONE;
    for (unsigned i = 0; i < count; i++) charge_list(layout, lists[i], &node);
    double least = cost_at_seam(job, &node, 0) - LEAST_GAIN;
    for (unsigned i = 1; i < SEAMS; i++) {
        double cost = cost_at_seam(job, &node, i);
        if (cost >= least || node.seams[i] - position < 2) continue;
        bool after = (i ^ job->seed) & 1;
        least = cost;
        job->anchors[position] = node.seams[i] - after;
        job->wishes[position] = after ? GO_AFTER : GO_BEFORE;
    }
}

static hf_status choose_seams(void *context, size_t task, unsigned worker, hf_error *error) {
    (void)worker, (void)error;
    relocation *job = context;
    uint64_t end = hf_min((task + 1) * NODES_PER_TASK, job->layout->nodes);
    for (uint64_t p = task * NODES_PER_TASK; p < end; p++) choose_seam(job, (uint32_t)p);
    return HF_OK;
}

static bool leaves(uint8_t choice) {
    return choice != STAY;
}

/* A node that another goes to stays put, and none goes to a node that has left. */
static void grant_wishes(relocation *job) {
    uint32_t nodes = job->layout->nodes, *places = job->tensions;
    memset(places, 0, ((size_t)nodes + 1) * sizeof *places);
    for (uint32_t p = 0; p < nodes; p++) {
        if (leaves(job->wishes[p]) && job->anchors[p] < p && leaves(job->wishes[job->anchors[p]]))
            job->wishes[p] = STAY;
        if (!leaves(job->wishes[p])) job->anchors[p] = p;
        job->wishes[job->anchors[p]] = STAY;
        places[job->anchors[p] + 1]++;
    }
    for (uint32_t p = 0; p < nodes; p++) places[p + 1] += places[p];
    for (wish turn = GO_BEFORE; turn <= GO_AFTER; turn++)
        for (uint32_t p = 0; p < nodes; p++)
            if (job->wishes[p] == turn) job->layout->moves[places[job->anchors[p]]++] = p;
}

hf_status hf_relocate(hf_layout *layout, uint64_t seed, hf_error *error) {
    relocation job = {layout, seed, hf_layout_tensions(layout),
                      hf_array(layout->nodes, sizeof(uint32_t)), hf_array(layout->nodes, 1)};
    hf_status status = job.tensions && job.anchors && job.wishes ? HF_OK : HF_FAIL_MEMORY(error);
    if (status == HF_OK) {
        memset(job.wishes, STAY, layout->nodes);
        status = hf_parallel(layout->threads, hf_divide_up(layout->nodes, NODES_PER_TASK),
                             choose_seams, &job, error);
    }
    if (status == HF_OK) grant_wishes(&job);
    free(job.tensions);
    free(job.anchors);
    free(job.wishes);
    return status == HF_OK ? hf_layout_settle(layout, error) : status;
}
