#include <inttypes.h>
#include <stdio.h>

#include "question.h"

static hf_status print_degrees(question *ask, hf_error *error) {
    hf_distribution found;
    hf_status status = hf_degrees(ask->graph, ask->query, ask->direction, &found, error);
    table_begin("degree\tnodes", NULL);
    for (size_t i = 0; status == HF_OK && i < found.count; i++) {
        fprintf(table_cell(), "%" PRIu32, found.degrees[i]);
        fprintf(table_cell(), "%" PRIu32, found.counts[i]);
        if (!table_end_row()) break;
    }
    return status;
}

static int run(invocation *call) {
    question ask = {0};
    const option options[] = {
        DIRECTION_OPTION(&ask, "count successors (default), predecessors or their union"),
        {0},
    };
    parse_options(call, options);
    return pose(call, &ask, print_degrees);
}

const command degrees_command = {
    .name = "degrees",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Print how many nodes have each degree",
    .details = "Each line is a degree that occurs and its number of nodes, ascending.",
    .run = run,
};
