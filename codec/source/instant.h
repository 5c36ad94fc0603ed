/* ISO 8601 times as text. */
#ifndef HF_SOURCE_INSTANT_H
#define HF_SOURCE_INSTANT_H

#include "source/number.h"

enum { HF_NANO_SCALE = 9 };

/* How much of a time is written. A column takes the fullest form among its cells. */
typedef enum hf_time_form { HF_TIME_DATE, HF_TIME_SECONDS, HF_TIME_FRACTION } hf_time_form;

typedef struct hf_instant {
    __int128 nanoseconds; /* since 1970 UTC, where a time without a zone is taken to be */
    hf_time_form form;
    bool zoned;
} hf_instant;

/* A date of the years 0 to 9999, perhaps with a time of day after a T or a space, and a zone. */
bool hf_instant_parse(hf_word text, hf_instant *instant);

/* For units of 10^-scale seconds. A zoned time ends in Z. Writes no NUL, and returns the length. */
size_t hf_instant_write(int64_t units, unsigned scale, hf_time_form form, bool zoned,
                        char text[HF_NUMBER_ROOM]);

#endif
