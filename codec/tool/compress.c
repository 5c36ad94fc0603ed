#include <stdio.h>

#include "file_options.h"

/* A command before the pipe that failed leaves nothing but an empty input. */
static void warn_of_no_arcs(const char *output) {
    char sentence[1024];
    snprintf(sentence, sizeof sentence,
             "warning: the input has no arcs, so %s now has none; if the input came "
             "through a pipe, check the command before it",
             output);
    warning(sentence);
}

static int run(invocation *call) {
    file_options file = default_file_options();
    hf_compress_options *options = &file.options;
    hf_read_options read = {0};
    parse_options(call, (const option[]){
                            FILE_OPTIONS(&file),
                            EMBEDDER_OPTIONS(&options->embedder, &options->coordinates),
                            INPUT_OPTIONS(&read),
                            VALUE_OPTIONS(&read),
                            SEED_OPTION(&options->seed),
                            THREADS_OPTION(&options->threads),
                            QUIET_OPTION,
                            {0},
                        });
    settle_file_options(call, &file);
    read.threads = options->threads;
    read.observer = options->observer;
    read.workspace = options->workspace;

    double start = seconds_now();
    hf_error error;
    hf_input *input = NULL;
    hf_status status = hf_read(call->words, call->count, &read, &input, &error);
    if (status == HF_OK) status = hf_compress(input, file.output, options, &error);
    if (status == HF_OK && !hf_input_arcs(input)) warn_of_no_arcs(file.output);
    hf_input_free(input);
    if (status == HF_OK) summarise(file.output, seconds_now() - start);
    return finish(status, &error);
}

const command compress_command = {
    .name = "compress",
    .operands = "INPUT... -o OUT.hfg",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "Compress a graph into a .hfg file",
    .details = "An INPUT is a graph file, a folder of them, or - for standard input. Together they "
               "make one graph. OUT appears only once it has been decoded and checked.",
    .run = run,
};
