#include "import/profile.h"

#include <xxhash.h>

#include "common/bits.h"
#include "source/id_text.h"

enum { MOST_CELLS = 1 << 14 };

typedef struct value {
    uint64_t hash, columns;
    unsigned count;
} value;

/* All the distinct values, and a hash table of their places plus 1. */
typedef struct census {
    hf_profile *profile;
    size_t cells, distinct;
    uint16_t slots[2 * MOST_CELLS];
    value values[MOST_CELLS + HF_PROFILED_COLUMNS];
} census;

static void count_value(census *all, uint64_t hash, size_t column) {
    size_t slot = hash % HF_COUNT(all->slots);
    while (all->slots[slot] && all->values[all->slots[slot] - 1].hash != hash)
        slot = (slot + 1) % HF_COUNT(all->slots);
    if (!all->slots[slot]) {
        all->values[all->distinct++] = (value){.hash = hash};
        all->slots[slot] = (uint16_t)all->distinct;
    }
    value *found = &all->values[all->slots[slot] - 1];
    found->columns |= (uint64_t)1 << column;
    found->count++;
    all->cells++;
}

static void note_integer(hf_profiled *column, uint64_t integer) {
    if (column->kinds[HF_CELL_INTEGER] == 1) {
        column->first = column->least = integer;
    } else {
        column->falls |= integer < column->last;
        column->skips |= integer != column->last + 1;
    }
    column->last = integer;
    column->least = hf_min(column->least, integer);
    column->most = hf_max(column->most, integer);
}

static void note_text(hf_profiled *column, hf_word text) {
    size_t digits = 0, capitals = 0, run = 0;
    bool year = false;
    for (size_t i = 0; i <= text.length; i++) {
        char byte = i < text.length ? text.text[i] : 0;
        if (run == 4 && !hf_is_digit(byte) && text.length < 40)
            year |= (i == 4 || strchr(" -/.,", text.text[i - 5])) &&
                    (!memcmp(text.text + i - 4, "19", 2) || !memcmp(text.text + i - 4, "20", 2));
        run = hf_is_digit(byte) ? run + 1 : 0;
        digits += run > 0;
        capitals += hf_lower(byte) != byte;
    }
    column->with_digits += digits > 0;
    column->with_years += year;
    column->codes += capitals == text.length && (capitals == 2 || capitals == 3);
}

static void note_cell(hf_profiled *column, const hf_cell *cell) {
    hf_cell_kind kind = hf_cell_kind_of(cell->text);
    bool number = hf_is_number(cell->text.text, cell->text.length);
    column->cells++;
    column->kinds[kind]++;
    column->numbers += number;
    column->zeros += number && hf_is_zero(cell->text);
    column->quoted += cell->quoted;
    column->quoted_integers += cell->quoted && kind == HF_CELL_INTEGER;
    if (kind == HF_CELL_TEXT) note_text(column, cell->text);
}

static void note_cells(census *all, const hf_row *row) {
    hf_profiled *columns = all->profile->columns;
    size_t width = hf_min(row->width, HF_PROFILED_COLUMNS);
    uint64_t hashes[HF_PROFILED_COLUMNS], integers[HF_PROFILED_COLUMNS] = {0};
    for (size_t i = 0; i < width; i++) {
        hf_word text = row->cells[i].text;
        hashes[i] = XXH3_64bits(text.text, text.length);
        if (!text.length) continue;
        note_cell(&columns[i], &row->cells[i]);
        count_value(all, hashes[i], i);
        if (hf_decimal_parse(text.text, text.length, &integers[i]))
            note_integer(&columns[i], integers[i]);
    }
    for (size_t a = 0; a < width; a++) {
        for (size_t b = 0; b < width; b++) {
            columns[a].meets |= (uint64_t)(hashes[a] == hashes[b]) << b;
            columns[a].exceeds |= (uint64_t)(integers[a] > integers[b]) << b;
        }
    }
    all->profile->sized_rows += width > 1 && integers[1] == row->width - 2;
}

