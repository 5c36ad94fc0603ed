#include "valued.h"

#include <inttypes.h>
#include <math.h>
#include <time.h>

#include "common/error.h"
#include "common/memory.h"
#include "common/random.h"
#include "require.h"
#include "source/number.h"

enum { KINDS = 5 };

static double random_float(uint64_t *seed) {
    double plain = (double)hf_random_below(seed, 100000) / 1000;
    uint64_t kind = hf_random_below(seed, 40);
    if (kind == 0) return ldexp(hf_random_unit(seed), (int)hf_random_below(seed, 2000) - 1060);
    if (kind == 1) return INFINITY;
    return kind < 10 ? nextafter(plain, kind % 2 ? 0 : 1000) : plain;
}

static valued_arc random_values(uint32_t from, uint32_t to, uint64_t *seed) {
    static const int64_t extremes[] = {INT64_MIN, INT64_MAX, 0, -1};
    valued_arc arc = {.exists = true};
    int64_t *values = arc.values;
    values[COLUMN_WEIGHT] = (int64_t)(to / 40 % 2 ? 3 : hf_random_below(seed, 9));
    values[COLUMN_WIDE] = from % 3 ? (int64_t)hf_random(seed) >> to % 64 : extremes[to % 4];
    values[COLUMN_PRICE] = (int64_t)hf_random_below(seed, 2000) * 5 - 3000;
    values[COLUMN_SCORE] = hf_float_code(random_float(seed));
    values[COLUMN_AT] = (int64_t)(hf_mix(from + to % 3) >> 22) - (INT64_C(1) << 41) +
                        (int64_t)hf_random_below(seed, 5000);
    values[COLUMN_KIND] = hf_random_below(seed, 4) ? 2 : (int64_t)hf_random_below(seed, KINDS);
    for (unsigned c = 0; c < COLUMN_COUNT; c++) {
        arc.missing[c] = !hf_random_below(seed, c == COLUMN_WEIGHT ? 5 : 30);
        if (arc.missing[c]) values[c] = 0;
    }
    return arc;
}

static void write_cell(unsigned column, int64_t value, char text[64]) {
    time_t seconds = (time_t)floor((double)value / 1000);
    struct tm fields;
    if (column == COLUMN_PRICE) {
        snprintf(text, 64, "%.2f", (double)value / 100);
    } else if (column == COLUMN_SCORE) {
        snprintf(text, 64, "%.17g", hf_float_of(value));
    } else if (column == COLUMN_AT) {
        size_t length = strftime(text, 64, "%FT%T", gmtime_r(&seconds, &fields));
        snprintf(text + length, 64 - length, ".%03dZ", (int)(value - 1000 * seconds));
    } else {
        snprintf(text, 64, "%s%" PRId64, column == COLUMN_KIND ? "kind " : "", value);
    }
}

static hf_status add(valued_graph *graph, hf_builder *builder, uint32_t from, uint32_t to,
                     valued_arc arc, bool undirected, hf_error *error) {
    char text[64];
    for (unsigned c = 0; c < COLUMN_COUNT; c++) {
        if (arc.missing[c]) continue;
        write_cell(c, arc.values[c], text);
        HF_TRY(hf_builder_set_text(builder, c, text, strlen(text), error));
    }
    arc.values[COLUMN_COUNT] = valued_at(graph, from, to)->values[COLUMN_COUNT] + 1;
    *valued_at(graph, from, to) = arc;
    if (undirected) *valued_at(graph, to, from) = arc;
    return hf_builder_add_arc(builder, from, to, error);
}

