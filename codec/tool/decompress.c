#include <string.h>
#include <unistd.h>

#include "workspace.h"

static int run(invocation *call) {
    const char *output = "-";
    hf_export_options write = {0};
    workspace_words workspace = {0};
    const option options[] = {
        OUTPUT_OPTION(&output, false, "the file to write (default: standard output)"),
        {"format", "NAME", "edges, csv, tsv, mtx or bvgraph (default: by OUT's ending)",
         .text = &write.format},
        {"skip-isolated", NULL, "leave out the nodes that have no arc (edges, csv and tsv)",
         .flag = &write.skip_isolated},
        {"raw-names", NULL, "put no ' before names that start like a formula (csv and tsv)",
         .flag = &write.raw_names},
        {"no-values", NULL, "leave out the arcs' values", .flag = &write.no_values},
        WORKSPACE_OPTIONS(&workspace),
        THREADS_OPTION(&write.threads),
        QUIET_OPTION,
        {0},
    };
    parse_options(call, options);
    protect_operands(call, output);
    write.workspace = settle_workspace(call, &workspace);
    write.observer = make_observer();
    if (!strcmp(output, "-") && isatty(STDOUT_FILENO)) write.observer.progress = NULL;

    hf_error error;
    hf_graph *graph = NULL;
    hf_status status = hf_open(call->words[0], HF_OPEN_RELEASE_PAGES, &graph, &error);
    if (status == HF_OK) status = hf_export(graph, output, &write, &error);
    hf_close(graph);
    return finish(status, &error);
}

const command decompress_command = {
    .name = "decompress",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Write a .hfg file's graph in another format",
    .details =
        "By default that is one arc a line: source, tab, target, and a tab before each value.",
    .run = run,
};
