#include "source/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "source/id_text.h"

enum { FARTHEST_EXPONENT = 100000, FLOOR_DIGITS = 30, MOST_FLOAT_DIGITS = 17 };

const int64_t hf_powers_of_ten[HF_MAX_SCALE + 1] = {1,
                                                    10,
                                                    100,
                                                    1000,
                                                    10000,
                                                    100000,
                                                    1000000,
                                                    10000000,
                                                    100000000,
                                                    1000000000,
                                                    10000000000,
                                                    100000000000,
                                                    1000000000000,
                                                    10000000000000,
                                                    100000000000000,
                                                    1000000000000000,
                                                    10000000000000000,
                                                    100000000000000000,
                                                    1000000000000000000};

/* ---- Reading ---- */

static void drop_last_zeros(hf_numeral *numeral) {
    for (; numeral->count && numeral->digits[numeral->count - 1] == '0'; numeral->count--)
        numeral->exponent++;
    if (!numeral->count) numeral->exponent = 0;
}

static const char *take_digits(const char *at, const char *end, bool fraction,
                               hf_numeral *numeral) {
    for (; at < end && hf_is_digit(*at); at++) {
        numeral->exponent -= fraction;
        if (numeral->count < HF_NUMERAL_DIGITS) {
            numeral->digits[numeral->count] = *at;
            numeral->count += numeral->count || *at != '0';
            continue;
        }
        numeral->exponent++;
        numeral->overlong |= *at != '0';
        if (numeral->overlong) numeral->digits[HF_NUMERAL_DIGITS - 1] = '1';
    }
    return at;
}

static bool take_exponent(const char *at, const char *end, hf_numeral *numeral) {
    if (hf_lower(*at++) != 'e' || at == end) return false;
    bool negative = *at == '-';
    at += negative || *at == '+';
    int exponent = 0;
    if (at == end) return false;
    for (; at < end && hf_is_digit(*at); at++)
        exponent = (int)hf_min(10 * exponent + (*at - '0'), FARTHEST_EXPONENT);
    numeral->exponent += negative ? -exponent : exponent;
    return at == end;
}

bool hf_numeral_parse(hf_word text, hf_numeral *numeral) {
    if (!text.length || text.length > HF_MAX_NAME) return false;
    const char *at = text.text, *end = at + text.length;
    *numeral = (hf_numeral){.negative = *at == '-'};
    at += numeral->negative || *at == '+';
    if (at < end && hf_lower(*at) == 'i')
        return numeral->infinite = hf_word_in(hf_word_between(at, end), "inf infinity");
    const char *start = at;
    at = take_digits(at, end, false, numeral);
    numeral->padded = at - start > 1 && *start == '0';
    bool point = at < end && *at == '.';
    if (point) at = take_digits(at + 1, end, true, numeral);
    if (at - start == point || (at < end && !take_exponent(at, end, numeral))) return false;
    numeral->pointed = point && at == end;
    numeral->plain = !point && at == end;
    drop_last_zeros(numeral);
    return true;
}

hf_numeral hf_numeral_of(int64_t units, unsigned scale) {
    hf_numeral numeral = {.exponent = -(int)scale, .negative = units < 0};
    numeral.count =
        (unsigned)hf_decimal_write(units < 0 ? -(uint64_t)units : (uint64_t)units, numeral.digits);
    drop_last_zeros(&numeral);
    return numeral;
}

__int128 hf_numeral_floor(const hf_numeral *numeral, unsigned scale, bool *exact) {
    int count = (int)numeral->count, whole = count + numeral->exponent + (int)scale;
    __int128 value = 0;
    *exact = !numeral->infinite && whole <= FLOOR_DIGITS && whole >= count;
    if (numeral->infinite || whole > FLOOR_DIGITS)
        value = (__int128)hf_powers_of_ten[FLOOR_DIGITS / 2] * hf_powers_of_ten[FLOOR_DIGITS / 2];
    else
        for (int i = 0; i < whole; i++)
            value = 10 * value + (i < count ? numeral->digits[i] - '0' : 0);
    return numeral->negative ? -value - !*exact : value;
}

/* The text has no point, which is all that depends on the locale. */
double hf_numeral_double(const hf_numeral *numeral) {
    char text[HF_NUMERAL_DIGITS + HF_NUMBER_ROOM + 2];
    memcpy(text, numeral->digits, numeral->count);
    char *end = text + numeral->count;
    *end++ = 'e';
    end[hf_integer_write(numeral->exponent, end)] = '\0';
    double size = numeral->infinite ? INFINITY : numeral->count ? strtod(text, NULL) : 0;
    return numeral->negative ? -size : size;
}

