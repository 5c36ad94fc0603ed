#include "model/paper/distances.h"

#include <math.h>

#include "model/paper/partition.h"

/* About what one more cell adds to the table. */
static const double CELL_BITS = 9;

/* Arcs and pairs before each small bucket, of one pair of rings or of all. */
typedef struct totals {
    uint64_t arcs[HF_PAPER_MAX_BUCKETS + 1], pairs[HF_PAPER_MAX_BUCKETS + 1];
    double cell_bits;
} totals;

static void add_tally(totals *sum, const hf_tally *tally, unsigned buckets) {
    for (unsigned bucket = 0; bucket < buckets; bucket++) {
        sum->arcs[bucket + 1] += tally->arcs[tally->ends[bucket]] - tally->arcs[0];
        sum->pairs[bucket + 1] += tally->pairs[tally->ends[bucket]] - tally->pairs[0];
    }
}

static double cell_cost(const void *context, unsigned start, unsigned end) {
    const totals *sum = context;
    return sum->cell_bits + hf_entropy_bits((double)(sum->arcs[end] - sum->arcs[start]),
                                            (double)(sum->pairs[end] - sum->pairs[start]));
}

static double nats_at(unsigned level, uint64_t arcs, uint64_t pairs) {
    double odds = hf_level_odds(level);
    return (double)pairs * log1p(odds) - (double)arcs * log(odds);
}

static uint8_t best_level(uint64_t arcs, uint64_t pairs) {
    if (!arcs) return 0;
    unsigned level = 1;
    while (level + 2 < HF_PAPER_LEVELS &&
           hf_level_odds(level + 1) * (double)(pairs - arcs) < (double)arcs)
        level++;
    return (uint8_t)(level + (nats_at(level + 1, arcs, pairs) < nats_at(level, arcs, pairs)));
}

/* The small buckets that make each cell, and the cells' levels. */
typedef struct merger {
    unsigned count, ends[HF_PARTITION_PARTS];
    uint8_t levels[HF_PARTITION_PARTS];
    double bits;
} merger;

static merger merge(const totals *sum, unsigned buckets, const hf_compress_options *options) {
    merger cells = {.count = buckets};
    if (options->steps >= 1)
        cells.count =
            hf_partition(buckets, options->distance_buckets / 2, cell_cost, sum, cells.ends);
    else
        for (unsigned i = 0; i < buckets; i++) cells.ends[i] = i + 1;
    for (unsigned i = 0, start = 0; i < cells.count; start = cells.ends[i++]) {
        unsigned end = cells.ends[i];
        cells.levels[i] =
            best_level(sum->arcs[end] - sum->arcs[start], sum->pairs[end] - sum->pairs[start]);
        cells.bits += cell_cost(sum, start, end);
    }
    return cells;
}

static void fill_row(hf_paper_row *row, const hf_tally *tally, const merger *cells) {
    row->count = (uint8_t)cells->count;
    for (unsigned i = 0; i < cells->count; i++) {
        row->ends[i] = tally->ends[cells->ends[i] - 1];
        row->levels[i] = cells->levels[i];
    }
    while (row->count && !row->levels[row->count - 1]) row->count--;
}

static double share_cells(const hf_census *census, const hf_compress_options *options,
                          hf_paper_table *table) {
    size_t pairs = (size_t)census->sources * census->targets;
    totals sum = {.cell_bits = CELL_BITS};
    for (size_t pair = 0; pair < pairs; pair++)
        add_tally(&sum, &census->tallies[pair], census->buckets);
    merger cells = merge(&sum, census->buckets, options);
    for (size_t pair = 0; pair < pairs; pair++)
        fill_row(&table->rows[pair], &census->tallies[pair], &cells);
    return cells.bits;
}

/* With its own probabilities, each pair of rings may as well merge its own small buckets. */
static double separate_cells(const hf_census *census, const hf_compress_options *options,
                             hf_paper_table *table) {
    double bits = 0;
    for (size_t pair = 0; pair < (size_t)census->sources * census->targets; pair++) {
        bool twice = census->mirrored && pair / census->targets != pair % census->targets;
        totals sum = {.cell_bits = twice ? CELL_BITS / 2 : CELL_BITS};
        add_tally(&sum, &census->tallies[pair], census->buckets);
        merger cells = merge(&sum, census->buckets, options);
        fill_row(&table->rows[pair], &census->tallies[pair], &cells);
        bits += cells.bits;
    }
    return bits;
}

double hf_paper_choose_cells(const hf_census *census, const hf_compress_options *options,
                             hf_paper_table *table) {
    table->mirrored = census->mirrored;
    table->shared = options->steps < 4;
    double bits = (table->shared ? share_cells : separate_cells)(census, options, table);
    for (unsigned source = 0; source < census->sources; source++) {
        uint64_t loops = 0, nodes = 0;
        for (unsigned target = 0; target < census->targets; target++) {
            loops += census->tallies[source * census->targets + target].arcs[0];
            nodes += census->tallies[source * census->targets + target].pairs[0];
        }
        table->loops[source] = best_level(loops, nodes);
        bits += hf_entropy_bits((double)loops, (double)nodes);
    }
    return bits;
}
