#include <stdio.h>
#include <string.h>

#include "cli/words.h"
#include "question.h"

enum { MAX_SAMPLES = 64 };

typedef struct request {
    question ask;
    const char *order;
    uint32_t offset, limit;
    hf_neighborhood_options walk;
    uint32_t samples[MAX_SAMPLES];
} request;

static hf_status print_list(question *ask, hf_error *error) {
    const request *asked = (request *)ask;
    hf_list_options options = {.direction = ask->direction,
                               .descending = asked->order && *asked->order == '-',
                               .offset = asked->offset,
                               .limit = asked->limit,
                               .filter = ask->filter,
                               .columns = ask->columns,
                               .column_count = ask->values.count};
    hf_status status = HF_OK;
    if (asked->order) {
        const char *name = asked->order + options.descending;
        status = hf_column_find(ask->graph, name, strlen(name), &options.order, error);
    }
    if (status != HF_OK || !keep_known_nodes(ask)) return status;
    hf_page page;
    hf_values values[HF_MAX_VALUE_COLUMNS];
    status = hf_select(ask->graph, ask->query, ask->nodes, 1, &options, &page, values, error);
    table_begin("node", &ask->values);
    for (size_t i = 0; status == HF_OK && i < page.count; i++) {
        print_id(ask, page.nodes[i]);
        print_values(ask, values, i);
        if (!table_end_row()) break;
    }
    return status;
}

static void print_levels(const question *ask, const hf_neighborhood *found) {
    table_begin("node\tdistance", NULL);
    for (size_t distance = 0; distance < found->level_count; distance++) {
        for (size_t i = 0; i < found->levels[distance].count; i++) {
            print_id(ask, found->levels[distance].nodes[i]);
            fprintf(table_cell(), "%zu", distance);
            if (!table_end_row()) return;
        }
    }
}

static void print_arcs(const question *ask, const hf_neighborhood *found) {
    table_begin("source\ttarget", &ask->values);
    for (size_t i = 0; i < found->arc_count; i++) {
        print_id(ask, found->arcs[i].from);
        print_id(ask, found->arcs[i].to);
        print_values(ask, hf_neighborhood_values(found), i);
        if (!table_end_row()) return;
    }
}

static hf_status print_neighborhood(question *ask, hf_error *error) {
    hf_neighborhood_options *walk = &((request *)ask)->walk;
    walk->direction = ask->direction;
    walk->filter = ask->filter;
    walk->weight = ask->weight;
    walk->columns = ask->columns;
    walk->column_count = ask->values.count;
    if (!keep_known_nodes(ask)) return HF_OK;
    const hf_neighborhood *found;
    hf_status status =
        hf_explore(ask->graph, ask->query, ask->nodes, ask->count, walk, &found, error);
    if (status == HF_OK) (walk->arcs ? print_arcs : print_levels)(ask, found);
    return status;
}

/* Refuses the options that would do nothing. */
static void check_fit(const invocation *call, const request *asked, bool has_depth, bool paged) {
    const hf_neighborhood_options *walk = &asked->walk;
    if (!has_depth && call->count > 2) usage_error(call, "several nodes need --depth");
    if (!has_depth && (walk->arcs || walk->samples))
        usage_error(call, "--arcs, --induced and --samples need --depth");
    if (has_depth && paged)
        usage_error(call, "--order, --limit and --offset are for one list: leave out --depth, or "
                          "bound the neighborhood with --samples");
    if (has_depth && asked->ask.values.count && !walk->arcs)
        usage_error(call, "values belong to arcs: with --depth, --value needs --arcs");
    if (asked->ask.weight_name && !walk->samples)
        usage_error(call, "--weight needs --samples; to sort a list by a column, use --order");
}

static int run(invocation *call) {
    request asked = {.limit = HF_ALL};
    question *ask = &asked.ask;
    const char *samples = NULL;
    bool predecessors = false, has_direction = false, has_depth = false, paged = false;
    bool arcs = false, induced = false;
    const option options[] = {
        {"direction", "out|in|both", "successors (default), predecessors or their union",
         .choice = &ask->direction, .given = &has_direction},
        {"predecessors", NULL, "the same as --direction in", .flag = &predecessors},
        {"value", "NAME", "add each arc's value in this column; may repeat", .list = &ask->values,
         .most = HF_MAX_VALUE_COLUMNS},
        WHERE_OPTION(ask),
        {"order", "[-]NAME", "sort by a column; descending after a minus sign",
         .text = &asked.order, .given = &paged},
        {"limit", "N", "print at most N nodes", .number = &asked.limit, .most = UINT32_MAX,
         .given = &paged},
        {"offset", "N", "skip the first N", .number = &asked.offset, .most = UINT32_MAX,
         .given = &paged},
        {"depth", "N", "the nodes within N arcs, each with its distance",
         .number = &asked.walk.depth, .most = UINT32_MAX, .given = &has_depth},
        {"arcs", NULL, "with --depth: print the arcs that were followed", .flag = &arcs},
        {"induced", NULL, "with --depth: print every arc between the nodes", .flag = &induced},
        {"samples", "N,...", "with --depth: follow at most N neighbors of a node, by hop",
         .text = &samples},
        WEIGHT_OPTION(ask, "draw the samples in proportion to this column"),
        SEED_OPTION(&asked.walk.seed),
        SKIP_UNKNOWN_OPTION(ask),
        NULL_OPTION(ask),
        QUIET_OPTION,
        {0},
    };
    parse_options(call, options);
    if (predecessors && has_direction)
        usage_error(call, "give --predecessors or --direction, not both");
    if (predecessors) ask->direction = HF_IN;
    if (samples) {
        read_numbers(call, "samples", samples, asked.samples, &asked.walk.sample_count,
                     MAX_SAMPLES);
        asked.walk.samples = asked.samples;
    }
    asked.walk.arcs = induced ? HF_ARCS_INDUCED : arcs ? HF_ARCS_FOLLOWED : HF_ARCS_NONE;
    check_fit(call, &asked, has_depth, paged);
    return pose(call, ask, has_depth ? print_neighborhood : print_list);
}

const command query_command = {
    .name = "query",
    .operands = "FILE NODE",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .summary = "Print a node's successors, predecessors or neighborhood",
    .details = "Ids come one a line, sorted. A neighborhood may start from several nodes. "
               "A missing value is printed as nothing.",
    .run = run,
};
