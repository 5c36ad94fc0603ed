/* Which name a mistyped word was meant to be. */
#ifndef HF_CLI_GUESS_H
#define HF_CLI_GUESS_H

#include <stddef.h>

enum { MAX_GUESSED = 40 }; /* bytes of a word or a name */

typedef struct guess {
    const char *word;
    size_t length;
    size_t cost;                     /* of the best name so far */
    char question[MAX_GUESSED + 24]; /* "; did you mean NAME?", or "" while no name is near */
} guess;

guess start_guess(const char *word, size_t length);

/* Of names that are equally near, the first stays. `dashes` is shown before it. */
void consider(guess *meant, const char *dashes, const char *name, size_t length);

#endif
