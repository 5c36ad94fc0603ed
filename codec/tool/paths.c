/* Keeping an output from replacing an input. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tool.h"

static bool is_graph_file(const char *path) {
    const char *ending = strrchr(path, '.');
    return ending && !strcmp(ending, ".hfg");
}

static bool lies_under(const char *file, const char *folder) {
    char inner[PATH_MAX], outer[PATH_MAX];
    if (!realpath(file, inner) || !realpath(folder, outer)) return false;
    size_t length = strlen(outer);
    return !strncmp(inner, outer, length) && (inner[length] == '/' || length == 1);
}

void protect_input(const invocation *call, const char *input, const char *output) {
    struct stat from, to;
    if (!input || !output) return;
    if (strcmp(output, "-") != 0 ? stat(output, &to) : fstat(STDOUT_FILENO, &to)) return;
    if (strcmp(input, "-") != 0 ? stat(input, &from) : fstat(STDIN_FILENO, &from)) return;
    if (!S_ISREG(to.st_mode)) return;
    if (S_ISDIR(from.st_mode) ? !is_graph_file(output) && lies_under(output, input)
                              : from.st_dev == to.st_dev && from.st_ino == to.st_ino)
        usage_error(call, "writing %s would overwrite the input; choose another name", output);
}

void protect_operands(const invocation *call, const char *output) {
    for (size_t i = 0; i < call->count; i++) protect_input(call, call->words[i], output);
}

void protect_terminal(const invocation *call, const char *output) {
    if (!strcmp(output, "-") && isatty(STDOUT_FILENO))
        usage_error(call, "a .hfg file cannot be written to a terminal; name a file after -o");
}
