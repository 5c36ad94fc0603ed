/* The command lines of hyperfast, hyperfastctl and hyperfastd. A program describes its commands and
 * options in tables, from which come the parsing, the help and the usage errors. */
#ifndef HF_CLI_OPTIONS_H
#define HF_CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

typedef struct invocation invocation;

/* Its texts are wrapped for the help, and a line break in them is kept. */
typedef struct command {
    const char *name;
    const char *operands; /* for the usage line, as in "FILE NODE" */
    size_t least_operands, most_operands;
    const char *summary; /* a sentence without its full stop */
    const char *details; /* or NULL */

    /* A command either has options of its own, which `run` parses, or takes some groups of the
     * program's. */
    int (*run)(invocation *call);
    unsigned groups;
} command;

typedef struct program {
    const char *name;
    const char *(*version)(void);
    command whole;                              /* its own usage, without a name */
    const command *(*command_at)(size_t place); /* NULL past the last; NULL if it has none */
    bool lists_operands;                        /* its list of commands has room for them */

    /* If not NULL, gives the exit status after `status`, once standard output has been written. */
    int (*flush)(int status);

    /* Each program keeps accepting what its releases have. */
    bool like_getopt;       /* any unambiguous start of a name will do, and -hX is -h */
    bool empty_values;      /* "" is a text like any other */
    bool negative_operands; /* -5 is no option */
    bool equals_for_letter; /* -o=FILE, where the others take -oFILE */
} program;

/* The words after the program's name, or after the command's once that is known. Parsing leaves
 * only the operands among them. */
struct invocation {
    const program *program;
    const command *command; /* NULL until there is one */
    const char **words;
    size_t count;
};

enum { MAX_REPEATS = 256 };

/* The values of an option that may repeat. */
typedef struct word_list {
    const char *words[MAX_REPEATS];
    size_t count;
} word_list;

/* Exactly one of the pointers from `flag` to `take` is set, and says where the value goes. A list
 * of options ends with a zeroed one. */
typedef struct option {
    const char *name;  /* without the dashes */
    const char *value; /* what the help calls its value; NULL if it takes none */
    const char *help;
    bool *flag;
    const char **text;
    word_list *list;  /* of up to `most` */
    uint32_t *number; /* from `least` to `most` */
    uint64_t *wide_number;
    double *real; /* above 0 */

    /* An enum: `least`, plus the place of the word in a `value` such as "a|b|c". Options that set
     * the same one without a value exclude each other. */
    unsigned *choice;

    /* Reads any other kind of value into `into`, or ends with a usage error. */
    void (*take)(const invocation *call, const struct option *entry, const char *text);
    void *into;

    bool *given; /* if not NULL, set when the option appears */
    uint32_t least, most;
    unsigned group; /* if not 0, only the commands with this bit in their `groups` take it */
    char letter;    /* of the short form, or 0 */
    bool required;
} option;

invocation invoke(const program *called, int argc, const char **argv);

/* For a program whose first word is its command. Returns the exit status. */
int run_command(invocation *call);

/* Options and operands come in any order. If a command is still to be chosen, the first operand
 * names it. Exits after --help, --version or a usage error. */
void parse_options(invocation *call, const option *options);

_Noreturn void usage_error(const invocation *call, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
