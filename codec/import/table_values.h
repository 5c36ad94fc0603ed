/* From a table's cells to values. */
#ifndef HF_IMPORT_TABLE_VALUES_H
#define HF_IMPORT_TABLE_VALUES_H

#include "import/table.h"

/* Before the rows of arcs. Fails if the first rows already show that a column is not there. */
hf_status hf_start_value_columns(hf_table *table);

/* Puts the cells of the row at hand. */
hf_status hf_read_value_cells(hf_table *table);

/* After the rows. Fails if a column's points may group thousands. */
hf_status hf_check_decimal_signs(hf_table *table);

/* After the rows: offers the columns that they had. */
void hf_offer_value_columns(hf_table *table);

/* Puts one cell for wanted value number `value`, without what a spreadsheet adds to it. */
hf_status hf_put_table_cell(hf_table *table, unsigned value, const hf_cell *cell);

void hf_remark_on_values(const hf_table *table);

#endif
