#include "options.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "guess.h"
#include "help.h"
#include "words.h"

enum { MAX_OPTIONS = 64 };

typedef struct parser {
    invocation *call;
    const option *known[MAX_OPTIONS]; /* the caller's, and then the parser's own */
    bool seen[MAX_OPTIONS];
    size_t count;
    bool help, version;
} parser;

static _Noreturn void leave(const program *called, int status) {
    exit(called->flush ? called->flush(status) : status);
}

/* ---- Commands ---- */

invocation invoke(const program *called, int argc, const char **argv) {
    return (invocation){called, NULL, argv + 1, argc > 1 ? (size_t)argc - 1 : 0};
}

static void choose_command(invocation *call, const char *name) {
    size_t dashes = strspn(name, "-");
    guess meant = start_guess(name + dashes, strlen(name + dashes));
    const command *entry;
    for (size_t i = 0; (entry = call->program->command_at(i)); i++) {
        if (!strcmp(entry->name, name)) {
            call->command = entry;
            return;
        }
        consider(&meant, "", entry->name, strlen(entry->name));
    }
    consider(&meant, "--", HELP_OPTION.name, strlen(HELP_OPTION.name));
    consider(&meant, "--", VERSION_OPTION.name, strlen(VERSION_OPTION.name));
    usage_error(call, "there is no command \"%s\"%s", name, meant.question);
}

static void print_version(const program *called) {
    printf("%s %s\n", called->name, called->version());
}

int run_command(invocation *call) {
    static const option none = {0};
    if (!call->count) return print_help(stderr, call, &none), EXIT_USAGE;
    const char *first = call->words[0];
    if (!strcmp(first, "--version")) return print_version(call->program), EXIT_DONE;
    bool help = !strcmp(first, "--help") || !strcmp(first, "-h") || !strcmp(first, "help");
    if (help && call->count == 1) return print_help(stdout, call, &none), EXIT_DONE;
    choose_command(call, call->words[help]);
    const char *only_help[] = {"--help"};
    invocation rest = {call->program, call->command, help ? only_help : call->words + 1,
                       help ? 1 : call->count - 1};
    return call->command->run(&rest);
}

/* ---- Finding an option ---- */

static _Noreturn void refuse_option(const parser *state, const char *word) {
    const invocation *call = state->call;
    size_t dashes = strspn(word, "-"), length = strcspn(word, "=");
    guess meant = start_guess(word + dashes, length - dashes);
    for (size_t i = 0; i < state->count; i++) {
        const option *entry = state->known[i];
        if (!call->command || takes_option(call, entry))
            consider(&meant, "--", entry->name, strlen(entry->name));
    }
    usage_error(call, "there is no option %.*s%s", (int)length, word,
                *meant.question ? meant.question
                                : "; put -- before an operand that starts with a dash");
}

/* These give a place in `known`, and set `attached` to the value in the same word, if any. */

static size_t find_by_name(const parser *state, const char *word, const char **attached) {
    const char *name = word + 2;
    size_t length = strcspn(name, "="), starts[MAX_OPTIONS], count = 0;
    if (name[length]) *attached = name + length + 1;
    for (size_t i = 0; i < state->count; i++) {
        if (strncmp(state->known[i]->name, name, length) != 0) continue;
        if (!state->known[i]->name[length]) return i;
        starts[count++] = i;
    }
    if (!count || !state->call->program->like_getopt) refuse_option(state, word);
    if (count == 1) return starts[0];
    usage_error(state->call, "--%.*s is ambiguous; did you mean --%s or --%s?", (int)length, name,
                state->known[starts[0]]->name, state->known[starts[1]]->name);
}

static size_t find_by_letter(const parser *state, const char *word, const char **attached) {
    const program *called = state->call->program;
    for (size_t i = 0; i < state->count; i++) {
        const option *entry = state->known[i];
        if (entry->letter != word[1]) continue;
        if (!word[2] || (entry == &HELP_OPTION && called->like_getopt)) return i;
        if (!entry->value || (called->equals_for_letter && word[2] != '=')) break;
        *attached = word + 2 + called->equals_for_letter;
        return i;
    }
    refuse_option(state, word);
}

