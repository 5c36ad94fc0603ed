#include "message/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"

/* Beyond the length of any request, so a larger exponent has the same outcome. */
#define LARGEST_EXPONENT INT64_C(10000000000)

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static bool take(const char **at, const char *end, char byte) {
    bool found = *at < end && **at == byte;
    *at += found;
    return found;
}

/* Fails if there is none. */
static bool take_digits(const char **at, const char *end) {
    const char *start = *at;
    while (*at < end && is_digit(**at)) ++*at;
    return *at > start;
}

static bool take_exponent(const char **at, const char *end, int64_t *exponent) {
    *exponent = 0;
    if (!take(at, end, 'e') && !take(at, end, 'E')) return true;
    bool negative = !take(at, end, '+') && take(at, end, '-');
    const char *digit = *at;
    if (!take_digits(at, end)) return false;
    for (; digit < *at && *exponent < LARGEST_EXPONENT; digit++)
        *exponent = *exponent * 10 + (*digit - '0');
    if (negative) *exponent = -*exponent;
    return true;
}

static bool append_digit(uint64_t *number, int digit) {
    return !__builtin_mul_overflow(*number, 10, number) &&
           !__builtin_add_overflow(*number, digit, number);
}

bool number_read_whole(const char *text, size_t size, uint64_t *number) {
    const char *at = text, *end = text + size;
    bool negative = take(&at, end, '-');
    const char *digit = at;
    if (!take_digits(&at, end)) return false;
    int64_t whole_digits = at - digit, exponent;
    if (take(&at, end, '.') && !take_digits(&at, end)) return false;
    const char *digits_end = at;
    if (!take_exponent(&at, end, &exponent) || at != end) return false;

    *number = 0;
    for (whole_digits += exponent; digit < digits_end; digit++) {
        if (*digit == '.') continue;
        if (whole_digits-- > 0 ? !append_digit(number, *digit - '0') : *digit != '0') return false;
    }
    for (; whole_digits > 0 && *number; whole_digits--)
        if (!append_digit(number, 0)) return false;
    return !negative || !*number;
}

const char *number_find(const char **at, const char *end) {
    const char *next = *at;
    for (bool in_string = false; in_string || !(is_digit(*next) || *next == '-'); next++) {
        in_string ^= *next == '"';
        next += *next == '\\';
    }
    const char *start = next;
    while (next < end && (is_digit(*next) || strchr("+-.eE", *next))) next++;
    *at = next;
    return start;
}

/* Most values are short decimals, for which printf and strtod would take ten times as long. The
 * division rounds once, as reading the digits would, since both its operands are exact. */
static bool add_decimal(buffer *out, double size) {
    if (size != 0 && size < 1e-4) return false; /* shorter with an exponent */
    double power = 1;
    for (size_t places = 0; size * power < 1e15; places++, power *= 10) {
        uint64_t whole = (uint64_t)(size * power + 0.5);
        if ((double)whole / power != size) continue;
        char digits[TEXT_NUMBER_SIZE];
        size_t length = text_from_number(whole, digits);
        size_t before = length > places ? length - places : 0;
        buffer_add(out, before ? digits : "0", before ? before : 1);
        if (places) buffer_add(out, ".0000", 1 + places - (length - before));
        buffer_add(out, digits + before, length - before);
        return true;
    }
    return false;
}

void number_add_real(buffer *out, double number) {
    double size = fabs(number);
    if (signbit(number)) buffer_add_byte(out, '-');
    if (add_decimal(out, size)) {
        if (signbit(number) && size == 0) buffer_add_text(out, ".0"); /* as an integer it is 0 */
        return;
    }
    char text[32];
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, size);
        if (strtod(text, NULL) == size) break;
    }
    buffer_add_text(out, text);
}
