/* Reading the value of an option. A bad one ends the program with a usage error. */
#ifndef HF_CLI_WORDS_H
#define HF_CLI_WORDS_H

#include "options.h"

/* Puts it where the option says. `text` is NULL for one that takes no value. */
void store_value(const invocation *call, const option *entry, const char *text);

/* ---- For values of other kinds. `name` is the option's. ---- */

_Noreturn void bad_value(const invocation *call, const char *name, const char *expected,
                         const char *text);

/* The place of the text among `choices`, as in "a|b|c". */
unsigned read_choice(const invocation *call, const char *name, const char *choices,
                     const char *text, size_t length);

/* These append a list with commas to the `*count` items that are there, up to `most` in all. */
void read_choices(const invocation *call, const char *name, const char *choices, const char *text,
                  unsigned *items, size_t *count, size_t most);
void read_numbers(const invocation *call, const char *name, const char *text, uint32_t *items,
                  size_t *count, size_t most);

#endif
