/* hyperfast: finds the command and runs it. */
#include <stdio.h>
#include <string.h>

#include "tool.h"

static const command *const COMMANDS[] = {
    &compress_command, &decompress_command, &convert_command,
    &update_command,   &diff_command,       &info_command,
    &verify_command,   &embed_command,      &generate_command,
    &compare_command,  &query_command,      &path_command,
    &common_command,   &related_command,    &top_command,
    &degrees_command,  &bench_command,      NULL,
};

static void print_commands(FILE *stream) {
    fputs("usage: hyperfast COMMAND [OPTION...] [OPERAND...]\n\n"
          "Stores a graph in a small file that answers queries in place.\n\nCommands:\n",
          stream);
    for (const command *const *entry = COMMANDS; *entry; entry++)
        fprintf(stream, "  %-12s%s\n", (*entry)->name, (*entry)->summary);
    fputs("\n'hyperfast COMMAND --help' lists a command's options, and --version gives the "
          "release.\nExit status: 0 done, 1 bad input or failure, 2 bad usage.\n",
          stream);
}

static int run(const char *name, const char **words, size_t count) {
    for (const command *const *entry = COMMANDS; *entry; entry++)
        if (!strcmp((*entry)->name, name))
            return (*entry)->run(&(invocation){*entry, words, count});
    fprintf(stderr, "hyperfast: there is no command \"%s\"\nSee 'hyperfast --help'.\n", name);
    return EXIT_USAGE;
}

static int dispatch(const char **words, size_t count) {
    if (!count) return print_commands(stderr), EXIT_USAGE;
    if (!strcmp(words[0], "--version")) return printf("hyperfast %s\n", hf_version()), EXIT_DONE;
    if (strcmp(words[0], "--help") != 0 && strcmp(words[0], "-h") != 0 &&
        strcmp(words[0], "help") != 0)
        return run(words[0], words + 1, count - 1);
    if (count > 1) return run(words[1], (const char *[]){"--help"}, 1);
    return print_commands(stdout), EXIT_DONE;
}

int main(int argc, const char **argv) {
    catch_signals();
    return flush_results(dispatch(argv + 1, argc > 1 ? (size_t)argc - 1 : 0));
}
