/* What the first rows of a table show, and the rules that weigh it. */
#ifndef HF_IMPORT_EVIDENCE_H
#define HF_IMPORT_EVIDENCE_H

#include "import/header.h"
#include "import/plan.h"
#include "import/profile.h"

typedef enum hf_first_row {
    HF_FIRST_ABSENT,
    HF_FIRST_DATA,
    HF_FIRST_HEADER,
    HF_FIRST_UNSURE,   /* nothing tells */
    HF_FIRST_DOUBTFUL, /* something speaks for each */
} hf_first_row;

typedef struct hf_evidence {
    const hf_table_hints *hints;
    const hf_read_options *options;
    hf_word asked[2]; /* the `columns` option */
    bool by_name;     /* at least one of those is not a number */
    size_t ends[2];   /* the columns asked for by number, or else the first two that no value is */
    uint64_t taken;   /* bit c: a wanted value is in column c */

    unsigned most_rows; /* to profile */

    hf_sample start;
    hf_row first;    /* the row below any title */
    hf_sample above; /* from that row on */
    hf_sample below; /* what follows it */
    hf_first_row verdict;

    hf_sample body;     /* the rows of data */
    hf_profile profile; /* of `below` until there is a verdict, and then of `body` */
    hf_row names;       /* of the columns, from the header or a comment; it may have no cells */
    bool row_names;     /* the header had no name for the first column */
} hf_evidence;

/* Fills in all from `first` on. False without memory. */
bool hf_find_heading(hf_evidence *table);

/* Profiles the body and names the columns, as the verdict demands. False without memory. */
bool hf_apply_verdict(hf_evidence *table);

/* The columns that the option asks for. False if these names lack one. */
bool hf_find_asked(const hf_evidence *table, const hf_row *names, size_t columns[2]);

/* Whether the part before had this separator and width. */
bool hf_fits_earlier(const hf_evidence *table);

static inline const hf_profiled *hf_column_of(const hf_evidence *table, size_t column) {
    return hf_profiled_at(&table->profile, column);
}

static inline hf_word hf_name_of(const hf_evidence *table, size_t column) {
    return hf_row_text(&table->names, column);
}

static inline uint64_t hf_column_bit(size_t column) {
    return column < HF_PROFILED_COLUMNS ? (uint64_t)1 << column : 0;
}

/* ---- Rules ---- */

typedef enum hf_weight {
    HF_RULED_OUT,
    HF_FALLBACK, /* taken if no other reading is left */
    HF_POSSIBLE, /* only an option can choose it */
    HF_CERTAIN,
} hf_weight;

/* A rule weighs one reading. For arcs it gives the columns too, which start as the first two. */
typedef hf_weight hf_rule(const hf_evidence *table, size_t columns[2]);

/* column_rules.c: which two columns hold the arcs. */
hf_rule hf_weigh_asked, hf_weigh_id_spaces, hf_weigh_named_pair, hf_weigh_rival_pair,
    hf_weigh_earlier_part, hf_weigh_two_untaken, hf_weigh_two_left, hf_weigh_second_and_third,
    hf_weigh_first_and_third, hf_weigh_first_two;

/* shape_rules.c: tables that do not have an arc in each row. */
hf_rule hf_weigh_labelled_matrix, hf_weigh_matrix, hf_weigh_lists, hf_weigh_sized_lists,
    hf_weigh_unnumbered_lists, hf_weigh_counts, hf_weigh_transposed, hf_weigh_brackets;

/* The sign between the names in the target's cells, if they are lists of sources. Else 0. */
char hf_find_list_sign(const hf_evidence *table, const size_t columns[2]);

/* Settles whether a matrix's first row and column are labels. False without memory. */
bool hf_find_matrix_labels(hf_evidence *table, hf_table_plan *plan);

/* node_rules.c: tables of nodes. */
hf_rule hf_weigh_nodes, hf_weigh_other_nodes;

/* Settles a table of nodes' header, and its columns of ids and of labels; the second may be
 * SIZE_MAX. False without memory. */
bool hf_find_node_columns(hf_evidence *table, size_t columns[2]);

/* Of a table that is read as arcs between these columns. */
hf_table_form hf_form_of(const hf_evidence *table, const size_t columns[2]);

/* value_rules.c: the columns of the wanted values. */

/* Whether the row is a header, by having the names that were asked for. */
bool hf_names_values(const hf_evidence *table, const hf_row *row);

/* For `taken`, by the names that are known so far. */
uint64_t hf_taken_columns(const hf_evidence *table);

/* For a table of arcs, once all else is planned. */
void hf_plan_values(const hf_evidence *table, hf_table_plan *plan);

#endif
