#include "format/values/keys.h"

#include <float.h>
#include <math.h>

/* What a token of its own roughly adds. */
enum { NUDGE_BITS = 3 };

/* A float too large for the scale gets 0, and all of it is in its nudge. */
static int64_t units_of(const hf_keying *keying, int64_t value) {
    if (!keying->scaled) return value;
    double units = nearbyint(hf_float_of(value) * (double)hf_powers_of_ten[keying->scale]);
    return fabs(units) < (double)(INT64_C(1) << DBL_MANT_DIG) ? (int64_t)units : 0;
}

static uint64_t nudge_of(const hf_keying *keying, int64_t value, int64_t units) {
    if (!keying->scaled) return 0;
    double power = (double)hf_powers_of_ten[keying->scale];
    return (uint64_t)value - (uint64_t)hf_float_of_units(units, power);
}

static uint64_t distance(int64_t a, int64_t b) {
    return a < b ? (uint64_t)b - (uint64_t)a : (uint64_t)a - (uint64_t)b;
}

void hf_keying_admit(hf_keying *keying, int64_t value, bool first) {
    int64_t units = units_of(keying, value);
    if (first) keying->origin = (uint64_t)units;
    /* Euclid's algorithm keeps the step a divisor of every difference. */
    for (uint64_t rest = distance(units, (int64_t)keying->origin); rest && keying->step != 1;) {
        uint64_t divisor = keying->step;
        if (divisor && !(rest %= divisor)) break;
        keying->step = rest;
        rest = divisor;
    }
    if (units < (int64_t)keying->origin) keying->origin = (uint64_t)units;
}

hf_keyed hf_key_of(const hf_keying *keying, int64_t value) {
    int64_t units = units_of(keying, value);
    uint64_t above = (uint64_t)units - keying->origin;
    return (hf_keyed){keying->step > 1 ? above / keying->step : above,
                      nudge_of(keying, value, units), false};
}

static uint64_t bits_under(hf_keying keying, const int64_t *sample, size_t count) {
    uint64_t bits = 0, last = 0;
    for (size_t i = 0; i < count; i++) hf_keying_admit(&keying, sample[i], !i);
    for (size_t i = 0; i < count; i++) {
        hf_keyed keyed = hf_key_of(&keying, sample[i]);
        bits += hf_bit_width(distance((int64_t)keyed.key, (int64_t)last));
        if (keyed.nudge) bits += NUDGE_BITS + hf_bit_width(distance((int64_t)keyed.nudge, 0));
        last = keyed.key;
    }
    return bits;
}

hf_keying hf_keying_for_floats(const int64_t *sample, size_t count) {
    hf_keying best = {0};
    uint64_t fewest = bits_under(best, sample, count);
    for (unsigned scale = 0; scale <= HF_MAX_SCALE; scale++) {
        hf_keying keying = {.scaled = true, .scale = scale};
        uint64_t bits = bits_under(keying, sample, count);
        if (bits < fewest) fewest = bits, best = keying;
    }
    return best;
}
