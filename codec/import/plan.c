/* Weighs the possible readings of a table. It goes on when one fits, and otherwise shows the first
 * rows and the option for each reading that is left. */
#include <stdio.h>

#include "common/bits.h"
#include "import/evidence.h"
#include "import/separator.h"

enum { ROWS_OF_LATER_PARTS = 64 };

typedef struct reading_rule {
    hf_rule *weigh;
    hf_table_kind kind;
    const char *meaning; /* after "if" */
    const char *cure;    /* NULL: --columns, with those that the rule found */
} reading_rule;

static const char as_matrix[] = "add --format matrix";

/* The first that is certain wins. */
static const reading_rule rules[] = {
    {hf_weigh_nodes, HF_TABLE_NODES, NULL, NULL},
    {hf_weigh_asked, HF_TABLE_ARCS, NULL, NULL},
    {hf_weigh_labelled_matrix, HF_TABLE_MATRIX, "it is a labelled adjacency matrix", as_matrix},
    {hf_weigh_id_spaces, HF_TABLE_ARCS,
     "sources and targets are numbered apart, as the header says", "add --bipartite"},
    {hf_weigh_rival_pair, HF_TABLE_ARCS, "they lie in these columns", NULL},
    {hf_weigh_named_pair, HF_TABLE_ARCS, "they lie in these columns", NULL},
    {hf_weigh_earlier_part, HF_TABLE_ARCS, NULL, NULL},
    {hf_weigh_two_untaken, HF_TABLE_ARCS, "the others hold values", NULL},
    {hf_weigh_two_left, HF_TABLE_ARCS, "dates and decimals are no ids", NULL},
    {hf_weigh_brackets, HF_TABLE_ARCS, "the rows are tuples or JSON arrays",
     "pipe them in without their brackets, through tr -d \"()[]'\""},
    {hf_weigh_matrix, HF_TABLE_MATRIX, "it is an adjacency matrix", as_matrix},
    {hf_weigh_lists, HF_TABLE_LISTS, "each row is a node and its successors",
     "add --format adjlist"},
    {hf_weigh_sized_lists, HF_TABLE_LISTS, "each row is a node, its degree and its successors",
     "pipe it through awk '{$2 = \"\"; print}' and add --format adjlist"},
    {hf_weigh_unnumbered_lists, HF_TABLE_LISTS,
     "it is a count and then adjacency lists without their nodes, as WebGraph's ASCII files are",
     "pipe it through awk 'NR > 1 {print NR - 2, $0}' and add --format adjlist"},
    {hf_weigh_counts, HF_TABLE_ARCS, "it starts by counting its nodes or arcs", "add --header"},
    {hf_weigh_transposed, HF_TABLE_ARCS, "it has two long rows, of sources and of targets",
     "transpose it"},
    {hf_weigh_second_and_third, HF_TABLE_ARCS, "the first column holds times or row numbers", NULL},
    {hf_weigh_first_and_third, HF_TABLE_ARCS, "a relation or a time lies between the ids", NULL},
    {hf_weigh_other_nodes, HF_TABLE_NODES, "it is a table of nodes", "give it with --nodes FILE"},
    {hf_weigh_first_two, HF_TABLE_ARCS, NULL, NULL},
};

typedef struct message {
    char text[640];
} message;

static void offer(message *left, const hf_evidence *table, const reading_rule *rule,
                  const size_t columns[2]) {
    if (rule->cure) {
        HF_SAY(left, "if %s, %s; ", rule->meaning, rule->cure);
        return;
    }
    hf_word from = hf_name_of(table, columns[0]), to = hf_name_of(table, columns[1]);
    if (from.length && to.length)
        HF_SAY(left, "if they go from '%s' to '%s'", hf_show(from).text, hf_show(to).text);
    else
        HF_SAY(left, "if %s", rule->meaning);
    HF_SAY(left, ", add --columns %zu,%zu; ", columns[0] + 1, columns[1] + 1);
}

