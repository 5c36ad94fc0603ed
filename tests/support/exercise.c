#include "exercise.h"

#include <math.h>
#include <string.h>

#include "common/random.h"
#include "require.h"

/* A few bytes may honestly stand for a large graph, so the work is bounded to keep fuzzing fast. */
enum { SAMPLE = 8, MOST_ARCS = 2000, MOST_VERIFIED = 4000 };

typedef struct subject {
    const hf_graph *graph;
    const hf_info *info;
    uint32_t sample[SAMPLE]; /* both as positions and as nodes */
} subject;

static void require_nodes(const subject *file, const uint32_t *nodes, size_t count) {
    for (size_t i = 0; i < count; i++)
        REQUIRE(nodes[i] < file->info->nodes, "%u is not in the graph", nodes[i]);
}

static void require_list(const subject *file, hf_list list) {
    REQUIRE(list.count <= file->info->max_degree, "a list is longer than the largest degree");
    require_nodes(file, list.items, list.count);
}

static void read_lists(const subject *file, hf_direction direction) {
    hf_cursor *cursor;
    hf_list lists[SAMPLE];
    REQUIRE(hf_cursor_new(&cursor, NULL) == HF_OK, "no cursor");
    hf_cursor_set_limit(cursor, MOST_ARCS);
    for (size_t i = 0; i < SAMPLE; i++)
        if (hf_list_at(file->graph, cursor, direction, file->sample[i], lists, NULL) == HF_OK)
            require_list(file, lists[0]);
    if (hf_lists_at(file->graph, cursor, direction, file->sample, SAMPLE, lists, NULL) == HF_OK)
        for (size_t i = 0; i < SAMPLE; i++) require_list(file, lists[i]);
    hf_cursor_free(cursor);
}

static void read_ids(const subject *file, hf_query *query) {
    char text[HF_MAX_NAME + 1];
    for (size_t i = 0; i < SAMPLE; i++) {
        uint32_t node = file->sample[i], found;
        uint32_t mapped[] = {hf_node_at(file->graph, node), hf_position_of(file->graph, node)};
        require_nodes(file, mapped, 2);
        size_t length = hf_id_text(file->graph, node, text);
        REQUIRE(length <= HF_MAX_NAME && !text[length], "an id has no end");
        if (hf_find(file->graph, text, length, &found, NULL) == HF_OK)
            require_nodes(file, &found, 1);
        hf_page page;
        if (hf_search(file->graph, query, text, length / 2, i % 2, 5, &page, NULL) == HF_OK)
            require_nodes(file, page.nodes, page.count);
        double radius, angle;
        hf_coordinates(file->graph, node, &radius, &angle);
        REQUIRE(isfinite(radius) && isfinite(angle), "a coordinate is not finite");
    }
    uint64_t integers[SAMPLE];
    hf_id_integers(file->graph, file->sample, SAMPLE, integers);
    const hf_text *texts;
    if (hf_id_texts(file->graph, query, file->sample, SAMPLE, &texts, NULL) == HF_OK)
        for (size_t i = 0; i < SAMPLE; i++)
            REQUIRE(!texts[i].bytes[texts[i].length], "an id has no end");
}

static void run_queries(const subject *file, hf_query *query, hf_direction direction) {
    const hf_graph *graph = file->graph;
    const uint32_t *nodes = file->sample;
    hf_page pages[SAMPLE];
    if (hf_neighbors(graph, query, direction, nodes[2], 1, HF_ALL, pages, NULL) == HF_OK)
        require_nodes(file, pages->nodes, pages->count);
    if (hf_neighbors_batch(graph, query, direction, nodes, SAMPLE, 9, pages, NULL) == HF_OK)
        for (size_t i = 0; i < SAMPLE; i++) require_nodes(file, pages[i].nodes, pages[i].count);
    if (hf_common_neighbors(graph, query, direction, nodes, 2, 0, HF_ALL, pages, NULL) == HF_OK)
        require_nodes(file, pages->nodes, pages->count);
    const hf_path *path;
    hf_path_options way = {.direction = direction};
    if (hf_shortest_path(graph, query, nodes[3], nodes[4], &way, &path, NULL) == HF_OK)
        require_nodes(file, path->nodes, path->count);
    const hf_neighborhood *found;
    hf_neighborhood_options walk = {.direction = direction,
                                    .depth = 2,
                                    .arcs = (hf_arc_choice)((direction + nodes[5]) % 3),
                                    .samples = (const uint32_t[]){0, 3},
                                    .sample_count = 2};
    if (hf_explore(graph, query, nodes + 5, 2, &walk, &found, NULL) == HF_OK)
        require_nodes(file, found->nodes, found->node_count);
}

