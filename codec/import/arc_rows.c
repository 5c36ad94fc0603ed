/* Edge lists, CSV and TSV: one arc a row. */
#include <inttypes.h>

#include "import/foreign.h"
#include "import/header.h"
#include "import/integer_rows.h"
#include "import/sample.h"
#include "import/table_values.h"
#include "source/id_text.h"

typedef struct arcs {
    hf_table *table;
    hf_scanner *text;
    hf_row *row;
    const hf_table_shape *shape;
    const hf_read_options *options;
    const hf_tally *tally;
    uint64_t most_extra; /* the greatest integer after the ids */
    uint64_t divider;    /* the line of a lone '#' that could end a list of nodes, or 0 */
    hf_oddity arc_comments, lone_nodes, ragged;
} arcs;

/* ---- A row's width ---- */

static bool has_integers(const hf_row *row) {
    uint64_t value;
    return hf_count_parse(hf_row_text(row, 0), &value) &&
           hf_count_parse(hf_row_text(row, 1), &value);
}

static bool could_be_lists(const arcs *in) {
    return in->table->plan.keyed && !in->options->columns && in->shape->columns[0] == 0 &&
           in->shape->columns[1] == 1 && !hf_wants_values(in->table->reading);
}

/* Weights may come and go, but many more integers are somebody's list of neighbors. */
static bool has_harmless_extras(const arcs *in) {
    const hf_row *row = in->row;
    uint64_t value;
    hf_word third = hf_row_text(row, 2);
    if (in->shape->header_hash || in->table->preamble.own) return false;
    if (row->width <= in->table->reach) return true;
    if (in->options->columns) return in->shape->separator == ' ' || has_integers(row);
    if (has_integers(row)) return row->width <= 4 || !hf_count_parse(third, &value);
    return row->width == 3 && (third.text[0] == '{' || hf_is_number(third.text, third.length));
}

static hf_status check_width(arcs *in) {
    const hf_row *row = in->row;
    size_t width = in->shape->width;
    bool unfinished = row->text.text + row->text.length == in->text->end;
    in->table->widest = hf_max(in->table->widest, row->width);
    if (row->count < width && unfinished && row->count > 1)
        return HF_MALFORMED(in->text, "the last row has %zu of %zu columns: the file is cut off",
                            row->count, width);
    if (row->width > width && !has_harmless_extras(in))
        return HF_MALFORMED(
            in->text,
            "'%s' has %zu columns, where the table has %zu: %squote names that hold "
            "the separator, or settle it with --separator or --columns",
            hf_show(row->text).text, row->width, width,
            could_be_lists(in) ? "if each row is a node and its successors, add "
                                 "--format adjlist; or else "
                               : "");
    if (row->width <= width && (row->count >= width || row->count < 2)) return HF_OK;
    hf_note(&in->ragged, in->text, row->text);
    for (size_t column = 2; column < hf_min(row->width, HF_MAX_COLUMNS); column++) {
        uint64_t extra;
        if (!hf_count_parse(row->cells[column].text, &extra)) extra = UINT64_MAX;
        in->most_extra = hf_max(in->most_extra, extra);
    }
    return HF_OK;
}

/* Rows of several widths, each with a source of its own, and nothing but ids in them. */
static hf_status refuse_lists(arcs *in) {
    const hf_oddity *odd = in->ragged.count ? &in->ragged : &in->lone_nodes;
    if (!odd->count || !could_be_lists(in) || in->tally->named_rows || in->table->widest < 3 ||
        (in->shape->header_hash && in->shape->width > 2) ||
        in->most_extra / 2 >= hf_max(in->tally->most[0], in->tally->most[1]))
        return HF_OK;
    in->text->line = odd->first_line;
    return HF_MALFORMED(in->text,
                        "'%s' is not as wide as the first row: if each row is a node and its "
                        "successors, add --format adjlist; or else name the source and the target "
                        "with --columns A,B",
                        odd->first.text);
}

/* ---- A row's ends ---- */

