/* Rules for tables of nodes, which lie beside those of arcs. */
#include <xxhash.h>

#include "common/bits.h"
#include "import/evidence.h"

static const char id_names[] = "id :id ~id _id node node_id nodeid vertex vertex_id";

/* The first column with one of these names, or SIZE_MAX. Neo4j's types, as in "name:String", and
 * groups do not count. */
static size_t column_named(const hf_row *names, const char *list) {
    for (size_t column = 0; column < hf_min(names->width, HF_MAX_COLUMNS); column++) {
        hf_word name = hf_row_text(names, column);
        const char *colon = name.length ? memchr(name.text + 1, ':', name.length - 1) : NULL;
        if (hf_word_in(colon ? hf_word_between(name.text, colon) : name, list)) return column;
    }
    return SIZE_MAX;
}

static size_t id_column(const hf_row *names) {
    size_t marked = hf_find_marked_id(names);
    return marked != SIZE_MAX ? marked : column_named(names, id_names);
}

static bool holds_ids(const hf_evidence *table, size_t column) {
    return hf_holds_keys(&table->profile, column) &&
           !hf_holds_mostly(hf_column_of(table, column), HF_CELL_DECIMAL);
}

/* As Gephi writes them. Alone, too, such a table is not one of arcs. */
static bool has_header_of_nodes(const hf_evidence *table) {
    const hf_row *names = &table->names;
    size_t id = id_column(names);
    if (table->verdict != HF_FIRST_HEADER || id == SIZE_MAX) return false;
    if (id == hf_find_marked_id(names)) return true;
    hf_part_name name = hf_part_name_of(table->hints->path);
    if (hf_find_column_pair(names, 0).match != HF_MATCH_NONE)
        return name == HF_NAMED_NODES && holds_ids(table, id);
    return name == HF_NAMED_NODES || names->width == 1 ||
           hf_word_in(hf_name_of(table, id + 1), "label name");
}

static bool continues_nodes(const hf_evidence *table) {
    const hf_parts *parts = table->hints->parts;
    return parts->last_table.kind == HF_TABLE_NODES && table->verdict != HF_FIRST_HEADER &&
           parts->last_table.separator == table->start.separator &&
           (parts->last_was_header ? hf_fits_earlier(table)
                                   : hf_continues_series(parts, table->hints->path));
}

hf_weight hf_weigh_nodes(const hf_evidence *table, size_t columns[2]) {
    const hf_profile *rows = &table->profile;
    bool several = table->hints->parts->several;
    if (hf_find_column_pair(&table->names, 0).match == HF_MATCH_STRONG ||
        (table->asked[0].length && !several) ||
        (table->by_name && hf_find_asked(table, &table->names, columns)))
        return HF_RULED_OUT;
    if (has_header_of_nodes(table) || continues_nodes(table)) return HF_CERTAIN;
    if (!several || !holds_ids(table, 0)) return HF_RULED_OUT;
    bool could_be_tree = table->verdict != HF_FIRST_HEADER && hf_share_values(rows, 0, 1) &&
                         rows->columns[1].kinds[HF_CELL_INTEGER] == rows->rows;
    hf_part_name name = hf_part_name_of(table->hints->path);
    bool has_attributes =
        table->verdict == HF_FIRST_HEADER ? id_column(&table->names) == 0 : rows->narrowest > 3;
    if (!could_be_tree &&
        (name == HF_NAMED_NODES || (name == HF_NAMED_ATTRIBUTES && has_attributes)))
        return HF_CERTAIN;
    return rows->most_count == 1 && rows->rows > 1 && rows->columns[0].numbers == rows->rows
               ? HF_CERTAIN
               : HF_RULED_OUT;
}

/* One that no rule for arcs can read. */
hf_weight hf_weigh_other_nodes(const hf_evidence *table, size_t columns[2]) {
    const hf_profile *rows = &table->profile;
    if (!table->hints->parts->several || (rows->widest > 1 && !holds_ids(table, 0)) ||
        hf_weigh_lists(table, columns) || hf_weigh_labelled_matrix(table, columns) ||
        hf_find_column_pair(&table->names, 0).match != HF_MATCH_NONE ||
        (hf_weigh_first_two(table, columns) && (rows->widest > 1 || table->options->lone_nodes)))
        return HF_RULED_OUT;
    if (table->verdict != HF_FIRST_HEADER || id_column(&table->names) != 0) return HF_POSSIBLE;
    for (size_t a = 1; a < hf_min(rows->widest, HF_PROFILED_COLUMNS); a++) {
        hf_word name = hf_name_of(table, a);
        if (hf_names_nodes(name) && !hf_word_in(name, "name label")) return HF_POSSIBLE;
        for (size_t b = 1; b < a; b++)
            if (hf_share_values(rows, a, b) ||
                hf_alike_in_size(&rows->columns[a], &rows->columns[b]))
                return HF_POSSIBLE;
    }
    return HF_CERTAIN;
}

