/* Rules for which two columns hold the arcs. */
#include "common/bits.h"
#include "import/evidence.h"
#include "source/id_text.h"

static bool has_header(const hf_evidence *table) {
    return table->verdict == HF_FIRST_HEADER && table->names.count;
}

static bool holds_integers(const hf_evidence *table, size_t column) {
    return hf_holds_mostly(hf_column_of(table, column), HF_CELL_INTEGER);
}

static uint64_t columns_of_kind(const hf_evidence *table, hf_cell_kind kind) {
    uint64_t found = 0;
    for (size_t column = 0; column < HF_PROFILED_COLUMNS; column++)
        if (hf_holds_mostly(hf_column_of(table, column), kind)) found |= hf_column_bit(column);
    return found;
}

/* Those that hold values, and no ids. */
static uint64_t value_columns(const hf_evidence *table) {
    return table->taken | columns_of_kind(table, HF_CELL_DATE) |
           columns_of_kind(table, HF_CELL_DECIMAL);
}

static hf_weight take(size_t columns[2], const size_t found[2], hf_weight weight) {
    columns[0] = found[0];
    columns[1] = found[1];
    return weight;
}

hf_weight hf_weigh_asked(const hf_evidence *table, size_t columns[2]) {
    if (!table->asked[0].length) return HF_RULED_OUT;
    /* Rows with a cell too many and distinct first cells may have a name that moves the others. */
    const hf_profile *rows = &table->profile;
    if (table->by_name && has_header(table) && rows->rows > 1 &&
        rows->narrowest == table->names.count + 1 && hf_holds_keys(rows, 0) &&
        !(value_columns(table) & hf_column_bit(table->names.count)) && !hf_share_values(rows, 0, 1))
        return HF_RULED_OUT;
    return hf_find_asked(table, &table->names, columns) ? HF_CERTAIN : HF_RULED_OUT;
}

/* ---- By their names ---- */

/* Whether a pair of columns is far likelier to hold the arcs than `other` is. */
static bool stand_out(const hf_evidence *table, const size_t pair[2], size_t other) {
    if (hf_names_nodes(hf_name_of(table, other))) return false;
    if (hf_names_nodes(hf_name_of(table, pair[0])) && hf_names_nodes(hf_name_of(table, pair[1])))
        return true;
    bool numbers[3];
    for (int i = 0; i < 3; i++) {
        const hf_profiled *column = hf_column_of(table, i < 2 ? pair[i] : other);
        numbers[i] = 2 * column->numbers > table->profile.rows;
    }
    return !numbers[0] && !numbers[1] && numbers[2];
}

/* The only two that are not weights, times and the like, by their names or by what they hold. */
static bool find_two_left(const hf_evidence *table, uint64_t excluded, size_t columns[2]) {
    size_t width = hf_min(table->names.width, HF_MAX_COLUMNS), count = 0;
    for (size_t column = 0; column < width; column++) {
        hf_word name = hf_name_of(table, column);
        /* "id" numbers the rows only if two other columns are left. */
        if (hf_names_attribute(name) && !(width == 2 && hf_word_in(name, "id"))) continue;
        if (excluded & hf_column_bit(column) && (width > 2 || excluded == 3)) continue;
        if (count == 2 && stand_out(table, columns, column)) continue;
        if (count < 2) columns[count] = column;
        count++;
    }
    return count == 2;
}

static hf_column_pair best_pair(const hf_evidence *table) {
    hf_column_pair pair =
        hf_find_column_pair(&table->names, table->taken | columns_of_kind(table, HF_CELL_DATE));
    /* A comment may be prose. */
    if (!has_header(table) && pair.match == HF_MATCH_WEAK && table->start.separator == ' ' &&
        !hf_share_values(&table->profile, pair.columns[0], pair.columns[1]))
        pair.match = HF_MATCH_NONE;
    return pair;
}

static bool holds_times(const hf_profiled *column) {
    return hf_holds_timestamps(column) || hf_holds_years(column) ||
           2 * column->with_years > column->cells;
}

