/* The C side of batches.py, which loads it: what a C program does for the same batch. It starts
 * from ids and ends with ids, in arrays that it keeps from one batch to the next. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hyperfast.h"

enum { MAX_BATCH = 1 << 16, CACHE_BYTES = 64 << 20 };

static hf_error error;
static hf_graph *graph;
static hf_cache *cache;
static hf_query *query;
static uint32_t nodes[MAX_BATCH];
static hf_page pages[MAX_BATCH];
static hf_values values[MAX_BATCH];
static uint64_t *results;

static void check(hf_status status) {
    if (status == HF_OK) return;
    fprintf(stderr, "%s\n", error.message);
    exit(1);
}

void open_graph(const char *path) {
    hf_query_free(query);
    hf_cache_free(cache);
    hf_close(graph);
    check(hf_open(path, 0, &graph, &error));
    check(hf_cache_new(CACHE_BYTES, &cache, &error));
    check(hf_query_new(cache, &query, &error));
    const hf_info *info = hf_graph_info(graph);
    free(results);
    results = calloc(info->nodes, sizeof *results);
    if (!results) abort();
}

/* They are 64-bit integers, or strings. */
static void find(const void *ids, size_t count) {
    const char *const *names = ids;
    bool named = hf_graph_info(graph)->id_kind == HF_IDS_NAME;
    if (count > MAX_BATCH) abort();
    for (size_t i = 0; i < count; i++)
        check(named ? hf_find(graph, names[i], strlen(names[i]), &nodes[i], &error)
                    : hf_find_integer(graph, ((const uint64_t *)ids)[i], &nodes[i], &error));
}

static void spell(const uint32_t *found, size_t count) {
    const hf_text *texts;
    if (hf_graph_info(graph)->id_kind == HF_IDS_NAME)
        check(hf_id_texts(graph, query, found, count, &texts, &error));
    else
        hf_id_integers(graph, found, count, results);
}

/* Each returns the arcs that it found. */

static size_t read_lists(const void *ids, size_t count, size_t limit, const hf_column *column) {
    hf_list_options options = {.limit = limit, .columns = &column, .column_count = column != NULL};
    size_t arcs = 0;
    find(ids, count);
    check(hf_select(graph, query, nodes, count, &options, pages, values, &error));
    for (size_t i = 0; i < count; arcs += pages[i++].total)
        if (pages[i].count) spell(pages[i].nodes, pages[i].count);
    return arcs;
}

size_t lists(const void *ids, size_t count) {
    return read_lists(ids, count, HF_ALL, NULL);
}

size_t valued_lists(const void *ids, size_t count) {
    return read_lists(ids, count, HF_ALL, hf_column_at(graph, 0));
}

size_t degree(const void *ids, size_t count) {
    return read_lists(ids, count, 0, NULL);
}

size_t sample(const void *ids, size_t count) {
    static const uint32_t fanouts[] = {10, 5};
    hf_neighborhood_options options = {
        .depth = 2, .arcs = HF_ARCS_FOLLOWED, .samples = fanouts, .sample_count = 2, .seed = 1};
    const hf_neighborhood *found;
    find(ids, count);
    check(hf_explore(graph, query, nodes, count, &options, &found, &error));
    spell(found->nodes, found->node_count);
    return found->arc_count;
}
