/* A table's title and header. */
#include <xxhash.h>

#include "common/bits.h"
#include "import/evidence.h"
#include "source/id_text.h"

uint64_t hf_row_hash(hf_word row) {
    return XXH3_64bits(row.text, row.length) | 1;
}

bool hf_find_asked(const hf_evidence *table, const hf_row *names, size_t columns[2]) {
    for (int side = 0; side < 2; side++) {
        uint64_t number;
        if (hf_count_parse(table->asked[side], &number)) {
            columns[side] = number - 1;
        } else {
            columns[side] = hf_find_column(names, table->asked[side]);
            if (columns[side] == names->count) return false;
        }
    }
    return true;
}

bool hf_fits_earlier(const hf_evidence *table) {
    const hf_table_shape *earlier = &table->hints->parts->last_table;
    return earlier->separator == table->start.separator && earlier->width == table->first.count;
}

static bool next_row(hf_evidence *table) {
    table->above = table->below;
    return hf_sample_next(&table->below, &table->first);
}

/* ---- The title ---- */

static hf_column_pair named_pair(const hf_evidence *table, const hf_row *header) {
    if (!table->by_name) return hf_find_column_pair(header, 0);
    hf_column_pair pair = {0};
    if (hf_find_asked(table, header, pair.columns)) pair.match = HF_MATCH_STRONG;
    return pair;
}

static bool looks_like_arc(const hf_row *row, const size_t columns[2], hf_sample later) {
    if (!hf_row_text(row, columns[0]).length || !hf_row_text(row, columns[1]).length) return false;
    return (hf_has_number(row, columns[0]) && hf_has_number(row, columns[1])) ||
           hf_ids_recur(row, columns, later);
}

/* Whether any of the first `count` rows is an arc like those below. */
static bool has_arcs(const hf_evidence *table, size_t count, const size_t columns[2]) {
    hf_sample sample = table->start;
    hf_row row;
    while (count-- && hf_sample_next(&sample, &row))
        if (looks_like_arc(&row, columns, table->below)) return true;
    return false;
}

/* Looks for a row that names its columns, with nothing but a title above it. */
static bool find_named_header(hf_evidence *table) {
    table->below = table->start;
    for (size_t above = 0; above <= HF_MAX_TITLE_ROWS && next_row(table); above++) {
        hf_column_pair pair = named_pair(table, &table->first);
        if (pair.match != HF_MATCH_STRONG && !table->by_name &&
            hf_names_values(table, &table->first))
            return !has_arcs(table, above, table->ends);
        if (pair.match == HF_MATCH_NONE) continue;
        /* Names beside two numbers, as in "1 2 start end", are that arc's. */
        if (hf_has_number(&table->first, 0) && hf_has_number(&table->first, 1) && !table->by_name)
            return false;
        if (has_arcs(table, above, pair.columns)) return false;
        /* Among ids that are not numbers, a weak pair further down is more likely an arc. */
        if (pair.match == HF_MATCH_STRONG || hf_mostly_numbers(table->below, pair.columns[0]))
            return true;
    }
    return false;
}

/* In an edge list of words, "from to" below "apple pie" could be just another arc. */
static bool has_doubtful_title(const hf_evidence *table) {
    hf_sample sample = table->start;
    hf_row row;
    return hf_is_blank(sample.separator) && !table->by_name &&
           !hf_names_values(table, &table->first) && hf_sample_next(&sample, &row) &&
           sample.row_line < table->below.row_line && row.filled == table->first.filled &&
           !hf_mostly_numbers(table->below, hf_find_column_pair(&table->first, 0).columns[0]);
}

static bool is_lone_title(const hf_evidence *table) {
    bool could_be_node = table->options->lone_nodes || table->hints->kind == HF_TABLE_LISTS;
    if (could_be_node && !hf_mostly_numbers(table->below, table->ends[0])) return false;
    return !hf_ids_recur(&table->first, table->ends, table->below);
}

/* Whether the first row is a caption or the like, and neither a header nor an arc. */
static bool is_title(const hf_evidence *table) {
    const hf_row *row = &table->first;
    const size_t *columns = table->ends;
    hf_choice header = table->options->header;
    hf_sample later = table->below;
    hf_row next;
    if (row->fault != HF_ROW_FINE || !hf_sample_next(&later, &next)) return false;
    /* The counts of nodes and of arcs may have a line each. */
    if (hf_has_number(row, 0)) return header == HF_YES && row->count == 1 && next.count == 1;
    if (row->filled < 2) return is_lone_title(table);
    bool over_row_names =
        next.count == row->count + 1 && row->cells[0].quoted && next.cells[0].quoted;
    if (header == HF_NO || over_row_names) return false;
    if (header == HF_YES && row->filled < next.filled && !hf_has_number(&next, columns[0]))
        return !hf_ids_recur(&next, columns, later);
    bool next_is_arc = hf_has_number(&next, columns[0]) && hf_has_number(&next, columns[1]);
    return (!next_is_arc || next.width != row->width) && hf_mostly_numbers(later, columns[0]) &&
           hf_mostly_numbers(later, columns[1]) && !looks_like_arc(row, columns, table->below);
}

