#include "arguments.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* ---- Kinds of value ---- */

typedef struct value_kind {
    bool (*parse)(const char *text, void *value);
    const char *expected;
} value_kind;

/* Returns where the digits end, or NULL. */
static const char *scan_number(const char *text, uint64_t most, uint64_t *value) {
    if (!isdigit((unsigned char)*text)) return NULL;
    char *end;
    errno = 0;
    *value = strtoull(text, &end, 10);
    return errno || *value > most ? NULL : end;
}

static bool parse_number(const char *text, uint64_t most, uint64_t *value) {
    const char *end = scan_number(text, most, value);
    return end && !*end;
}

static bool parse_text(const char *text, void *value) {
    *(const char **)value = text;
    return true;
}

static bool parse_wide(const char *text, void *value) {
    return parse_number(text, UINT64_MAX, value);
}

static bool parse_count(const char *text, void *value) {
    uint64_t wide;
    if (!parse_number(text, UINT32_MAX, &wide)) return false;
    *(uint32_t *)value = (uint32_t)wide;
    return true;
}

static bool parse_optional_count(const char *text, void *value) {
    optional *count = value;
    return count->given = parse_number(text, UINT32_MAX, &count->value);
}

static bool parse_seconds(const char *text, void *value) {
    char *end;
    double seconds = strtod(text, &end);
    if (end == text || *end || !(seconds >= 0 && seconds <= 1e9)) return false;
    /* 0 means no deadline, so a very short one must not round to it. */
    uint64_t milliseconds = seconds > 0 && seconds < 0.001 ? 1 : (uint64_t)(seconds * 1000);
    *(optional *)value = (optional){true, milliseconds};
    return true;
}

static bool parse_fraction(const char *text, void *value) {
    char *end;
    double number = *(double *)value = strtod(text, &end);
    return end > text && !*end && number >= 0 && number <= 1;
}

static bool parse_another_text(const char *text, void *value) {
    text_list *list = value;
    if (list->count == MAX_TEXTS) return false;
    list->texts[list->count++] = text;
    return true;
}

/* Into an enum whose values have these names, in order. They end with NULL. */
static bool parse_name(const char *const *names, const char *text, size_t length, void *value) {
    for (unsigned i = 0; names[i]; i++) {
        if (strlen(names[i]) != length || memcmp(text, names[i], length) != 0) continue;
        *(unsigned *)value = i;
        return true;
    }
    return false;
}

static const char *const direction_names[] = {"out", "in", "both", NULL};

static bool parse_direction(const char *text, void *value) {
    return parse_name(direction_names, text, strlen(text), value);
}

static bool parse_directions(const char *text, void *value) {
    direction_list *list = value;
    do {
        size_t length = strcspn(text, ",");
        if (list->count == MAX_DIRECTIONS ||
            !parse_name(direction_names, text, length, &list->ways[list->count++]))
            return false;
        text += length;
    } while (*text++);
    return true;
}

static bool parse_method(const char *text, void *value) {
    return parse_name((const char *const[]){"common", "pagerank", NULL}, text, strlen(text), value);
}

static bool parse_side(const char *text, void *value) {
    return parse_name((const char *const[]){"any", "same", "other", NULL}, text, strlen(text),
                      value);
}

static bool parse_samples(const char *text, void *value) {
    sample_list *samples = value;
    do {
        uint64_t size;
        text = scan_number(text, UINT32_MAX, &size);
        if (!text || (*text && *text != ',') || samples->count == MAX_SAMPLES) return false;
        samples->sizes[samples->count++] = (uint32_t)size;
    } while (*text++);
    return true;
}

static const value_kind any_text = {parse_text, "text"};
static const value_kind a_wide_count = {parse_wide, "a whole number below 2^64"};
static const value_kind a_count = {parse_count, "a whole number below 2^32"};
static const value_kind an_optional_count = {parse_optional_count, "a whole number below 2^32"};
static const value_kind a_duration = {parse_seconds, "a number of seconds, such as 2.5"};
static const value_kind a_direction = {parse_direction, "out, in or both"};
static const value_kind some_samples = {parse_samples, "up to 64 whole numbers, such as 10,5"};
static const value_kind a_fraction = {parse_fraction, "a number from 0 to 1, such as 1e-6"};
static const value_kind more_text = {parse_another_text, "text, up to 64 times"};
static const value_kind some_directions = {parse_directions, "up to 1024 ways, such as out,in"};
static const value_kind a_method = {parse_method, "common or pagerank"};
static const value_kind a_side = {parse_side, "any, same or other"};

/* ---- Options ---- */

typedef struct option {
    const char *name, *value_name;
    unsigned group;
    const value_kind *kind; /* NULL for a switch */
    size_t offset;
    const char *help;
} option;