/* "From" and "to", or "start" and "end", may be those of a period, if others could be the nodes. */
static bool find_rival(const hf_evidence *table, hf_column_pair pair, size_t columns[2]) {
    size_t from = pair.columns[0], to = pair.columns[1];
    uint64_t excluded = value_columns(table) | hf_column_bit(from) | hf_column_bit(to);
    hf_column_pair rival = hf_find_column_pair(&table->names, excluded);
    take(columns, rival.columns, HF_POSSIBLE);
    if (pair.rivalled) return rival.match != HF_MATCH_NONE;
    if (!pair.temporal) return false;
    const hf_profiled *start = hf_column_of(table, from), *end = hf_column_of(table, to);
    /* A period may be open. */
    if (holds_times(start) &&
        (holds_times(end) || !holds_integers(table, to) || end->least >= start->least))
        return rival.match != HF_MATCH_NONE || find_two_left(table, excluded, columns);
    bool period = hf_holds_only_numbers(start) && !(start->exceeds & hf_column_bit(to)) &&
                  (pair.match == HF_MATCH_WEAK || !hf_share_values(&table->profile, from, to));
    if (!period || rival.match != HF_MATCH_NONE) return period && !rival.temporal;
    if (!find_two_left(table, excluded, columns)) return false;
    return (hf_names_nodes(hf_name_of(table, columns[0])) &&
            hf_names_nodes(hf_name_of(table, columns[1]))) ||
           (pair.match == HF_MATCH_WEAK &&
            hf_share_values(&table->profile, columns[0], columns[1]));
}

/* Neo4j's ":START_ID(Actor)" and ":END_ID(Film)" are numbered apart. */
hf_weight hf_weigh_id_spaces(const hf_evidence *table, size_t columns[2]) {
    hf_column_pair pair = best_pair(table);
    if (table->options->bipartite || pair.match == HF_MATCH_NONE) return HF_RULED_OUT;
    size_t from = pair.columns[0], to = pair.columns[1];
    hf_word spaces[] = {hf_id_space(hf_name_of(table, from)), hf_id_space(hf_name_of(table, to))};
    if (!spaces[0].length || !spaces[1].length || hf_word_equal(spaces[0], spaces[1]))
        return HF_RULED_OUT;
    bool unseen = !table->profile.rows || (!table->profile.whole && holds_integers(table, from) &&
                                           holds_integers(table, to));
    return take(columns, pair.columns,
                unseen || hf_column_of(table, from)->shared[to] ? HF_POSSIBLE : HF_RULED_OUT);
}

hf_weight hf_weigh_named_pair(const hf_evidence *table, size_t columns[2]) {
    hf_column_pair pair = best_pair(table);
    size_t rival[2];
    if (pair.match == HF_MATCH_NONE || hf_weigh_id_spaces(table, rival)) return HF_RULED_OUT;
    bool rivalled = pair.rivalled || find_rival(table, pair, rival);
    /* Under a mere comment, the first two columns keep the benefit of the doubt. */
    if (!has_header(table) && pair.columns[0] == 0 && pair.columns[1] == 1) rivalled = false;
    return take(columns, pair.columns, rivalled ? HF_POSSIBLE : HF_CERTAIN);
}

hf_weight hf_weigh_rival_pair(const hf_evidence *table, size_t columns[2]) {
    hf_column_pair pair = best_pair(table);
    return pair.match != HF_MATCH_NONE && find_rival(table, pair, columns) ? HF_POSSIBLE
                                                                           : HF_RULED_OUT;
}

static bool is_unnamed(const hf_evidence *table) {
    return !has_header(table) && best_pair(table).match == HF_MATCH_NONE;
}

/* Without a header, only a value among the first two columns calls for others. */
static hf_weight weigh_two_without_values(const hf_evidence *table, size_t columns[2]) {
    uint64_t values = value_columns(table);
    size_t count = 0;
    for (size_t column = 0; column < hf_min(table->profile.widest, HF_PROFILED_COLUMNS); column++)
        if (!(values & hf_column_bit(column)) && count++ < 2) columns[count - 1] = column;
    if (!(values & 3) || count < 2) return HF_RULED_OUT;
    /* Decimals in both may be ids, as arXiv's are. */
    bool decimals = columns_of_kind(table, HF_CELL_DECIMAL) & 3;
    if (decimals && (values & 3) == 3 && !hf_share_values(&table->profile, columns[0], columns[1]))
        return HF_RULED_OUT;
    return count == 2 && columns[0] && !decimals ? HF_CERTAIN : HF_POSSIBLE;
}

static bool is_backwards(const hf_evidence *table, const size_t columns[2]) {
    return hf_names_end(hf_name_of(table, columns[0])) == 1 ||
           hf_names_end(hf_name_of(table, columns[1])) == 0;
}

/* All the other columns were asked for as values. */
hf_weight hf_weigh_two_untaken(const hf_evidence *table, size_t columns[2]) {
    size_t width = hf_max(table->profile.widest, table->names.width), count = 0;
    if (!table->taken || best_pair(table).match != HF_MATCH_NONE) return HF_RULED_OUT;
    for (size_t column = 0; column < width; column++)
        if (!(table->taken & hf_column_bit(column)) && count++ < 2) columns[count - 1] = column;
    bool row_names = has_header(table) && !hf_name_of(table, columns[0]).length;
    return count == 2 && !row_names && !is_backwards(table, columns) ? HF_CERTAIN : HF_RULED_OUT;
}

