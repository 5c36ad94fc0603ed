/* Text in rows and columns: edge lists, CSV, adjacency lists, matrices and tables of nodes. */
#include "import/table.h"

#include <inttypes.h>

#include "import/readers.h"
#include "import/separator.h"
#include "import/table_values.h"

static const char any_separator[] = "\t\1;|,\2 ";
/* Blanks separate only numbers here, since the last candidate is what is left when none fits. */
static const char csv_separator[] = "\t\1;|\2 ,";

bool hf_skips_row(hf_table *table, hf_word row) {
    const hf_table_plan *plan = &table->plan;
    hf_oddity *kind = NULL;
    if (table->text->line < plan->first_line) return true;
    if (plan->shape.header_hash && plan->shape.header_hash == hf_row_hash(row))
        kind = &table->repeated_headers;
    else if ((plan->ruled && hf_is_rule_line(row)) ||
             (!table->preamble.own && hf_is_row_count(row)))
        kind = &table->frames;
    if (kind) hf_note(kind, table->text, row);
    return kind;
}

/* Under a header, a row of cells that starts like a hashtag is none. */
static bool is_comment(const hf_table *table, hf_word line) {
    const hf_table_shape *shape = &table->plan.shape;
    if (table->options.no_comments || !hf_at_comment(table->text)) return false;
    return !shape->header_hash || shape->separator == ' ' || !hf_could_be_tag(line) ||
           hf_is_digit(line.text[1]) ||
           (shape->width > 1 && !memchr(line.text, shape->separator, line.length));
}

bool hf_next_data_line(hf_table *table) {
    hf_scanner *text = table->text;
    char separator = table->plan.shape.separator;
    while (hf_next_line(text)) {
        hf_word line = {text->next, hf_min(strcspn(text->next, "\r\n"), HF_MAX_LINE)};
        if (is_comment(table, line)) {
            hf_status status = hf_read_node_comment(table->reading, hf_rest_of_line(text));
            if (status != HF_OK) text->status = status;
            if (status != HF_OK) return false;
        } else if (strspn(line.text, (char[]){' ', '\t', separator, 0}) < line.length &&
                   !hf_skips_row(table, line)) {
            return true;
        }
    }
    return false;
}

/* ---- Saying how it was understood ---- */

static void describe_columns(const hf_table *table, const char *const roles[2]) {
    const hf_table_plan *plan = &table->plan;
    for (int side = 0; side < 2 && roles[side]; side++) {
        hf_describe(table->reading, "%s column %zu", roles[side], plan->shape.columns[side] + 1);
        if (plan->names[side].text[0]) hf_describe(table->reading, " (%s)", plan->names[side].text);
    }
}

static void describe(const hf_table *table) {
    static const char *const kinds[] = {"edge list", "table of nodes", "adjacency lists",
                                        "adjacency matrix"};
    hf_reading *reading = table->reading;
    const hf_table_plan *plan = &table->plan;
    hf_table_kind kind = plan->shape.kind;
    char sign = plan->shape.separator;
    if (hf_is_blank(sign) || kind == HF_TABLE_LISTS)
        hf_describe(reading, "%s%s%s", table->preamble.konect ? "KONECT " : "", kinds[kind],
                    sign == '\t' ? " with tabs" : "");
    else
        hf_describe(reading, "%s with '%s' between columns", kind ? kinds[kind] : "CSV",
                    hf_separator_name(sign).text);
    if (plan->title_line)
        hf_describe(reading, ", title skipped from line %" PRIu64, plan->title_line);
    if (plan->header_line)
        hf_describe(reading, ", header on line %" PRIu64, plan->header_line);
    else
        hf_describe(reading, ", no header");
    if (kind == HF_TABLE_ARCS)
        describe_columns(table,
                         (const char *[]){", from", plan->listed ? " to the lists in" : " to"});
    if (kind == HF_TABLE_NODES)
        describe_columns(
            table, (const char *[]){", nodes in", hf_takes_labels(table) ? ", labels in" : NULL});
    if (kind == HF_TABLE_MATRIX) hf_describe(reading, ", from row to column");
}

static void remark(const hf_table *table) {
    hf_reading *reading = table->reading;
    if (table->plan.unsure)
        hf_remark(reading, "the first row is read as %s; if it names the columns, add --header",
                  table->plan.shape.kind == HF_TABLE_ARCS ? "an arc" : "data");
    hf_remark_on_values(table);
    hf_remark_on_ends(&table->ends, reading);
    hf_remark_on(reading, &table->repeated_headers, "rows that repeat the header are skipped");
    hf_remark_on(reading, &table->frames, "rule lines and counts of rows are skipped");
}

/* ---- The whole table ---- */

static hf_status make_plan(hf_table *table, const char *separators, hf_table_kind kind) {
    hf_read_options *options = &table->options;
    const hf_preamble *preamble = &table->preamble;
    char given[2] = {options->separator ? hf_separator_of(options->separator)
                                        : preamble->separator};
    bool own = preamble->own && kind == HF_TABLE_ARCS;
    if (own) {
        given[0] = '\t';
        options->header = HF_NO;
        if (!options->columns) options->columns = "1,2";
        if (!options->integer_ids && !options->skip_missing) options->integer_ids = HF_NO;
    }
    hf_table_hints hints = {.options = options,
                            .wanted = table->reading->extras.wanted,
                            .kind = kind,
                            .separators = given[0] ? given : separators,
                            .comment = hf_word_of(preamble->last),
                            .path = table->reading->path,
                            .verbatim = own,
                            .networkx = preamble->networkx,
                            .parts = &table->reading->collection->parts};
    return hf_plan_table(table->text, &hints, &table->plan);
}

