#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tool.h"

typedef struct question {
    hf_neighborhood_options walk;
    bool has_depth, null;
    hf_graph *graph;
    hf_query *query;
    uint32_t *nodes;
    size_t count;
} question;

static void print_nodes(const question *ask, const uint32_t *nodes, size_t count, size_t distance) {
    char id[HF_MAX_NAME + 1];
    for (size_t i = 0; i < count && !ferror(stdout); i++) {
        fwrite(id, 1, hf_id_text(ask->graph, nodes[i], id), stdout);
        if (ask->has_depth) printf("\t%zu", distance);
        putchar(ask->null ? '\0' : '\n');
    }
}

static hf_status print_list(const question *ask, hf_error *error) {
    hf_page page;
    hf_status status = hf_neighbors(ask->graph, ask->query, ask->walk.direction, ask->nodes[0], 0,
                                    HF_ALL, &page, error);
    if (status == HF_OK) print_nodes(ask, page.nodes, page.count, 1);
    return status;
}

static hf_status print_neighborhood(const question *ask, hf_error *error) {
    const hf_neighborhood *found;
    hf_status status =
        hf_explore(ask->graph, ask->query, ask->nodes, ask->count, &ask->walk, &found, error);
    for (size_t i = 0; status == HF_OK && i < found->level_count; i++)
        print_nodes(ask, found->levels[i].nodes, found->levels[i].count, i);
    return status;
}

static hf_status answer(question *ask, const char *path, const char **ids, hf_error *error) {
    ask->nodes = calloc(ask->count, sizeof *ask->nodes);
    if (!ask->nodes) return out_of_memory(error);
    hf_status status = hf_open(path, 0, &ask->graph, error);
    for (size_t i = 0; status == HF_OK && i < ask->count; i++)
        status = hf_find(ask->graph, ids[i], strlen(ids[i]), &ask->nodes[i], error);
    if (status == HF_OK) status = hf_query_new(NULL, &ask->query, error);
    if (status != HF_OK) return status;
    return ask->has_depth ? print_neighborhood(ask, error) : print_list(ask, error);
}

static int run(invocation *call) {
    question ask = {0};
    bool predecessors = false, has_direction = false;
    const option options[] = {
        {"direction", "out|in|both", "successors (default), predecessors or their union",
         .choice = &ask.walk.direction, .given = &has_direction},
        {"predecessors", NULL, "the same as --direction in", .flag = &predecessors},
        {"depth", "N", "the nodes within N arcs, each with a tab and its distance",
         .number = &ask.walk.depth, .most = UINT32_MAX, .given = &ask.has_depth},
        {"null", NULL, "end each line with a NUL, for names that hold line breaks",
         .flag = &ask.null},
        {0},
    };
    parse_options(call, options);
    if (predecessors && has_direction)
        usage_error(call, "give --predecessors or --direction, not both");
    if (predecessors) ask.walk.direction = HF_IN;
    ask.count = call->count - 1;
    if (ask.count > 1 && !ask.has_depth) usage_error(call, "several nodes need --depth");

    hf_error error;
    hf_status status = answer(&ask, call->words[0], call->words + 1, &error);
    hf_query_free(ask.query);
    hf_close(ask.graph);
    free(ask.nodes);
    return finish(status, &error);
}

const command query_command = {
    .name = "query",
    .operands = "FILE NODE",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .summary = "Print a node's successors, predecessors or neighborhood",
    .details = "Ids come one a line, sorted. A neighborhood may start from several nodes.\n",
    .run = run,
};
