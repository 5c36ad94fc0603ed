#include <criterion/criterion.h>
#include <math.h>
#include <time.h>

#include "common/random.h"
#include "require.h"
#include "source/instant.h"

static hf_numeral parsed(const char *text) {
    hf_numeral numeral;
    REQUIRE(hf_numeral_parse(hf_word_of(text), &numeral), "%s is no number", text);
    return numeral;
}

Test(number, takes_only_numbers) {
    static const char *const bad[] = {"",    "-",    ".",   "1e",   "1e+", "e5", "1.2.3",
                                      "1,5", "0x10", "1 2", "infi", "--1", "1f"};
    hf_numeral numeral;
    for (size_t i = 0; i < HF_COUNT(bad); i++)
        cr_assert(!hf_numeral_parse(hf_word_of(bad[i]), &numeral), "%s", bad[i]);
}

Test(number, floors_are_exact) {
    static const struct {
        const char *text;
        int64_t floor;
        unsigned scale;
        bool exact;
    } cases[] = {{"2.50", 25, 1, true},
                 {"-2.55", -26, 1, false},
                 {"+.5e1", 5, 0, true},
                 {"-1e-400", -1, 18, false},
                 {"0e999", 0, 3, true},
                 {"-0.0", 0, 0, true},
                 {"-9223372036854775808", INT64_MIN, 0, true}};
    for (size_t i = 0; i < HF_COUNT(cases); i++) {
        bool exact;
        hf_numeral numeral = parsed(cases[i].text);
        cr_assert(hf_numeral_floor(&numeral, cases[i].scale, &exact) == cases[i].floor, "%s",
                  cases[i].text);
        cr_assert_eq(exact, cases[i].exact, "%s", cases[i].text);
    }
}

Test(number, knows_which_digits_a_double_has) {
    static const struct {
        const char *text;
        hf_likeness likeness;
    } cases[] = {{"0.1", HF_SHORTEST},
                 {"0.30000000000000004", HF_SHORTEST},
                 {"5e-324", HF_SHORTEST},
                 {"-inf", HF_SHORTEST},
                 {"0.10000000000000001", HF_PRINTED},
                 {"1.000000000000000056e-01", HF_PRINTED},
                 {"0.10000000000000000001", HF_ROUNDED},
                 {"9007199254740993", HF_ROUNDED},
                 {"1e400", HF_ROUNDED},
                 {"1e-400", HF_ROUNDED}};
    for (size_t i = 0; i < HF_COUNT(cases); i++) {
        hf_numeral numeral = parsed(cases[i].text);
        cr_assert_eq(hf_numeral_likeness(&numeral), cases[i].likeness, "%s", cases[i].text);
    }
}

Test(number, every_double_is_written_so_that_it_reads_back) {
    char text[HF_NUMBER_ROOM + 1];
    double last = 0;
    for (uint64_t seed = 1, trial = 0; trial < 20000; trial++) {
        double number = trial % 2 ? hf_float_of((int64_t)hf_random(&seed) | 1)
                                  : (double)hf_random_below(&seed, 1000000) / 1e4 *
                                        pow(10, (int)(trial % 40) - 20);
        if (isnan(number)) continue;
        text[hf_float_write(number, text)] = '\0';
        hf_numeral numeral = parsed(text);
        REQUIRE(strtod(text, NULL) == number && hf_numeral_double(&numeral) == number, "%s", text);
        REQUIRE(hf_numeral_likeness(&numeral) == HF_SHORTEST && !numeral.plain, "%s", text);
        REQUIRE((hf_float_code(last) < hf_float_code(number)) == (last < number), "%s", text);
        last = number;
    }
    text[hf_scaled_write(INT64_MIN, HF_MAX_SCALE, text)] = '\0';
    cr_assert_str_eq(text, "-9.223372036854775808");
    text[hf_scaled_write(5, 3, text)] = '\0';
    cr_assert_str_eq(text, "0.005");
    text[hf_scaled_write(1200, 1, text)] = '\0';
    cr_assert_str_eq(text, "120.0");
}

Test(instant, the_forms_of_one_time_agree) {
    static const char *const same[] = {
        "2020-02-29T23:30:00Z",        "2020-02-29 23:30",
        "2020-03-01T01:00:00+01:30",   "20200229T183000-0500",
        "2020-02-29 23:30:00.000 UTC", "2020-03-01 01:30:00,0000000000+02"};
    static const char *const bad[] = {
        "2021-02-29",        "2020-13-01",         "2020-01-00",
        "20200101",          "2020-0101",          "2020-01-01T",
        "2020-01-01T24:01",  "2020-01-01T10:60",   "2020-01-01T10:00:00.1234567891",
        "2020-01-01T10:00X", "0000-01-01T00:00+01"};
    hf_instant instant;
    for (size_t i = 0; i < HF_COUNT(same); i++)
        cr_assert(hf_instant_parse(hf_word_of(same[i]), &instant) &&
                      instant.nanoseconds == (__int128)1583019000 * 1000000000,
                  "%s", same[i]);
    for (size_t i = 0; i < HF_COUNT(bad); i++)
        cr_assert(!hf_instant_parse(hf_word_of(bad[i]), &instant), "%s", bad[i]);
}

Test(instant, the_calendar_is_that_of_libc) {
    char ours[HF_NUMBER_ROOM + 1], theirs[64];
    for (uint64_t seed = 2, trial = 0; trial < 5000; trial++) {
        time_t seconds = (time_t)hf_random_below(&seed, 315569520000) - 62167219200;
        struct tm at;
        hf_instant instant;
        gmtime_r(&seconds, &at);
        snprintf(theirs, sizeof theirs, "%04d-%02d-%02dT%02d:%02d:%02d.007Z", at.tm_year + 1900,
                 at.tm_mon + 1, at.tm_mday, at.tm_hour, at.tm_min, at.tm_sec);
        ours[hf_instant_write(1000 * seconds + 7, 3, HF_TIME_FRACTION, true, ours)] = '\0';
        REQUIRE(!strcmp(ours, theirs), "%s is not %s", ours, theirs);
        REQUIRE(hf_instant_parse(hf_word_of(ours), &instant) &&
                    instant.nanoseconds == (__int128)(1000 * seconds + 7) * 1000000,
                "%s", ours);
    }
}
