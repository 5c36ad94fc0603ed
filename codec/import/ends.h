/* From a table's cells to ids. What the cells held is counted over all rows, so that missing
 * values, floats, dates and lists do not become ids unnoticed, wherever in the file they are. */
#ifndef HF_IMPORT_ENDS_H
#define HF_IMPORT_ENDS_H

#include "import/cell.h"
#include "import/comments.h"
#include "import/row.h"

/* How a table writes its ids, from its first rows. */
typedef struct hf_id_habits {
    bool quotes_all;   /* even integers, so quotes do not show a cell to be a name */
    bool quotes_names; /* so NA without them is missing */
    bool codes;        /* most are of two or three capitals, as NA is */
    bool chosen;       /* the columns were asked for */
    bool guards;       /* a name that looks like a formula has an apostrophe before it */
} hf_id_habits;

/* Something that some rows did, for a notice or an error. */
typedef struct hf_oddity {
    uint64_t count, first_line;
    hf_shown first;
} hf_oddity;

typedef struct hf_ends {
    const hf_read_options *options;
    hf_scanner *text;
    hf_id_habits habits;
    hf_tally tally;
    uint64_t first_ids[2];             /* of the first arc, if they are integers */
    hf_oddity kinds[2][HF_CELL_KINDS]; /* of sources and of targets */
    hf_oddity names, guards, skipped;
} hf_ends;

typedef struct hf_id {
    hf_word text; /* empty if the cell is, or is missing and may be skipped */
    bool is_integer;
    uint64_t integer;
    char room[HF_MAX_NAME + 1];
} hf_id;

void hf_ends_init(hf_ends *ends, const hf_read_options *options, hf_scanner *text,
                  hf_id_habits habits);

static inline void hf_note(hf_oddity *kind, const hf_scanner *text, hf_word example) {
    if (kind->count++) return;
    kind->first_line = text->line;
    kind->first = hf_show(example);
}

/* Drops the apostrophe that keeps a spreadsheet from running the text, if the table has those. */
void hf_drop_guard(hf_ends *ends, hf_word *text);

/* `side` is 0 for a source and 1 for a target. */
hf_status hf_take_id(hf_ends *ends, int side, const hf_cell *cell, hf_id *id);

/* Makes the id outlast the scanner's next call. */
hf_status hf_keep_id(hf_reading *reading, hf_id *id);

hf_status hf_add_arc(hf_ends *ends, hf_reading *reading, hf_declared direction, const hf_id *from,
                     const hf_id *to);

/* An arc to each item of a cell that may be a list, as hf_items_of takes it apart. */
hf_status hf_add_arcs(hf_ends *ends, hf_reading *reading, hf_declared direction, const hf_id *from,
                      const hf_cell *targets, char sign);

/* Fails if some cells were probably no ids. */
hf_status hf_check_ends(hf_ends *ends);

void hf_remark_on(hf_reading *reading, const hf_oddity *kind, const char *what);
void hf_remark_on_ends(const hf_ends *ends, hf_reading *reading);

#endif