hf_weight hf_weigh_two_left(const hf_evidence *table, size_t columns[2]) {
    if (best_pair(table).match != HF_MATCH_NONE) return HF_RULED_OUT;
    if (!has_header(table)) return weigh_two_without_values(table, columns);
    /* Decimals may be ids, as arXiv's are, if nothing else could be. */
    if (!find_two_left(table, value_columns(table), columns) &&
        !find_two_left(table, table->taken | columns_of_kind(table, HF_CELL_DATE), columns))
        return HF_RULED_OUT;
    if (hf_has_number(&table->names, columns[0]) && !hf_row_counts(&table->names, 1, 0))
        return HF_RULED_OUT;
    return is_backwards(table, columns) ? HF_RULED_OUT : HF_CERTAIN;
}

/* ---- Without names ---- */

hf_weight hf_weigh_earlier_part(const hf_evidence *table, size_t columns[2]) {
    const hf_parts *parts = table->hints->parts;
    const hf_table_shape *earlier = &parts->last_table;
    if (table->verdict == HF_FIRST_HEADER || !hf_fits_earlier(table) ||
        earlier->kind != HF_TABLE_ARCS || (table->asked[0].length && !table->by_name) ||
        !(earlier->header_hash || hf_continues_series(parts, table->hints->path)))
        return HF_RULED_OUT;
    return take(columns, earlier->columns, HF_CERTAIN);
}

/* Whether following the second column from each row's number ends at a root, inside the sample. */
static bool is_tree(const hf_evidence *table) {
    const hf_profiled *child = hf_column_of(table, 0), *parent = hf_column_of(table, 1);
    if (!(child->meets & hf_column_bit(1)) &&
        (!(child->exceeds & hf_column_bit(1)) || !(parent->exceeds & hf_column_bit(0))))
        return true;
    uint64_t parents[HF_PROFILED_ROWS], rows = 0;
    hf_sample body = table->body;
    for (hf_row row; rows < table->profile.rows && hf_sample_next(&body, &row); rows++) {
        if (!hf_count_parse(hf_row_text(&row, 1), &parents[rows])) parents[rows] = UINT64_MAX;
        parents[rows] -= child->first;
        /* A root may be its own parent, at no distance. */
        if (parents[rows] == rows && hf_is_zero(hf_row_text(&row, 2)) &&
            hf_column_of(table, 2)->zeros == 1)
            parents[rows] = UINT64_MAX;
    }
    for (uint64_t row = 0; row < rows; row++)
        for (uint64_t node = row, steps = 0; node < rows; node = parents[node])
            if (steps++ > rows) return false;
    return hf_share_values(&table->profile, 0, 1);
}

/* Whether the third column rises as long as the second stays the same, and often has to. */
static bool is_sorted_by_ends(const hf_evidence *table) {
    const hf_profiled *second = hf_column_of(table, 1);
    if (second->falls || !hf_column_of(table, 2)->falls || second->cells < second->distinct + 10)
        return false;
    uint64_t last[2] = {UINT64_MAX, 0}, ends[2];
    hf_sample body = table->body;
    hf_row row;
    for (unsigned i = 0; i < table->profile.rows && hf_sample_next(&body, &row); i++) {
        if (!hf_count_parse(hf_row_text(&row, 1), &ends[0]) ||
            !hf_count_parse(hf_row_text(&row, 2), &ends[1]) ||
            (ends[0] == last[0] && ends[1] < last[1]))
            return false;
        memcpy(last, ends, sizeof last);
    }
    return true;
}

static bool starts_with_row_numbers(const hf_evidence *table) {
    const hf_profile *rows = &table->profile;
    const hf_profiled *second = &rows->columns[1], *third = &rows->columns[2];
    if (rows->rows < 4 || !hf_counts_rows(rows, 0) || hf_holds_timestamps(third)) return false;
    if (!holds_integers(table, 1)) return !third->numbers && second->shared[2];
    /* A sample of arcs that are sorted by source has only its first sources. */
    bool first_sources =
        !rows->whole && !second->falls && holds_integers(table, 2) && third->most > second->most;
    if (!first_sources && !hf_alike_in_size(second, third)) return false;
    bool ring = hf_holds_keys(rows, 1) && hf_share_values(rows, 0, 1);
    bool alike = rows->rows >= 100 ? second->shared[2] || hf_alike_in_size(second, third)
                                   : second->shared[2] && !(second->meets & hf_column_bit(2));
    return alike && !ring && (is_sorted_by_ends(table) || !is_tree(table));
}

