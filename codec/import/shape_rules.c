/* Rules for tables that do not have an arc in each row. */
#include "common/bits.h"
#include "import/evidence.h"
#include "source/id_text.h"

static hf_weight possible_if(bool holds) {
    return holds ? HF_POSSIBLE : HF_RULED_OUT;
}

static bool has_header(const hf_evidence *table) {
    return table->verdict == HF_FIRST_HEADER;
}

/* The cells of the columns from one on, taken together. */
typedef struct block {
    uint64_t cells, numbers, integers, zeros, most;
} block;

static block block_from(const hf_profile *rows, size_t first) {
    block sum = {0};
    for (const hf_profiled *column = rows->columns + first;
         column < rows->columns + HF_PROFILED_COLUMNS; column++) {
        sum.cells += column->cells;
        sum.numbers += column->numbers;
        sum.integers += column->kinds[HF_CELL_INTEGER];
        sum.zeros += column->zeros;
        sum.most = hf_max(sum.most, column->most);
    }
    return sum;
}

/* ---- Matrices ---- */

/* Whether each row starts with the name of the column that has its place. */
static bool rows_match_columns(const hf_evidence *table) {
    hf_sample body = table->body;
    size_t column = 1;
    for (hf_row row; column < HF_MAX_COLUMNS && hf_sample_next(&body, &row); column++)
        if (!hf_word_equal(hf_row_text(&row, 0), hf_name_of(table, column))) return false;
    return column >= table->names.width || column == HF_MAX_COLUMNS || body.text.partial;
}

hf_weight hf_weigh_labelled_matrix(const hf_evidence *table, size_t columns[2]) {
    (void)columns;
    const hf_profile *rows = &table->profile;
    block cells = block_from(rows, 1);
    if (!rows->rows || rows->most_count < 3 || rows->least_count != rows->most_count ||
        !hf_holds_keys(rows, 0) || table->asked[0].length)
        return HF_RULED_OUT;
    if (has_header(table) && rows_match_columns(table)) return HF_CERTAIN;
    if (cells.numbers < cells.cells) return HF_RULED_OUT;
    uint64_t places = rows->rows * (hf_min(rows->most_count, HF_PROFILED_COLUMNS) - 1);
    bool sparse = 3 * (cells.cells - cells.zeros) <= 2 * places;
    if (has_header(table))
        return possible_if(table->names.count && (sparse || hf_has_number(&table->names, 1)) &&
                           !hf_row_counts(&table->names, 1, 0));
    bool square = rows->whole ? rows->rows + 1 == rows->most_count : rows->most_count > 32;
    return possible_if(square && sparse && rows->rows > 2 && !rows->columns[0].numbers);
}

/* Whether the first columns, which would hold ids, are mostly zeros and fractions. */
static bool starts_with_values(const hf_profile *rows, size_t count) {
    uint64_t values = 0, cells = 0;
    for (const hf_profiled *column = rows->columns; column < rows->columns + count; column++) {
        unsigned here = column->zeros + column->kinds[HF_CELL_DECIMAL];
        if (4 * here < column->cells) return false;
        values += here;
        cells += column->cells;
    }
    return 2 * values >= cells;
}

/* An edge list, too, may have as many rows as columns. */
static bool is_square_matrix(const hf_evidence *table, block all) {
    const hf_profile *rows = &table->profile;
    size_t width = rows->widest;
    if (rows->rows == width + 1 && !has_header(table) && hf_row_counts(&table->first, 0, 0))
        return 3 * all.zeros >= all.cells || width > 4;
    return rows->rows == width &&
           (rows->diagonal_zeros == width || starts_with_values(rows, 3) || width > 8 ||
            (width > 4 && rows->columns[0].falls && !hf_holds_timestamps(&rows->columns[2]) &&
             hf_alike_in_size(&rows->columns[0], &rows->columns[width - 1])));
}

