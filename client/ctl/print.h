/* Results on standard output, as lines or as JSON, and messages on standard error. */
#ifndef HF_CTL_PRINT_H
#define HF_CTL_PRINT_H

#include <stdio.h>

#include "cli/table.h"
#include "hyperfast-client.h"

/* One line on standard error. */
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Says what went wrong, and returns EXIT_FAILED. */
int report(const hf_client_error *error);

/* Text as a field of a line. Control characters are escaped, so that a name can neither split the
 * line nor steer a terminal. `after` follows it, unless that is NUL. */
void print_field(FILE *out, const char *text, char after);

/* The same, as the next cell of the table. */
void print_cell(const char *text);
void print_count_cell(uint64_t count);

/* In few digits that read back as the same double. */
void print_real(FILE *out, double number);

void write_json_text(FILE *out, const char *text);
void write_json_real(FILE *out, double number);
void print_json_text(const char *text);
const char *json_bool(bool value);

/* Ids as JSON strings with commas between, and before the first too if `continued`. */
void print_json_ids(const hf_client_ids *ids, bool continued);

/* `before`, and then the list. */
void print_json_counts(const char *before, const uint32_t *counts, size_t count);

/* That a budget cut a traversal: as a notice, and as members of an object. */
void say_truncated(const char *what, const char *by);
void print_truncation_json(bool truncated, const char *by);

#endif
