/* Options that several commands have. */
#ifndef HF_TOOL_OPTIONS_H
#define HF_TOOL_OPTIONS_H

#include "cli/options.h"

/* clang-format off */
#define OUTPUT_OPTION(path, is_required, text_of_help) \
    {"output", "OUT", text_of_help, .text = (path), .letter = 'o', .required = (is_required)}

#define JSON_OPTION(json) {"json", NULL, "print JSON", .flag = (json)}

#define QUIET_OPTION \
    {"quiet", NULL, "print no progress, notices or summary", .flag = &quiet, .letter = 'q'}

#define SEED_OPTION(seed) \
    {"seed", "N", "the same seed gives the same output (default 0)", .wide_number = (seed)}

#define THREADS_OPTION(threads) \
    {"threads", "N", "threads to use (default 0: one per core)", .number = (threads), \
     .most = UINT32_MAX}

/* Fills an hf_read_options, but for its threads and observer. */
#define INPUT_OPTIONS(read) \
    {"undirected", NULL, "add the reverse of every arc", .choice = &(read)->undirected, \
     .least = HF_YES}, \
    {"directed", NULL, "take arcs as written (default, unless the file says otherwise)", \
     .choice = &(read)->undirected, .least = HF_NO}, \
    {"format", "NAME", "edges, csv, tsv, adjlist, matrix, mtx, metis, dimacs, pajek, " \
     "graphml, gml or bvgraph (default: detected)", .text = &(read)->format}, \
    {"columns", "A,B", "source and target columns, by name or from 1", .text = &(read)->columns}, \
    {"header", NULL, "the first row names the columns", .choice = &(read)->header, \
     .least = HF_YES}, \
    {"no-header", NULL, "the first row is an arc", .choice = &(read)->header, .least = HF_NO}, \
    {"separator", "SEP", "between columns: tab, space or one sign (default: detected)", \
     .text = &(read)->separator}, \
    {"no-comments", NULL, "rows that start with # or % are arcs", .flag = &(read)->no_comments}, \
    {"lone-nodes", NULL, "a row with one id declares a node", .flag = &(read)->lone_nodes}, \
    {"skip-missing", NULL, "drop rows that lack an end, and count them", \
     .flag = &(read)->skip_missing}, \
    {"ids", "integer|name", "whether 2.0 and 1e+05 are numbers (default: an error if unclear)", \
     .choice = &(read)->integer_ids, .least = HF_YES}, \
    {"nodes", "FILE", "a table of nodes; with --labels its names become the ids", \
     .text = &(read)->nodes}, \
    {"encoding", "NAME", "the text's encoding (default: detected)", .text = &(read)->encoding}, \
    {"bipartite", NULL, "keep sources and targets apart: 7 becomes L7 or R7", \
     .flag = &(read)->bipartite}, \
    {"labels", NULL, "take the nodes' labels as their ids, where the format has them", \
     .flag = &(read)->labels}, \
    {"trust-sizes", NULL, "accept a header that declares far more than its file holds", \
     .flag = &(read)->trust_sizes}

#define VALUE_OPTIONS(read) \
    {"values", "NAME,...", "keep up to 8 columns, weights or attributes as values of the arcs; " \
     "each is NAME[=COLUMN][:TYPE], with COLUMN by name or from 1, and " \
     "TYPE integer, decimal, float, time or label (default: detected)", .text = &(read)->values}, \
    {"repeats", "RULE", "for a repeated arc whose values differ: first, last, sum, min or " \
     "max (default: an error); NAME=RULE after a comma is for one column", \
     .text = &(read)->repeats}, \
    {"count", "NAME", "add a column of how often each arc occurs", .text = &(read)->count}

#define EMBEDDER_OPTIONS(embedder, coordinates) \
    {"embedder", "NAME", with_embedders("how nodes are placed on the circle; the first of " \
     "these is the default:"), .text = (embedder)}, \
    {"coordinates", "FILE", "take their places from a BFKL or Mercator file", .text = (coordinates)}
/* clang-format on */

#endif