/* Moves to the first row below any title. False if there are no rows. */
static bool find_first_row(hf_evidence *table) {
    table->below = table->start;
    for (size_t above = 0; !table->hints->verbatim && above <= HF_MAX_TITLE_ROWS; above++) {
        if (!next_row(table)) break;
        if (is_title(table)) continue;
        if (table->first.filled >= 2 || hf_mostly_numbers(table->below, 0)) return true;
        break;
    }
    table->below = table->start;
    return next_row(table);
}

/* ---- Rules for the first row, which they compare with the profile of those below ---- */

static hf_word cell(const hf_evidence *table, size_t column) {
    return hf_row_text(&table->first, column);
}

static size_t count_numbers(const hf_row *row) {
    size_t count = 0;
    for (size_t column = 0; column < hf_min(row->width, HF_MAX_COLUMNS); column++)
        count += hf_has_number(row, column);
    return count;
}

static bool repeats_earlier_header(const hf_evidence *table) {
    return hf_fits_earlier(table) &&
           table->hints->parts->last_table.header_hash == hf_row_hash(table->first.text);
}

static bool is_faulty(const hf_evidence *table) {
    return table->first.fault != HF_ROW_FINE;
}

/* Neo4j's importer takes a header in a file of its own. */
static bool is_marked_as_header(const hf_evidence *table) {
    return hf_find_marked_id(&table->first) != SIZE_MAX ||
           (!table->profile.rows && table->hints->parts->several &&
            hf_word_contains(hf_path_base(table->hints->path), "header"));
}

static bool starts_with_key_name(const hf_evidence *table) {
    return table->hints->parts->several && hf_word_in(cell(table, 0), "id name");
}

/* R quotes the names of columns and of rows, and has no name for the column of those. */
static bool is_above_row_names(const hf_evidence *table) {
    const hf_profile *rows = &table->profile;
    return table->first.cells[0].quoted && rows->least_count == table->first.count + 1 &&
           rows->columns[0].quoted == rows->rows && hf_holds_keys(rows, 0);
}

/* pandas and R leave the corner above the row labels empty. */
static bool has_empty_corner(const hf_evidence *table) {
    const hf_row *row = &table->first;
    return row->width > 2 && row->filled == row->width - 1 && !cell(table, 0).length &&
           table->profile.rows && hf_holds_keys(&table->profile, 0) &&
           (!table->asked[0].length || hf_row_counts(row, 1, 0));
}

/* pandas calls columns that have no names 0, 1 and so on. */
static bool numbers_columns_of_names(const hf_evidence *table) {
    if (table->first.width < 2 || !hf_row_counts(&table->first, 0, 0)) return false;
    for (int side = 0; side < 2; side++) {
        const hf_profiled *below = hf_column_of(table, table->ends[side]);
        if (!below->numbers && hf_holds_mostly(below, HF_CELL_TEXT) &&
            table->profile.narrowest == table->first.width)
            return true;
    }
    return false;
}

/* A program that wrote 1.0 in each row below would not have written 2 here. */
static bool is_integer_over_floats(const hf_evidence *table, size_t column) {
    const hf_profiled *below = hf_column_of(table, column);
    return hf_cell_kind_of(cell(table, column)) == HF_CELL_INTEGER &&
           below->kinds[HF_CELL_WHOLE] + below->kinds[HF_CELL_DECIMAL] == below->cells &&
           (below->kinds[HF_CELL_WHOLE] || below->cells >= 50);
}

static bool numbers_columns_of_floats(const hf_evidence *table) {
    return table->start.separator != ' ' && table->first.width > 1 &&
           hf_row_counts(&table->first, 0, 0) &&
           is_integer_over_floats(table, table->first.width - 1);
}

static bool is_word(hf_word text) {
    return text.length && !hf_is_number(text.text, text.length) &&
           !hf_is_null_kind(hf_cell_kind_of(text)) && !hf_word_in(text, "na nan inf null none");
}

/* As pandas' crosstab: "source,2,3,4". */
static bool labels_columns_by_number(const hf_evidence *table) {
    const hf_row *row = &table->first;
    if (row->width < 3 || !is_word(cell(table, 0)) ||
        !hf_holds_only_numbers(hf_column_of(table, 0)) || !hf_holds_keys(&table->profile, 0))
        return false;
    size_t width = hf_min(row->width, HF_MAX_COLUMNS);
    uint64_t last = 0, label;
    for (size_t column = 1; column < width; column++, last = label)
        if (hf_whole_parse(cell(table, column), &label) == HF_NOT_WHOLE ||
            (column > 1 && label <= last))
            return false;
    return width > 4 || hf_names_nodes(cell(table, 0)) || hf_names_end(cell(table, 0)) >= 0;
}

