/* The help, in lines of at most 80 columns. Its texts are ASCII. */
#ifndef HF_CLI_HELP_H
#define HF_CLI_HELP_H

#include <stdio.h>

#include "options.h"

/* The options that the parser itself answers. */
extern const option HELP_OPTION, VERSION_OPTION;

/* The chosen command, or else the program as a whole. */
const command *usage_of(const invocation *call);

/* Whether that one takes the option. */
bool takes_option(const invocation *call, const option *entry);

void print_help(FILE *out, const invocation *call, const option *options);

#endif
