/* Dense adjacency matrices: a cell that is not zero is an arc from its row to its column. */
#include <inttypes.h>

#include "import/roster.h"
#include "import/table_values.h"
#include "source/id_text.h"

typedef struct matrix {
    hf_table *table;
    hf_scanner *text;
    hf_id_set labels; /* of the columns, in their order, if there is a header */
    uint64_t rows, columns;
    bool weighted;
} matrix;

static hf_status next_cell(const matrix *in, hf_cell *cell, bool *last) {
    return hf_next_cell(in->text, in->table->plan.shape.separator, cell, last);
}

static hf_status read_label(const matrix *in, int side, const hf_cell *cell, hf_id *id) {
    HF_TRY(hf_take_id(&in->table->ends, side, cell, id));
    if (id->text.length) return hf_keep_id(in->table->reading, id);
    return HF_MALFORMED(in->text, "a %s has no label", side ? "column" : "row");
}

static hf_status read_header(matrix *in) {
    const hf_table_plan *plan = &in->table->plan;
    hf_reading *reading = in->table->reading;
    while (hf_next_line(in->text) && in->text->line < plan->header_line) continue;
    for (bool last = false, corner = plan->corner; !last; corner = false) {
        hf_cell cell;
        hf_id id;
        uint32_t handle;
        HF_TRY(next_cell(in, &cell, &last));
        if (corner || (last && !cell.text.length)) continue;
        HF_TRY(read_label(in, 1, &cell, &id));
        HF_TRY(hf_id_set_add_names(&in->labels, &id.text, 1, &handle, reading->error));
        if (handle != in->columns++)
            return HF_MALFORMED(in->text, "two columns have the label '%s'", hf_show(id.text).text);
        HF_TRY(hf_add_node(reading, 1, id.text));
    }
    return in->text->status;
}

/* The id of a column, or of a row that has no label of its own. */
static void id_at(const matrix *in, uint64_t place, bool labelled, hf_id *id) {
    id->text = labelled ? hf_id_set_name(&in->labels, (uint32_t)place)
                        : (hf_word){id->room, hf_decimal_write(place, id->room)};
    id->is_integer = hf_decimal_parse(id->text.text, id->text.length, &id->integer);
}

static hf_status fail_shape(const matrix *in) {
    return HF_MALFORMED(in->text,
                        "a matrix of %" PRIu64 " columns has %s rows than that: %sif rows and "
                        "columns are different nodes, add --bipartite",
                        in->columns, in->rows < in->columns ? "fewer" : "more",
                        in->rows < in->columns ? "the file is cut off; or " : "");
}

static hf_status read_source(matrix *in, hf_id *from, bool *last) {
    hf_reading *reading = in->table->reading;
    const hf_table_plan *plan = &in->table->plan;
    if (plan->row_labels) {
        hf_cell cell;
        HF_TRY(next_cell(in, &cell, last));
        HF_TRY(read_label(in, 0, &cell, from));
        if (!reading->relabel) return hf_add_node(reading, 0, from->text);
        HF_TRY(hf_declare_numbered_node(reading, in->rows, from->text));
    }
    bool labelled = plan->header_line && !reading->two_sided;
    id_at(in, in->rows, labelled && in->rows < in->columns, from);
    return hf_add_node(reading, 0, from->text);
}

static hf_status read_entry(matrix *in, hf_word value, bool *is_arc) {
    *is_arc = false;
    if (!value.length || (value.length == 1 && *value.text == '0')) return HF_OK;
    if (hf_is_number(value.text, value.length)) {
        uint64_t whole;
        *is_arc = !hf_is_zero(value);
        in->weighted |= *is_arc && (hf_whole_parse(value, &whole) == HF_NOT_WHOLE || whole != 1);
        return HF_OK;
    }
    *is_arc = hf_word_in(value, "true");
    if (*is_arc || hf_word_in(value, "false")) return HF_OK;
    bool missing = hf_is_null_kind(hf_cell_kind_of(value)) || hf_word_in(value, "inf infinity");
    if (!missing || !in->table->options.skip_missing)
        return HF_MALFORMED(in->text, "'%s' is not a number%s", hf_show(value).text,
                            missing ? ": --skip-missing takes it for no arc" : "");
    return HF_OK;
}

static hf_status put_weight(matrix *in, const hf_cell *cell) {
    static const hf_cell one = {.text = {"1", 1}};
    for (unsigned i = 0; i < in->table->reading->extras.wanted->count; i++)
        HF_TRY(hf_put_table_cell(in->table, i, hf_word_in(cell->text, "true") ? &one : cell));
    return HF_OK;
}

static hf_status read_row(matrix *in) {
    hf_table *table = in->table;
    bool last = false, headed = table->plan.header_line, sized = headed || in->rows;
    uint64_t column = 0;
    hf_id from, to;
    HF_TRY(read_source(in, &from, &last));
    for (; !last; column++) {
        hf_cell cell;
        bool is_arc;
        HF_TRY(next_cell(in, &cell, &last));
        if (last && !cell.text.length && (!sized || column >= in->columns)) break;
        HF_TRY(read_entry(in, cell.text, &is_arc));
        if (!is_arc || (sized && column >= in->columns)) continue;
        id_at(in, column, headed, &to);
        HF_TRY(put_weight(in, &cell));
        HF_TRY(hf_add_arc(&table->ends, table->reading, table->preamble.direction, &from, &to));
    }
    if (!sized) in->columns = column;
    in->rows++;
    if (column == in->columns) return HF_OK;
    return HF_MALFORMED(in->text,
                        "the row has %" PRIu64 " entries, where the matrix has %" PRIu64
                        " columns: the file is cut off or malformed",
                        column, in->columns);
}

static hf_status read_matrix(matrix *in) {
    hf_reading *reading = in->table->reading;
    const hf_table_plan *plan = &in->table->plan;
    if (hf_wants_values(reading)) hf_offer_weight(&reading->extras);
    HF_TRY(hf_check_extras(&reading->extras, reading->name, reading->error));
    in->table->plan.numeric = reading->extras.found;
    /* Labels of rows alone name the columns too, but only once all are known. */
    if (plan->row_labels && !plan->header_line && !reading->two_sided) hf_use_labels(reading);
    if (plan->header_line) HF_TRY(read_header(in));
    while (hf_next_data_line(in->table)) HF_TRY(read_row(in));
    HF_TRY(in->text->status);
    if (in->weighted) hf_offer_weight(&reading->extras);
    if (reading->two_sided)
        return plan->header_line ? HF_OK : hf_add_declared_nodes(reading, 1, 0, in->columns, 1);
    bool all_named = plan->row_labels && plan->header_line && !plan->square;
    return all_named || in->rows == in->columns ? HF_OK : fail_shape(in);
}

hf_status hf_read_matrix_rows(hf_table *table) {
    matrix in = {.table = table, .text = table->text};
    hf_status status = read_matrix(&in);
    hf_id_set_free(&in.labels);
    return status;
}