hf_table_form hf_form_of(const hf_evidence *table, const size_t columns[2]) {
    const hf_profile *rows = &table->profile;
    const hf_profiled *to = hf_column_of(table, columns[1]);
    bool chosen =
        table->asked[0].length || hf_find_column_pair(&table->names, 0).match == HF_MATCH_STRONG;
    bool hinted = hf_part_name_of(table->hints->path) != HF_NAMED_OTHERWISE ||
                  (table->verdict == HF_FIRST_HEADER &&
                   (id_column(&table->names) == 0 || hf_word_in(hf_name_of(table, 0), "name")));
    bool attribute = !hf_share_values(rows, columns[0], columns[1]) && columns[0] == 0 &&
                     (to->distinct < to->cells || to->numbers < to->cells) &&
                     hf_find_column_pair(&table->names, 0).match == HF_MATCH_NONE;
    uint64_t traits[] = {rows->widest, hinted && !chosen,
                         hf_holds_mostly(hf_column_of(table, columns[0]), HF_CELL_INTEGER),
                         hf_holds_mostly(to, HF_CELL_INTEGER)};
    return (hf_table_form){.hash = XXH3_64bits(traits, sizeof traits) | 1,
                           .like_nodes = !chosen && rows->rows > 1 && hf_holds_keys(rows, 0) &&
                                         (hinted || attribute)};
}

/* ---- The header and the columns ---- */

static bool is_header_of_nodes(const hf_evidence *table) {
    const hf_row *row = &table->first;
    if (hf_find_marked_id(row) != SIZE_MAX) return true;
    if (hf_has_number(row, 0)) return false;
    for (size_t column = 0; column < hf_min(row->width, HF_PROFILED_COLUMNS); column++) {
        hf_word text = hf_row_text(row, column);
        if (!text.length ? !column
                         : hf_names_nodes(text) || hf_word_in(text, "nodes ids names vertices") ||
                               (hf_cell_kind_of(text) == HF_CELL_TEXT &&
                                hf_holds_only_numbers(hf_column_of(table, column))))
            return true;
    }
    return false;
}

static bool judge_header(hf_evidence *table) {
    const hf_parts *parts = table->hints->parts;
    hf_choice asked = table->options->header;
    if (!hf_profile_rows(&table->profile, table->below, table->most_rows)) return false;
    bool has_number = false;
    for (size_t column = 0; column < hf_min(table->first.width, HF_MAX_COLUMNS); column++)
        has_number |= hf_has_number(&table->first, column);
    if (is_header_of_nodes(table) ||
        parts->last_table.header_hash == hf_row_hash(table->first.text))
        table->verdict = HF_FIRST_HEADER;
    else if (has_number || asked == HF_NO || continues_nodes(table))
        table->verdict = HF_FIRST_DATA;
    else
        table->verdict = asked == HF_YES ? HF_FIRST_HEADER : HF_FIRST_UNSURE;
    return hf_apply_verdict(table);
}

/* Of the columns that could hold the ids, the first whose kind is that of the arcs' ids. */
static size_t choose_ids(const hf_evidence *table) {
    const hf_id_kinds *arcs = &table->hints->parts->arc_ids;
    size_t first = table->names.count && !hf_name_of(table, 0).length;
    size_t candidates[] = {id_column(&table->names), first, 0,
                           column_named(&table->names, "name label")};
    for (size_t i = 0; i < HF_COUNT(candidates); i++) {
        const hf_profiled *column = hf_column_of(table, candidates[i]);
        if (column->cells && (column->numbers == column->cells ? arcs->integers : arcs->names))
            return candidates[i];
    }
    return candidates[0] != SIZE_MAX ? candidates[0] : first;
}

static size_t choose_labels(const hf_evidence *table, size_t ids) {
    static const char *const preferred[] = {"label", "name", "title"};
    size_t found = SIZE_MAX, width = hf_max(table->profile.widest, table->names.width);
    for (size_t i = 0; i < HF_COUNT(preferred); i++) {
        size_t column = column_named(&table->names, preferred[i]);
        if (column == SIZE_MAX || column == ids) continue;
        /* A label that repeats is a class. */
        if (hf_holds_keys(&table->profile, column)) return column;
        if (found == SIZE_MAX) found = column;
    }
    for (size_t column = ids + 1; found == SIZE_MAX && column < width; column++)
        if (width == 2 || (!table->names.count && table->start.separator == ' ')
                ? !table->names.count || !hf_column_of(table, column)->numbers
                : hf_holds_mostly(hf_column_of(table, column), HF_CELL_TEXT))
            found = column;
    return found;
}

/* Names, one a line, may hold spaces. */
static bool has_whole_lines(const hf_evidence *table) {
    char earlier = table->hints->parts->arc_separator;
    const hf_profile *rows = &table->profile;
    return table->start.separator == ' ' && !table->options->separator &&
           2 * rows->columns[0].numbers <= rows->rows && !rows->columns[0].quoted &&
           (earlier ? earlier != ' ' : rows->narrowest < rows->widest) &&
           !(table->verdict == HF_FIRST_HEADER && rows->narrowest == table->first.width &&
             rows->widest == rows->narrowest);
}

bool hf_find_node_columns(hf_evidence *table, size_t columns[2]) {
    bool whole_lines = has_whole_lines(table);
    if (whole_lines) table->start.separator = '\t';
    /* What passed for a title above a row of data was the first nodes, or their header. */
    if (whole_lines || table->verdict != HF_FIRST_HEADER) {
        table->above = table->below = table->start;
        hf_sample_next(&table->below, &table->first);
    }
    if (!judge_header(table)) return false;
    const hf_table_shape *earlier = &table->hints->parts->last_table;
    bool continues = continues_nodes(table);
    columns[0] = continues ? earlier->columns[0] : choose_ids(table);
    columns[1] = continues ? earlier->columns[1] : choose_labels(table, columns[0]);
    return true;
}
