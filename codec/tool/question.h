/* What the commands that query a file share: their options, opening it, and printing. */
#ifndef HF_TOOL_QUESTION_H
#define HF_TOOL_QUESTION_H

#include "cli/table.h"
#include "tool.h"

/* Starts as {0}. A command that needs more has this as the first member of a struct of its own. */
typedef struct question {
    /* From the options. */
    hf_direction direction;
    word_list where, values;
    const char *weight_name;
    bool skip_unknown, null;

    /* From the file. */
    hf_graph *graph;
    hf_query *query;
    uint32_t *nodes; /* the operands after the file; HF_NO_NODE for one that was skipped */
    size_t count;
    const hf_filter *filter;                        /* or NULL */
    const hf_column *weight;                        /* or NULL */
    const hf_column *columns[HF_MAX_VALUE_COLUMNS]; /* one for each of `values` */

    hf_filter all_conditions;
    hf_condition conditions[HF_MAX_CONDITIONS];
} question;

/* clang-format off */
#define DIRECTION_OPTION(ask, text_of_help) \
    {"direction", "out|in|both", text_of_help, .choice = &(ask)->direction}

#define WHERE_OPTION(ask) \
    {"where", "COND", "only arcs that pass, as 'rating>=4' or kind=uses; may repeat", \
     .list = &(ask)->where, .most = HF_MAX_CONDITIONS}

#define WEIGHT_OPTION(ask, text_of_help) \
    {"weight", "NAME", text_of_help, .text = &(ask)->weight_name}

#define SKIP_UNKNOWN_OPTION(ask) \
    {"skip-unknown", NULL, "leave out the given nodes that the graph does not have", \
     .flag = &(ask)->skip_unknown}

#define NULL_OPTION(ask) \
    {"null", NULL, "end each line with a NUL, for names that hold line breaks", \
     .flag = &(ask)->null}
/* clang-format on */

typedef hf_status answerer(question *ask, hf_error *error);

/* Opens the file that is the first operand, finds the nodes and columns, and calls `answer`.
 * Returns the exit status. */
int pose(const invocation *call, question *ask, answerer *answer);

/* Removes the nodes that were skipped. False if none is left. */
bool keep_known_nodes(question *ask);

/* ---- Cells of the table. `pose` ends it. ---- */

void print_id(const question *ask, uint32_t node);

/* A cell for each of the question's columns, which is empty if the value is missing. */
void print_values(const question *ask, const hf_values *values, size_t index);

typedef struct number_text {
    char text[32];
} number_text;

/* In the fewest digits that read back as the same number. */
number_text show_number(double number);

#endif
