#include <stdio.h>
#include <stdlib.h>

#include "tool.h"

enum {
    QUERIES = 200000,
    ROUNDS = 5,
    BATCH = 100,
    TWO_HOP_QUERIES = 2000,
    /* A round that would pass through more lists and arcs than the first is cut to the second. */
    MOST_WORK = 60000000,
    CAPPED_WORK = 2000000,
};

/* The other figures stop a round early after this long, and so take a few seconds in all. */
static const double ROUND_SECONDS = 0.15;

typedef struct bench {
    hf_graph *graph;
    const hf_info *info;
    hf_cursor *cursor;
    hf_query *query;
    uint32_t *sample; /* uniformly random, so as good for positions as for nodes */
    size_t queries;
    uint64_t random, *ids;
    hf_error error;
} bench;

/* Runs queries [first, first + count), at most a batch, and adds what they return to `items`. */
typedef hf_status (*workload)(bench *run, size_t first, size_t count, uint64_t *items);

typedef struct figure {
    double ns_per_item, ns_per_query;
} figure;

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* With a stride, a cursor would answer from the stretch that it decoded for an earlier query. */
static void forget(const bench *run) {
    if (run->info->stride == 1) return;
    hf_cursor_reset(run->cursor, SIZE_MAX);
    hf_query_reset(run->query, SIZE_MAX);
}

static hf_status single_lists(bench *run, size_t first, size_t count, uint64_t *items) {
    for (size_t i = first; i < first + count; i++) {
        forget(run);
        hf_list list;
        if (hf_list_at(run->graph, run->cursor, HF_OUT, run->sample[i], &list, &run->error))
            return run->error.status;
        *items += list.count;
    }
    return HF_OK;
}

static hf_status decode_batch(bench *run, const uint32_t *positions, size_t count,
                              uint64_t *items) {
    hf_list lists[BATCH];
    if (hf_lists_at(run->graph, run->cursor, HF_OUT, positions, count, lists, &run->error))
        return run->error.status;
    for (size_t i = 0; i < count; i++) *items += lists[i].count;
    return HF_OK;
}

static hf_status batched_lists(bench *run, size_t first, size_t count, uint64_t *items) {
    forget(run);
    return decode_batch(run, run->sample + first, count, items);
}

static hf_status sequential_lists(bench *run, size_t first, size_t count, uint64_t *items) {
    if (!first) forget(run);
    uint32_t positions[BATCH];
    for (size_t i = 0; i < count; i++) positions[i] = (uint32_t)(first + i);
    return decode_batch(run, positions, count, items);
}

static hf_status look_up_ids(bench *run, const hf_page *page, uint64_t *items) {
    const hf_text *names;
    *items += page->count;
    if (run->info->id_kind != HF_IDS_INTEGER)
        return hf_id_texts(run->graph, run->query, page->nodes, page->count, &names, &run->error);
    hf_id_integers(run->graph, page->nodes, page->count, run->ids);
    return HF_OK;
}

static hf_status sorted_ids(bench *run, size_t first, size_t count, uint64_t *items) {
    for (size_t i = first; i < first + count; i++) {
        forget(run);
        hf_page page;
        if (hf_neighbors(run->graph, run->query, HF_OUT, run->sample[i], 0, HF_ALL, &page,
                         &run->error) ||
            look_up_ids(run, &page, items))
            return run->error.status;
    }
    return HF_OK;
}

static hf_status batched_ids(bench *run, size_t first, size_t count, uint64_t *items) {
    forget(run);
    hf_page pages[BATCH];
    hf_status status = hf_neighbors_batch(run->graph, run->query, HF_OUT, run->sample + first,
                                          count, HF_ALL, pages, &run->error);
    for (size_t i = 0; status == HF_OK && i < count; i++)
        status = look_up_ids(run, &pages[i], items);
    return status;
}

static hf_status two_hops(bench *run, size_t first, size_t count, uint64_t *items) {
    for (size_t i = first; i < first + count; i++) {
        forget(run);
        const hf_neighborhood *found;
        if (hf_explore(run->graph, run->query, &run->sample[i], 1,
                       &(hf_neighborhood_options){.depth = 2}, &found, &run->error))
            return run->error.status;
        *items += found->node_count;
    }
    return HF_OK;
}

static void draw_sample(bench *run) {
    for (size_t i = 0; i < run->queries; i++) {
        run->random = run->random * 6364136223846793005u + 1442695040888963407u;
        run->sample[i] = (uint32_t)((unsigned __int128)run->random * run->info->nodes >> 64);
    }
}

typedef struct trial {
    const char *key, *label;
    workload work;
    size_t queries, step; /* the clock is read after each step */
    bool whole;           /* a round is never cut short */
    figure best;
} trial;