hf_weight hf_weigh_matrix(const hf_evidence *table, size_t columns[2]) {
    (void)columns;
    const hf_profile *rows = &table->profile;
    size_t width = rows->widest;
    block all = block_from(rows, 0);
    /* The last row of a preview may be cut short. */
    if (width < 3 || (rows->narrowest != width && rows->whole) || all.numbers < all.cells)
        return HF_RULED_OUT;
    if (!rows->whole && width > 32 && rows->narrowest == width)
        return possible_if(3 * all.zeros >= all.cells || rows->diagonal_zeros == rows->rows ||
                           all.integers < all.cells || rows->rows > 3);
    bool binary = all.integers == all.cells && all.most < 2 && rows->rows > 2;
    return possible_if((rows->whole && is_square_matrix(table, all)) ||
                       (binary && (width > 3 || rows->rows == 3)) ||
                       (width > 3 && rows->rows > 2 && starts_with_values(rows, 4)));
}

bool hf_find_matrix_labels(hf_evidence *table, hf_table_plan *plan) {
    const hf_row *first = &table->first;
    const hf_profile *rows = &table->profile;
    bool numbered = hf_row_counts(first, 0, 0) || hf_row_counts(first, 0, 1);
    bool spare_row = rows->whole ? rows->rows == first->count + 1 : first->count > 2;
    if (table->options->header == HF_DETECT && !has_header(table)) {
        table->verdict = numbered && spare_row ? HF_FIRST_HEADER : HF_FIRST_DATA;
        if (!hf_apply_verdict(table)) return false;
    }
    hf_word corner = hf_row_text(first, 0);
    plan->row_labels = rows->rows && 2 * rows->columns[0].kinds[HF_CELL_TEXT] > rows->rows &&
                       hf_holds_keys(rows, 0);
    if (!has_header(table)) return true;
    plan->row_labels |=
        rows->most_count > first->count || !corner.length ||
        (!hf_has_number(first, 0) && hf_has_number(first, 1)) ||
        (hf_holds_keys(rows, 0) &&
         (rows_match_columns(table) || hf_names_nodes(corner) || hf_names_end(corner) == 0));
    plan->corner = plan->row_labels && rows->most_count <= first->count;
    plan->square = !rows->whole && rows_match_columns(table);
    return true;
}

/* ---- Lists ---- */

/* "1: 2 3", "1:2,3", "1 -> 2 3" or "1 [2, 3]" */
static bool marks_its_node(const hf_row *row) {
    hf_word rest = row->text, node = hf_word_take(&rest), next = hf_word_take(&rest);
    const char *colon = memchr(node.text, ':', node.length);
    uint64_t number;
    if (hf_is_arrow(next)) return row->width > 3;
    if (!colon)
        return hf_count_parse(node, &number) && next.length > 2 && *next.text == '[' &&
               next.text[next.length - 1] == ',';
    if (colon == node.text + node.length - 1) return true;
    return hf_count_parse(hf_word_between(node.text, colon), &number) &&
           colon == memrchr(row->text.text, ':', row->text.length) &&
           hf_cell_kind_of(hf_row_text(row, 0)) != HF_CELL_DATE &&
           hf_cell_kind_of(hf_word_between(colon + 1, row->text.text + row->text.length)) ==
               HF_CELL_LIST;
}

static bool has_count_first(const hf_evidence *table) {
    uint64_t count;
    const hf_profile *rows = &table->profile;
    return !has_header(table) && table->first.count == 1 && rows->widest > 1 &&
           hf_count_parse(hf_row_text(&table->first, 0), &count) && count > 1 &&
           count >= block_from(rows, 1).most && !table->options->lone_nodes;
}

/* Whether the cells after the second are ids as the second is. */
static bool has_further_ids(const hf_profile *rows) {
    const hf_profiled *second = &rows->columns[1];
    block extras = block_from(rows, 2);
    if (!hf_holds_mostly(second, HF_CELL_INTEGER))
        return !extras.numbers && (rows->columns[0].shared[2] || second->shared[2]);
    return extras.integers == extras.cells &&
           extras.most / 2 < hf_max(rows->columns[0].most, second->most);
}

