/* What each column of a file adds to the time of a list.
 *
 *     cc -O2 bench/values.c $(pkg-config --cflags --libs hyperfast) -o values
 *     ./values FILE...
 *
 * Lists are those of uniformly random nodes, sorted, and with no cache. The ways to ask take turns,
 * and a figure is the best round's thread time. The last is for the longest list, from the cache.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "hyperfast.h"

enum { ROUNDS = 25, LISTS = 20000, HUB_CALLS = 2000 };
enum { BARE, WITH_VALUES, IN_ORDER, HUB_TOP, WAYS };

static hf_error error;

static void check(hf_status status) {
    if (status == HF_OK) return;
    fprintf(stderr, "%s\n", error.message);
    exit(1);
}

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

typedef struct subject {
    hf_graph *graph;
    hf_query *plain, *cached;
    uint32_t nodes[LISTS], hub;
} subject;

/* For each arc, or for each call about the hub. */
static double time_of(const subject *file, const hf_column *column, int way) {
    hf_list_options options = {.limit = way == HUB_TOP ? 10 : HF_ALL,
                               .order = way >= IN_ORDER ? column : NULL,
                               .descending = way >= IN_ORDER,
                               .columns = &column,
                               .column_count = way != BARE};
    hf_page page;
    hf_values values;
    size_t done = 0;
    double start = nanoseconds();
    for (size_t i = 0; i < (way == HUB_TOP ? HUB_CALLS : LISTS); i++) {
        check(hf_select(file->graph, way == HUB_TOP ? file->cached : file->plain,
                        way == HUB_TOP ? &file->hub : &file->nodes[i], 1, &options, &page, &values,
                        &error));
        done += way == HUB_TOP ? 1 : page.count;
    }
    return (nanoseconds() - start) / (double)done;
}

static void report(const subject *file, const char *path, const hf_column *column) {
    double best[WAYS] = {0};
    for (int turn = 0; turn < WAYS * ROUNDS; turn++) {
        double time = time_of(file, column, turn % WAYS);
        if (turn < WAYS || time < best[turn % WAYS]) best[turn % WAYS] = time;
    }
    const hf_info *info = hf_graph_info(file->graph);
    printf("%-32s %-12s %6.2f %8.1f %7.2f %7.2f %8.0f\n", path, column->name,
           8 * (double)column->bytes / (double)info->arcs, best[BARE],
           best[WITH_VALUES] / best[BARE], best[IN_ORDER] / best[BARE], best[HUB_TOP]);
}

int main(int count, char **words) {
    static subject file;
    hf_cache *cache;
    hf_top_nodes top;
    check(hf_cache_new((size_t)1 << 30, &cache, &error));
    check(hf_query_new(NULL, &file.plain, &error));
    check(hf_query_new(cache, &file.cached, &error));
    printf("%-32s %-12s %6s %8s %7s %7s %8s\n", "file", "column", "bits", "bare ns", "values",
           "ordered", "hub ns");
    for (int i = 1; i < count; i++) {
        check(hf_open(words[i], 0, &file.graph, &error));
        const hf_info *info = hf_graph_info(file.graph);
        check(hf_top(file.graph, file.plain, HF_OUT, 1, &top, &error));
        for (uint32_t c = 0; info->arcs && c < info->columns; c++) {
            file.hub = top.nodes[0];
            for (size_t n = 0; n < LISTS; n++) file.nodes[n] = (uint32_t)(lrand48() % info->nodes);
            report(&file, words[i], hf_column_at(file.graph, c));
        }
        hf_close(file.graph);
    }
    return 0;
}