static const char *cure_for_one_end(const arcs *in, const hf_id *id) {
    const hf_row *row = in->row;
    if (row->text.text + row->text.length == in->text->end && in->tally->rows)
        return "the file is cut off, or its last line needs an end";
    if (row->count == 1 && could_be_lists(in) && in->shape->width > 2 && !in->shape->header_hash &&
        in->most_extra && in->most_extra / 2 < hf_max(in->tally->most[0], in->tally->most[1]))
        return "if each row is a node and its successors, add --format adjlist";
    if (row->count == 1 && !id->is_integer && in->tally->rows && !in->tally->named_rows)
        return "remove the row, or drop it with --skip-missing";
    if (in->table->plan.widest < 2 && (row->count == 1 || !in->shape->header_hash))
        return "name what lies between the ids with --separator, and remove any bracket or sign "
               "around them";
    if (row->count <= hf_max(in->shape->columns[0], in->shape->columns[1]) && row->count > 1 &&
        !in->tally->rows)
        return "check --columns and --separator";
    if (!id->text.length || row->count > 2) return "--skip-missing drops such rows";
    return "--skip-missing drops such rows, and --lone-nodes keeps their one id as a node";
}

static hf_status read_one_end(arcs *in, const hf_id ids[2]) {
    const hf_row *row = in->row;
    int side = ids[0].text.length ? 0 : 1;
    size_t missing = in->shape->columns[!side];
    bool declared = !side && row->filled == 1 && missing < 2 && row->cells[missing].quoted &&
                    !row->cells[missing].text.length;
    if (ids[side].text.length && (declared || in->options->lone_nodes)) {
        hf_note(&in->lone_nodes, in->text, row->text);
        return hf_add_node(in->table->reading, side, ids[side].text);
    }
    if (in->options->skip_missing) {
        hf_note(&in->table->ends.skipped, in->text, row->text);
        return HF_OK;
    }
    /* What is wrong with the rows above may explain this one, as lists explain an empty cell. */
    if (in->tally->rows) HF_TRY(hf_check_ends(&in->table->ends));
    return HF_MALFORMED(in->text, "'%s' has no %s in column %zu: %s", hf_show(row->text).text,
                        side ? "source" : "target", missing + 1, cure_for_one_end(in, &ids[side]));
}

/* Gephi gives each row a type. */
static hf_declared direction_of_row(const arcs *in) {
    hf_word type = hf_row_text(in->row, in->shape->type_column);
    hf_declared declared = in->table->preamble.direction;
    if (!type.length) return declared;
    if (hf_word_in(type, "undirected mutual")) return HF_SAYS_UNDIRECTED;
    if (hf_word_in(type, "directed")) return HF_SAYS_DIRECTED;
    in->table->other_types = true;
    return declared;
}

/* Tables that were joined may each have brought a header. */
static bool is_another_header(const arcs *in) {
    return in->tally->rows && !in->tally->named_rows && in->options->integer_ids != HF_NO &&
           !hf_has_number(in->row, in->shape->columns[0]) &&
           hf_find_column_pair(in->row, 0).match == HF_MATCH_STRONG && in->tally->rows > 1;
}

static hf_status read_row(arcs *in) {
    hf_table *table = in->table;
    const size_t *columns = in->shape->columns;
    hf_id ids[2];
    if (!in->row->filled || hf_skips_row(table, in->row->text)) return HF_OK;
    HF_TRY(check_width(in));
    HF_TRY(hf_read_value_cells(table));
    HF_TRY(hf_take_id(&table->ends, 0, hf_row_cell(in->row, columns[0]), &ids[0]));
    if (table->plan.listed && ids[0].text.length) {
        HF_TRY(hf_add_node(table->reading, 0, ids[0].text));
        return hf_add_arcs(&table->ends, table->reading, direction_of_row(in), &ids[0],
                           hf_row_cell(in->row, columns[1]), table->plan.list_sign);
    }
    HF_TRY(hf_take_id(&table->ends, 1, hf_row_cell(in->row, columns[1]), &ids[1]));
    if (!ids[0].text.length || !ids[1].text.length) return read_one_end(in, ids);
    if (!ids[0].is_integer && is_another_header(in))
        return HF_MALFORMED(in->text,
                            "'%s' looks like the header of another table: give the tables as "
                            "separate files, or add --ids name if it is an arc",
                            hf_show(in->row->text).text);
    if (in->divider) return hf_refuse_foreign(in->text->name, &hf_trivial_graph, in->text->error);
    return hf_add_arc(&table->ends, table->reading, direction_of_row(in), &ids[0], &ids[1]);
}

/* ---- All rows ---- */

