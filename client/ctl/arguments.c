#include "arguments.h"

#include <stdlib.h>
#include <string.h>

#include "cli/words.h"

#define WAYS "out|in|both"

static double read_up_to(const invocation *call, const option *entry, const char *text, double most,
                         const char *expected) {
    char *end;
    double number = strtod(text, &end);
    if (end > text && !*end && number >= 0 && number <= most) return number;
    bad_value(call, entry->name, expected, text);
}

static void take_timeout(const invocation *call, const option *entry, const char *text) {
    double seconds = read_up_to(call, entry, text, 1e9, "a number of seconds, such as 2.5");
    /* 0 means no deadline, so a very short one must not round to it. */
    *(uint64_t *)entry->into = seconds > 0 && seconds < 0.001 ? 1 : (uint64_t)(seconds * 1000);
}

static void take_fraction(const invocation *call, const option *entry, const char *text) {
    *(double *)entry->into = read_up_to(call, entry, text, 1, "a number from 0 to 1, such as 1e-6");
}

static void take_direction(const invocation *call, const option *entry, const char *text) {
    arguments *given = entry->into;
    given->direction = read_choice(call, entry->name, WAYS, text, strlen(text));
    given->direction_count++;
}

static void take_directions(const invocation *call, const option *entry, const char *text) {
    direction_list *list = entry->into;
    read_choices(call, entry->name, WAYS, text, list->ways, &list->count, MAX_DIRECTIONS);
}

static void take_samples(const invocation *call, const option *entry, const char *text) {
    sample_list *list = entry->into;
    read_numbers(call, entry->name, text, list->sizes, &list->count, MAX_SAMPLES);
}

/* clang-format off */
#define COUNT(member) .number = (member), .most = UINT32_MAX

#define SELECTION_OPTIONS(to) \
    {"direction", WAYS, "which arcs of a node (default out)", .take = take_direction, \
     .into = (to), .group = TAKES_DIRECTION}, \
    {"directions", "WAYS", "one for each node; out,in gives the stops between two", \
     .take = take_directions, .into = &(to)->directions, .group = TAKES_DIRECTIONS}, \
    {"value", "NAME", "add this column of the arcs; may repeat", .list = &(to)->values, \
     .most = MAX_TEXTS, .group = TAKES_VALUES}, \
    {"order", "[-]NAME", "sort by this column; - is descending", .text = &(to)->order, \
     .group = TAKES_ORDER}, \
    {"where", "CONDITION", "only arcs that pass, as in 'rating>=4'; may repeat", \
     .list = &(to)->where, .most = MAX_TEXTS, .group = TAKES_WHERE}, \
    {"weight", "NAME", "weigh the arcs by this column", .text = &(to)->weight, \
     .group = TAKES_WEIGHT}, \
    {"skip-unknown", NULL, "leave unknown nodes out, and do not fail", \
     .flag = &(to)->skip_unknown, .group = TAKES_SKIP_UNKNOWN}

#define RANKING_OPTIONS(to) \
    {"method", "common|pagerank", "count paths of two arcs (default), or walk at random", \
     .choice = &(to)->method, .group = TAKES_METHOD}, \
    {"side", "any|same|other", "among users and items: rank all (default), the given nodes' " \
     "kind, or the other", .choice = &(to)->side, .group = TAKES_METHOD}, \
    {"tolerance", "X", "the error bound for pagerank to reach", .take = take_fraction, \
     .into = &(to)->tolerance, .group = TAKES_METHOD}

#define PAGING_OPTIONS(to) \
    {"limit", "N", "stop after N nodes (default: all of a list, 10 of a ranking)", \
     COUNT(&(to)->limit), .group = TAKES_LIMIT}, \
    {"page-size", "N", "nodes to ask for at a time", COUNT(&(to)->page_size), \
     .group = TAKES_PAGE_SIZE}, \
    {"page-token", "TOKEN", "continue where --limit stopped", .text = &(to)->page_token, \
     .group = TAKES_PAGE_TOKEN}

