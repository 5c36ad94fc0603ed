/* The command line: its options, and the commands that take them. */
#ifndef HF_CTL_ARGUMENTS_H
#define HF_CTL_ARGUMENTS_H

#include <stdio.h>

#include "hyperfast-client.h"

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };
enum { MAX_SAMPLES = 64, MAX_TEXTS = 64, MAX_DIRECTIONS = 1024 };

/* Options come in groups, and a command takes whole groups. */
enum {
    TAKES_CONNECTION = 1 << 0, /* every command does */
    TAKES_JSON = 1 << 1,
    TAKES_DIRECTION = 1 << 2,
    TAKES_LIMIT = 1 << 3,
    TAKES_PAGE_TOKEN = 1 << 4,
    TAKES_BUDGET = 1 << 5,
    TAKES_NEIGHBORHOOD = 1 << 6,
    TAKES_MAX_LENGTH = 1 << 7,
    TAKES_OUTPUT = 1 << 8,
    TAKES_CONDITIONS = 1 << 9,
    TAKES_PAGE_SIZE = 1 << 10,
    TAKES_VALUES = 1 << 11,
    TAKES_ORDER = 1 << 12,
    TAKES_WHERE = 1 << 13,
    TAKES_WEIGHT = 1 << 14,
    TAKES_SKIP_UNKNOWN = 1 << 15,
    TAKES_DIRECTIONS = 1 << 16,
    TAKES_METHOD = 1 << 17,
    TAKES_FORCE = 1 << 18,
};

/* A value whose absence differs from 0. */
typedef struct optional {
    bool given;
    uint64_t value;
} optional;

typedef struct sample_list {
    uint32_t sizes[MAX_SAMPLES];
    size_t count;
} sample_list;

typedef struct text_list {
    const char *texts[MAX_TEXTS];
    size_t count;
} text_list;

typedef struct direction_list {
    hf_client_direction ways[MAX_DIRECTIONS];
    size_t count;
} direction_list;

typedef struct arguments {
    const char *const *words; /* those after the command that are not options */
    size_t word_count;

    const char *server, *token_file, *ca_file, *output;
    optional timeout_ms, retries, depth;
    hf_client_direction direction; /* the last that was given */
    bool direction_repeats;
    hf_client_paging paging;
    hf_client_budget budget;
    hf_client_conditions conditions;
    uint32_t max_length;
    sample_list samples;
    uint64_t seed;
    text_list values, where;
    const char *order, *weight;
    direction_list directions;
    hf_client_method method;
    hf_client_side side;
    double tolerance;
    bool arcs, induced, counts_only, details, skip_unknown, force, json, help, version;
} arguments;

/* It points into `given`. */
hf_client_selection selection_of(const arguments *given);

typedef struct command {
    const char *name, *operands, *summary;
    size_t least_words, most_words;
    unsigned takes;
    int (*run)(hf_client *client, const arguments *given); /* returns the exit status */
} command;

/* Reads the options wherever they stand, and moves the other words to the front of argv. The
 * first of those names one of `commands`, which end with a NULL name; `*chosen` gets it, or NULL
 * if there is none. Returns EXIT_DONE, or EXIT_USAGE once it has said why. */
int parse_arguments(int argc, char **argv, const command *commands, const command **chosen,
                    arguments *given);

/* The help for one command or, given NULL, for all. */
void print_help(FILE *out, const command *commands, const command *chosen);

/* Says what is wrong and where the help is, and returns EXIT_USAGE. */
int usage_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