static hf_status fill(valued_graph *graph, hf_builder *builder, valued_shape shape, uint64_t seed,
                      hf_error *error) {
    static const char *const names[] = {"weight", "wide", "price", "score", "at", "kind"};
    uint32_t nodes = graph->nodes;
    bool undirected = shape == VALUED_UNDIRECTED;
    for (unsigned c = 0; c < COLUMN_COUNT; c++)
        HF_TRY(hf_builder_add_column(builder, names[c], HF_TYPE_DETECT, HF_REPEATS_LAST, error));
    HF_TRY(hf_builder_add_count(builder, "count", error));
    for (uint32_t node = 0; node < nodes; node++) HF_TRY(hf_builder_add_node(builder, node, error));
    /* These make sure of each column's type, and of the labels' ranks. */
    for (int64_t kind = 0; kind < KINDS; kind++)
        HF_TRY(add(graph, builder, 0, 0,
                   (valued_arc){true, .values = {1, 1, 1, hf_float_code(1e300), 1, kind}},
                   undirected, error));
    for (uint32_t i = 0; i < 7 * nodes; i++) {
        uint32_t from = (uint32_t)hf_random_below(&seed, nodes - nodes / 8);
        uint32_t to = (uint32_t)hf_random_below(&seed, nodes - 2);
        if (i % 7 < 4) *(i % 7 < 2 ? &from : &to) = 0;
        HF_TRY(add(graph, builder, from, to, random_values(from, to, &seed), undirected, error));
        if (shape == VALUED_MUTUAL)
            HF_TRY(add(graph, builder, to, from, random_values(to, from, &seed), false, error));
    }
    return hf_builder_finish(builder, undirected, &graph->input, error);
}

hf_status valued_make(valued_graph *graph, uint32_t nodes, valued_shape shape, uint64_t seed,
                      hf_error *error) {
    hf_builder *builder = NULL;
    *graph =
        (valued_graph){nodes, shape, hf_zeros((size_t)nodes * nodes, sizeof *graph->arcs), NULL};
    hf_status status = graph->arcs ? hf_builder_new(&builder, error) : HF_FAIL_MEMORY(error);
    if (status == HF_OK) status = fill(graph, builder, shape, seed, error);
    hf_builder_free(builder);
    return status;
}

void valued_free(valued_graph *graph) {
    free(graph->arcs);
    hf_input_free(graph->input);
}

static size_t require_list(const valued_graph *graph, const hf_graph *file, hf_query *query,
                           hf_direction direction, uint32_t node, const uint32_t *original) {
    const hf_column *columns[VALUED_COLUMNS];
    for (uint32_t c = 0; c < VALUED_COLUMNS; c++) columns[c] = hf_column_at(file, c);
    hf_list_options options = {direction, .limit = HF_ALL, .columns = columns,
                               .column_count = VALUED_COLUMNS};
    hf_page page;
    hf_values values[VALUED_COLUMNS];
    hf_error error;
    REQUIRE(!hf_select(file, query, &node, 1, &options, &page, values, &error), "%s",
            error.message);
    for (size_t i = 0; i < page.count; i++) {
        uint32_t own = original ? original[node] : node;
        uint32_t other = original ? original[page.nodes[i]] : page.nodes[i];
        const valued_arc *arc =
            direction == HF_OUT ? valued_at(graph, own, other) : valued_at(graph, other, own);
        for (unsigned c = 0; c < VALUED_COLUMNS; c++)
            REQUIRE(arc->exists && values[c].integers[i] == arc->values[c] &&
                        values[c].missing[i] == arc->missing[c],
                    "column %u of %u and %u, direction %d", c, own, other, direction);
    }
    return page.count;
}

void valued_require_equal(const valued_graph *graph, const hf_graph *file,
                          const uint32_t *original) {
    hf_query *query;
    size_t arcs = 0;
    REQUIRE(hf_graph_info(file)->columns == VALUED_COLUMNS, "columns were lost");
    REQUIRE(hf_query_new(NULL, &query, NULL) == HF_OK, "no query handle");
    for (size_t i = 0; i < (size_t)graph->nodes * graph->nodes; i++) arcs += graph->arcs[i].exists;
    for (unsigned direction = HF_OUT; direction <= hf_graph_info(file)->predecessors; direction++) {
        size_t found = 0;
        for (uint32_t node = 0; node < graph->nodes; node++)
            found += require_list(graph, file, query, direction, node, original);
        REQUIRE(found == arcs, "%zu arcs of %zu", found, arcs);
    }
    hf_query_free(query);
}
