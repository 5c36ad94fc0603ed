/* METIS: after the counts, line i lists the neighbors of node i. */
#include <inttypes.h>

#include "common/bits.h"
#include "common/random.h"
#include "import/readers.h"

typedef struct metis {
    uint64_t nodes, edges, header_line;
    uint64_t node_values; /* at the start of each line */
    bool weighted;
    hf_item item;
    unsigned takers; /* of the edges' weights */
    uint64_t lists, arcs, loops;
    uint64_t imbalance; /* 0 if every arc between nodes up to `horizon` has its reverse */
    uint64_t horizon, balanced_arcs;
    uint64_t shortest, longest; /* list */
} metis;

static hf_status read_header(hf_scanner *text, metis *graph) {
    uint64_t format = 0, constraints = 1;
    *graph = (metis){.horizon = UINT64_MAX, .shortest = UINT64_MAX};
    hf_next_content(text, "%");
    graph->header_line = text->line;
    HF_TRY(hf_expect_number(text, "the number of nodes", 0, HF_MAX_NODES, &graph->nodes));
    HF_TRY(hf_expect_number(text, "the number of edges", 0, INT64_MAX, &graph->edges));
    if (!hf_at_line_end(text)) HF_TRY(hf_expect_number(text, "the format code", 0, 111, &format));
    if (!hf_at_line_end(text))
        HF_TRY(hf_expect_number(text, "the number of node weights", 0, HF_MAX_LINE, &constraints));
    if (format % 10 > 1 || format / 10 % 10 > 1 || !hf_at_line_end(text))
        return HF_MALFORMED(text, "this is no METIS header; for an edge list, add --format edges");
    graph->weighted = format % 10;
    graph->node_values = format / 100 + format / 10 % 10 * hf_max(constraints, 1);
    return HF_OK;
}

static hf_status take_weight(hf_scanner *text, hf_word *weight) {
    *weight = hf_next_word(text);
    if (weight->length) return HF_OK;
    return HF_MALFORMED(text, "a weight is missing: the line is cut off or malformed");
}

/* Adds nothing if `reading` is NULL. */
static hf_status read_list(hf_scanner *text, metis *graph, hf_reading *reading) {
    uint64_t node = ++graph->lists, length = 0, target;
    hf_word weight = {0};
    for (uint64_t i = 0; i < graph->node_values; i++) HF_TRY(take_weight(text, &weight));
    for (; !hf_at_line_end(text); length++) {
        HF_TRY(hf_expect_number(text, "a METIS neighbor", 1, graph->nodes, &target));
        if (graph->weighted) HF_TRY(take_weight(text, &weight));
        if (reading && graph->takers) HF_TRY(hf_put_cell(&reading->extras, graph->takers, weight));
        if (reading) HF_TRY(hf_add_link(reading, graph->item, node, target));
        graph->loops += node == target;
        if (target > graph->horizon) continue;
        graph->imbalance += hf_mix(node << 32 | target) - hf_mix(target << 32 | node);
        graph->balanced_arcs++;
    }
    graph->arcs += length;
    graph->shortest = hf_min(graph->shortest, length);
    graph->longest = hf_max(graph->longest, length);
    return text->status;
}

static hf_status read_lists(hf_scanner *text, metis *graph, hf_reading *reading) {
    while (hf_next_line(text)) {
        bool empty = hf_at_line_end(text);
        if (empty ? graph->lists == graph->nodes : *text->next == '%') continue;
        if (graph->lists == graph->nodes)
            return HF_MALFORMED(text,
                                "a METIS file of %" PRIu64
                                " nodes has more lines than that; for an "
                                "edge list, add --format edges",
                                graph->nodes);
        HF_TRY(read_list(text, graph, reading));
    }
    return text->status;
}

/* Writers differ on whether a loop is half an edge. */
static bool has_all_edges(const metis *graph) {
    return !graph->imbalance &&
           (graph->arcs == 2 * graph->edges || graph->arcs + graph->loops == 2 * graph->edges);
}

/* PACE 2022 uses the format for directed graphs, and then the count is of arcs. */
static bool has_all_arcs(const metis *graph) {
    return graph->lists == graph->nodes && graph->arcs == graph->edges;
}

/* Only the content can tell it from an edge list: lists that agree with each other. */
bool hf_is_metis(hf_scanner preview) {
    metis header, graph;
    if (read_header(&preview, &header) != HF_OK || !header.edges) return false;
    hf_scanner text = preview;
    graph = header;
    if (read_lists(&text, &graph, NULL) != HF_OK) return false;
    if (!preview.partial)
        return (has_all_edges(&graph) && !graph.loops) ||
               (has_all_arcs(&graph) && graph.longest > 2 && graph.shortest < graph.longest);
    header.horizon = graph.lists;
    graph = header;
    read_lists(&preview, &graph, NULL);
    return !graph.imbalance && graph.balanced_arcs > graph.loops;
}

hf_status hf_read_metis(hf_reading *reading) {
    hf_scanner *text = &reading->text;
    metis graph;
    HF_TRY(read_header(text, &graph));
    if (graph.weighted) graph.takers = hf_offer_weight(&reading->extras);
    reading->extras.others = graph.node_values;
    if (graph.edges) HF_TRY(hf_check_extras(&reading->extras, reading->name, reading->error));
    graph.item = hf_link_item(reading, HF_SAYS_DIRECTED);
    /* Reversing an edge that is listed at both ends would double its sums and counts, and only the
     * end shows whether they are. */
    if (graph.item == HF_ITEM_EDGE && reading->collection->intake) {
        hf_reading_defer(reading);
        graph.item = HF_ITEM_ARC;
        reading->deferred_edges = true;
    }
    HF_TRY(read_lists(text, &graph, reading));
    /* Editors drop the empty lines of the last nodes, so some may be missing if no edge is. */
    if (has_all_edges(&graph) && graph.nodes <= 2 * graph.lists + 1) {
        reading->directions = 1u << HF_SAYS_UNDIRECTED;
        reading->deferred_edges = false;
    } else if (!has_all_arcs(&graph)) {
        HF_TRY(hf_check_count(reading, "nodes", graph.nodes, graph.lists, graph.header_line));
        if (graph.arcs % 2 == 0)
            HF_TRY(
                hf_check_count(reading, "edges", graph.edges, graph.arcs / 2, graph.header_line));
        return HF_MALFORMED(text,
                            "some edge is listed at only one of its ends: the file is cut off "
                            "or malformed; for an edge list, add --format edges");
    }
    hf_describe(reading, "METIS");
    return hf_add_declared_nodes(reading, 0, 1, graph.nodes, graph.header_line);
}