static void require_texts(const hf_column *column, hf_values values, size_t count) {
    char text[HF_MAX_NAME + 1];
    for (size_t i = 0; i < count && i < SAMPLE; i++) {
        size_t length = hf_value_text(column, values.integers[i], text);
        REQUIRE(length <= HF_MAX_NAME && !text[length], "a value has no end");
    }
}

/* `column` may be NULL. */
static void rank_by(const subject *file, hf_query *query, hf_direction direction,
                    const hf_column *column) {
    const hf_graph *graph = file->graph;
    const uint32_t *nodes = file->sample;
    const hf_ranking *ranking;
    hf_related_options near = {nodes[2] % 2, direction, .weight = column, .tolerance = 0.1};
    /* A walk that finds nothing may go through the whole graph. */
    if (file->info->nodes + file->info->arcs <= MOST_VERIFIED &&
        hf_related(graph, query, nodes, 2, &near, &ranking, NULL) == HF_OK)
        require_nodes(file, ranking->nodes, ranking->count);
    if (!column) return;
    hf_page page;
    hf_values values;
    hf_condition condition;
    char text[HF_MAX_COLUMN_NAME + 4];
    size_t length = (size_t)snprintf(text, sizeof text, "%s!=1", column->name);
    hf_filter filter = {&condition,
                        hf_condition_parse(graph, text, length, &condition, NULL) == HF_OK};
    hf_list_options list = {direction, true,   0,       HF_ALL,
                            &filter,   column, &column, .column_count = 1};
    if (hf_select(graph, query, nodes, 1, &list, &page, &values, NULL) == HF_OK) {
        require_nodes(file, page.nodes, page.count);
        require_texts(column, values, page.count);
    }
    const hf_path *path;
    hf_path_options way = {direction, .weight = column};
    if (hf_shortest_path(graph, query, nodes[3], nodes[4], &way, &path, NULL) == HF_OK)
        require_nodes(file, path->nodes, path->count);
    const hf_neighborhood *found;
    hf_neighborhood_options walk = {
        direction,          2,
        HF_ARCS_FOLLOWED,   .samples = (const uint32_t[]){2},
        .sample_count = 1,  .weight = column->least >= 0 ? column : NULL,
        .columns = &column, .column_count = 1};
    if (hf_explore(graph, query, nodes + 5, 1, &walk, &found, NULL) == HF_OK)
        require_texts(column, *hf_neighborhood_values(found), found->arc_count);
}

static void rank_all(const subject *file, hf_query *query, hf_direction direction) {
    hf_top_nodes top;
    bool quick = hf_degrees_ready(file->graph, direction, SAMPLE) ||
                 file->info->nodes + file->info->arcs <= MOST_VERIFIED;
    if (quick && hf_top(file->graph, query, direction, SAMPLE, &top, NULL) == HF_OK)
        require_nodes(file, top.nodes, top.count);
    for (uint32_t c = 0; c <= file->info->columns; c++)
        rank_by(file, query, direction, hf_column_at(file->graph, c));
}

static void query_all(subject *file) {
    for (uint64_t i = 0, seed = 0; i < SAMPLE; i++)
        file->sample[i] = (uint32_t)(i == 1 ? file->info->nodes - 1
                                            : hf_random_below(&seed, i ? file->info->nodes : 0));
    read_lists(file, HF_OUT);
    if (!file->info->symmetric) read_lists(file, HF_IN);
    hf_query *query;
    REQUIRE(hf_query_new(NULL, &query, NULL) == HF_OK, "no query handle");
    hf_query_set_budget(query, &(hf_budget){.nodes = 40, .arcs = MOST_ARCS});
    read_ids(file, query);
    for (hf_direction direction = HF_OUT; direction <= HF_BOTH; direction++) {
        run_queries(file, query, direction);
        rank_all(file, query, direction);
    }
    hf_query_free(query);
}

hf_status test_exercise(const uint8_t *bytes, size_t size) {
    hf_graph *graph;
    hf_error error = {0};
    hf_status status = hf_open_memory(bytes, size, "x.hfg", HF_OPEN_SKIP_CHECKSUMS, &graph, &error);
    if (status == HF_OK) {
        subject file = {.graph = graph, .info = hf_graph_info(graph)};
        if (file.info->nodes) query_all(&file);
        if (file.info->nodes + file.info->arcs <= MOST_VERIFIED)
            status = hf_verify(graph, 1, NULL, &error);
        hf_close(graph);
    }
    REQUIRE(status == HF_OK || status == HF_CORRUPT || status == HF_NOT_HFG ||
                status == HF_WRONG_VERSION,
            "status %d: %s", status, error.message);
    REQUIRE(status == HF_OK || strstr(error.message, "x.hfg"), "no file in: %s", error.message);
    return status;
}
