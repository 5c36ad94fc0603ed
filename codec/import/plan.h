/* How a table is to be read, from its first rows:
 *
 *     separator -> title and header -> profile of the rows -> each rule's reading -> plan
 *     separator.c  heading.c           profile.c              *_rules.c              plan.c
 *
 * What the later rows hold is watched as they pass, by ends.c. */
#ifndef HF_IMPORT_PLAN_H
#define HF_IMPORT_PLAN_H

#include "import/ends.h"

typedef struct hf_table_plan {
    hf_table_shape shape;
    uint64_t title_line;  /* where the title starts, or 0 */
    uint64_t header_line; /* or 0 */
    uint64_t first_line;  /* the rows above this are title and header; 0 if there are no rows */
    hf_shown names[2];    /* of the two columns, or empty */
    hf_id_habits habits;
    bool unsure;         /* nothing showed whether the first row is a header */
    bool ruled;          /* rule lines frame the rows */
    bool row_labels;     /* a matrix has them in its first column */
    bool corner;         /* and its header has a cell above them */
    bool square;         /* its first rows have the labels of the first columns */
    bool listed;         /* among arcs, each target cell is a list */
    char list_sign;      /* between the names in a cell, or 0 */
    bool keyed;          /* no source occurs twice in the sample, as in adjacency lists */
    bool apart;          /* no target is a source there */
    bool spaced;         /* words follow its second column, or do in some rows */
    size_t widest;       /* of its rows */
    uint64_t most_extra; /* of its third column: the greatest integer, or UINT64_MAX for others */
    hf_table_form form;  /* for telling a table of nodes from its neighbors */
    bool dictionaries;   /* the third cell has networkx's attributes */
    unsigned numeric;    /* the wanted values whose columns hold mostly numbers */
    hf_shown captions[HF_LISTED_EXTRAS + 2]; /* the first columns' names, or empty */
} hf_table_plan;

typedef struct hf_table_hints {
    const hf_read_options *options;
    const hf_wanted *wanted;
    hf_table_kind kind;     /* as the format says; HF_TABLE_ARCS leaves it to the rules */
    const char *separators; /* that could be meant, in order of preference */
    hf_word comment;        /* the last above the rows, which may name the columns; padded */
    hf_word path;
    bool verbatim;         /* every row is an arc */
    bool networkx;         /* its comments are those above networkx's adjacency lists */
    const hf_parts *parts; /* read before */
} hf_table_hints;

/* `text` is at the start of a line, with `started` unset. It does not move unless this fails. */
hf_status hf_plan_table(hf_scanner *text, const hf_table_hints *hints, hf_table_plan *plan);

uint64_t hf_row_hash(hf_word row);

#endif
