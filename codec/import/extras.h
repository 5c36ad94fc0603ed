/* Extras are what a file's links have beside their ends: columns, weights and attributes.
 *
 * A reader offers each extra, and learns which of the wanted values take it. It then puts the
 * extra's cells here, and every link that it adds has the cells that are here at the time. */
#ifndef HF_IMPORT_EXTRAS_H
#define HF_IMPORT_EXTRAS_H

#include "import/scanner.h"
#include "import/wanted.h"

enum { HF_LISTED_EXTRAS = 32, HF_WEIGHT_PLACE = 3 };

typedef struct hf_extra {
    uint64_t hash; /* of its place and whole name */
    size_t place;  /* from 1, counting the ends; 0 for an attribute, which has only a name */
    hf_shown name; /* may be empty */
    bool taken;
} hf_extra;

typedef struct hf_extra_cell {
    size_t length;
    uint64_t line;
    char text[HF_MAX_NAME + 1]; /* with room for a sign */
} hf_extra_cell;

/* Starts as {0}, but for the first two members. */
typedef struct hf_extras {
    const hf_wanted *wanted;
    hf_scanner *text;
    bool of_table;  /* its extras are called columns */
    bool others;    /* the file has data that no value can take, such as that of nodes */
    unsigned found; /* the values that took an extra */
    size_t count;
    hf_extra listed[HF_LISTED_EXTRAS]; /* the first that were offered, for messages */
    bool unlisted;
    unsigned given; /* the values that have a cell */
    hf_extra_cell cells[HF_MAX_WANTED];
} hf_extras;

/* ---- Which there are ---- */

/* For an extra whose takers are known. Offering one again changes nothing. */
void hf_offer_to(hf_extras *extras, size_t place, hf_word name, unsigned takers);

/* These return the takers. A weight is a format's only one, so any single name takes it. */
unsigned hf_offer(hf_extras *extras, size_t place, hf_word name);
unsigned hf_offer_weight(hf_extras *extras);

/* Fails unless each wanted value took an extra. */
hf_status hf_check_extras(const hf_extras *extras, const char *file, hf_error *error);

typedef struct hf_sentence {
    char text[400];
} hf_sentence;

/* Says what was not taken, and how to keep it. Empty if all was. */
hf_sentence hf_ignored_extras(const hf_extras *extras);

/* ---- Their cells ---- */

static inline void hf_clear_cells(hf_extras *extras) {
    extras->given = 0;
}

/* Copies the cell for each of `takers`, in place of any that they have. */
hf_status hf_put_cell(hf_extras *extras, unsigned takers, hf_word cell);

/* Offers an attribute and puts its cell. One that is taken may come once for each link. */
hf_status hf_put_attribute(hf_extras *extras, hf_word name, hf_word cell);

/* Of the cells of `takers`, changes those that are numbers. */
void hf_negate_cells(hf_extras *extras, unsigned takers);

/* Gives the cells to the intake's next arc. */
hf_status hf_send_cells(const hf_extras *extras, hf_intake *intake, hf_error *error);

#endif
