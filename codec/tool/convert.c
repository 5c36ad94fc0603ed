#include "file_options.h"

static int run(invocation *call) {
    file_options file = default_file_options();
    parse_options(call, (const option[]){
                            FILE_OPTIONS(&file),
                            THREADS_OPTION(&file.options.threads),
                            QUIET_OPTION,
                            {0},
                        });
    settle_file_options(call, &file);

    double start = seconds_now();
    hf_error error;
    hf_graph *graph = NULL;
    hf_status status = hf_open(call->words[0], HF_OPEN_RELEASE_PAGES, &graph, &error);
    if (status == HF_OK) status = hf_convert(graph, file.output, &file.options, &error);
    hf_close(graph);
    if (status == HF_OK) summarise(file.output, seconds_now() - start);
    return finish(status, &error);
}

const command convert_command = {
    .name = "convert",
    .operands = "FILE -o OUT.hfg",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Change a file's model, or turn an archive into a random-access file or back",
    .details =
        "OUT keeps the positions, ids, values and predecessors of FILE. All else follows the "
        "options: with none, OUT is a random-access file in the tuned model.",
    .run = run,
};