static hf_status measure(bench *run, trial *test) {
    for (int round = 0; test->queries && round < ROUNDS; round++) {
        draw_sample(run);
        uint64_t items = 0;
        size_t done = 0;
        double start = seconds_now(), seconds = 0;
        while (done < test->queries && (test->whole || seconds < ROUND_SECONDS)) {
            size_t count = smaller(test->step, test->queries - done);
            if (test->work(run, done, count, &items) != HF_OK) return run->error.status;
            done += count;
            seconds = seconds_now() - start;
        }
        figure now = {items ? 1e9 * seconds / (double)items : 0, 1e9 * seconds / (double)done};
        if (test->best.ns_per_item == 0 || (items && now.ns_per_item < test->best.ns_per_item))
            test->best = now;
    }
    return HF_OK;
}

static size_t choose_queries(const hf_info *info) {
    if (!info->nodes) return 0;
    double lists = (1 + (double)smaller(info->stride, info->nodes)) / 2;
    double work = lists * (1 + (double)info->arcs / (double)info->nodes);
    if (work * QUERIES <= MOST_WORK) return QUERIES;
    size_t queries = 1 + (size_t)(CAPPED_WORK / work);
    notice("a query of this file passes through about %.0f lists and arcs, so a round has %zu "
           "queries instead of %d",
           work, queries, QUERIES);
    return queries;
}

static void print_figures(const bench *run, const trial *tests, size_t count, bool json) {
    if (json)
        printf("{\n  \"kernel\": \"%s\",\n  \"rounds\": %d,\n  \"queries\": %zu,\n  \"capped\": %s",
               hf_kernel(run->graph), ROUNDS, run->queries,
               run->queries && run->queries < QUERIES ? "true" : "false");
    else
        printf("kernel %s, one thread, best of %d rounds\n\n%-32s%12s%14s\n", hf_kernel(run->graph),
               ROUNDS, "", "ns per arc", "ns per query");
    for (const trial *test = tests; test < tests + count; test++) {
        if (json)
            printf(",\n  \"%s_ns_per_%s\": %.2f,\n  \"%s_ns_per_query\": %.1f", test->key,
                   test->work == two_hops ? "node" : "arc", test->best.ns_per_item, test->key,
                   test->best.ns_per_query);
        else
            printf("%-32s%12.1f%14.0f\n", test->label, test->best.ns_per_item,
                   test->best.ns_per_query);
    }
    if (json) puts("\n}");
}

static hf_status run_trials(bench *run, bool json) {
    size_t queries = run->queries;
    trial tests[] = {
        {"random", "random lists", single_lists, queries, queries, .whole = true},
        {"batch", "random lists, 100 a call", batched_lists, queries, BATCH, .whole = false},
        {"sorted", "random lists, sorted, as ids", sorted_ids, queries,
         1 + queries / (QUERIES / BATCH), .whole = false},
        {"sorted_batch", "the same, 100 a call", batched_ids, queries, BATCH, .whole = false},
        {"sequential", "lists in stored order", sequential_lists, run->info->nodes, BATCH,
         .whole = false},
        {"two_hop", "2 hops, per node found", two_hops, smaller(queries, TWO_HOP_QUERIES), 1,
         .whole = false},
    };
    size_t count = sizeof tests / sizeof *tests;
    hf_observer observer = make_observer();
    for (size_t i = 0; i < count; i++) {
        if (observer.progress) observer.progress(observer.context, "measuring", i, count);
        if (measure(run, &tests[i]) != HF_OK) return run->error.status;
    }
    clear_progress();
    print_figures(run, tests, count, json);
    return HF_OK;
}

static hf_status prepare(bench *run, const char *path) {
    if (hf_open(path, 0, &run->graph, &run->error) || hf_cursor_new(&run->cursor, &run->error) ||
        hf_query_new(NULL, &run->query, &run->error))
        return run->error.status;
    run->info = hf_graph_info(run->graph);
    (void)hf_node_at(run->graph, 0); /* an archive decodes its order at the first use */
    run->queries = choose_queries(run->info);
    run->sample = calloc(QUERIES, sizeof *run->sample);
    run->ids = calloc(run->info->max_degree + 1, sizeof *run->ids);
    return run->sample && run->ids ? HF_OK : out_of_memory(&run->error);
}

static int run_bench(invocation *call) {
    bench run = {0};
    bool json = false;
    const option options[] = {
        JSON_OPTION(&json),
        {"seed", "N", "chooses the random nodes (default 0)", .wide_number = &run.random},
        QUIET_OPTION,
        {0},
    };
    parse_options(call, options);
    hf_status status = prepare(&run, call->words[0]);
    if (status == HF_OK) status = run_trials(&run, json);
    free(run.sample);
    free(run.ids);
    hf_query_free(run.query);
    hf_cursor_free(run.cursor);
    hf_close(run.graph);
    return finish(status, &run.error);
}

const command bench_command = {
    .name = "bench",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Time queries on a .hfg file",
    .details = "The first figure, random_ns_per_arc in JSON, is the best of 5 rounds of 200,000 "
               "random nodes on one thread, each list decoded whole, with no cache of lists.",
    .run = run_bench,
};
