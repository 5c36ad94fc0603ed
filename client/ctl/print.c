#include "print.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "arguments.h"

void say(const char *format, ...) {
    table_flush();
    va_list values;
    va_start(values, format);
    fputs("hyperfastctl: ", stderr);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
    va_end(values);
}

int report(const hf_client_error *error) {
    bool about_token =
        error->code == HF_CLIENT_UNAUTHENTICATED || error->code == HF_CLIENT_PERMISSION_DENIED;
    say("%s: %s%s", hf_client_code_name(error->code), error->message,
        about_token ? " (--token-file names the token's file)" : "");
    return EXIT_FAILED;
}

static bool is_control(char byte) {
    return (unsigned char)byte < ' ' || byte == 0x7f;
}

void print_field(FILE *out, const char *text, char after) {
    for (; *text; text++) {
        if (is_control(*text))
            fprintf(out, "\\x%02x", *text);
        else
            putc_unlocked(*text, out);
    }
    if (after) putc_unlocked(after, out);
}

void print_cell(const char *text) {
    print_field(table_cell(), text, '\0');
}

void print_count_cell(uint64_t count) {
    fprintf(table_cell(), "%" PRIu64, count);
}

void print_real(FILE *out, double number) {
    char text[32];
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, number);
        if (strtod(text, NULL) == number) break;
    }
    fputs(strcmp(text, "-0") == 0 ? "-0.0" : text, out); /* as an integer it would be 0 */
}

void write_json_text(FILE *out, const char *text) {
    putc_unlocked('"', out);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\') putc_unlocked('\\', out);
        if (is_control(*text))
            fprintf(out, "\\u%04x", *text);
        else
            putc_unlocked(*text, out);
    }
    putc_unlocked('"', out);
}

void write_json_real(FILE *out, double number) {
    if (isfinite(number))
        print_real(out, number);
    else
        write_json_text(out, isnan(number) ? "NaN" : number < 0 ? "-Infinity" : "Infinity");
}

void print_json_text(const char *text) {
    write_json_text(stdout, text);
}

const char *json_bool(bool value) {
    return value ? "true" : "false";
}

void print_json_ids(const hf_client_ids *ids, bool continued) {
    for (size_t i = 0; i < ids->count; i++) {
        if (i || continued) putchar_unlocked(',');
        print_json_text(ids->texts[i]);
    }
}

void print_json_counts(const char *before, const uint32_t *counts, size_t count) {
    printf("%s[", before);
    for (size_t i = 0; i < count; i++) printf("%s%" PRIu32, i ? "," : "", counts[i]);
    putchar(']');
}

void say_truncated(const char *what, const char *by) {
    const char *budget = strcmp(by, "nodes") == 0  ? "--max-nodes"
                         : strcmp(by, "arcs") == 0 ? "--max-arcs"
                                                   : "--max-time-ms";
    say("the %s was truncated: raise %s, or the server's maximum for it", what, budget);
}

void print_truncation_json(bool truncated, const char *by) {
    printf(",\"truncated\":%s,\"truncatedBy\":", json_bool(truncated));
    print_json_text(by);
}
