#include "help.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 80, OPTION_COLUMN = 28, USAGE_COLUMN = 11, GAP = 2 };
enum { NAME_WIDTH = 12, OPERANDS_WIDTH = 15 }; /* in the list of commands */

const option HELP_OPTION = {"help", NULL, "print this help", .letter = 'h'};
const option VERSION_OPTION = {"version", NULL, "print the release", .letter = 0};

const command *usage_of(const invocation *call) {
    return call->command ? call->command : &call->program->whole;
}

bool takes_option(const invocation *call, const option *entry) {
    return !entry->group || (entry->group & usage_of(call)->groups);
}

/* Continues a line that has reached `column`, and ends it. Further lines start at `indent`. */
static void print_wrapped(FILE *out, int column, int indent, const char *text) {
    while (*text) {
        int spaces = (int)strspn(text, " "), length = (int)strcspn(text + spaces, " \n");
        if (*text == '\n' || (column > indent && column + spaces + length > WIDTH)) {
            text += *text == '\n' ? 1 : spaces;
            column = fprintf(out, "\n%*s", indent, "") - 1;
        } else {
            column += fprintf(out, "%.*s", spaces + length, text);
            text += spaces + length;
        }
    }
    fputc('\n', out);
}

/* After a term of that width, on its line if there is room. */
static void print_meaning(FILE *out, int width, int column, const char *text) {
    if (width + GAP > column) fputc('\n', out), width = 0;
    fprintf(out, "%*s", column - width, "");
    print_wrapped(out, column, column, text);
}

static void print_usage(FILE *out, const invocation *call) {
    const char *operands = usage_of(call)->operands;
    char rest[2 * WIDTH];
    snprintf(rest, sizeof rest, "%s%s [OPTION...]", *operands ? " " : "", operands);
    int width = fprintf(out, "usage: %s", call->program->name);
    if (call->command) width += fprintf(out, " %s", call->command->name);
    print_wrapped(out, width, USAGE_COLUMN, rest);
}

static void print_option(FILE *out, const option *entry) {
    int width = entry->letter ? fprintf(out, "  -%c, ", entry->letter) : fprintf(out, "      ");
    width += fprintf(out, "--%s", entry->name);
    if (entry->value) width += fprintf(out, " %s", entry->value);
    print_meaning(out, width, OPTION_COLUMN, entry->help);
}

/* Those of the command's groups come first. */
static void print_options(FILE *out, const invocation *call, const option *options) {
    bool has_groups = false;
    for (const option *entry = options; entry->name; entry++) has_groups |= entry->group;
    if (usage_of(call)->groups) fputs("\nOptions:\n", out);
    for (const option *entry = options; entry->name; entry++)
        if (entry->group && takes_option(call, entry)) print_option(out, entry);
    fputs(has_groups ? "\nOptions of every command:\n" : "\nOptions:\n", out);
    for (const option *entry = options; entry->name; entry++)
        if (!entry->group) print_option(out, entry);
    print_option(out, &HELP_OPTION);
    if (!usage_of(call)->run) print_option(out, &VERSION_OPTION);
}

static void print_commands(FILE *out, const program *called) {
    fputs("\nCommands:\n", out);
    const command *entry;
    for (size_t i = 0; (entry = called->command_at(i)); i++) {
        int width = fprintf(out, "  %-*s", NAME_WIDTH, entry->name);
        if (called->lists_operands) width += fprintf(out, " %-*s", OPERANDS_WIDTH, entry->operands);
        print_meaning(out, width, width + GAP, entry->summary);
    }
    fprintf(out, "\n'%s COMMAND --help' shows a command's operands and options.\n", called->name);
}

void print_help(FILE *out, const invocation *call, const option *options) {
    const command *about = usage_of(call);
    char sentence[2 * WIDTH];
    snprintf(sentence, sizeof sentence, "%s.", about->summary);
    print_usage(out, call);
    fputc('\n', out);
    print_wrapped(out, 0, 0, sentence);
    if (about->details) fputc('\n', out), print_wrapped(out, 0, 0, about->details);
    if (!call->command && call->program->command_at) print_commands(out, call->program);
    print_options(out, call, options);
}

void usage_error(const invocation *call, const char *format, ...) {
    const char *name = call->program->name;
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: ", name);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    print_usage(stderr, call);
    fprintf(stderr, "See '%s%s%s --help'.\n", name, call->command ? " " : "",
            call->command ? call->command->name : "");
    exit(EXIT_USAGE);
}