/* A file that was split has its comments in the first part only. */
static void inherit_declarations(hf_table *table) {
    hf_reading *reading = table->reading;
    hf_collection *all = reading->collection;
    if (table->preamble.direction == HF_SAYS_NOTHING && (all->owed_rows || all->last_two_sided)) {
        table->preamble.direction = all->last_direction;
        reading->two_sided |= all->last_two_sided;
    }
    all->last_direction = table->preamble.direction;
    all->last_two_sided = reading->two_sided && !reading->options->bipartite;
}

static hf_status note_part(const hf_table *table) {
    hf_reading *reading = table->reading;
    hf_part part = {reading->name, reading->path, table->plan.shape, table->plan.form, {0}};
    if (!table->plan.first_line) return HF_OK;
    for (int side = 0; side < 2; side++) {
        const hf_oddity *kinds = table->ends.kinds[side];
        part.ids.integers |= kinds[HF_CELL_INTEGER].count > 0;
        for (hf_cell_kind kind = HF_CELL_NUMERAL; kind < HF_CELL_KINDS; kind++)
            part.ids.names |= kinds[kind].count > 0;
    }
    part.ids.integers |= table->ends.tally.rows > table->ends.tally.named_rows;
    return hf_note_part(&reading->collection->parts, &part, reading->error);
}

static hf_status read_table(hf_reading *reading, const char *separators, hf_table_kind kind) {
    static hf_status (*const readers[])(hf_table *) = {hf_read_arc_rows, hf_read_node_rows,
                                                       hf_read_list_rows, hf_read_matrix_rows};
    hf_table table = {.reading = reading, .text = &reading->text, .options = *reading->options};
    reading->two_sided = reading->options->bipartite;
    hf_share_labels(reading);
    HF_TRY(hf_read_preamble(reading, &table.preamble));
    inherit_declarations(&table);
    HF_TRY(make_plan(&table, separators, kind));
    hf_ends_init(&table.ends, &table.options, table.text, table.plan.habits);
    HF_TRY(readers[table.plan.shape.kind](&table));
    HF_TRY(hf_check_ends(&table.ends));
    if (table.plan.shape.kind != HF_TABLE_NODES)
        HF_TRY(hf_apply_counts(reading, &table.preamble, &table.ends.tally));
    describe(&table);
    remark(&table);
    return note_part(&table);
}

hf_status hf_read_edges(hf_reading *reading) {
    return read_table(reading, any_separator, HF_TABLE_ARCS);
}

hf_status hf_read_csv(hf_reading *reading) {
    return read_table(reading, csv_separator, HF_TABLE_ARCS);
}

hf_status hf_read_tsv(hf_reading *reading) {
    return read_table(reading, "\t", HF_TABLE_ARCS);
}

hf_status hf_read_adjlist(hf_reading *reading) {
    return read_table(reading, any_separator, HF_TABLE_LISTS);
}

hf_status hf_read_matrix(hf_reading *reading) {
    return read_table(reading, any_separator, HF_TABLE_MATRIX);
}

hf_status hf_read_nodes(hf_reading *reading) {
    bool csv = hf_word_in(hf_path_ending(reading->path), "csv");
    return read_table(reading, csv ? csv_separator : any_separator, HF_TABLE_NODES);
}

/* Whether every row is an arc whose ids are taken as they are. */
static bool has_plain_rows(hf_scanner text, const hf_read_options *options, hf_id_habits habits) {
    hf_sample rows = {.text = text, .separator = '\t', .comments = true};
    hf_ends ends;
    hf_id id;
    hf_ends_init(&ends, options, &text, habits);
    for (hf_row row; hf_sample_next(&rows, &row);) {
        if (row.count != 2 || hf_is_rule_line(row.text) || hf_is_row_count(row.text)) return false;
        for (int side = 0; side < 2; side++) hf_take_id(&ends, side, &row.cells[side], &id);
    }
    return hf_check_ends(&ends) == HF_OK;
}

bool hf_is_plain_edge_list(hf_scanner text) {
    static const hf_read_options defaults;
    static const hf_wanted no_values;
    static const hf_parts none;
    static const char nothing[HF_TEXT_PADDING];
    hf_table_hints hints = {.options = &defaults,
                            .wanted = &no_values,
                            .separators = any_separator,
                            .comment = {nothing, 0},
                            .path = {nothing, 0},
                            .parts = &none};
    hf_table_plan plan;
    if (hf_plan_table(&text, &hints, &plan) != HF_OK) return false;
    return !plan.first_line || (plan.shape.kind == HF_TABLE_ARCS && plan.shape.separator == '\t' &&
                                plan.first_line == 1 && !plan.header_line &&
                                has_plain_rows(text, &defaults, plan.habits));
}
