#include <stdio.h>

#include "question.h"

typedef struct request {
    question ask;
    hf_related_options options;
} request;

static hf_status print_related(question *ask, hf_error *error) {
    hf_related_options *options = &((request *)ask)->options;
    options->direction = ask->direction;
    options->filter = ask->filter;
    options->weight = ask->weight;
    if (!keep_known_nodes(ask)) return HF_OK;
    const hf_ranking *ranking;
    hf_status status =
        hf_related(ask->graph, ask->query, ask->nodes, ask->count, options, &ranking, error);
    if (status != HF_OK) return status;
    if (ranking->direction != options->direction)
        notice("no walk goes beyond one arc in that direction, so arcs were followed both ways");
    if (!ranking->count && options->method == HF_METHOD_COMMON && options->direction != HF_BOTH)
        notice("no path of two arcs leads to a new node; among users and items, add --direction "
               "both or --method pagerank");
    if (options->method == HF_METHOD_PAGERANK)
        notice("error bound %s: the scores of all nodes together are at most that much too low",
               show_number(ranking->error_bound).text);
    table_begin("node\tscore", NULL);
    for (size_t i = 0; i < ranking->count; i++) {
        print_id(ask, ranking->nodes[i]);
        fputs(show_number(ranking->scores[i]).text, table_cell());
        if (!table_end_row()) break;
    }
    return HF_OK;
}

static int run(invocation *call) {
    request asked = {0};
    question *ask = &asked.ask;
    uint32_t limit = 0;
    const option options[] = {
        {"method", "common|pagerank", "count paths of two arcs (default), or walk at random",
         .choice = &asked.options.method},
        {"side", "any|same|other",
         "among users and items: rank the given nodes' kind, or the other",
         .choice = &asked.options.side},
        {"limit", "N", "print at most N nodes (default 10)", .number = &limit, .least = 1,
         .most = UINT32_MAX},
        WEIGHT_OPTION(ask, "count arcs in proportion to this column"),
        WHERE_OPTION(ask),
        DIRECTION_OPTION(ask, "walk arcs forwards (default), backwards or either way"),
        {"tolerance", "X", "pagerank: go on until the error bound is this low",
         .real = &asked.options.tolerance},
        SKIP_UNKNOWN_OPTION(ask),
        NULL_OPTION(ask),
        QUIET_OPTION,
        {0},
    };
    parse_options(call, options);
    asked.options.limit = limit;
    if (asked.options.tolerance > 0 && asked.options.method != HF_METHOD_PAGERANK)
        usage_error(call, "--tolerance needs --method pagerank");
    return pose(call, ask, print_related);
}

const command related_command = {
    .name = "related",
    .operands = "FILE NODE...",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .summary = "Recommend nodes, by shared neighbors or personalised PageRank",
    .details = "Each line is an id and its score, best first. The given nodes and their "
               "neighbors are left out.",
    .run = run,
};