#define AT(member) offsetof(arguments, member)
static const option options[] = {
    {"--depth", "N", TAKES_NEIGHBORHOOD, &an_optional_count, AT(depth), "hops (1)"},
    {"--direction", "WAY", TAKES_DIRECTION, &a_direction, AT(direction), "out, in or both (out)"},
    {"--directions", "WAYS", TAKES_DIRECTIONS, &some_directions, AT(directions),
     "one for each node; out,in gives the stops between two"},
    {"--value", "NAME", TAKES_VALUES, &more_text, AT(values),
     "add this column of the arcs; may repeat"},
    {"--order", "[-]NAME", TAKES_ORDER, &any_text, AT(order),
     "sort by this column; - is descending"},
    {"--where", "CONDITION", TAKES_WHERE, &more_text, AT(where),
     "only arcs that pass, as in 'rating>=4'; may repeat"},
    {"--weight", "NAME", TAKES_WEIGHT, &any_text, AT(weight), "weigh the arcs by this column"},
    {"--skip-unknown", NULL, TAKES_SKIP_UNKNOWN, NULL, AT(skip_unknown),
     "leave unknown nodes out, and do not fail"},
    {"--method", "NAME", TAKES_METHOD, &a_method, AT(method), "common or pagerank (common)"},
    {"--side", "SIDE", TAKES_METHOD, &a_side, AT(side),
     "of users and items: any, same or other (any)"},
    {"--tolerance", "X", TAKES_METHOD, &a_fraction, AT(tolerance),
     "the error bound for pagerank to reach"},
    {"--limit", "N", TAKES_LIMIT, &a_count, AT(paging.limit),
     "stop after N nodes (all of a list, 10 of a ranking)"},
    {"--page-size", "N", TAKES_PAGE_SIZE, &a_count, AT(paging.page_size),
     "nodes to ask for at a time"},
    {"--page-token", "TOKEN", TAKES_PAGE_TOKEN, &any_text, AT(paging.page_token),
     "continue where --limit stopped"},
    {"--arcs", NULL, TAKES_NEIGHBORHOOD, NULL, AT(arcs), "print the arcs that were followed"},
    {"--induced", NULL, TAKES_NEIGHBORHOOD, NULL, AT(induced),
     "print every arc between two nodes that were found"},
    {"--counts-only", NULL, TAKES_NEIGHBORHOOD, NULL, AT(counts_only),
     "print how many nodes are at each distance"},
    {"--details", NULL, TAKES_NEIGHBORHOOD, NULL, AT(details),
     "add each node's degree, radius and angle"},
    {"--sample", "K[,K...]", TAKES_NEIGHBORHOOD, &some_samples, AT(samples),
     "follow at most K neighbors of a node, by hop"},
    {"--seed", "N", TAKES_NEIGHBORHOOD, &a_wide_count, AT(seed), "for the samples (0)"},
    {"--max-length", "N", TAKES_MAX_LENGTH, &a_count, AT(max_length), "longest path, in arcs"},
    {"--max-nodes", "N", TAKES_BUDGET, &a_count, AT(budget.max_nodes),
     "stop after visiting N nodes"},
    {"--max-arcs", "N", TAKES_BUDGET, &a_wide_count, AT(budget.max_arcs),
     "stop after reading N arcs"},
    {"--max-time-ms", "N", TAKES_BUDGET, &a_count, AT(budget.max_time_ms),
     "stop after N milliseconds"},
    {"--output", "FILE", TAKES_OUTPUT, &any_text, AT(output),
     "where to write; - is standard output"},
    {"--if-match", "V", TAKES_CONDITIONS, &any_text, AT(conditions.if_match),
     "only if version V is being served; * is any"},
    {"--if-none-match", "V", TAKES_CONDITIONS, &any_text, AT(conditions.if_none_match),
     "only if version V is not being served; * is any"},
    {"--force", NULL, TAKES_FORCE, NULL, AT(force),
     "even if it has collapsed or lost a capability"},
    {"--json", NULL, TAKES_JSON, NULL, AT(json), "print the reply as the server's JSON"},
    {"--server", "URL", TAKES_CONNECTION, &any_text, AT(server),
     "$HYPERFAST_SERVER, or " HF_CLIENT_DEFAULT_URL},
    {"--token-file", "FILE", TAKES_CONNECTION, &any_text, AT(token_file),
     "holds the read or admin token ($HYPERFAST_TOKEN_FILE)"},
    {"--ca-file", "FILE", TAKES_CONNECTION, &any_text, AT(ca_file),
     "certificates to trust for https ($HYPERFAST_CA_FILE)"},
    {"--timeout", "SECONDS", TAKES_CONNECTION, &a_duration, AT(timeout_ms),
     "for each request; 0 is none (30, but none for a moving snapshot)"},
    {"--retries", "N", TAKES_CONNECTION, &an_optional_count, AT(retries),
     "after a lost connection or an overload (3)"},
    {"--help", NULL, TAKES_CONNECTION, NULL, AT(help), "show this, or a command's options"},
    {"--version", NULL, TAKES_CONNECTION, NULL, AT(version), "show the release"},
};
enum { OPTION_COUNT = sizeof options / sizeof *options };

/* The two options that also go by their first letter. */
static bool has_letter(const option *known) {
    return known->offset == AT(output) || known->offset == AT(help);
}

