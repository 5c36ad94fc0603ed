#include "print.h"

#include <stdarg.h>

#include "arguments.h"

void say(const char *format, ...) {
    fflush(stdout);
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
    putc_unlocked(after, out);
}

void print_json_text(const char *text) {
    putchar_unlocked('"');
    for (; *text; text++) {
        if (*text == '"' || *text == '\\') putchar_unlocked('\\');
        if (is_control(*text))
            printf("\\u%04x", *text);
        else
            putchar_unlocked(*text);
    }
    putchar_unlocked('"');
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
