/* hyperfast: finds the command and runs it. */
#include "tool.h"

static const command *const COMMANDS[] = {
    &compress_command, &decompress_command, &convert_command,
    &update_command,   &diff_command,       &info_command,
    &verify_command,   &embed_command,      &generate_command,
    &compare_command,  &query_command,      &path_command,
    &common_command,   &related_command,    &top_command,
    &degrees_command,  &bench_command,      NULL,
};

static const command *command_at(size_t place) {
    return COMMANDS[place];
}

static const program hyperfast = {
    .name = "hyperfast",
    .version = hf_version,
    .whole = {.operands = "COMMAND [OPERAND...]",
              .summary = "Stores a graph in a small file that answers queries in place",
              .details = "Exit status: 0 done, 1 bad input or failure, 2 bad usage."},
    .command_at = command_at,
    .flush = flush_results,
};

int main(int argc, const char **argv) {
    catch_signals();
    invocation call = invoke(&hyperfast, argc, argv);
    return flush_results(run_command(&call));
}
