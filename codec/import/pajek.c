/* Pajek: "*Vertices N", perhaps a line for each, and then sections of links. */
#include "common/bits.h"
#include "import/readers.h"
#include "import/roster.h"
#include "import/row.h"
#include "source/id_text.h"

typedef enum section { BEFORE, VERTICES, PAIRS, LISTS, MATRIX, OTHER_DATA } section;

typedef struct network {
    hf_reading *reading;
    hf_scanner *text;
    section section;
    hf_declared direction;
    uint64_t nodes, first_mode,
        nodes_line; /* a two-mode network has first_mode nodes on one side */
    uint64_t cells, matrix_line, title_rows;
    bool has_links, has_labels;
    bool weight_taken, attribute_taken; /* by a single name, which may mean either */
    bool last_weighted;                 /* of the links in this section */
} network;

/* Pajek skips a title. Below one, only a whole "*Vertices N" tells the file from a table. */
bool hf_is_pajek(hf_scanner preview) {
    for (int above = 0; above <= HF_MAX_TITLE_ROWS && hf_next_content(&preview, "%#/"); above++) {
        hf_word line = hf_rest_of_line(&preview), rest = line, first = hf_word_take(&rest);
        uint64_t count;
        if (!above && hf_word_in(first, "*vertices *network")) return true;
        if (hf_word_starts(line, "*vertices ") && !hf_word_contains(line, "\t") &&
            hf_count_parse(hf_word_take(&rest), &count))
            return true;
    }
    return false;
}

static uint64_t matrix_rows(const network *net) {
    return net->first_mode ? net->first_mode : net->nodes;
}

static uint64_t matrix_columns(const network *net) {
    return net->nodes - net->first_mode;
}

static hf_status end_section(network *net) {
    if (net->section != MATRIX) return net->text->status;
    return hf_check_count(net->reading, "matrix entries", matrix_rows(net) * matrix_columns(net),
                          net->cells, net->matrix_line);
}

static hf_status start_vertices(network *net) {
    hf_scanner *text = net->text;
    net->section = VERTICES;
    net->nodes_line = text->line;
    HF_TRY(hf_expect_number(text, "the number of vertices", 0, HF_MAX_NODES, &net->nodes));
    if (hf_at_line_end(text) || !hf_is_digit(*text->next)) return text->status;
    return hf_expect_number(text, "the size of the first mode", 0, net->nodes, &net->first_mode);
}

static hf_status start_section(network *net) {
    hf_scanner *text = net->text;
    HF_TRY(end_section(net));
    hf_word name = hf_next_word(text);
    if (hf_word_in(name, "*partition *vector *permutation *cluster *hierarchy") ||
        (net->section == OTHER_DATA && hf_word_in(name, "*vertices"))) {
        net->section = OTHER_DATA;
        net->reading->extras.others = true;
        return HF_OK;
    }
    if (hf_word_in(name, "*network *vertices")) {
        if (net->nodes_line)
            return HF_MALFORMED(text,
                                "a second network starts here: save each in a file of its own");
        net->section = BEFORE;
        return hf_word_in(name, "*vertices") ? start_vertices(net) : HF_OK;
    }
    if (!hf_word_in(name, "*arcs *edges *arcslist *edgeslist *matrix"))
        return HF_MALFORMED(text, "'%s' is no Pajek section", hf_show(name).text);
    if (!net->nodes_line) return HF_MALFORMED(text, "'*Vertices' must come before the links");
    net->section = hf_word_in(name, "*matrix")      ? MATRIX
                   : hf_word_contains(name, "list") ? LISTS
                                                    : PAIRS;
    net->direction = hf_word_starts(name, "*edges") ? HF_SAYS_UNDIRECTED : HF_SAYS_DIRECTED;
    net->has_links = true;
    net->last_weighted = false;
    net->cells = 0;
    net->matrix_line = text->line;
    return HF_OK;
}

static hf_status read_vertex(network *net) {
    hf_scanner *text = net->text;
    uint64_t node;
    HF_TRY(hf_expect_number(text, "a vertex", 1, net->nodes, &node));
    if (hf_at_line_end(text)) return text->status;
    net->has_labels = true;
    if (!net->reading->relabel) return HF_OK;
    hf_row row;
    char room[HF_MAX_NAME + 1];
    hf_row_split(&row, text, ' ');
    if (!row.count || memchr(row.cells[0].text.text, '\n', row.cells[0].text.length))
        return HF_MALFORMED(text, "the label's quotes do not match");
    return hf_declare_numbered_node(net->reading, node, hf_cell_value(&row.cells[0], room));
}

static hf_status put_weight(network *net, hf_word weight) {
    hf_extras *extras = &net->reading->extras;
    unsigned takers = net->attribute_taken ? hf_offer(extras, HF_WEIGHT_PLACE, hf_word_of("weight"))
                                           : hf_offer_weight(extras);
    net->weight_taken |= takers;
    return hf_put_cell(extras, takers, weight);
}

