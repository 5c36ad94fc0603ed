/* Columns of values on their way in.
 *
 *     cell -> raw row -> (sort) -> typed row -> (repeats settled) -> the input's rows
 *
 * A column's type is known only at the end, so a raw row holds each cell exactly, in a form of its
 * own. Several builders may share one intake, and pass raw rows on to one another. */
#ifndef HF_SOURCE_INTAKE_H
#define HF_SOURCE_INTAKE_H

#include "source/typing.h"

/* A raw row is a word with the arc's number and HF_RAW_EDGE, a word with the cells' forms, and then
 * their words. */
enum { HF_RAW_EDGE = 1 };

typedef struct hf_intake {
    const hf_observer *observer;
    hf_origins origins;
    unsigned count;
    unsigned counter; /* one more than the column that counts the arcs, or 0 */
    hf_repeats repeats[HF_MAX_VALUE_COLUMNS];
    hf_raw_cell next[HF_MAX_VALUE_COLUMNS];
    hf_typing columns[HF_MAX_VALUE_COLUMNS];
} hf_intake;

/* `observer` may be NULL. It is told each column's type, once that is settled. */
hf_status hf_intake_new(const hf_workspace *workspace, const hf_observer *observer,
                        hf_intake **intake, hf_error *error);
void hf_intake_free(hf_intake *intake);

/* As hf_builder_add_column and hf_builder_add_count. */
hf_status hf_intake_add_column(hf_intake *intake, hf_word name, hf_type type, hf_repeats repeats,
                               hf_error *error);
hf_status hf_intake_add_count(hf_intake *intake, hf_word name, hf_error *error);

/* The last column, whose type is to be detected, holds numbers of some type. */
void hf_intake_expect_numbers(hf_intake *intake);

/* Say where the next arcs are from, so that errors can. Lines count from 1. Without these an error
 * gives the number of the arc. */
hf_status hf_intake_at_file(hf_intake *intake, const char *name, hf_error *error);
void hf_intake_at_line(hf_intake *intake, uint64_t line);

/* As hf_builder_set_text. The next arc or edge that any builder of this intake is given takes the
 * cells that were set. An error is a whole sentence, with its file and line. */
hf_status hf_intake_set(hf_intake *intake, uint32_t column, hf_word cell, hf_error *error);

/* ---- For builders ---- */

static inline unsigned hf_raw_width(const hf_intake *intake) {
    return intake && intake->count ? 2 + intake->count : 0;
}

/* Makes the raw row of the next arc or edge from the cells that were set. */
hf_status hf_intake_take(hf_intake *intake, bool edge, uint64_t *raw, hf_error *error);

/* What its labels hold in memory. 0 for NULL. */
uint64_t hf_intake_bytes(const hf_intake *intake);

/* Settles the types and tells of them. The caller frees the schema even after a failure. */
hf_status hf_intake_end(hf_intake *intake, const hf_allowance *allowance, hf_schema *schema,
                        hf_error *error);

/* After the end. Threads may call it at once. */
void hf_intake_type_row(const hf_intake *intake, const uint64_t *raw, uint64_t *row);

#endif