static bool has_number_for_id(const hf_evidence *table) {
    return hf_has_number(&table->first, table->ends[0]) ||
           hf_has_number(&table->first, table->ends[1]);
}

static bool is_underlined(const hf_evidence *table) {
    hf_sample later = table->below;
    hf_row next;
    hf_sample_next(&later, &next);
    return later.rules > table->below.rules;
}

/* The columns of numbers or dates with a word on top. `share` of 2 asks for most, and 1 for all. */
static size_t count_captions(const hf_evidence *table, unsigned share) {
    size_t count = 0;
    for (size_t column = 0; column < hf_min(table->first.width, HF_PROFILED_COLUMNS); column++) {
        const hf_profiled *below = hf_column_of(table, column);
        unsigned values = below->numbers + below->kinds[HF_CELL_DATE];
        count += is_word(cell(table, column)) && values &&
                 hf_cell_kind_of(cell(table, column)) == HF_CELL_TEXT &&
                 share * values >= table->profile.rows + share - 1;
    }
    return count;
}

static bool captions_two_columns(const hf_evidence *table) {
    return count_captions(table, 1) >= 2;
}

static bool captions_a_column(const hf_evidence *table) {
    return count_captions(table, 2) >= 1;
}

/* Node1 and node2 name columns, unless the rows below have node3 and the like. */
static bool is_weak_header(const hf_evidence *table) {
    hf_column_pair pair = hf_find_column_pair(&table->first, 0);
    if (pair.match == HF_MATCH_NONE || hf_ids_recur(&table->first, pair.columns, table->below))
        return false;
    hf_word stem = cell(table, pair.columns[0]);
    stem.length--;
    hf_sample later = table->below;
    hf_row next;
    if (!hf_sample_next(&later, &next)) return false;
    hf_word id = hf_row_text(&next, pair.columns[0]);
    return id.length < stem.length || !hf_word_equal((hf_word){id.text, stem.length}, stem);
}

static bool has_no_number(const hf_evidence *table) {
    return !count_numbers(&table->first);
}

static bool has_number(const hf_evidence *table) {
    return count_numbers(&table->first);
}

static bool has_recurring_id(const hf_evidence *table) {
    return hf_ids_recur(&table->first, table->ends, table->below);
}

static bool has_known_names(const hf_evidence *table) {
    hf_word from = cell(table, table->ends[0]), to = cell(table, table->ends[1]);
    return hf_names_nodes(from) && (hf_names_nodes(to) || hf_names_attribute(to));
}

/* Years, or the 0 that pandas gives a column of values, over other things. */
static bool has_number_for_name(const hf_evidence *table) {
    size_t years = 0;
    for (size_t column = 0; column < hf_min(table->first.width, HF_PROFILED_COLUMNS); column++) {
        uint64_t number;
        if (!hf_count_parse(cell(table, column), &number)) continue;
        if (!number && is_integer_over_floats(table, column)) return true;
        const hf_profiled *below = hf_column_of(table, column);
        if (number >= 1900 && number <= 2100 && below->cells && !hf_holds_years(below))
            years += below->most < number / 2 || below->least > 2 * number ? 2 : 1;
    }
    return years >= 2;
}

/* The ids below all have a digit, or all occur more than once, and these do not. */
static bool has_unlike_ids(const hf_evidence *table) {
    bool lettered = table->profile.rows >= 3, lonely = table->profile.rows >= 50;
    for (int side = 0; side < 2; side++) {
        const hf_profiled *below = hf_column_of(table, table->ends[side]);
        hf_word id = cell(table, table->ends[side]);
        lettered &= below->with_digits + below->numbers == below->cells;
        for (size_t i = 0; i < id.length; i++) lettered &= !hf_is_digit(id.text[i]);
        lonely &= !below->lonely;
    }
    return lettered || lonely;
}

static bool has_one_cell(const hf_evidence *table) {
    return table->first.filled < 2;
}

static bool is_alone_or_goes_on(const hf_evidence *table) {
    return !table->profile.rows || hf_fits_earlier(table);
}