static void note_row(census *all, const hf_row *row) {
    hf_profile *profile = all->profile;
    note_cells(all, row);
    profile->diagonal_zeros +=
        hf_has_number(row, profile->rows) && hf_is_zero(hf_row_text(row, profile->rows));
    profile->narrowest = profile->rows ? hf_min(profile->narrowest, row->width) : row->width;
    profile->least_count = profile->rows ? hf_min(profile->least_count, row->count) : row->count;
    profile->widest = hf_max(profile->widest, row->width);
    profile->most_count = hf_max(profile->most_count, row->count);
    profile->widths |= (uint64_t)1 << hf_min(row->width, 63);
    profile->rows++;
}

static void sum_up_value(hf_profile *profile, value found) {
    for (uint64_t a = found.columns; a; a &= a - 1) {
        hf_profiled *column = &profile->columns[__builtin_ctzll(a)];
        column->distinct++;
        column->lonely += found.count == 1;
        for (uint64_t b = found.columns; b; b &= b - 1) column->shared[__builtin_ctzll(b)]++;
    }
}

bool hf_profile_rows(hf_profile *profile, hf_sample sample, unsigned most_rows) {
    census *all = hf_array(1, sizeof *all);
    if (!all) return false;
    memset(all, 0, offsetof(census, values));
    memset(profile, 0, sizeof *profile);
    all->profile = profile;
    hf_row row;
    bool more;
    while ((more = hf_sample_next(&sample, &row)) && profile->rows < most_rows &&
           all->cells < MOST_CELLS)
        if (row.fault == HF_ROW_FINE) note_row(all, &row);
    profile->whole = !more && !sample.text.partial;
    for (size_t i = 0; i < all->distinct; i++) sum_up_value(profile, all->values[i]);
    free(all);
    return true;
}

const hf_profiled *hf_profiled_at(const hf_profile *profile, size_t column) {
    static const hf_profiled none;
    return column < HF_PROFILED_COLUMNS ? &profile->columns[column] : &none;
}

bool hf_holds_keys(const hf_profile *profile, size_t column) {
    return hf_profiled_at(profile, column)->distinct == profile->rows;
}

bool hf_counts_rows(const hf_profile *profile, size_t column) {
    const hf_profiled *found = hf_profiled_at(profile, column);
    return profile->rows && found->kinds[HF_CELL_INTEGER] == profile->rows && !found->skips &&
           found->first <= 1;
}

static bool lies_within(const hf_profiled *column, uint64_t least, uint64_t most) {
    return hf_holds_mostly(column, HF_CELL_INTEGER) && column->least >= least &&
           column->most <= most;
}

bool hf_holds_timestamps(const hf_profiled *column) {
    const uint64_t year_1985 = 473385600, year_2050 = 2524608000;
    for (uint64_t unit = 1; unit <= 1000000000; unit *= 1000)
        if (lies_within(column, unit * year_1985, unit * year_2050)) return true;
    return false;
}

bool hf_holds_years(const hf_profiled *column) {
    return lies_within(column, 1800, 2100) || lies_within(column, 18000101, 21001231);
}

bool hf_share_values(const hf_profile *profile, size_t a, size_t b) {
    if (hf_max(a, b) >= HF_PROFILED_COLUMNS) return false;
    const hf_profiled *columns = profile->columns;
    uint64_t shared = columns[a].shared[b];
    return shared && 2 * shared >= hf_min(columns[a].distinct, columns[b].distinct);
}

bool hf_alike_in_size(const hf_profiled *a, const hf_profiled *b) {
    return hf_holds_mostly(a, HF_CELL_INTEGER) && hf_holds_mostly(b, HF_CELL_INTEGER) &&
           a->most / 2 <= b->most && b->most / 2 <= a->most;
}
