/* Finding one column's type from its cells, and holding each cell exactly until then.
 *
 * The first cells are kept as text, and vote on whether the column has numbers, times or labels.
 * Later cells must be of that kind. Which type of number holds them all shows only at the end. */
#ifndef HF_SOURCE_TYPING_H
#define HF_SOURCE_TYPING_H

#include "source/id_set.h"
#include "source/origins.h"
#include "source/schema.h"

/* A cell's form says what its word is. */
enum {
    HF_RAW_MISSING,
    HF_RAW_TEXT,   /* a handle in `texts` */
    HF_RAW_FLOAT,  /* a double's code */
    HF_RAW_SCALED, /* and so on: units of 10^-(form - HF_RAW_SCALED) */
    HF_RAW_FORM_BITS = 5,
    HF_VOTERS = 1000,
};
_Static_assert(HF_RAW_SCALED + HF_MAX_SCALE < 1 << HF_RAW_FORM_BITS, "a form has room");

typedef struct hf_raw_cell {
    int64_t word;
    unsigned form;
} hf_raw_cell;

/* The first cell that rules something out. */
typedef struct hf_witness {
    bool seen;
    uint64_t arc;
    hf_shown text;
} hf_witness;

/* Starts zeroed but for the field's name and type, and `origins`. */
typedef struct hf_typing {
    hf_field field; /* its type is the one asked for, until the end */
    const hf_origins *origins;
    hf_type kind; /* DETECT while cells vote; else DECIMAL for any numbers, TIME or LABEL */

    hf_id_set texts;
    uint32_t *ranks; /* of the labels, by handle, after the end */
    struct hf_voter {
        uint64_t arc;
        uint32_t handle;
    } voters[HF_VOTERS];
    unsigned voter_count;
    uint64_t absences; /* cells such as NA */

    /* At 10^-field.scale every cell is whole, and at 10^-(18 - crowding) every cell fits. */
    unsigned crowding;
    bool fractional, long_digits, unzoned;
    bool lengthened; /* some number has more digits than its double needs */
    hf_witness widest, rounded;
} hf_typing;

void hf_typing_free(hf_typing *typing);

/* For the next arc. A cell that does not fit changes nothing. */
hf_status hf_typing_add(hf_typing *typing, hf_word text, hf_raw_cell *cell, hf_error *error);

/* Settles the field, and for labels fills their table, which the caller frees in any case. */
hf_status hf_typing_end(hf_typing *typing, const hf_allowance *allowance, hf_id_table *labels,
                        hf_error *error);

/* After the end: a cell's value. False if it is missing. Threads may call it at once. */
bool hf_typing_value(const hf_typing *typing, hf_raw_cell cell, int64_t *value);

#endif