/* ---- Reading the words ---- */

/* "-" is standard input. */
static bool is_option(const program *called, const char *word) {
    return word[0] == '-' && word[1] &&
           !(called->negative_operands && isdigit((unsigned char)word[1]));
}

/* Leaves `*at` on the last word that the option used. */
static void read_option(parser *state, size_t *at) {
    const invocation *call = state->call;
    const char *word = call->words[*at], *text = NULL;
    size_t place = (word[1] == '-' ? find_by_name : find_by_letter)(state, word, &text);
    const option *entry = state->known[place];
    if (text && !entry->value) usage_error(call, "--%s takes no value", entry->name);
    if (!text && entry->value && *at + 1 < call->count) text = call->words[++*at];
    if (entry->value && (!text || (!*text && !call->program->empty_values)))
        usage_error(call, "--%s needs a value: %s", entry->name, entry->value);
    store_value(call, entry, text);
    state->seen[place] = true;
    state->help |= entry == &HELP_OPTION;
    state->version |= entry == &VERSION_OPTION;
}

/* --help and --version end the reading, unless a command may follow them. */
static void read_words(parser *state) {
    invocation *call = state->call;
    const program *called = call->program;
    bool seeks_command = called->command_at && !call->command;
    bool in_order = called->like_getopt && getenv("POSIXLY_CORRECT");
    bool only_operands = false, said_help = false;
    size_t operands = 0;
    for (size_t at = 0; at < call->count; at++) {
        const char *word = call->words[at];
        if (!only_operands && !strcmp(word, "--")) {
            only_operands = true;
        } else if (!only_operands && is_option(called, word)) {
            read_option(state, &at);
            if (!seeks_command && (state->help || state->version)) break;
        } else if (!seeks_command || call->command) {
            call->words[operands++] = word;
            only_operands |= in_order;
        } else if (!said_help && !strcmp(word, "help")) {
            state->help = said_help = true;
        } else {
            choose_command(call, word);
        }
    }
    call->count = operands;
}

/* ---- Checking the whole ---- */

static void check_operands(const invocation *call) {
    const command *about = usage_of(call);
    if (call->count < about->least_operands) usage_error(call, "an operand is missing");
    if (call->count > about->most_operands)
        usage_error(call, "\"%s\" is one operand too many", call->words[about->most_operands]);
}

static void check_option(const parser *state, size_t place) {
    const invocation *call = state->call;
    const option *entry = state->known[place];
    bool seen = state->seen[place], has_value = seen && !(entry->text && !**entry->text);
    if (seen && !takes_option(call, entry))
        usage_error(call, "%s does not take --%s", usage_of(call)->name, entry->name);
    if (entry->required && !has_value && takes_option(call, entry))
        usage_error(call, "--%s %s is missing", entry->name, entry->value);
    for (size_t i = 0; seen && entry->choice && i < place; i++)
        if (state->seen[i] && state->known[i]->choice == entry->choice)
            usage_error(call, "give --%s or --%s, not both", state->known[i]->name, entry->name);
}

void parse_options(invocation *call, const option *options) {
    parser state = {.call = call};
    for (const option *entry = options; entry->name; entry++) {
        assert(state.count + 2 < MAX_OPTIONS);
        state.known[state.count++] = entry;
    }
    state.known[state.count++] = &HELP_OPTION;
    if (!call->command) state.known[state.count++] = &VERSION_OPTION;
    read_words(&state);

    const program *called = call->program;
    if (state.help) print_help(stdout, call, options), leave(called, EXIT_DONE);
    if (state.version) print_version(called), leave(called, EXIT_DONE);
    if (called->command_at && !call->command)
        print_help(stderr, call, options), leave(called, EXIT_USAGE);
    check_operands(call);
    for (size_t place = 0; place < state.count; place++) check_option(&state, place);
}