/* Lists have no values, and ends that were not named are not where a value is. */
static bool suits_values(const hf_evidence *table, const reading_rule *rule,
                         const size_t columns[2]) {
    if (rule->kind == HF_TABLE_LISTS) return !table->hints->wanted->count;
    return rule->kind != HF_TABLE_ARCS || rule->cure || table->asked[0].length ||
           !(table->taken & (hf_column_bit(columns[0]) | hf_column_bit(columns[1])));
}

/* Sets the shape's kind and columns. False if no reading fits alone; then `left` has the others. */
static bool weigh(const hf_evidence *table, hf_table_shape *shape, message *left) {
    bool falls_back = false;
    for (const reading_rule *rule = rules; rule < rules + HF_COUNT(rules); rule++) {
        size_t columns[2] = {0, 1};
        /* Columns that were asked for by name can only be found, or taken from the part before. */
        if (table->by_name && rule->meaning) continue;
        hf_weight weight = rule->weigh(table, columns);
        if (!suits_values(table, rule, columns)) continue;
        if (weight == HF_POSSIBLE) offer(left, table, rule, columns);
        if (weight != HF_CERTAIN && weight != HF_FALLBACK) continue;
        shape->kind = rule->kind;
        memcpy(shape->columns, columns, sizeof columns);
        if (weight == HF_CERTAIN) return true;
        falls_back = !table->by_name;
    }
    return falls_back && !left->text[0];
}

/* ---- Asking ---- */

static message first_rows(const hf_evidence *table) {
    message rows = {""};
    hf_sample sample = table->above;
    hf_row row;
    for (int i = 0; i < 3 && hf_sample_next(&sample, &row); i++)
        HF_SAY(&rows, "%s'%s'", i ? ", " : "", hf_show(row.text).text);
    return rows;
}

static const char *obstacle(const hf_evidence *table) {
    size_t columns[2];
    unsigned ends = 0;
    if (table->by_name)
        return hf_find_asked(table, &table->names, columns)
                   ? "the rows have a cell more than the header, so give the columns by number"
                   : "a column that was asked for is missing";
    for (size_t column = 0; column < hf_min(table->names.width, HF_MAX_COLUMNS); column++)
        ends |= 1u << (hf_names_end(hf_name_of(table, column)) + 1);
    if (ends >> 1 == 2) return "there is a target, but no source column";
    if (ends >> 1 == 1) return "there is a source, but no target column";
    return "cannot tell which two columns hold the arcs";
}

static hf_status ask_for_columns(hf_scanner *text, const hf_evidence *table, const message *left) {
    return HF_MALFORMED(text, "%s in %s: %s%sname the source and the target with --columns A,B%s",
                        left->text[0] ? "cannot tell how to read the arcs" : obstacle(table),
                        first_rows(table).text, left->text, left->text[0] ? "or else " : "",
                        table->start.separator == ' ' && !hf_column_of(table, 0)->numbers
                            ? ", or quote names that hold spaces"
                            : "");
}

/* Edge lists seldom have a header, while tables from spreadsheets often do. */
static bool must_ask_about_header(const hf_evidence *table, hf_table_kind kind) {
    if (table->by_name || kind == HF_TABLE_LISTS) return false;
    if (kind == HF_TABLE_NODES) return table->verdict == HF_FIRST_UNSURE && table->first.count > 1;
    return table->verdict == HF_FIRST_DOUBTFUL ||
           (table->verdict == HF_FIRST_UNSURE && !hf_is_blank(table->start.separator));
}

static hf_status ask_about_header(hf_scanner *text, const hf_evidence *table) {
    return HF_MALFORMED(text,
                        "cannot tell whether the first of %s names the columns: say which, with "
                        "--header or --no-header",
                        first_rows(table).text);
}

/* ---- The plan ---- */

