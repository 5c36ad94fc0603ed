/* The options of the command line. */
#ifndef HF_CTL_ARGUMENTS_H
#define HF_CTL_ARGUMENTS_H

#include "cli/options.h"
#include "hyperfast-client.h"

enum { MAX_SAMPLES = 64, MAX_TEXTS = 64, MAX_DIRECTIONS = 1024 };

/* Options come in groups, and a command takes whole groups. All take those of the connection. */
enum {
    TAKES_JSON = 1 << 0,
    TAKES_DIRECTION = 1 << 1,
    TAKES_LIMIT = 1 << 2,
    TAKES_PAGE_TOKEN = 1 << 3,
    TAKES_BUDGET = 1 << 4,
    TAKES_NEIGHBORHOOD = 1 << 5,
    TAKES_MAX_LENGTH = 1 << 6,
    TAKES_OUTPUT = 1 << 7,
    TAKES_CONDITIONS = 1 << 8,
    TAKES_PAGE_SIZE = 1 << 9,
    TAKES_VALUES = 1 << 10,
    TAKES_ORDER = 1 << 11,
    TAKES_WHERE = 1 << 12,
    TAKES_WEIGHT = 1 << 13,
    TAKES_SKIP_UNKNOWN = 1 << 14,
    TAKES_DIRECTIONS = 1 << 15,
    TAKES_METHOD = 1 << 16,
    TAKES_FORCE = 1 << 17,
};

typedef struct sample_list {
    uint32_t sizes[MAX_SAMPLES];
    size_t count;
} sample_list;

typedef struct direction_list {
    hf_client_direction ways[MAX_DIRECTIONS];
    size_t count;
} direction_list;

typedef struct arguments {
    invocation call;
    const char *const *words; /* its operands */
    size_t word_count;

    const char *server, *token_file, *ca_file, *output;
    uint64_t timeout_ms;
    uint32_t retries, depth;
    bool has_timeout, has_retries;
    hf_client_direction direction; /* the last that was given */
    unsigned direction_count;
    hf_client_paging paging;
    hf_client_budget budget;
    hf_client_conditions conditions;
    uint32_t max_length;
    sample_list samples;
    uint64_t seed;
    word_list values, where;
    const char *order, *weight;
    direction_list directions;
    hf_client_method method;
    hf_client_side side;
    double tolerance;
    bool arcs, induced, counts_only, details, skip_unknown, force, json;
} arguments;

/* It points into `given`. */
hf_client_selection selection_of(const arguments *given);

/* Fills `given`, whose `call` then has a command. Exits as parse_options does. */
void parse_arguments(invocation call, arguments *given);

#endif