/* Names such as hashtags start like comments. Under a header, a full row of them is an arc. */
static bool is_comment(arcs *in) {
    if (in->options->no_comments || !hf_at_comment(in->text)) return false;
    const hf_row *row = in->row;
    const hf_table_plan *plan = &in->table->plan;
    bool full = row->fault == HF_ROW_FINE && row->count == in->shape->width && row->filled > 1 &&
                hf_could_be_tag(hf_row_text(row, 0));
    bool among_integers = in->tally->rows && !in->tally->named_rows &&
                          (!in->shape->columns[0] || !in->shape->columns[1]);
    if (hf_word_in(row->text, "#") && in->tally->named_rows > 1 && plan->keyed && plan->apart &&
        !plan->header_line && !in->options->format)
        in->divider = in->text->line;
    if (!full || among_integers || in->text->line < plan->first_line) return true;
    if (in->shape->header_hash && in->shape->separator != ' ') return false;
    hf_note(&in->arc_comments, in->text, row->text);
    return true;
}

/* A list of integers with tabs may have spaces on some lines, as one of SNAP's has. */
static void split_row(arcs *in) {
    char separator = in->shape->separator;
    hf_row_split(in->row, in->text, separator);
    if (separator != '\t' || in->row->count != 1 || in->tally->named_rows) return;
    hf_row_split(in->row, in->text, ' ');
    if (!has_integers(in->row)) hf_row_split(in->row, in->text, separator);
}

static hf_status read_integer_rows(arcs *in) {
    hf_table *table = in->table;
    uint64_t before = in->tally->rows;
    hf_item item = hf_link_item(table->reading, table->preamble.direction);
    HF_TRY(hf_read_integer_rows(table->reading, in->shape, item, &table->ends.tally));
    for (int side = 0; side < 2; side++)
        table->ends.kinds[side][HF_CELL_INTEGER].count += in->tally->rows - before;
    return HF_OK;
}

static hf_status read_rows(arcs *in) {
    const hf_table_shape *shape = in->shape;
    hf_scanner *text = in->text;
    bool plain = shape->columns[0] == 0 && shape->columns[1] == 1 &&
                 shape->type_column == SIZE_MAX && !hf_wants_values(in->table->reading);
    while (hf_next_line(text)) {
        uint64_t rows = in->tally->rows;
        if (plain && rows > in->tally->named_rows && !in->divider) {
            HF_TRY(read_integer_rows(in));
            if (in->tally->rows > rows) continue;
        }
        split_row(in);
        if (is_comment(in)) {
            HF_TRY(hf_read_node_comment(in->table->reading, hf_rest_of_line(text)));
        } else {
            HF_TRY(hf_check_row(text, in->row));
            HF_TRY(read_row(in));
            hf_pass_row(text, in->row);
        }
    }
    return text->status;
}

static void remark(const arcs *in) {
    const hf_table *table = in->table;
    hf_reading *reading = table->reading;
    const hf_tally *tally = in->tally;
    const uint64_t *first = table->ends.first_ids;
    if (!in->shape->header_hash && in->options->header == HF_DETECT && !tally->named_rows &&
        tally->rows > 3 && first[1] == tally->rows - 1 && tally->most[0] == first[0])
        hf_remark(reading, "the first row is read as an arc; if it counts the nodes and edges, add "
                           "--header");
    hf_remark_on(reading, &in->ragged, "rows differ in their number of columns");
    hf_remark_on(reading, &in->lone_nodes, "rows with one id are read as nodes");
    hf_oddity comments = in->arc_comments;
    if (table->preamble.tags && tally->named_rows == tally->rows && !table->plan.names[0].text[0] &&
        !table->plan.header_line) {
        comments.count += table->preamble.tags;
        comments.first_line = table->preamble.first_tag_line;
    }
    hf_remark_on(reading, &comments,
                 "comments that look like arcs are skipped; --no-comments reads them");
}

hf_status hf_read_arc_rows(hf_table *table) {
    arcs in = {.table = table,
               .text = table->text,
               .row = &table->row,
               .shape = &table->plan.shape,
               .options = &table->options,
               .tally = &table->ends.tally,
               .most_extra = table->plan.most_extra};
    table->reading->extras.of_table = true;
    HF_TRY(hf_start_value_columns(table));
    HF_TRY(read_rows(&in));
    HF_TRY(hf_check_decimal_signs(table));
    hf_offer_value_columns(table);
    HF_TRY(refuse_lists(&in));
    remark(&in);
    return HF_OK;
}
