#include <stdlib.h>
#include <string.h>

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
        if (!end_line(ask)) break;
    }
    return status;
}

/* Fills `directions` from a list of one, or of `count`. False for any other text. */
static bool parse_directions(const char *text, hf_direction *directions, size_t count) {
    size_t given = 0;
    for (bool more = true; more; given++) {
        size_t length = strcspn(text, ",");
        int choice = find_choice("out|in|both", text, length);
        if (choice < 0 || given == count) return false;
        directions[given] = (hf_direction)choice;
        more = text[length];
        text += length + more;
    }
    for (size_t i = 1; given == 1 && i < count; i++) directions[i] = directions[0];
    return given == 1 || given == count;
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
    bool fine = parse_directions(directions, asked.directions, call->count - 1);
    int status = fine ? pose(call, ask, print_common) : EXIT_USAGE;
    free(asked.directions);
    if (!fine)
        usage_error(call,
                    "--direction takes out, in or both, once or once for each node, as in out,in, "
                    "not \"%s\"",
                    directions);
    return status;
}

const command common_command = {
    .name = "common",
    .operands = "FILE NODE...",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .summary = "Print the neighbors that several nodes share",
    .details =
        "Ids come one a line, sorted. 'A B --direction out,in' gives the stops between A and B.\n",
    .run = run,
};
