#include "file_options.h"

file_options default_file_options(void) {
    file_options file = {0};
    hf_compress_options_init(&file.options);
    return file;
}

void settle_file_options(const invocation *call, file_options *file) {
    hf_compress_options *options = &file->options;
    if (file->paper_option_given && !file->model_given) options->model = HF_MODEL_PAPER;
    if (file->paper_option_given && options->model != HF_MODEL_PAPER)
        usage_error(call, "--steps, --radial-buckets and --distance-buckets need --model paper");
    hf_error error;
    check_usage(call, hf_compress_options_check(options, &error), &error);
    protect_terminal(call, file->output);
    const char *outputs[] = {file->output, options->map};
    for (size_t i = 0; i < 2; i++) {
        protect_operands(call, outputs[i]);
        protect_input(call, options->coordinates, outputs[i]);
    }
    options->workspace = settle_workspace(call, &file->workspace);
    options->observer = make_observer();
}