double hf_decimal_double(int64_t units, unsigned scale) {
    /* Both are then exact, and a division rounds only once. */
    if (units > -(INT64_C(1) << DBL_MANT_DIG) && units < INT64_C(1) << DBL_MANT_DIG)
        return (double)units / (double)hf_powers_of_ten[scale];
    hf_numeral numeral = hf_numeral_of(units, scale);
    return hf_numeral_double(&numeral);
}

/* ---- Doubles in digits ---- */

static hf_numeral print_to(double finite, unsigned digits) {
    char text[HF_NUMERAL_DIGITS + HF_NUMBER_ROOM];
    snprintf(text, sizeof text, "%.*e", (int)digits - 1, fabs(finite));
    hf_numeral numeral = {.negative = finite < 0};
    const char *at = text;
    for (; *at != 'e'; at++)
        if (hf_is_digit(*at)) numeral.digits[numeral.count++] = *at;
    numeral.exponent = (int)strtol(at + 1, NULL, 10) - ((int)digits - 1);
    drop_last_zeros(&numeral);
    return numeral;
}

static hf_numeral shortest(double finite) {
    /* Most doubles in tables are short decimals, which need no printing. */
    enum { QUICK_SCALE = 6 };
    double units = nearbyint(finite * (double)hf_powers_of_ten[QUICK_SCALE]);
    if (fabs(units) < (double)hf_powers_of_ten[HF_SURE_DIGITS] &&
        hf_decimal_double((int64_t)units, QUICK_SCALE) == finite)
        return hf_numeral_of((int64_t)units, QUICK_SCALE);
    for (unsigned digits = isnormal(finite) ? HF_SURE_DIGITS : 1;; digits++) {
        hf_numeral numeral = print_to(finite, digits);
        if (digits == MOST_FLOAT_DIGITS || hf_numeral_double(&numeral) == finite) return numeral;
    }
}

static bool same_size(const hf_numeral *a, hf_numeral b) {
    return a->count == b.count && a->exponent == b.exponent &&
           !memcmp(a->digits, b.digits, b.count);
}

hf_likeness hf_numeral_likeness(const hf_numeral *numeral) {
    if (numeral->infinite || (numeral->count <= HF_SURE_DIGITS &&
                              abs(numeral->exponent) < DBL_MAX_10_EXP - HF_SURE_DIGITS))
        return HF_SHORTEST;
    double number = hf_numeral_double(numeral);
    if (numeral->overlong || isinf(number)) return HF_ROUNDED;
    if (same_size(numeral, shortest(number))) return HF_SHORTEST;
    /* A few powers of two have a shorter form than their nearest, and other programs print it. */
    int exponent;
    bool lopsided = fabs(frexp(number, &exponent)) == 0.5 && numeral->count == HF_SURE_DIGITS + 1 &&
                    shortest(number).count == MOST_FLOAT_DIGITS;
    return lopsided || same_size(numeral, print_to(number, numeral->count)) ? HF_PRINTED
                                                                            : HF_ROUNDED;
}

/* ---- Writing ---- */

size_t hf_integer_write(int64_t value, char text[HF_NUMBER_ROOM]) {
    text[0] = '-';
    return value < 0 ? 1 + hf_decimal_write(-(uint64_t)value, text + 1)
                     : hf_decimal_write((uint64_t)value, text);
}

/* `whole` of the digits come before the point. */
static size_t write_pointed(const hf_numeral *numeral, int whole, char *text) {
    char *next = text;
    int count = (int)numeral->count;
    if (numeral->negative && count) *next++ = '-';
    for (int i = whole > 0 ? 0 : whole - 1; i < count || i <= whole; i++) {
        if (i == whole) *next++ = '.';
        *next++ = i >= 0 && i < count ? numeral->digits[i] : '0';
    }
    return (size_t)(next - text);
}

size_t hf_scaled_write(int64_t units, unsigned scale, char text[HF_NUMBER_ROOM]) {
    hf_numeral numeral = hf_numeral_of(units, scale);
    return write_pointed(&numeral, (int)numeral.count + numeral.exponent, text);
}

size_t hf_float_write(double number, char text[HF_NUMBER_ROOM]) {
    if (!isfinite(number))
        return (size_t)(stpcpy(text, isnan(number) ? "nan" : number < 0 ? "-inf" : "inf") - text);
    hf_numeral numeral = shortest(number);
    int whole = (int)numeral.count + numeral.exponent;
    if (whole > -4 && whole <= HF_SURE_DIGITS + 1) return write_pointed(&numeral, whole, text);
    char exponent[HF_NUMBER_ROOM];
    size_t length = write_pointed(&numeral, 1, text), more = hf_integer_write(whole - 1, exponent);
    text[length++] = 'e';
    memcpy(text + length, exponent, more);
    return length + more;
}
