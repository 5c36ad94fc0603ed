#include <stdio.h>

#include "question.h"

typedef struct request {
    question ask;
    bool only_cost;
} request;

static hf_status print_path(question *ask, hf_error *error) {
    hf_path_options options = {
        .direction = ask->direction, .filter = ask->filter, .weight = ask->weight};
    const hf_path *path;
    hf_status status = hf_shortest_path(ask->graph, ask->query, ask->nodes[0], ask->nodes[1],
                                        &options, &path, error);
    if (status != HF_OK) return status;
    if (!path->count) {
        notice("there is no such path");
    } else if (((request *)ask)->only_cost) {
        fputs(show_number(hf_path_cost(path)).text, table_cell());
        table_end_row();
    } else {
        if (ask->weight) notice("the path's cost is %s", show_number(hf_path_cost(path)).text);
        for (size_t i = 0; i < path->count; i++) {
            print_id(ask, path->nodes[i]);
            if (!table_end_row()) break;
        }
    }
    return HF_OK;
}

static int run(invocation *call) {
    request asked = {0};
    question *ask = &asked.ask;
    const option options[] = {
        WEIGHT_OPTION(ask,
                      "the path of the least sum in this column (default: of the fewest arcs)"),
        WHERE_OPTION(ask),
        DIRECTION_OPTION(ask, "walk arcs forwards (default), backwards or either way"),
        {"cost", NULL, "print only the path's sum, or its number of arcs",
         .flag = &asked.only_cost},
        NULL_OPTION(ask),
        QUIET_OPTION,
        {0},
    };
    parse_options(call, options);
    return pose(call, ask, print_path);
}

const command path_command = {
    .name = "path",
    .operands = "FILE FROM TO",
    .least_operands = 3,
    .most_operands = 3,
    .summary = "Print a shortest path, or one of least weight",
    .details = "Its nodes come one a line, from FROM to TO. Nothing is printed if there is none.",
    .run = run,
};
