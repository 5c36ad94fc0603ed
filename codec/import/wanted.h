/* The columns of values that the options ask for. */
#ifndef HF_IMPORT_WANTED_H
#define HF_IMPORT_WANTED_H

#include "source/intake.h"

/* The options name one fewer, but a graph's count is inherited like any column. */
enum { HF_MAX_WANTED = HF_MAX_VALUE_COLUMNS };

/* One "NAME[=COLUMN][:TYPE]". Its words point into the option. */
typedef struct hf_wanted_value {
    hf_word name;
    hf_word column; /* as written; the name, if none was */
    bool aimed;     /* a column was written */
    size_t place;   /* that column's number, from 1; 0 if it goes by name */
    hf_type type;
    hf_repeats repeats;
    bool numeric;       /* it must be numbers, of whichever type */
    size_t usual_place; /* in a table with no header, if it was not asked for but inherited; or 0 */
} hf_wanted_value;

/* Value i is the intake's column i. A set of values is a mask with those bits. */
typedef struct hf_wanted {
    unsigned count;
    hf_wanted_value values[HF_MAX_WANTED];
} hf_wanted;

/* Reads `values` and `repeats`. A fault is HF_BAD_ARGUMENT. `like` is NULL, or the graph that the
 * arcs are to be added to. */
hf_status hf_parse_wanted(const hf_read_options *options, const hf_graph *like, hf_wanted *wanted,
                          hf_error *error);

/* `intake` is NULL if there are no values and no count. It must be freed even if this fails. */
hf_status hf_start_intake(const hf_read_options *options, const hf_wanted *wanted,
                          hf_intake **intake, hf_error *error);

/* The values that ask for an extra by its place, which is 0 if it has none, or by its name. */
unsigned hf_takers_of(const hf_wanted *wanted, size_t place, hf_word name);

/* Whether there is one value, which says nothing of where it is but by its own name. */
static inline bool hf_wants_any_weight(const hf_wanted *wanted) {
    return wanted->count == 1 && !wanted->values[0].aimed;
}

#endif
