/* The tuned model's tables: rows of 32 log-odds that add up to the chance of an event. */
#ifndef HF_MODEL_TUNED_TABLES_H
#define HF_MODEL_TUNED_TABLES_H

#include "common/bits.h"
#include "common/logarithm.h"
#include "common/memory.h"

enum {
    HF_TUNED_RINGS = 8,
    /* A choice goes through 32 lanes, and takes the first that hits, or HF_LANES if none does. The
     * first 24 are the next positions. The others end the side or jump to a node of some ring. */
    HF_LANES = 32,
    HF_NEAR = 24,
    HF_LANE_END = HF_NEAR,
    HF_LANE_JUMP = HF_NEAR + 1,
    HF_LEVELS = 64,     /* of log-odds, in quarters of a bit */
    HF_EVEN_LEVEL = 44, /* a sum of 0 stands for this level: even odds */
    HF_NEVER = -128,
    HF_ROOMS = 63, /* classes of the number of positions left on a side */
};

/* The first row of each table. */
enum {
    /* A step of a walk. In the first three, near lanes find their column by ring. */
    HF_T_SOURCE = 0,
    HF_T_LAST = HF_T_SOURCE + 8,
    HF_T_DISTANCE = HF_T_LAST + 16,
    HF_T_GAP = HF_T_DISTANCE + 16,
    HF_T_COUNT = HF_T_GAP + 32,
    HF_T_STEP_COPIED = HF_T_COUNT + 256,
    HF_T_STEP_ROOM = HF_T_STEP_COPIED + 24,
    HF_T_EXCLUDED = HF_T_STEP_ROOM + HF_ROOMS,
    HF_T_CEILING = HF_T_EXCLUDED + 1,
    /* A step after a jump: whether the side ends, whether it goes on nearby, and else the ring. */
    HF_T_END_COUNT = HF_T_CEILING + HF_NEAR + 2,
    HF_T_END_ROOM = HF_T_END_COUNT + 8,
    HF_T_END_COPIED = HF_T_END_ROOM + 2,
    HF_T_NEAR_RING = HF_T_END_COPIED + 1,
    HF_T_NEAR_ROOM = HF_T_NEAR_RING + 8,
    HF_T_NEAR_DISTANCE = HF_T_NEAR_ROOM + 2,
    HF_T_RING_SOURCE = HF_T_NEAR_DISTANCE + 2,
    HF_T_RING_LAST = HF_T_RING_SOURCE + 8,
    HF_T_RING_DISTANCE = HF_T_RING_LAST + 8,
    /* The choice of a reference. */
    HF_T_REFERENCE_RING = HF_T_RING_DISTANCE + 4,
    HF_T_REFERENCE_LANE = HF_T_REFERENCE_RING + 8,
    HF_T_REFERENCE_LINKED = HF_T_REFERENCE_LANE + 16,
    /* The length of a jump. */
    HF_T_JUMP_RING = HF_T_REFERENCE_LINKED + 1,
    HF_T_JUMP_SOURCE = HF_T_JUMP_RING + 8,
    HF_T_JUMP_ROOM = HF_T_JUMP_SOURCE + 8,
    /* Keeping one candidate. */
    HF_T_KEEP_RING = HF_T_JUMP_ROOM + 8,
    HF_T_KEEP_HISTORY = HF_T_KEEP_RING + 8,
    HF_T_KEEP_SHARE = HF_T_KEEP_HISTORY + 4,
    HF_T_KEEP_DISTANCE = HF_T_KEEP_SHARE + 4,
    HF_T_KEEP_LENGTH = HF_T_KEEP_DISTANCE + 2,
    /* Keeping all of them, having a loop, and having a reference. */
    HF_T_FLAG = HF_T_KEEP_LENGTH + 8,
    HF_ROWS = HF_T_FLAG + 8,
    HF_CELLS = HF_ROWS * HF_LANES,
};

/* The chance that a lane misses, out of 65536, by level. */
extern const uint16_t hf_tuned_misses[HF_LEVELS];

HF_INLINE int8_t hf_saturate(int sum) {
    return (int8_t)(sum < INT8_MIN ? INT8_MIN : sum > INT8_MAX ? INT8_MAX : sum);
}

HF_INLINE unsigned hf_tuned_level(int sum) {
    sum += HF_EVEN_LEVEL;
    return sum < 0 ? 0 : sum >= HF_LEVELS ? HF_LEVELS - 1 : (unsigned)sum;
}

/* A file stores terms, not tables. A term is a small grid of weights, which many cells of one table
 * share; a cell is the sum of its table's terms. Row r of the table uses row r / divisor % rows of
 * the grid, and column c uses the column that character c of `columns` names (a to z, A to F), or
 * none for a blank. So lanes with one letter share one weight:
 *
 *     lane      0 1 2 3 4 .. 7  8 .. 15  16 .. 23  24 (end)  25 .. 31 (jumps, by ring)
 *     columns   a b c c d .. d  e .. e   f .. f    g         h .. n
 *
 * Near lanes differ most, so the groups widen with the gap. A table has a fine term with one row,
 * for the shape that all rows share, and coarse terms with many, for how they differ: that keeps a
 * small graph's model to a few hundred bytes. docs/format-tuned.md says how to retune them. */
typedef struct hf_term {
    uint16_t first_row, end_row;
    uint16_t divisor, rows;
    char columns[HF_LANES + 1];
} hf_term;

extern const hf_term hf_tuned_terms[];
extern const size_t hf_tuned_term_count;

unsigned hf_term_width(const hf_term *term);

/* The cell's weight within the term, or -1. */
int hf_term_weight(const hf_term *term, unsigned width, unsigned cell);

/* All that a model section holds. */
enum { HF_MAX_WEIGHTS = 4096, HF_MAX_TERM_WEIGHTS = 512, HF_MAX_WEIGHT = 63, HF_MAX_WINDOWS = 8 };
_Static_assert(HF_MAX_WINDOWS *HF_NEAR <= UINT8_MAX, "how far back a reference lies fits a byte");
_Static_assert(HF_CELLS <= UINT16_MAX, "a sample holds cells in 16 bits");
_Static_assert(HF_LANE_JUMP + HF_TUNED_RINGS - 1 == HF_LANES,
               "the last ring is a miss of all lanes");

typedef struct hf_tuned_weights {
    unsigned windows; /* a reference lies at most this many times HF_NEAR positions back */
    bool loops;
    int8_t weights[HF_MAX_WEIGHTS]; /* term after term, row after row */
} hf_tuned_weights;

HF_INLINE int8_t hf_weight_left(const int8_t *grid, unsigned width, unsigned i) {
    return (int8_t)(width > 1 && i % width ? grid[i - 1] : 0);
}

/* What a weight is coded under: whether those before it in its row and its column are 0. */
enum { HF_WEIGHT_CONTEXTS = 3 };

HF_INLINE unsigned hf_weight_context(const int8_t *grid, unsigned width, unsigned i) {
    return (hf_weight_left(grid, width, i) != 0) + (i >= width && grid[i - width]);
}

bool hf_tuned_weights_read(hf_tuned_weights *weights, const uint8_t *bytes, size_t size);
void hf_tuned_weights_write(const hf_tuned_weights *weights, hf_buffer *section);

/* Adds up the terms. */
void hf_tuned_weights_expand(const hf_tuned_weights *weights, int8_t cells[HF_CELLS]);

#endif
