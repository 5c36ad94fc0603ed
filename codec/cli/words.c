#include "words.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "guess.h"

void bad_value(const invocation *call, const char *name, const char *expected, const char *text) {
    usage_error(call, "--%s takes %s, not \"%s\"", name, expected, text);
}

/* Returns where the digits end, or NULL if they are no number up to `most`. */
static const char *scan_number(const char *text, uint64_t most, uint64_t *number) {
    if (*text < '0' || *text > '9') return NULL;
    char *end;
    errno = 0;
    *number = strtoull(text, &end, 10);
    return errno || *number > most ? NULL : end;
}

static uint64_t read_number(const invocation *call, const option *entry, const char *text) {
    uint64_t number, most = entry->wide_number ? UINT64_MAX : entry->most;
    const char *end = scan_number(text, most, &number);
    if (end && !*end && number >= entry->least) return number;
    usage_error(call, "--%s takes a whole number from %" PRIu32 " to %" PRIu64 ", not \"%s\"",
                entry->name, entry->least, most, text);
}

void read_numbers(const invocation *call, const char *name, const char *text, uint32_t *items,
                  size_t *count, size_t most) {
    const char *next = text;
    do {
        uint64_t number;
        next = scan_number(next, UINT32_MAX, &number);
        if (!next || (*next && *next != ',') || *count == most)
            usage_error(call, "--%s takes up to %zu whole numbers, such as 10,5, not \"%s\"", name,
                        most, text);
        items[(*count)++] = (uint32_t)number;
    } while (*next++);
}

static double read_real(const invocation *call, const option *entry, const char *text) {
    char *end;
    double number = strtod(text, &end);
    if (!*end && number > 0 && isfinite(number)) return number;
    bad_value(call, entry->name, "a number above 0", text);
}

unsigned read_choice(const invocation *call, const char *name, const char *choices,
                     const char *text, size_t length) {
    guess meant = start_guess(text, length);
    const char *next = choices;
    for (unsigned place = 0; *next; place++) {
        size_t size = strcspn(next, "|");
        if (size == length && !memcmp(next, text, length)) return place;
        consider(&meant, "", next, size);
        next += size + (next[size] != '\0');
    }
    usage_error(call, "--%s takes one of %s, not \"%.*s\"%s", name, choices, (int)length, text,
                meant.question);
}

void read_choices(const invocation *call, const char *name, const char *choices, const char *text,
                  unsigned *items, size_t *count, size_t most) {
    do {
        if (*count == most) usage_error(call, "--%s takes a list of at most %zu", name, most);
        size_t length = strcspn(text, ",");
        items[(*count)++] = read_choice(call, name, choices, text, length);
        text += length;
    } while (*text++);
}

static void add_word(const invocation *call, const option *entry, const char *text) {
    if (entry->list->count == entry->most)
        usage_error(call, "--%s may be given at most %" PRIu32 " times", entry->name, entry->most);
    entry->list->words[entry->list->count++] = text;
}

void store_value(const invocation *call, const option *entry, const char *text) {
    if (entry->flag) *entry->flag = true;
    if (entry->choice) *entry->choice = entry->least;
    if (text) {
        if (entry->text) *entry->text = text;
        if (entry->list) add_word(call, entry, text);
        if (entry->number) *entry->number = (uint32_t)read_number(call, entry, text);
        if (entry->wide_number) *entry->wide_number = read_number(call, entry, text);
        if (entry->real) *entry->real = read_real(call, entry, text);
        if (entry->choice)
            *entry->choice += read_choice(call, entry->name, entry->value, text, strlen(text));
        if (entry->take) entry->take(call, entry, text);
    }
    if (entry->given) *entry->given = true;
}