static bool starts_with_times(const hf_evidence *table) {
    const hf_profile *rows = &table->profile;
    const hf_profiled *first = &rows->columns[0], *second = &rows->columns[1],
                      *third = &rows->columns[2];
    if (!third->cells || value_columns(table) & hf_column_bit(2)) return false;
    if (table->names.count && hf_names_attribute(hf_name_of(table, 0)) &&
        !hf_names_attribute(hf_name_of(table, 2)) && !hf_word_in(hf_name_of(table, 0), "id"))
        return true;
    bool ends = hf_alike_in_size(second, third) || second->shared[2] || !third->numbers;
    if (hf_holds_timestamps(first) && !hf_holds_timestamps(second) && !first->shared[1])
        return ends && holds_integers(table, 1) == holds_integers(table, 2) &&
               (!first->falls || hf_share_values(rows, 1, 2));
    /* Any other clock shows only by rising, beside two columns that have far more in common. In a
     * few rows, items and their ratings may look the same. */
    bool telling =
        rows->rows >= 30 || (rows->rows >= 3 && (hf_holds_years(first) || third->least > 10));
    return telling && holds_integers(table, 0) && !first->falls &&
           hf_alike_in_size(second, third) && hf_share_values(rows, 1, 2) &&
           !(second->meets & hf_column_bit(2)) && 4 * first->shared[1] <= second->shared[2];
}

hf_weight hf_weigh_second_and_third(const hf_evidence *table, size_t columns[2]) {
    if (!is_unnamed(table) || table->profile.narrowest < 3) return HF_RULED_OUT;
    return take(columns, (size_t[]){1, 2},
                starts_with_row_numbers(table) || starts_with_times(table) ? HF_POSSIBLE
                                                                           : HF_RULED_OUT);
}

/* A relation, an arrow or a time between two ids. */
hf_weight hf_weigh_first_and_third(const hf_evidence *table, size_t columns[2]) {
    const hf_profile *rows = &table->profile;
    const hf_profiled *first = &rows->columns[0], *second = &rows->columns[1],
                      *third = &rows->columns[2];
    if (!is_unnamed(table) || rows->narrowest < 3 || rows->narrowest != rows->widest)
        return HF_RULED_OUT;
    bool ends = hf_share_values(rows, 0, 2) && !first->shared[1] &&
                !(first->meets & hf_column_bit(2)) && third->most >= first->most / 2;
    bool relation = !second->numbers && second->distinct < third->distinct &&
                    2 * second->distinct <= second->cells && !hf_holds_keys(rows, 0) &&
                    !hf_holds_keys(rows, 2);
    bool time = hf_holds_timestamps(second) && !second->falls;
    bool sif = hf_word_in(hf_path_ending(table->hints->path), "sif") && rows->widest == 3;
    return take(columns, (size_t[]){0, 2},
                sif || (ends && (relation || time)) || hf_is_arrow(hf_row_text(&table->first, 1))
                    ? HF_POSSIBLE
                    : HF_RULED_OUT);
}

/* The first two of several columns are the ids, if they are numbers or if the others are. */
hf_weight hf_weigh_first_two(const hf_evidence *table, size_t columns[2]) {
    hf_sample body = table->body;
    hf_row row;
    take(columns, (size_t[]){0, 1}, HF_FALLBACK);
    /* Zeros and ones in a wide table are entries or flags. */
    bool flags = table->profile.narrowest > 3 && table->profile.rows > 2 &&
                 holds_integers(table, 0) && holds_integers(table, 1) &&
                 hf_max(hf_column_of(table, 0)->most, hf_column_of(table, 1)->most) < 2 &&
                 table->profile.whole;
    if (flags || !is_unnamed(table)) return HF_RULED_OUT;
    if (!hf_sample_next(&body, &row) || (hf_has_number(&row, 0) && hf_has_number(&row, 1)))
        return HF_FALLBACK;
    for (size_t column = 2; column < hf_min(row.width, HF_MAX_COLUMNS); column++) {
        hf_word text = hf_row_text(&row, column);
        if (table->taken & hf_column_bit(column)) continue;
        if (text.length && !hf_is_digit(text.text[0]) && !hf_has_number(&row, column) &&
            text.text[0] != '{' && !hf_is_null_kind(hf_cell_kind_of(text)))
            return HF_RULED_OUT;
    }
    return HF_FALLBACK;
}
