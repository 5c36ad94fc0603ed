#include <inttypes.h>
#include <stdio.h>

#include "tool.h"

static int verify(const char *path, unsigned threads) {
    hf_observer observer = make_observer();
    hf_error error;
    hf_graph *graph = NULL;
    hf_status status = hf_open(path, 0, &graph, &error);
    if (status == HF_OK) status = hf_verify(graph, threads, &observer, &error);
    int result = finish(status, &error);
    if (status == HF_OK && !quiet)
        printf("%s: ok, %" PRIu64 " nodes, %" PRIu64 " arcs\n", path, hf_graph_info(graph)->nodes,
               hf_graph_info(graph)->arcs);
    hf_close(graph);
    return result;
}

static int run(invocation *call) {
    unsigned threads = 0;
    parse_options(call, (const option[]){THREADS_OPTION(&threads), QUIET_OPTION, {0}});
    int result = EXIT_DONE;
    for (size_t i = 0; i < call->count; i++)
        if (verify(call->words[i], threads) != EXIT_DONE) result = EXIT_FAILED;
    return result;
}

const command verify_command = {
    .name = "verify",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "Check every checksum, list and id of .hfg files",
    .run = run,
};
