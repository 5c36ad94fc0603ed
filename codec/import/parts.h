/* The files of one graph: which of them count, and what the tables among them tell the next. */
#ifndef HF_IMPORT_PARTS_H
#define HF_IMPORT_PARTS_H

#include "import/wanted.h"

/* ---- By name ---- */

/* Whether a file in a folder or an archive is a part of the graph. */
bool hf_is_part(const char *path, const hf_observer *observer);

/* As strverscmp, but "knows_header.csv" comes before "knows.csv" and "knows-1.csv". */
int hf_part_order(const char *a, const char *b);

typedef enum hf_part_name {
    HF_NAMED_OTHERWISE,
    HF_NAMED_NODES,      /* vertices.txt, nodes/part-1 */
    HF_NAMED_ATTRIBUTES, /* labels.txt */
} hf_part_name;

hf_part_name hf_part_name_of(hf_word path);

/* ---- Tables ---- */

typedef enum hf_table_kind {
    HF_TABLE_ARCS,
    HF_TABLE_NODES,
    HF_TABLE_LISTS,
    HF_TABLE_MATRIX,
} hf_table_kind;

/* A table's shape, which the parts after it inherit if they have no header. */
typedef struct hf_table_shape {
    hf_table_kind kind;
    char separator; /* ' ' stands for any run of blanks */
    size_t width;
    size_t columns[2];    /* of the source and the target, or of a node's id and its label */
    size_t type_column;   /* says whether each row is directed, or is SIZE_MAX */
    uint64_t header_hash; /* 0 without a header */
    size_t values[HF_MAX_WANTED]; /* the column of each wanted value, from 1; or 0 */
} hf_table_shape;

/* Tables of arcs that are parts of one table have one form. */
typedef struct hf_table_form {
    uint64_t hash;
    bool like_nodes; /* its rows could as well give each node an attribute */
} hf_table_form;

typedef struct hf_id_kinds {
    bool integers, names;
} hf_id_kinds;

enum { HF_MAX_FORMS = 16, HF_PART_NAME = 256 };

typedef struct hf_parts {
    bool several;
    hf_table_shape last_table;
    uint64_t last_series; /* a hash of its name, without the number */
    bool last_was_header; /* it had no rows */
    uint64_t bare_widths; /* bit w: a table of that width had no header, and inherited none */
    char arc_separator;   /* of the last table of arcs, or 0 */
    hf_id_kinds arc_ids, node_ids;
    char node_table[HF_PART_NAME]; /* the last one's name */
    struct {
        hf_table_form form; /* like nodes if all that have it are */
        char name[HF_PART_NAME];
    } forms[HF_MAX_FORMS];
} hf_parts;

/* Whether the last table's name was this one's, but for a number. */
bool hf_continues_series(const hf_parts *parts, hf_word path);

typedef struct hf_part {
    const char *name;
    hf_word path;
    hf_table_shape shape;
    hf_table_form form;
    hf_id_kinds ids; /* neither, if it has no rows */
} hf_part;

/* For each table that was read. Fails if it is a header that the parts before it needed. */
hf_status hf_note_part(hf_parts *parts, const hf_part *part, hf_error *error);

/* After the last. Fails if the tables do not fit together. */
hf_status hf_check_parts(const hf_parts *parts, hf_error *error);

#endif