/* The first rule whose tests all hold decides. */
static const struct {
    bool (*tests[2])(const hf_evidence *table);
    hf_first_row verdict;
} first_row_rules[] = {
    {{repeats_earlier_header}, HF_FIRST_HEADER},
    {{is_faulty}, HF_FIRST_DATA},
    {{has_no_number, is_marked_as_header}, HF_FIRST_HEADER},
    {{is_above_row_names}, HF_FIRST_HEADER},
    {{has_empty_corner}, HF_FIRST_HEADER},
    {{numbers_columns_of_names}, HF_FIRST_HEADER},
    {{numbers_columns_of_floats}, HF_FIRST_DOUBTFUL},
    {{labels_columns_by_number}, HF_FIRST_HEADER},
    {{has_number_for_id}, HF_FIRST_DATA},
    {{is_underlined}, HF_FIRST_HEADER},
    {{captions_two_columns}, HF_FIRST_HEADER},
    {{has_no_number, is_weak_header}, HF_FIRST_HEADER},
    {{has_recurring_id}, HF_FIRST_DATA},
    {{has_no_number, has_known_names}, HF_FIRST_HEADER},
    {{has_no_number, starts_with_key_name}, HF_FIRST_HEADER},
    {{has_one_cell}, HF_FIRST_DATA},
    {{has_no_number, captions_a_column}, HF_FIRST_HEADER},
    {{is_alone_or_goes_on}, HF_FIRST_DATA},
    {{is_weak_header}, HF_FIRST_DOUBTFUL},
    {{has_known_names}, HF_FIRST_DOUBTFUL},
    {{captions_a_column}, HF_FIRST_DOUBTFUL},
    {{has_number_for_name}, HF_FIRST_DOUBTFUL},
    {{has_unlike_ids}, HF_FIRST_DOUBTFUL},
    {{has_number}, HF_FIRST_DATA},
};

static hf_first_row judge_first_row(const hf_evidence *table) {
    for (size_t i = 0; i < HF_COUNT(first_row_rules); i++)
        if (first_row_rules[i].tests[0](table) &&
            (!first_row_rules[i].tests[1] || first_row_rules[i].tests[1](table)))
            return first_row_rules[i].verdict;
    return HF_FIRST_UNSURE;
}

/* ---- The names of the columns ---- */

/* R and pandas print a name before each row, and none above those. */
static bool has_row_names(const hf_evidence *table) {
    const hf_profile *rows = &table->profile;
    hf_sample body = table->body;
    hf_row next;
    if (rows->least_count != table->first.count + 1 || rows->most_count != rows->least_count ||
        !hf_holds_keys(rows, 0) || !hf_sample_next(&body, &next))
        return false;
    return rows->columns[0].quoted == rows->rows ||
           hf_word_equal(hf_row_text(&next, 0), cell(table, 0)) ||
           (hf_counts_rows(rows, 0) &&
            !hf_holds_mostly(hf_column_of(table, table->first.count), HF_CELL_DECIMAL)) ||
           (hf_counts_rows(rows, 0) && table->first.count > 2);
}

static void name_by_header(hf_evidence *table) {
    hf_row *names = &table->names;
    *names = table->first;
    table->row_names = has_row_names(table);
    if (table->row_names) {
        memmove(names->cells + 1, names->cells, sizeof names->cells - sizeof *names->cells);
        names->cells[0] = (hf_cell){.text = hf_word_of("")};
        names->count++;
        names->width++;
    } else if (count_numbers(names) == hf_min(names->count, HF_MAX_COLUMNS)) {
        names->count = names->width = 0; /* counts, or the columns' own numbers */
    }
}

/* As in SNAP's "# FromNodeId ToNodeId". */
static void name_by_comment(hf_evidence *table) {
    hf_word comment = table->hints->comment;
    hf_scanner text = hf_scanner_of(comment.text, comment.length, "", NULL);
    char separator = table->start.separator;
    bool blanks = separator == '\t' && !memchr(comment.text, '\t', comment.length);
    hf_row *names = &table->names;
    hf_row_split(names, &text, blanks ? ' ' : separator);
    if (names->fault != HF_ROW_FINE || names->width != table->first.width)
        names->count = names->width = 0;
}

bool hf_apply_verdict(hf_evidence *table) {
    bool header = table->verdict == HF_FIRST_HEADER;
    table->body = header ? table->below : table->above;
    table->row_names = false;
    if (!hf_profile_rows(&table->profile, table->body, table->most_rows)) return false;
    (header ? name_by_header : name_by_comment)(table);
    return true;
}

bool hf_find_heading(hf_evidence *table) {
    hf_choice header = table->options->header;
    if (header != HF_NO && find_named_header(table)) {
        table->verdict =
            header == HF_DETECT && has_doubtful_title(table) ? HF_FIRST_DOUBTFUL : HF_FIRST_HEADER;
    } else if (!find_first_row(table)) {
        table->verdict = HF_FIRST_ABSENT;
        return true;
    } else if (header != HF_DETECT) {
        table->verdict = header == HF_YES ? HF_FIRST_HEADER : HF_FIRST_DATA;
    } else {
        if (!hf_profile_rows(&table->profile, table->below, table->most_rows)) return false;
        table->verdict = judge_first_row(table);
    }
    return hf_apply_verdict(table);
}
