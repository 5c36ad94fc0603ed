/* A list source: a graph's sorted lists, by node, which any number of threads may read again and
 * again. Arrays in memory, scratch files and open graphs are list sources, and everything that
 * goes through a whole graph reads one.
 *
 *     list source --fetch--> window: the lists of [first, end), as plain arrays
 *                                |
 *                       reader: one thread's window, and whatever made it
 */
#ifndef HF_SOURCE_LIST_SOURCE_H
#define HF_SOURCE_LIST_SOURCE_H

#include "common/allowance.h"
#include "common/error.h"
#include "source/adjacency.h"
#include "source/rows.h"

/* The list of node v is targets[offsets[v - first] .. offsets[v - first + 1]), ascending. */
typedef struct hf_window {
    uint32_t first, end;
    const uint64_t *offsets;
    const uint32_t *targets;
    hf_rows rows;
    uint64_t base; /* with rows: the number of the arc at offset 0 */
} hf_window;

static inline hf_list hf_window_list(const hf_window *window, uint32_t node) {
    const uint64_t *offsets = window->offsets + (node - window->first);
    return (hf_list){window->targets + offsets[0], offsets[1] - offsets[0]};
}

/* The targets of all its lists. */
static inline hf_list hf_window_arcs(const hf_window *window) {
    return (hf_list){window->targets + window->offsets[0],
                     window->offsets[window->end - window->first] - window->offsets[0]};
}

/* For the rows of all its lists. */
static inline void hf_window_rows(const hf_window *window, hf_row_reader *reader) {
    hf_row_reader_init(reader, window->rows, window->base + window->offsets[0],
                       hf_window_arcs(window).count);
}

/* For a loop that reads `by_node` at every target: asks for what it will read a little after `at`.
 * In a large graph each of those reads misses the cache. */
static inline void hf_window_prefetch(hf_list arcs, const uint32_t *at, const uint32_t *by_node) {
    enum { LOOK_AHEAD = 32 };
    if (arcs.items + arcs.count - at > LOOK_AHEAD) __builtin_prefetch(&by_node[at[LOOK_AHEAD]]);
}

typedef struct hf_list_source hf_list_source;

/* Starts zeroed but for `lists`, and ends with hf_list_reader_free. */
typedef struct hf_list_reader {
    const hf_list_source *lists;
    uint32_t until; /* if not 0, lists from here on are probably not wanted */
    hf_window window;
    void *state; /* the list source's own */
} hf_list_reader;

/* A view, which may be copied. What it shows must outlive it. */
struct hf_list_source {
    uint32_t nodes;
    uint64_t arcs;
    uint32_t max_degree;
    bool symmetric;        /* true only if every arc has its reverse */
    uint32_t grain;        /* reading is cheapest in runs that start at multiples of this */
    uint64_t reader_bytes; /* the most that one reader holds */
    const char *name;      /* of the file, if the lists may not hold `arcs` */
    hf_rows rows;          /* the arcs' values, which passes show with their windows */

    /* Moves the reader's window to some lists among which is that of `node`. */
    hf_status (*fetch)(hf_list_reader *reader, uint32_t node, hf_error *error);
    void (*free_state)(void *state);
    const void *data;
};

hf_list_source hf_adjacency_source(const hf_adjacency *lists, bool symmetric);

/* The list lasts until the reader's next call. Going forward, or a little back, is fastest. */
static inline hf_status hf_read_list(hf_list_reader *reader, uint32_t node, hf_list *list,
                                     hf_error *error) {
    if (node < reader->window.first || node >= reader->window.end) {
        reader->window.end = 0;
        HF_TRY(reader->lists->fetch(reader, node, error));
    }
    *list = hf_window_list(&reader->window, node);
    return HF_OK;
}

void hf_list_reader_free(hf_list_reader *reader);

/* Gets one window after another. Threads call it at once, in no set order. */
typedef hf_status hf_window_visitor(void *context, unsigned worker, const hf_window *window,
                                    hf_error *error);

typedef struct hf_pass {
    hf_window_visitor *visit;
    void *context;
    unsigned threads; /* with 1, the windows come in order */
    const hf_observer *observer;
    const char *stage;
} hf_pass;

/* Goes through all lists. Fails with HF_CORRUPT unless they hold just lists->arcs arcs. */
hf_status hf_run_pass(const hf_list_source *lists, const hf_pass *pass, hf_error *error);

/* The same in order, on the calling thread, and without progress. */
hf_status hf_each_window(const hf_list_source *lists, hf_window_visitor *visit, void *context,
                         hf_error *error);

hf_status hf_fail_arc_count(const hf_list_source *lists, hf_error *error);

#endif