int usage_error(const char *format, ...) {
    va_list values;
    va_start(values, format);
    fputs("hyperfastctl: ", stderr);
    vfprintf(stderr, format, values);
    fputs("\nSee 'hyperfastctl --help' or 'hyperfastctl COMMAND --help'.\n", stderr);
    va_end(values);
    return EXIT_USAGE;
}

/* Names are never abbreviated, so a new option cannot break an old script. */
static const option *find_option(const char *word, size_t length) {
    for (const option *known = options; known < options + OPTION_COUNT; known++) {
        if (strlen(known->name) == length && memcmp(known->name, word, length) == 0) return known;
        if (length == 2 && has_letter(known) && known->name[2] == word[1]) return known;
    }
    return NULL;
}

/* Reads the option at argv[*at], and leaves `*at` on the last word that it used. */
static int read_option(char **argv, int *at, bool seen[OPTION_COUNT], arguments *given) {
    const char *word = argv[*at];
    size_t length = strcspn(word, "=");
    const option *known = find_option(word, length);
    if (!known)
        return usage_error("there is no option %.*s; put -- before ids that start with a dash",
                           (int)length, word);
    given->direction_repeats |= seen[known - options] && known->offset == AT(direction);
    seen[known - options] = true;
    void *value = (char *)given + known->offset;
    if (!known->kind) {
        *(bool *)value = true;
        return word[length] ? usage_error("%s takes no value", known->name) : EXIT_DONE;
    }
    const char *text = word[length] ? word + length + 1 : argv[++*at];
    if (!text) return usage_error("%s needs a value", known->name);
    if (known->kind->parse(text, value)) return EXIT_DONE;
    return usage_error("%s takes %s, not '%s'", known->name, known->kind->expected, text);
}

/* "-" is standard input, and "-5" an id. */
static bool is_option(const char *word) {
    return word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
}

static int check_fit(const command *chosen, const bool seen[OPTION_COUNT], const arguments *given) {
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (seen[i] && !(options[i].group & (chosen->takes | TAKES_CONNECTION)))
            return usage_error("%s does not take %s", chosen->name, options[i].name);
    if (given->word_count < chosen->least_words || given->word_count > chosen->most_words)
        return usage_error("%s takes %s", chosen->name,
                           *chosen->operands ? chosen->operands : "no arguments");
    if ((chosen->takes & TAKES_OUTPUT) && !(given->output && *given->output))
        return usage_error("%s needs -o FILE", chosen->name);
    return EXIT_DONE;
}

int parse_arguments(int argc, char **argv, const command *commands, const command **chosen,
                    arguments *given) {
    *given = (arguments){0};
    *chosen = NULL;
    bool seen[OPTION_COUNT] = {0}, only_words = false;
    size_t words = 0;
    for (int at = 1; at < argc; at++) {
        if (only_words || !is_option(argv[at]))
            argv[words++] = argv[at];
        else if (strcmp(argv[at], "--") == 0)
            only_words = true;
        else if (read_option(argv, &at, seen, given) != EXIT_DONE)
            return EXIT_USAGE;
    }
    if (words && strcmp(argv[0], "help") == 0) {
        given->help = true;
        argv++;
        words--;
    }
    if (!words) return EXIT_DONE;
    given->words = (const char *const *)argv + 1;
    given->word_count = words - 1;
    for (const command *known = commands; known->name; known++)
        if (strcmp(known->name, argv[0]) == 0) *chosen = known;
    if (!*chosen) return usage_error("there is no command '%s'", argv[0]);
    return given->help || given->version ? EXIT_DONE : check_fit(*chosen, seen, given);
}

hf_client_selection selection_of(const arguments *given) {
    return (hf_client_selection){.values = given->values.texts,
                                 .value_count = given->values.count,
                                 .where = given->where.texts,
                                 .where_count = given->where.count,
                                 .order = given->order,
                                 .weight = given->weight,
                                 .skip_unknown = given->skip_unknown};
}

/* ---- Help ---- */

static void print_options(FILE *out, const char *heading, unsigned groups) {
    if (groups) fprintf(out, "\n%s:\n", heading);
    for (const option *known = options; known < options + OPTION_COUNT; known++) {
        if (!(known->group & groups)) continue;
        int width =
            has_letter(known) ? fprintf(out, "  -%c, ", known->name[2]) : fprintf(out, "  ");
        width += fprintf(out, "%s %s", known->name, known->value_name ? known->value_name : "");
        fprintf(out, "%*s%s\n", 23 - width, "", known->help);
    }
}

void print_help(FILE *out, const command *commands, const command *chosen) {
    if (chosen) {
        fprintf(out, "usage: hyperfastctl [OPTION...] %s %s\n\n%c%s.\n", chosen->name,
                chosen->operands, toupper(*chosen->summary), chosen->summary + 1);
        print_options(out, "Options", chosen->takes);
    } else {
        fputs("usage: hyperfastctl [--server URL] [--token-file FILE] COMMAND\n\n"
              "Queries and manages a running hyperfastd.\n\nCommands:\n",
              out);
        for (const command *known = commands; known->name; known++)
            fprintf(out, "  %-13s%-17s%s\n", known->name, known->operands, known->summary);
    }
    print_options(out, "Options of every command", TAKES_CONNECTION);
}
