#include <stdio.h>
#include <string.h>

#include "tool.h"

const char *with_embedders(const char *text) {
    static char help[256];
    size_t length = (size_t)snprintf(help, sizeof help, "%s", text);
    for (size_t i = 0; hf_embedder_name(i) && length < sizeof help; i++)
        length += (size_t)snprintf(help + length, sizeof help - length, "%s %s", i ? "," : "",
                                   hf_embedder_name(i));
    return help;
}

/* Only the library knows every name and alias. It refuses one by quoting it, and ends the sentence
 * with those to choose from, as "a, b or c". */
guess guess_name(const hf_error *error) {
    const char *opening = strchr(error->message, '\'');
    const char *closing = opening ? strchr(opening + 1, '\'') : NULL;
    const char *next = closing ? strstr(closing, ", ") : NULL;
    if (error->status != HF_BAD_ARGUMENT || !next) return start_guess("", 0);
    guess meant = start_guess(opening + 1, (size_t)(closing - opening - 1));
    while (next > closing && next[-1] != ' ') next--;
    for (;;) {
        size_t length = strcspn(next, ", ");
        consider(&meant, "", next, length);
        next += length;
        if (!*next) return meant;
        if (strncmp(next, ", ", 2) != 0 && strncmp(next, " or ", 4) != 0) return start_guess("", 0);
        next += *next == ',' ? 2 : 4;
    }
}

void check_usage(const invocation *call, hf_status status, const hf_error *error) {
    if (status == HF_BAD_ARGUMENT)
        usage_error(call, "%s%s", error->message, guess_name(error).question);
}