static hf_status put_attribute(network *net, hf_word name, const hf_cell *cell) {
    hf_extras *extras = &net->reading->extras;
    char room[HF_MAX_NAME + 1];
    unsigned takers = hf_offer(extras, 0, name);
    net->attribute_taken |=
        takers && hf_wants_any_weight(extras->wanted) && !hf_word_in(name, "weight");
    if (net->attribute_taken && net->weight_taken) {
        hf_shown shown = hf_show(name);
        return HF_MALFORMED(
            net->text,
            "'%s' in --values could be this attribute or the weights above: write %s=%s or %s=%d",
            shown.text, shown.text, shown.text, shown.text, HF_WEIGHT_PLACE);
    }
    return hf_put_cell(extras, takers, hf_cell_value(cell, room));
}

/* A weight, and then names with their values: 0.5 c Blue l "a label". Either may be absent. */
static hf_status read_extras(network *net) {
    hf_extras *extras = &net->reading->extras;
    hf_row row;
    hf_row_split(&row, net->text, ' ');
    if (row.fault != HF_ROW_FINE || memchr(row.text.text, '\n', row.text.length)) {
        extras->others = true;
        return extras->wanted->count ? HF_MALFORMED(net->text, "the link's quotes do not match")
                                     : HF_OK;
    }
    hf_word first = hf_row_text(&row, 0);
    bool weighted = row.count == 1 || hf_is_number(first.text, first.length) ||
                    hf_word_in(first, "nan inf -inf");
    size_t column = weighted;
    for (; column + 1 < hf_min(row.count, HF_MAX_COLUMNS); column += 2)
        HF_TRY(put_attribute(net, hf_row_text(&row, column), &row.cells[column + 1]));
    extras->others |= column < row.count;
    return weighted ? put_weight(net, first) : HF_OK;
}

static hf_status add_link(network *net, uint64_t from, uint64_t to) {
    return hf_add_link(net->reading, hf_link_item(net->reading, net->direction), from, to);
}

static hf_status read_links(network *net) {
    hf_scanner *text = net->text;
    uint64_t from, to;
    hf_clear_cells(&net->reading->extras);
    HF_TRY(hf_expect_number(text, "a vertex", 1, net->nodes, &from));
    while (net->section == LISTS) {
        if (hf_at_line_end(text)) return text->status;
        HF_TRY(hf_expect_number(text, "a vertex", 1, net->nodes, &to));
        HF_TRY(add_link(net, from, to));
    }
    HF_TRY(hf_expect_number(text, "a vertex", 1, net->nodes, &to));
    bool weighted = !hf_at_line_end(text);
    if (!weighted && net->last_weighted && text->next == text->end)
        return HF_MALFORMED(text,
                            "the last line has no weight and no line end: the file is cut off");
    net->last_weighted = weighted;
    if (weighted) HF_TRY(read_extras(net));
    return add_link(net, from, to);
}

static hf_status read_cells(network *net) {
    uint64_t columns = matrix_columns(net);
    for (hf_word value; (value = hf_next_word(net->text)).length; net->cells++) {
        if (!hf_is_number(value.text, value.length))
            return HF_MALFORMED(net->text, "'%s' is not a number", hf_show(value).text);
        if (hf_is_zero(value) || net->cells >= matrix_rows(net) * columns) continue;
        hf_clear_cells(&net->reading->extras);
        if (hf_wants_values(net->reading) || !hf_word_in(value, "1"))
            HF_TRY(put_weight(net, value));
        HF_TRY(add_link(net, net->cells / columns + 1, net->first_mode + net->cells % columns + 1));
    }
    return net->text->status;
}

static hf_status read_line(network *net) {
    if (*net->text->next == '*') return start_section(net);
    switch (net->section) {
    case BEFORE:
        if (net->title_rows++ < HF_MAX_TITLE_ROWS) return HF_OK;
        return HF_MALFORMED(net->text, "a Pajek file must start with '*Vertices'");
    case VERTICES:
        return read_vertex(net);
    case MATRIX:
        return read_cells(net);
    case OTHER_DATA:
        return HF_OK;
    default:
        return read_links(net);
    }
}

hf_status hf_read_pajek(hf_reading *reading) {
    network net = {.reading = reading, .text = &reading->text};
    if (reading->options->labels) hf_use_labels(reading);
    while (hf_next_content(net.text, "%#/")) HF_TRY(read_line(&net));
    HF_TRY(end_section(&net));
    if (net.title_rows && !net.nodes_line)
        return HF_MALFORMED(net.text, "a Pajek file must start with '*Vertices'");
    if (!net.has_links)
        return HF_MALFORMED(net.text,
                            "there is no '*Arcs' or '*Edges' line: the file is cut off, or "
                            "is not a network");
    hf_describe(reading, "Pajek%s", net.title_rows ? ", title skipped" : "");
    if (net.has_labels) hf_remark_labels(reading);
    return hf_add_declared_nodes(reading, 0, 1, net.nodes, net.nodes_line);
}