#define NEIGHBORHOOD_OPTIONS(to) \
    {"depth", "N", "hops (default 1)", COUNT(&(to)->depth), .group = TAKES_NEIGHBORHOOD}, \
    {"arcs", NULL, "print the arcs that were followed", .flag = &(to)->arcs, \
     .group = TAKES_NEIGHBORHOOD}, \
    {"induced", NULL, "print every arc between two nodes that were found", \
     .flag = &(to)->induced, .group = TAKES_NEIGHBORHOOD}, \
    {"counts-only", NULL, "print how many nodes are at each distance", \
     .flag = &(to)->counts_only, .group = TAKES_NEIGHBORHOOD}, \
    {"details", NULL, "add each node's degree, radius and angle", .flag = &(to)->details, \
     .group = TAKES_NEIGHBORHOOD}, \
    {"sample", "K[,K...]", "follow at most K neighbors of a node, by hop", .take = take_samples, \
     .into = &(to)->samples, .group = TAKES_NEIGHBORHOOD}, \
    {"seed", "N", "for the samples (default 0)", .wide_number = &(to)->seed, \
     .group = TAKES_NEIGHBORHOOD}

#define BUDGET_OPTIONS(to) \
    {"max-length", "N", "longest path, in arcs", COUNT(&(to)->max_length), \
     .group = TAKES_MAX_LENGTH}, \
    {"max-nodes", "N", "stop after visiting N nodes", COUNT(&(to)->budget.max_nodes), \
     .group = TAKES_BUDGET}, \
    {"max-arcs", "N", "stop after reading N arcs", .wide_number = &(to)->budget.max_arcs, \
     .group = TAKES_BUDGET}, \
    {"max-time-ms", "N", "stop after N milliseconds", COUNT(&(to)->budget.max_time_ms), \
     .group = TAKES_BUDGET}

#define SNAPSHOT_OPTIONS(to) \
    {"output", "FILE", "where to write; - is standard output", .text = &(to)->output, \
     .letter = 'o', .required = true, .group = TAKES_OUTPUT}, \
    {"if-match", "V", "only if version V is being served; * is any", \
     .text = &(to)->conditions.if_match, .group = TAKES_CONDITIONS}, \
    {"if-none-match", "V", "only if version V is not being served; * is any", \
     .text = &(to)->conditions.if_none_match, .group = TAKES_CONDITIONS}, \
    {"force", NULL, "even if it has collapsed or lost a capability", .flag = &(to)->force, \
     .group = TAKES_FORCE}

#define CONNECTION_OPTIONS(to) \
    {"server", "URL", "default: $HYPERFAST_SERVER, or " HF_CLIENT_DEFAULT_URL, \
     .text = &(to)->server}, \
    {"token-file", "FILE", "holds the read or admin token (default: $HYPERFAST_TOKEN_FILE)", \
     .text = &(to)->token_file}, \
    {"ca-file", "FILE", "certificates to trust for https (default: $HYPERFAST_CA_FILE)", \
     .text = &(to)->ca_file}, \
    {"timeout", "SECONDS", "for each request; 0 is none (default 30, but none for a moving " \
     "snapshot)", .take = take_timeout, .into = &(to)->timeout_ms, .given = &(to)->has_timeout}, \
    {"retries", "N", "after a lost connection or an overload (default 3)", \
     COUNT(&(to)->retries), .given = &(to)->has_retries}
/* clang-format on */

void parse_arguments(invocation call, arguments *given) {
    *given = (arguments){.call = call, .depth = 1};
    const option options[] = {
        NEIGHBORHOOD_OPTIONS(given),
        SELECTION_OPTIONS(given),
        RANKING_OPTIONS(given),
        PAGING_OPTIONS(&given->paging),
        BUDGET_OPTIONS(given),
        SNAPSHOT_OPTIONS(given),
        {"json", NULL, "print the reply as the server's JSON", .flag = &given->json,
         .group = TAKES_JSON},
        CONNECTION_OPTIONS(given),
        {0},
    };
    parse_options(&given->call, options);
    given->words = given->call.words;
    given->word_count = given->call.count;
}

hf_client_selection selection_of(const arguments *given) {
    return (hf_client_selection){.values = given->values.words,
                                 .value_count = given->values.count,
                                 .where = given->where.words,
                                 .where_count = given->where.count,
                                 .order = given->order,
                                 .weight = given->weight,
                                 .skip_unknown = given->skip_unknown};
}
