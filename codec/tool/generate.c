#include <string.h>
#include <unistd.h>

#include "tool.h"

static int run(invocation *call) {
    hf_generate_options options = {0};
    const char *output = "-";
    uint32_t nodes = 0;
    parse_options(
        call, (const option[]){
                  {"nodes", "N", "how many nodes", .number = &nodes, .least = 2,
                   .most = HF_MAX_NODES, .required = true},
                  {"degree", "D", "their mean degree (default 10)", .real = &options.degree},
                  {"exponent", "G", "cl, rh, np: of the degrees' power law, above 2 (default 2.5)",
                   .real = &options.exponent},
                  {"temperature", "T", "rh, np: from 0.01 to 0.99 (default 0.1)",
                   .real = &options.temperature},
                  {"communities", "C", "np: how many (default 8)", .number = &options.communities,
                   .least = 1, .most = UINT32_MAX},
                  OUTPUT_OPTION(&output, false, "the file to write (default: standard output)"),
                  SEED_OPTION(&options.seed),
                  QUIET_OPTION,
                  {0},
              });
    options.model = call->words[0];
    options.nodes = nodes;
    /* Progress would run into edges that go to the same terminal. */
    if (strcmp(output, "-") != 0 || !isatty(STDOUT_FILENO)) options.observer = make_observer();
    hf_error error;
    hf_status status = hf_generate_file(&options, output, &error);
    check_usage(call, status, &error);
    return finish(status, &error);
}

const command generate_command = {
    .name = "generate",
    .operands = "MODEL --nodes N",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Write a random graph, one edge a line",
    .details = "Each edge appears once, so read the result with --undirected. MODEL is one of:\n"
               "  er  Erdos-Renyi: every pair has the same chance\n"
               "  ab  Albert-Barabasi: new nodes prefer neighbors of high degree\n"
               "  cl  Chung-Lu: expected degrees follow a power law\n"
               "  gs  points on a sphere, linked within a distance\n"
               "  rh  a random hyperbolic graph\n"
               "  np  a hyperbolic graph with communities (nonuniform PSO)",
    .run = run,
};
