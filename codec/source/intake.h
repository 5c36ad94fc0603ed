/* Columns of values on their way in.
 *
 *     cell -> raw row -> (sort) -> typed row -> (repeats settled) -> the input's rows
 *
 * A column's type is known only at the end, so a raw row holds each cell exactly, in a form of its
 * own. Several builders may share one intake, and pass raw rows on to one another. */
#ifndef HF_SOURCE_INTAKE_H
#define HF_SOURCE_INTAKE_H

#include "source/word.h"

#include "hyperfast.h"

typedef struct hf_intake hf_intake;

/* `observer` may be NULL. It is told each column's type, once that is settled. */
hf_status hf_intake_new(const hf_workspace *workspace, const hf_observer *observer,
                        hf_intake **intake, hf_error *error);
void hf_intake_free(hf_intake *intake);

/* As hf_builder_add_column and hf_builder_add_count. */
hf_status hf_intake_add_column(hf_intake *intake, hf_word name, hf_type type, hf_repeats repeats,
                               hf_error *error);
hf_status hf_intake_add_count(hf_intake *intake, hf_word name, hf_error *error);

/* Say where the next arcs are from, so that errors can. Lines count from 1. Without these an error
 * gives the number of the arc. */
hf_status hf_intake_at_file(hf_intake *intake, const char *name, hf_error *error);
void hf_intake_at_line(hf_intake *intake, uint64_t line);

/* As hf_builder_set_text. The next arc or edge that any builder of this intake is given takes the
 * cells that were set. An error is a whole sentence, with its file and line. */
hf_status hf_intake_set(hf_intake *intake, uint32_t column, hf_word cell, hf_error *error);

#endif