static void note_lines(const hf_evidence *table, hf_table_plan *plan) {
    bool header = table->verdict == HF_FIRST_HEADER;
    hf_sample sample = table->start;
    hf_row row;
    if (hf_sample_next(&sample, &row) && sample.row_line < table->below.row_line)
        plan->title_line = sample.row_line;
    plan->header_line = header ? table->below.row_line : 0;
    plan->first_line = header ? table->below.text.line + 1 : table->below.row_line;
    plan->unsure = table->verdict == HF_FIRST_UNSURE || table->verdict == HF_FIRST_DOUBTFUL;
    sample = table->body;
    bool has_rows = hf_sample_next(&sample, &row);
    plan->ruled = sample.rules;
    plan->shape.width = header ? table->names.count : table->first.count;
    /* With the columns given, the rows may have more of them than the header names. */
    if (has_rows && header && (table->asked[0].length || !table->names.count))
        plan->shape.width = hf_max(plan->shape.width, row.count);
    /* A header of numbers is not told from an arc that equals it. */
    if (header && (table->names.count || !hf_mostly_numbers(table->body, 0)))
        plan->shape.header_hash = hf_row_hash(table->first.text);
}

static void note_columns(const hf_evidence *table, hf_table_plan *plan) {
    hf_table_shape *shape = &plan->shape;
    const hf_profile *rows = &table->profile;
    bool named = table->verdict == HF_FIRST_HEADER || shape->kind == HF_TABLE_NODES ||
                 table->by_name || hf_find_column_pair(&table->names, 0).match != HF_MATCH_NONE;
    for (int side = 0; side < 2; side++) {
        const hf_profiled *column = hf_column_of(table, shape->columns[side]);
        unsigned texts = column->kinds[HF_CELL_TEXT];
        if (named) plan->names[side] = hf_show(hf_name_of(table, shape->columns[side]));
        plan->habits.quotes_all |= column->quoted_integers > 0;
        plan->habits.quotes_names |= texts > 1 && column->quoted >= texts;
        plan->habits.codes |= 2 * column->codes > texts;
    }
    plan->habits.chosen = table->asked[0].length;
    size_t type = hf_find_column(&table->names, hf_word_of("type"));
    if (named && type < table->names.count) shape->type_column = type;
    plan->keyed = hf_holds_keys(rows, shape->columns[0]);
    plan->apart = !hf_share_values(rows, shape->columns[0], shape->columns[1]);
    plan->widest = rows->widest;
    plan->spaced =
        rows->narrowest < rows->widest || hf_holds_mostly(&rows->columns[2], HF_CELL_TEXT);
    const hf_profiled *third = &rows->columns[2];
    plan->most_extra = third->kinds[HF_CELL_INTEGER] == third->cells ? third->most : UINT64_MAX;
}

static void inherit(const hf_evidence *table, hf_table_shape *shape) {
    const hf_table_shape *earlier = &table->hints->parts->last_table;
    if (table->verdict != HF_FIRST_HEADER && hf_fits_earlier(table) &&
        earlier->kind == shape->kind &&
        !memcmp(earlier->columns, shape->columns, sizeof shape->columns) && earlier->header_hash)
        *shape = *earlier;
}

/* Lists fill a row, unless the header or the option gives them one of its columns. */
static bool has_column_of_lists(const hf_evidence *table, hf_table_shape *shape) {
    const hf_profile *rows = &table->profile;
    if (hf_weigh_asked(table, shape->columns) == HF_CERTAIN) return true;
    if (table->verdict != HF_FIRST_HEADER || rows->widest > table->names.count ||
        table->names.count < 3)
        return false;
    return hf_weigh_named_pair(table, shape->columns) == HF_CERTAIN ||
           hf_weigh_two_left(table, shape->columns) == HF_CERTAIN;
}

static hf_status find_lists(hf_scanner *text, const hf_evidence *table, hf_table_plan *plan) {
    hf_table_shape *shape = &plan->shape;
    if (table->hints->kind == HF_TABLE_LISTS) {
        plan->listed = has_column_of_lists(table, shape);
        shape->kind = plan->listed ? HF_TABLE_ARCS : HF_TABLE_LISTS;
        if (!plan->listed) memcpy(shape->columns, (size_t[]){0, 1}, sizeof shape->columns);
        if (plan->listed || table->profile.widest <= 2)
            plan->list_sign = hf_find_list_sign(table, shape->columns);
    } else if (shape->kind == HF_TABLE_ARCS && table->options->integer_ids != HF_NO &&
               hf_find_list_sign(table, shape->columns)) {
        return HF_MALFORMED(text,
                            "the targets in %s look like lists of nodes: add --format adjlist, or "
                            "--ids name if each is one name",
                            first_rows(table).text);
    }
    return HF_OK;
}