/* As many neighbors in each row, as a search for the nearest gives them. */
static bool has_even_lists(const hf_profile *rows) {
    if (rows->rows < 4 || (rows->whole && !has_further_ids(rows))) return false;
    for (size_t column = 2; column < hf_min(rows->widest, HF_PROFILED_COLUMNS); column++) {
        const hf_profiled *here = &rows->columns[column], *before = here - 1;
        bool sorted = hf_holds_mostly(here, HF_CELL_INTEGER) && !(before->exceeds >> column & 1) &&
                      hf_holds_mostly(before, HF_CELL_INTEGER) &&
                      (here->shared[0] || here->shared[column - 1]);
        bool alike = hf_alike_in_size(&rows->columns[1], here) ||
                     (!here->numbers && hf_share_values(rows, 0, column));
        if (!(sorted || alike) || here->meets & (((uint64_t)1 << column) - 2)) return false;
    }
    return true;
}

/* Every neighbor has a row of its own. */
static bool is_closed(const hf_profile *rows) {
    for (size_t column = 1; column < HF_PROFILED_COLUMNS; column++)
        if (rows->columns[column].shared[0] < rows->columns[column].distinct) return false;
    return rows->whole;
}

hf_weight hf_weigh_sized_lists(const hf_evidence *table, size_t columns[2]) {
    (void)columns;
    const hf_profile *rows = &table->profile;
    return possible_if(rows->rows > 2 && rows->sized_rows == rows->rows && hf_holds_keys(rows, 0) &&
                       rows->narrowest < rows->widest);
}

hf_weight hf_weigh_lists(const hf_evidence *table, size_t columns[2]) {
    const hf_profile *rows = &table->profile;
    if (table->hints->networkx && !table->options->format && hf_holds_keys(rows, 0) &&
        rows->narrowest == 1)
        return HF_CERTAIN;
    if (!has_header(table) && marks_its_node(&table->first)) return HF_POSSIBLE;
    if (rows->widest < 3 || rows->rows < 2 || !hf_holds_keys(rows, 0) || has_count_first(table) ||
        hf_weigh_sized_lists(table, columns) || hf_weigh_counts(table, columns))
        return HF_RULED_OUT;
    /* Three columns are far more often those of a weighted tree. */
    if (rows->narrowest == rows->widest)
        return possible_if(
            has_even_lists(rows) &&
            (rows->widest > 3 || (hf_counts_rows(rows, 0) && !(rows->columns[0].meets & 6) &&
                                  hf_weigh_second_and_third(table, columns))));
    /* Two widths may come of a cut, or of a name with a space. The odd row's own error tells. */
    bool odd_row = hf_popcount(rows->widths) == 2 && rows->narrowest > 1 &&
                   (table->start.text.unfinished || (!rows->columns[0].numbers && rows->rows < 4));
    if (odd_row || !has_further_ids(rows)) return HF_RULED_OUT;
    bool plain = !table->options->format && !has_header(table) && !table->options->skip_missing &&
                 table->start.separator == ' ';
    return plain && hf_popcount(rows->widths) > 2 && is_closed(rows) ? HF_CERTAIN : HF_POSSIBLE;
}

/* Whether the rows below the first are not all as wide, but for a second count. */
static bool is_ragged_below(const hf_evidence *table) {
    hf_sample below = table->below;
    size_t width = 0, rows = 0;
    for (hf_row row; rows < HF_SAMPLE_ROWS && hf_sample_next(&below, &row); rows++) {
        if (width && row.width != width) return true;
        if (rows || row.width > 1) width = row.width;
    }
    return false;
}

hf_weight hf_weigh_unnumbered_lists(const hf_evidence *table, size_t columns[2]) {
    (void)columns;
    return possible_if(has_count_first(table) && is_ragged_below(table));
}

/* The number of nodes, or those of nodes and arcs, above rows of another width. */
hf_weight hf_weigh_counts(const hf_evidence *table, size_t columns[2]) {
    (void)columns;
    const hf_profile *rows = &table->profile;
    uint64_t arcs;
    bool two = table->verdict == HF_FIRST_DATA && table->options->header == HF_DETECT &&
               table->first.width == 2 && rows->widest > 2 && rows->rows > 2 &&
               hf_count_parse(hf_row_text(&table->first, 1), &arcs) &&
               (rows->whole ? arcs == rows->rows - 1 : arcs > rows->rows);
    return possible_if((two || has_count_first(table)) && !is_ragged_below(table));
}

