#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "tool.h"

static const char *const COLUMNS[] = {"bvgraph", "paper-8", "paper-16", "tuned"};
enum { COLUMN_COUNT = sizeof COLUMNS / sizeof *COLUMNS, MOST_MEASUREMENTS = 256 };

typedef struct results {
    uint64_t nodes, arcs;
    bool json;
    hf_measurement all[MOST_MEASUREMENTS];
    size_t count;
} results;

static double per_arc(const results *table, const hf_measurement *measured) {
    return table->arcs ? 8.0 * (double)measured->bytes / (double)table->arcs : 0;
}

/* The smallest measurement of a code, in the given order or, for NULL, in any. */
static const hf_measurement *find(const results *table, const char *code, const char *order) {
    const hf_measurement *best = NULL;
    for (const hf_measurement *at = table->all; at < table->all + table->count; at++)
        if (!strcmp(at->code, code) && (!order || (at->order && !strcmp(at->order, order))) &&
            (!best || at->bytes < best->bytes))
            best = at;
    return best;
}

static void print_heading(const results *table) {
    printf("%" PRIu64 " nodes, %" PRIu64 " arcs\n"
           "Bits per arc without random access or ids, and seconds to encode.\n\n%-11s %8s",
           table->nodes, table->arcs, "order", "embed");
    for (size_t i = 0; i < COLUMN_COUNT; i++)
        printf(" %8s%*s", COLUMNS[i], i + 1 < COLUMN_COUNT ? 8 : 0, "");
    putchar('\n');
}

static void print_row(const results *table, const hf_measurement *last) {
    printf("%-11s %7.2fs", last->order, last->embed_seconds);
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        const hf_measurement *cell = find(table, COLUMNS[i], last->order);
        if (cell) printf(" %8.3f %6.2fs", per_arc(table, cell), cell->encode_seconds);
    }
    putchar('\n');
}

/* Rows appear as they are finished, since some embedders take long. */
static void record(void *context, const hf_measurement *measured) {
    results *table = context;
    if (table->count < MOST_MEASUREMENTS) table->all[table->count++] = *measured;
    if (table->json || strcmp(measured->code, COLUMNS[COLUMN_COUNT - 1]) != 0) return;
    clear_progress();
    if (table->count <= COLUMN_COUNT + 1) print_heading(table);
    print_row(table, measured);
    fflush(stdout);
}

static void print_summary(const results *table) {
    static const char *const lines[][2] = {{"trivial", "Trivial code"},
                                           {"bvgraph", "Smallest BVGraph"},
                                           {"tuned", "Smallest tuned archive"},
                                           {"served", "Default file, with index and ids"}};
    const hf_measurement *baseline = find(table, "bvgraph", NULL);
    putchar('\n');
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++) {
        const hf_measurement *best = find(table, lines[i][0], NULL);
        if (!best) continue;
        printf("%-31s %11" PRIu64 " bytes %8.3f bits per arc", lines[i][1], best->bytes,
               per_arc(table, best));
        if (best->order) printf("  order %s", best->order);
        if (baseline && baseline->bytes && !strcmp(best->code, "tuned"))
            printf(", %.0f%% of that BVGraph",
                   100.0 * (double)best->bytes / (double)baseline->bytes);
        putchar('\n');
    }
}

static void print_json(const results *table) {
    printf("{\"nodes\": %" PRIu64 ", \"arcs\": %" PRIu64 ", \"measurements\": [", table->nodes,
           table->arcs);
    for (const hf_measurement *at = table->all; at < table->all + table->count; at++) {
        printf("%s\n  {\"code\": \"%s\", \"order\": ", at > table->all ? "," : "", at->code);
        if (at->order)
            printf("\"%s\"", at->order);
        else
            fputs("null", stdout);
        printf(", \"bytes\": %" PRIu64
               ", \"bits_per_arc\": %.4f, \"embed_seconds\": %.4f, \"encode_seconds\": %.4f}",
               at->bytes, per_arc(table, at), at->embed_seconds, at->encode_seconds);
    }
    puts("\n]}");
}

static int run(invocation *call) {
    hf_compare_options options = {0};
    hf_read_options read = {0};
    results table = {0};
    parse_options(
        call, (const option[]){
                  {"embedder", "A,B...", with_embedders("the orders to compare, if not all of:"),
                   .text = &options.embedders},
                  {"coordinates", "FILE", "also compare the order of a coordinate file",
                   .text = &options.coordinates},
                  JSON_OPTION(&table.json),
                  INPUT_OPTIONS(&read),
                  SEED_OPTION(&options.seed),
                  THREADS_OPTION(&options.threads),
                  QUIET_OPTION,
                  {0},
              });
    hf_error error;
    check_usage(call, hf_compare_options_check(&options, &error), &error);
    read.threads = options.threads;
    read.observer = options.observer = make_observer();

    hf_input *input = NULL;
    hf_status status = hf_read(call->words, call->count, &read, &input, &error);
    if (status == HF_OK) {
        table.nodes = hf_input_nodes(input);
        table.arcs = hf_input_arcs(input);
        status = hf_compare(input, &options, record, &table, &error);
    }
    hf_input_free(input);
    clear_progress();
    if (status == HF_OK) (table.json ? print_json : print_summary)(&table);
    return finish(status, &error);
}

const command compare_command = {
    .name = "compare",
    .operands = "GRAPH...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "Show a graph's size in each code, under each order",
    .details = "The codes are the trivial one, WebGraph's BVGraph, the paper's model with 8 and 16 "
               "buckets, and the tuned model. No file is written. On a large graph, save time with "
               "--embedder tree,llp.",
    .run = run,
};