static hf_status choose_reading(hf_scanner *text, hf_evidence *table, hf_table_plan *plan) {
    hf_table_shape *shape = &plan->shape;
    message left = {""};
    shape->kind = table->hints->kind;
    if (table->hints->parts->several && hf_weigh_nodes(table, (size_t[2]){0}) == HF_CERTAIN)
        shape->kind = HF_TABLE_NODES;
    bool fits = shape->kind != HF_TABLE_ARCS || weigh(table, shape, &left);
    if (!fits) shape->kind = HF_TABLE_ARCS;
    if (shape->kind == HF_TABLE_NODES && !table->hints->parts->several &&
        table->hints->kind != HF_TABLE_NODES)
        return HF_MALFORMED(text,
                            "'%s' heads a list of nodes: give the file of edges with it, or name "
                            "two columns with --columns A,B",
                            hf_show(table->first.text).text);
    if ((shape->kind == HF_TABLE_NODES && !hf_find_node_columns(table, shape->columns)) ||
        (shape->kind == HF_TABLE_MATRIX && !hf_find_matrix_labels(table, plan)))
        return HF_FAIL_MEMORY(text->error);
    if (fits) HF_TRY(find_lists(text, table, plan));
    if (must_ask_about_header(table, shape->kind) && (fits || !left.text[0]))
        return ask_about_header(text, table);
    return fits ? HF_OK : ask_for_columns(text, table, &left);
}

static hf_status make_plan(hf_scanner *text, hf_evidence *table, hf_table_plan *plan) {
    if (!hf_find_heading(table)) return HF_FAIL_MEMORY(text->error);
    if (table->verdict == HF_FIRST_ABSENT) return text->status;
    table->taken = hf_taken_columns(table);
    uint64_t line = text->line;
    text->line = table->below.row_line;
    HF_TRY(choose_reading(text, table, plan));
    text->line = line;
    plan->shape.separator = table->start.separator;
    note_lines(table, plan);
    note_columns(table, plan);
    inherit(table, &plan->shape);
    plan->habits.guards = plan->shape.header_hash;
    if (plan->shape.kind != HF_TABLE_ARCS) return HF_OK;
    plan->form = hf_form_of(table, plan->shape.columns);
    hf_plan_values(table, plan);
    return HF_OK;
}

hf_status hf_plan_table(hf_scanner *text, const hf_table_hints *hints, hf_table_plan *plan) {
    const hf_read_options *options = hints->options;
    hf_evidence *table = hf_zeros(1, sizeof *table);
    if (!table) return HF_FAIL_MEMORY(text->error);
    table->hints = hints;
    table->options = options;
    table->start = (hf_sample){
        .text = hf_preview(text), .comments = !options->no_comments, .frames = !hints->verbatim};
    table->start.separator = hf_choose_separator(table->start, hints->separators);
    table->taken = hf_taken_columns(table);
    for (size_t side = 0, column = 0; side < 2; column++)
        if (!(table->taken & hf_column_bit(column))) table->ends[side++] = column;
    /* The first of many parts has told most of what there is to know. */
    table->most_rows =
        hf_continues_series(hints->parts, hints->path) ? ROWS_OF_LATER_PARTS : HF_PROFILED_ROWS;
    if (options->columns && hints->kind != HF_TABLE_NODES && hints->kind != HF_TABLE_MATRIX &&
        hf_split_columns(options->columns, table->asked)) {
        size_t columns[2];
        table->by_name = !hf_find_asked(table, &table->names, columns);
        if (!table->by_name) memcpy(table->ends, columns, sizeof columns);
    }
    *plan = (hf_table_plan){.shape = {.separator = table->start.separator,
                                      .width = 2,
                                      .columns = {0, 1},
                                      .type_column = SIZE_MAX}};
    hf_status status = make_plan(text, table, plan);
    free(table);
    return status;
}
