/* Between a column's values and the small keys that are coded. */
#ifndef HF_FORMAT_VALUES_KEYS_H
#define HF_FORMAT_VALUES_KEYS_H

#include "source/number.h"

/* A value is origin + key * step, modulo 2^64. In a column of floats that are mostly short
 * decimals, that is a number of units instead, and the value is the double of that decimal, nudged.
 */
typedef struct hf_keying {
    uint64_t origin, step;
    bool scaled;
    unsigned scale;
} hf_keying;

/* One arc's. */
typedef struct hf_keyed {
    uint64_t key, nudge;
    bool missing;
} hf_keyed;

HF_INLINE int64_t hf_float_of_units(int64_t units, double power) {
    return hf_float_code((double)units / power);
}

HF_INLINE int64_t hf_key_value(const hf_keying *keying, uint64_t key, uint64_t nudge) {
    int64_t units = (int64_t)(keying->origin + key * keying->step);
    if (!keying->scaled) return units;
    double power = (double)hf_powers_of_ten[keying->scale];
    return (int64_t)((uint64_t)hf_float_of_units(units, power) + nudge);
}

/* ---- Writing ---- */

/* Starts a keying with the scale, if any, at which a sample of floats takes the fewest bits. */
hf_keying hf_keying_for_floats(const int64_t *sample, size_t count);

/* Widens it to one more value. It starts zeroed but for its scale. */
void hf_keying_admit(hf_keying *keying, int64_t value, bool first);

/* For a value that it has admitted. */
hf_keyed hf_key_of(const hf_keying *keying, int64_t value);

#endif
