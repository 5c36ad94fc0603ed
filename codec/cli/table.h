/* Rows of results on standard output. In a file or a pipe a row is its cells with tabs between,
 * written at once. On a terminal, a table of several columns is aligned under their titles. */
#ifndef HF_CLI_TABLE_H
#define HF_CLI_TABLE_H

#include <stdio.h>

#include "options.h"

/* `titles` has tabs between, and those in `more`, if any, follow them. Both must outlive the table.
 * A table of one column needs none. */
void table_begin(const char *titles, const word_list *more);

/* Before the first row: each ends with a NUL, and a terminal gets what a file would. */
void table_use_nul(void);

/* Starts the next cell of the row, and returns the stream to write it to. */
FILE *table_cell(void);

/* False once standard output has failed. */
bool table_end_row(void);

/* Writes out the rows so far, as is due before a message about them. */
void table_flush(void);

/* Writes out the last rows. Another table may follow. */
void table_end(void);

/* How many columns of a terminal a UTF-8 text takes. */
size_t text_width(const char *text);

#endif
