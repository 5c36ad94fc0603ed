#include <stdlib.h>

#include "cli/words.h"
#include "question.h"

typedef struct request {
    question ask;
    uint32_t offset, limit;
    hf_direction *directions; /* one for each operand after the file */
} request;

static hf_status print_common(question *ask, hf_error *error) {
    request *asked = (request *)ask;
    for (size_t i = 0, known = 0; i < ask->count; i++)
        if (ask->nodes[i] != HF_NO_NODE) asked->directions[known++] = asked->directions[i];
    if (!keep_known_nodes(ask)) return HF_OK;
    hf_page page;
    hf_status status =
        hf_intersect(ask->graph, ask->query, ask->nodes, asked->directions, ask->count, ask->filter,
                     asked->offset, asked->limit, &page, error);
    for (size_t i = 0; status == HF_OK && i < page.count; i++) {
        print_id(ask, page.nodes[i]);
        if (!table_end_row()) break;
    }
    return status;
}

/* From a list of one, or of `count`. */
static void read_directions(const invocation *call, const char *text, hf_direction *directions,
                            size_t count) {
    size_t given = 1;
    for (const char *at = text; *at; at++) given += *at == ',';
    if (given != 1 && given != count)
        bad_value(call, "direction", "one direction, or one for each node, as in out,in", text);
    read_choices(call, "direction", "out|in|both", text, directions, &(size_t){0}, count);
    for (size_t i = given; i < count; i++) directions[i] = directions[0];
}

static int run(invocation *call) {
    request asked = {.limit = HF_ALL};
    question *ask = &asked.ask;
    const char *directions = "out";
    const option options[] = {
        {"direction", "D,...", "out (default), in or both: one for all nodes, or one for each",
         .text = &directions},
        WHERE_OPTION(ask),
        {"limit", "N", "print at most N nodes", .number = &asked.limit, .most = UINT32_MAX},
        {"offset", "N", "skip the first N", .number = &asked.offset, .most = UINT32_MAX},
        SKIP_UNKNOWN_OPTION(ask),
        NULL_OPTION(ask),
        QUIET_OPTION,
        {0},
    };
    parse_options(call, options);
    hf_error error;
    asked.directions = calloc(call->count - 1, sizeof *asked.directions);
    if (!asked.directions) return finish(out_of_memory(&error), &error);
    read_directions(call, directions, asked.directions, call->count - 1);
    int status = pose(call, ask, print_common);
    free(asked.directions);
    return status;
}

const command common_command = {
    .name = "common",
    .operands = "FILE NODE...",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .summary = "Print the neighbors that several nodes share",
    .details =
        "Ids come one a line, sorted. 'A B --direction out,in' gives the stops between A and B.",
    .run = run,
};
