/* Results on standard output, as lines or as JSON, and messages on standard error. */
#ifndef HF_CTL_PRINT_H
#define HF_CTL_PRINT_H

#include <stdio.h>

#include "hyperfast-client.h"

/* One line on standard error. */
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Says what went wrong, and returns EXIT_FAILED. */
int report(const hf_client_error *error);

/* Text as a field of a line. Control characters are escaped, so that a name can neither split the
 * line nor steer a terminal. */
void print_field(FILE *out, const char *text, char after);

void print_json_text(const char *text);
const char *json_bool(bool value);

/* Ids as JSON strings with commas between, and before the first too if `continued`. */
void print_json_ids(const hf_client_ids *ids, bool continued);

#endif
