#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tool.h"

enum { HELP_COLUMN = 28, MAX_OPTIONS = 64 };

void usage_error(const invocation *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("hyperfast: ", stderr);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\nusage: hyperfast %s %s [OPTION...]\nSee 'hyperfast %s --help'.\n",
            call->command->name, call->command->operands, call->command->name);
    exit(EXIT_USAGE);
}

static void print_option(const option *entry) {
    int width = entry->letter ? printf("  -%c, ", entry->letter) : printf("      ");
    width += printf("--%s %s", entry->name, entry->value ? entry->value : "");
    if (width >= HELP_COLUMN) putchar('\n'), width = 0;
    for (const char *line = entry->help; *line; width = 0) {
        int length = (int)strcspn(line, "\n");
        printf("%*s%.*s\n", HELP_COLUMN - width, "", length, line);
        line += length + (line[length] != '\0');
    }
    if (strcmp(entry->name, "embedder") != 0) return;
    printf("%*s%s (default)", HELP_COLUMN, "", hf_embedder_name(0));
    for (size_t i = 1; hf_embedder_name(i); i++) printf(", %s", hf_embedder_name(i));
    putchar('\n');
}

static _Noreturn void print_help(const command *chosen, const option *options) {
    printf("usage: hyperfast %s %s [OPTION...]\n\n%s.\n", chosen->name, chosen->operands,
           chosen->summary);
    if (chosen->details) printf("\n%s", chosen->details);
    printf("\nOptions:\n");
    for (const option *entry = options; entry->name; entry++) print_option(entry);
    print_option(&(option){"help", NULL, "print this help", .letter = 'h'});
    exit(flush_results(EXIT_DONE));
}

static uint64_t parse_number(const invocation *call, const option *entry, const char *text) {
    uint64_t most = entry->wide_number ? UINT64_MAX : entry->most;
    char *end;
    errno = 0;
    uint64_t number = strtoull(text, &end, 10);
    if (*text < '0' || *text > '9' || *end || errno || number < entry->least || number > most)
        usage_error(call, "--%s takes a whole number from %" PRIu32 " to %" PRIu64 ", not \"%s\"",
                    entry->name, entry->least, most, text);
    return number;
}

static double parse_real(const invocation *call, const option *entry, const char *text) {
    char *end;
    double number = strtod(text, &end);
    if (*end || !(number > 0) || !isfinite(number))
        usage_error(call, "--%s takes a number above 0, not \"%s\"", entry->name, text);
    return number;
}

int find_choice(const char *choices, const char *word, size_t length) {
    for (int place = 0; *choices; place++) {
        size_t size = strcspn(choices, "|");
        if (size == length && !memcmp(choices, word, length)) return place;
        choices += size + (choices[size] != '\0');
    }
    return -1;
}

static unsigned parse_choice(const invocation *call, const option *entry, const char *text) {
    int place = find_choice(entry->value, text, strlen(text));
    if (place >= 0) return entry->least + (unsigned)place;
    usage_error(call, "--%s takes one of %s, not \"%s\"", entry->name, entry->value, text);
}

static void store_value(const invocation *call, const option *entry, const char *text) {
    if (!*text) usage_error(call, "--%s needs a value: %s", entry->name, entry->value);
    if (entry->text) *entry->text = text;
    if (entry->list && entry->list->count == entry->most)
        usage_error(call, "--%s may be given at most %" PRIu32 " times", entry->name, entry->most);
    if (entry->list) entry->list->words[entry->list->count++] = text;
    if (entry->number) *entry->number = (uint32_t)parse_number(call, entry, text);
    if (entry->wide_number) *entry->wide_number = parse_number(call, entry, text);
    if (entry->real) *entry->real = parse_real(call, entry, text);
    if (entry->choice) *entry->choice = parse_choice(call, entry, text);
}

static void store_switch(const option *entry) {
    if (entry->flag) *entry->flag = true;
    if (entry->yes) *entry->yes = HF_YES;
    if (entry->no) *entry->no = HF_NO;
}

/* Sets `attached` to the value in the same word, as in --stride=8 or -oOUT, or to NULL. */
static const option *find_option(const invocation *call, const option *options, const char *word,
                                 const char **attached) {
    bool is_long = word[1] == '-';
    size_t length = is_long ? strcspn(word, "=") : 2;
    *attached = word[length] ? word + length + is_long : NULL;
    for (const option *entry = options; entry->name; entry++) {
        if (is_long
                ? strlen(entry->name) == length - 2 && !memcmp(entry->name, word + 2, length - 2)
                : entry->letter == word[1])
            return entry;
    }
    usage_error(call, "%s has no option %s; put -- before an operand that starts with a dash",
                call->command->name, word);
}

static void check_complete(const invocation *call, const option *options, const bool *seen) {
    const command *chosen = call->command;
    if (call->count < chosen->least_operands) usage_error(call, "an operand is missing");
    if (call->count > chosen->most_operands)
        usage_error(call, "\"%s\" is one operand too many", call->words[chosen->most_operands]);
    for (size_t i = 0; options[i].name; i++) {
        if (options[i].required && !seen[i])
            usage_error(call, "--%s %s is missing", options[i].name, options[i].value);
        for (size_t k = 0; seen[i] && options[i].yes && options[k].name; k++)
            if (seen[k] && options[k].no == options[i].yes)
                usage_error(call, "give --%s or --%s, not both", options[i].name, options[k].name);
    }
}

void parse_options(invocation *call, const option *options) {
    bool seen[MAX_OPTIONS] = {0}, only_operands = false;
    size_t operands = 0;
    for (size_t i = 0; i < call->count; i++) {
        const char *word = call->words[i], *value;
        if (only_operands || word[0] != '-' || !word[1]) {
            call->words[operands++] = word;
            continue;
        }
        only_operands = !strcmp(word, "--");
        if (only_operands) continue;
        if (!strcmp(word, "--help") || !strcmp(word, "-h")) print_help(call->command, options);
        const option *entry = find_option(call, options, word, &value);
        if (value && !entry->value) usage_error(call, "--%s takes no value", entry->name);
        if (!value) value = entry->value && i + 1 < call->count ? call->words[++i] : "";
        if (entry->value)
            store_value(call, entry, value);
        else
            store_switch(entry);
        seen[entry - options] = true;
        if (entry->given) *entry->given = true;
    }
    call->count = operands;
    check_complete(call, options, seen);
}
