#include <inttypes.h>
#include <stdio.h>

#include "question.h"

typedef struct request {
    question ask;
    uint32_t limit;
} request;

static hf_status print_top(question *ask, hf_error *error) {
    hf_top_nodes top;
    hf_status status =
        hf_top(ask->graph, ask->query, ask->direction, ((request *)ask)->limit, &top, error);
    table_begin("node\tdegree", NULL);
    for (size_t i = 0; status == HF_OK && i < top.count; i++) {
        print_id(ask, top.nodes[i]);
        fprintf(table_cell(), "%" PRIu32, top.degrees[i]);
        if (!table_end_row()) break;
    }
    return status;
}

static int run(invocation *call) {
    request asked = {.limit = 10};
    const option options[] = {
        {"limit", "N", "how many nodes (default 10)", .number = &asked.limit, .least = 1,
         .most = HF_MAX_TOP},
        DIRECTION_OPTION(&asked.ask, "count successors (default), predecessors or their union"),
        NULL_OPTION(&asked.ask),
        {0},
    };
    parse_options(call, options);
    return pose(call, &asked.ask, print_top);
}

const command top_command = {
    .name = "top",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Print the nodes of the highest degree",
    .details = "Each line is an id and its degree, highest first.",
    .run = run,
};