/* A row of sources above a row of targets, with perhaps one of weights, or pandas' numbers. */
hf_weight hf_weigh_transposed(const hf_evidence *table, size_t columns[2]) {
    (void)columns;
    const hf_profile *rows = &table->profile;
    if (has_header(table) || rows->rows > 3 || rows->widest < 4 ||
        (rows->whole && rows->narrowest != rows->widest))
        return HF_RULED_OUT;
    block all = block_from(rows, 0);
    if (rows->widest > 8)
        return possible_if((rows->rows > 1 || !rows->whole) &&
                           (all.numbers == all.cells || !all.numbers));
    /* Short rows may be two arcs with a time, or with a weight that occurs nowhere else. */
    const hf_profiled *last = hf_column_of(table, rows->widest - 1);
    bool ids = last->distinct > 1 &&
               (last->lonely < last->cells || (rows->widest > 4 && !hf_holds_timestamps(last)));
    return possible_if(
        rows->whole && all.integers == all.cells && ids &&
        (rows->rows == 2 || (rows->rows == 3 && hf_row_counts(&table->first, 0, 0))));
}

/* "(1, 2)" or "[1, 2]" */
hf_weight hf_weigh_brackets(const hf_evidence *table, size_t columns[2]) {
    (void)columns;
    hf_word row = hf_word_trim(table->first.text);
    return possible_if(table->options->integer_ids != HF_NO && row.length &&
                       strchr("([", *row.text) &&
                       !memchr(row.text + 1, *row.text, row.length - 1) &&
                       hf_holds_mostly(hf_column_of(table, 0), HF_CELL_FRAGMENT));
}

/* ---- Lists within a cell ---- */

static bool is_source(hf_sample body, size_t column, hf_word name) {
    hf_row row;
    for (size_t i = 0; i < HF_SAMPLE_ROWS && hf_sample_next(&body, &row); i++)
        if (hf_word_equal(hf_row_text(&row, column), name)) return true;
    return false;
}

/* Three words or more. Prose would have spaces, or the underscores that stand for them. */
static bool is_long_list(hf_word text, char sign) {
    const char *first = memchr(text.text, sign, text.length);
    return first && first != memrchr(text.text, sign, text.length) &&
           !memchr(text.text, ' ', text.length) && !hf_word_contains(text, ",_");
}

/* No source holds the sign, and targets have it between sources, or often between many words. */
static bool lists_sources(const hf_evidence *table, const size_t columns[2], char sign) {
    enum { TRIED = 16 };
    hf_sample body = table->body;
    size_t rows = 0, tried = 0, items = 0, known = 0, long_lists = 0;
    hf_row row;
    for (; rows < HF_SAMPLE_ROWS && hf_sample_next(&body, &row); rows++) {
        hf_word from = hf_row_text(&row, columns[0]), to = hf_row_text(&row, columns[1]), item;
        if (memchr(from.text, sign, from.length)) return false;
        long_lists += is_long_list(to, sign);
        if (!memchr(to.text, sign, to.length) || tried++ >= TRIED) continue;
        hf_items list = hf_items_of(to, sign);
        for (size_t k = 0; k < TRIED && hf_items_next(&list, &item); k++, items++)
            known += is_source(table->body, columns[0], item);
    }
    /* Once lists are asked for, any sign will do but the space, which names hold. */
    if (table->hints->kind == HF_TABLE_LISTS && sign != ' ') return tried;
    return (known > 1 && 2 * known >= items) || (rows >= TRIED && 3 * long_lists > rows);
}

char hf_find_list_sign(const hf_evidence *table, const size_t columns[2]) {
    if (!hf_column_of(table, columns[1])->kinds[HF_CELL_TEXT] ||
        (table->hints->kind != HF_TABLE_LISTS && !hf_holds_keys(&table->profile, columns[0])))
        return 0;
    for (const char *sign = "|;, "; *sign; sign++)
        if ((*sign != ' ' || table->start.separator != ' ') && lists_sources(table, columns, *sign))
            return *sign;
    return 0;
}
