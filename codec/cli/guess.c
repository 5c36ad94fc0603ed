#include "guess.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <strings.h>

/* A slip is a letter added, dropped or replaced, or two that changed places. A word that was cut
 * short counts as more than one slip and less than two. */
enum { SLIP = 2, CUT_SHORT = 3, LETTERS_PER_SLIP = 3 };

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool alike(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t count_slips(const char *word, size_t length, const char *name, size_t name_length) {
    size_t slips[MAX_GUESSED + 1][MAX_GUESSED + 1]; /* between the starts of each length */
    for (size_t i = 0; i <= length; i++) {
        for (size_t k = 0; k <= name_length; k++) {
            size_t best = i + k;
            if (i && k)
                best = least(least(slips[i - 1][k], slips[i][k - 1]) + 1,
                             slips[i - 1][k - 1] + !alike(word[i - 1], name[k - 1]));
            if (i > 1 && k > 1 && alike(word[i - 1], name[k - 2]) &&
                alike(word[i - 2], name[k - 1]))
                best = least(best, slips[i - 2][k - 2] + 1);
            slips[i][k] = best;
        }
    }
    return slips[length][name_length];
}

guess start_guess(const char *word, size_t length) {
    return (guess){word, length, SIZE_MAX, ""};
}

void consider(guess *meant, const char *dashes, const char *name, size_t length) {
    if (meant->length < 2 || meant->length > MAX_GUESSED || length > MAX_GUESSED) return;
    size_t slips = count_slips(meant->word, meant->length, name, length);
    size_t longer = meant->length > length ? meant->length : length;
    size_t cost = slips * LETTERS_PER_SLIP <= longer ? slips * SLIP : SIZE_MAX;
    if (meant->length < length && !strncasecmp(meant->word, name, meant->length))
        cost = least(cost, CUT_SHORT);
    if (cost >= meant->cost) return;
    meant->cost = cost;
    snprintf(meant->question, sizeof meant->question, "; did you mean %s%.*s?", dashes, (int)length,
             name);
}
