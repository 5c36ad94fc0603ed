/* DIMACS and PACE: a problem line, "p KIND NODES EDGES", and then a line for each. */
#include "common/bits.h"
#include "import/readers.h"

enum { MOST_EXTRAS = 8 };

typedef struct problem {
    uint64_t nodes, links, line;
    uint64_t order_lines; /* PACE 2024 may list the nodes before the edges */
    bool min_cost;
    size_t extras; /* the most that a link has had */
    unsigned takers[MOST_EXTRAS];
} problem;

static const char comment_signs[] = "cC%#";

/* Moves past comments, and returns the first word of a line. */
static hf_word next_statement(hf_scanner *text) {
    return hf_next_content(text, comment_signs) ? hf_next_word(text) : hf_word_of("");
}

static hf_status read_problem(hf_scanner *text, problem *header) {
    if (!hf_word_in(next_statement(text), "p"))
        return HF_MALFORMED(text,
                            "a line 'p KIND NODES EDGES' must come first: the file is cut off "
                            "or is not DIMACS");
    *header = (problem){.line = text->line};
    hf_word kind = hf_next_word(text);
    bool two_layers = hf_word_in(kind, "ocr");
    header->min_cost = hf_word_in(kind, "min");
    if (!kind.length || hf_is_digit(*kind.text) || hf_word_in(kind, "cnf wcnf sat hs aux"))
        return HF_MALFORMED(text, "the problem '%s' is not a graph", hf_show(kind).text);
    HF_TRY(hf_expect_number(text, "the number of nodes", 0, HF_MAX_NODES, &header->nodes));
    uint64_t more = 0;
    if (two_layers) HF_TRY(hf_expect_number(text, "the number of nodes", 0, HF_MAX_NODES, &more));
    header->nodes += more;
    HF_TRY(hf_expect_number(text, "the number of edges", 0, UINT64_MAX, &header->links));
    if (two_layers && !hf_at_line_end(text)) header->order_lines = header->nodes;
    return HF_OK;
}

/* Only the shape counts here, so that a header with absurd numbers is refused as one. */
bool hf_is_dimacs(hf_scanner preview) {
    if (!hf_word_in(next_statement(&preview), "p")) return false;
    hf_word kind = hf_next_word(&preview), nodes = hf_next_word(&preview);
    hf_word_drop(&nodes, "-");
    return nodes.length && !hf_is_digit(*kind.text) && hf_is_digit(*nodes.text) &&
           (hf_next_word(&preview).length || hf_word_in(kind, "sp edge col tw td max min"));
}

/* An arc has one weight, but in a problem of minimum-cost flow. */
static unsigned offer_extra(hf_extras *extras, const problem *header, size_t index) {
    static const char *const flow[] = {"low", "capacity", "cost"};
    if (!header->min_cost && !index) return hf_offer_weight(extras);
    const char *name = header->min_cost && index < HF_COUNT(flow) ? flow[index] : "";
    return hf_offer(extras, HF_WEIGHT_PLACE + index, hf_word_of(name));
}

static hf_status read_extras(hf_reading *reading, problem *header) {
    hf_extras *extras = &reading->extras;
    hf_clear_cells(extras);
    for (size_t i = 0; i < MOST_EXTRAS && !hf_at_line_end(&reading->text); i++) {
        if (i == header->extras) header->takers[header->extras++] = offer_extra(extras, header, i);
        HF_TRY(hf_put_cell(extras, header->takers[i], hf_next_word(&reading->text)));
    }
    return HF_OK;
}

static hf_status read_link(hf_reading *reading, problem *header, hf_declared direction) {
    hf_scanner *text = &reading->text;
    uint64_t from, to;
    HF_TRY(hf_expect_number(text, "a node", 1, header->nodes, &from));
    HF_TRY(hf_expect_number(text, "a node", 1, header->nodes, &to));
    HF_TRY(read_extras(reading, header));
    return hf_add_link(reading, hf_link_item(reading, direction), from, to);
}

hf_status hf_read_dimacs(hf_reading *reading) {
    hf_scanner *text = &reading->text;
    problem header;
    bool pace = false;
    HF_TRY(read_problem(text, &header));
    while (header.order_lines && next_statement(text).length) header.order_lines--;
    while (hf_next_content(text, comment_signs)) {
        pace = hf_is_digit(*text->next);
        hf_word kind = pace ? hf_word_of("e") : hf_next_word(text);
        if (hf_word_in(kind, "a e"))
            HF_TRY(read_link(reading, &header,
                             hf_word_in(kind, "a") ? HF_SAYS_DIRECTED : HF_SAYS_UNDIRECTED));
        else if (!hf_word_in(kind, "n v d x"))
            return HF_MALFORMED(text, "no DIMACS line after the problem starts with '%s'",
                                hf_show(kind).text);
        reading->extras.others |= !hf_at_line_end(text);
    }
    HF_TRY(hf_check_count(reading, "edges", header.links, reading->links, header.line));
    hf_describe(reading, pace ? "PACE" : "DIMACS");
    return hf_add_declared_nodes(reading, 0, 1, header.nodes, header.line);
}
