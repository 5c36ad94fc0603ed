#include "source/instant.h"

#include <assert.h>

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR, LAST_YEAR = 9999 };

static bool is_leap(int64_t year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

/* Since the start of the year 0. A month of 13 is the end of the year. */
static int64_t days_before(int64_t year, int64_t month) {
    static const int16_t starts[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    assert(month >= 1 && month <= 13);
    int64_t leap_days = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
    return 365 * year + leap_days + starts[month - 1] + (month > 2 && is_leap(year));
}

static int64_t seconds_before(int64_t year, int64_t month) {
    return (days_before(year, month) - days_before(1970, 1)) * DAY;
}

/* ---- Reading ---- */

static bool take_sign(hf_word *rest, const char *signs) {
    if (!rest->length || !*rest->text || !strchr(signs, *rest->text)) return false;
    *rest = (hf_word){rest->text + 1, rest->length - 1};
    return true;
}

static bool digit_follows(const hf_word *rest) {
    return rest->length && hf_is_digit(*rest->text);
}

static bool take_field(hf_word *rest, unsigned digits, int64_t most, int64_t *value) {
    for (*value = 0; digits--; *rest = (hf_word){rest->text + 1, rest->length - 1}) {
        if (!digit_follows(rest)) return false;
        *value = 10 * *value + (*rest->text - '0');
    }
    return *value <= most;
}

/* Without its dashes a date is a number, unless a time follows. */
static bool take_date(hf_word *rest, int64_t *seconds) {
    int64_t year, month, day;
    if (!take_field(rest, 4, LAST_YEAR, &year)) return false;
    bool dashes = take_sign(rest, "-");
    if (!take_field(rest, 2, 12, &month) || !month || dashes != take_sign(rest, "-") ||
        !take_field(rest, 2, days_before(year, month + 1) - days_before(year, month), &day))
        return false;
    *seconds = seconds_before(year, month) + (day - 1) * DAY;
    return day && (dashes || (rest->length && *rest->text == 'T'));
}

/* Hours, and then perhaps minutes, and seconds. */
static bool take_clock(hf_word *rest, int64_t *seconds, unsigned *fields) {
    if (!take_field(rest, 2, 24, seconds)) return false;
    *seconds *= HOUR;
    *fields = 1;
    for (int64_t unit = MINUTE, value; unit && (take_sign(rest, ":") || digit_follows(rest));
         unit /= MINUTE, ++*fields) {
        if (!take_field(rest, 2, 59, &value)) return false;
        *seconds += unit * value;
    }
    return *seconds <= DAY;
}

static bool take_fraction(hf_word *rest, int64_t *nanoseconds) {
    if (!digit_follows(rest)) return false;
    int64_t digit;
    for (int place = HF_NANO_SCALE - 1; take_field(rest, 1, 9, &digit); place--) {
        if (place < 0 && digit) return false;
        if (place >= 0) *nanoseconds += digit * hf_powers_of_ten[place];
    }
    return true;
}

static bool take_zone(hf_word rest, int64_t *offset) {
    unsigned fields;
    take_sign(&rest, " ");
    if (hf_word_in(rest, "z utc")) return true;
    bool west = take_sign(&rest, "-");
    if (!(west || take_sign(&rest, "+")) || !take_clock(&rest, offset, &fields)) return false;
    if (west) *offset = -*offset;
    return !rest.length;
}

bool hf_instant_parse(hf_word text, hf_instant *instant) {
    int64_t date, clock = 0, offset = 0, nanoseconds = 0;
    unsigned fields = 0;
    if (!take_date(&text, &date)) return false;
    if (text.length && !(take_sign(&text, "Tt ") && take_clock(&text, &clock, &fields)))
        return false;
    if (fields == 3 && take_sign(&text, ".,") && !take_fraction(&text, &nanoseconds)) return false;
    if (text.length && !take_zone(text, &offset)) return false;
    int64_t seconds = date + clock - offset;
    *instant = (hf_instant){(__int128)seconds * hf_powers_of_ten[HF_NANO_SCALE] + nanoseconds,
                            nanoseconds ? HF_TIME_FRACTION
                            : fields    ? HF_TIME_SECONDS
                                        : HF_TIME_DATE,
                            text.length != 0};
    return seconds >= seconds_before(0, 1) && seconds < seconds_before(LAST_YEAR, 13);
}

/* ---- Writing ---- */

static char *put_field(char *text, char before, int64_t value, unsigned digits) {
    if (before) *text++ = before;
    for (unsigned i = digits; i--; value /= 10) text[i] = (char)('0' + value % 10);
    return text + digits;
}

size_t hf_instant_write(int64_t units, unsigned scale, hf_time_form form, bool zoned,
                        char text[HF_NUMBER_ROOM]) {
    int64_t unit = hf_powers_of_ten[scale], fraction = (units % unit + unit) % unit;
    int64_t seconds = units / unit - (units % unit < 0);
    if (seconds < seconds_before(0, 1) || seconds >= seconds_before(LAST_YEAR, 13))
        return hf_integer_write(units, text); /* only in a damaged file */
    int64_t year = (seconds - seconds_before(0, 1)) / (366 * (int64_t)DAY), month = 1;
    while (seconds >= seconds_before(year, 13)) year++;
    while (month < 12 && seconds >= seconds_before(year, month + 1)) month++;
    seconds -= seconds_before(year, month);
    char *end = put_field(put_field(text, 0, year, 4), '-', month, 2);
    end = put_field(end, '-', seconds / DAY + 1, 2);
    if (form == HF_TIME_DATE) return (size_t)(end - text);
    end = put_field(end, 'T', seconds % DAY / HOUR, 2);
    end = put_field(put_field(end, ':', seconds % HOUR / MINUTE, 2), ':', seconds % MINUTE, 2);
    if (form == HF_TIME_FRACTION) end = put_field(end, '.', fraction, scale);
    if (zoned) *end++ = 'Z';
    return (size_t)(end - text);
}
