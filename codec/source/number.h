/* Numbers as text, read and written without rounding, in any locale. */
#ifndef HF_SOURCE_NUMBER_H
#define HF_SOURCE_NUMBER_H

#include "common/bits.h"
#include "source/word.h"

enum {
    HF_MAX_SCALE = 18,
    HF_SURE_DIGITS = 15, /* so many always come back from a double */
    HF_NUMERAL_DIGITS = 64,
    HF_NUMBER_ROOM = 32, /* for any number or time that is written here */
};

extern const int64_t hf_powers_of_ten[HF_MAX_SCALE + 1] __attribute__((visibility("hidden")));

/* The value is digits * 10^exponent. The digits have no zero at either end, so 0 has none. */
typedef struct hf_numeral {
    char digits[HF_NUMERAL_DIGITS];
    unsigned count;
    int exponent;
    bool negative, infinite;
    bool pointed;  /* written with a point and no exponent, as 3.0 is */
    bool plain;    /* written with neither */
    bool padded;   /* written with a needless zero in front, as 007 is */
    bool overlong; /* digits were dropped, and a last 1 stands for them */
} hf_numeral;

/* Takes a sign, a fraction and an exponent, or "inf". */
bool hf_numeral_parse(hf_word text, hf_numeral *numeral);
hf_numeral hf_numeral_of(int64_t units, unsigned scale);

/* The floor of the numeral times 10^scale, or plus or minus 10^30 if it is beyond that. */
__int128 hf_numeral_floor(const hf_numeral *numeral, unsigned scale, bool *exact);

/* The nearest one. */
double hf_numeral_double(const hf_numeral *numeral);

/* How a numeral stands to its nearest double. */
typedef enum hf_likeness {
    HF_ROUNDED,  /* it has digits that the double lacks */
    HF_PRINTED,  /* it is the double, printed to some number of digits */
    HF_SHORTEST, /* and that is how hf_float_write prints it */
} hf_likeness;
hf_likeness hf_numeral_likeness(const hf_numeral *numeral);

/* The nearest double to units / 10^scale. */
double hf_decimal_double(int64_t units, unsigned scale);

/* Codes sort as their doubles do, and neighbors differ by 1. Both zeros have the code 0. */
HF_INLINE int64_t hf_float_code(double number) {
    int64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits < 0 ? INT64_MIN - bits : bits;
}

HF_INLINE double hf_float_of(int64_t code) {
    int64_t bits = code < 0 ? INT64_MIN - code : code;
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* These write no NUL, and return the length. The last two always look like more than an integer. */
size_t hf_integer_write(int64_t value, char text[HF_NUMBER_ROOM]);
size_t hf_scaled_write(int64_t units, unsigned scale, char text[HF_NUMBER_ROOM]);
size_t hf_float_write(double number, char text[HF_NUMBER_ROOM]);

#endif
