/* Part of hyperfast.h: graphs in memory, and other people's file formats. */
#ifndef HYPERFAST_FORMATS_H
#define HYPERFAST_FORMATS_H

/* ---- Building a graph from arcs ---- */

typedef struct hf_builder hf_builder;

HF_API hf_status hf_builder_new(hf_builder **builder, hf_error *error);
HF_API void hf_builder_free(hf_builder *builder);

/* Call it before anything is added. It holds until the builder is freed, and so must the text of
 * `temp`, which is not copied. */
HF_API hf_status hf_builder_set_workspace(hf_builder *builder, const hf_workspace *workspace,
                                          hf_error *error);

HF_API hf_status hf_builder_add_node(hf_builder *builder, uint64_t id, hf_error *error);
HF_API hf_status hf_builder_add_arc(hf_builder *builder, uint64_t from, uint64_t to,
                                    hf_error *error);

/* The same with ids as text. If every id is a plain decimal, the graph's ids are integers. */
HF_API hf_status hf_builder_add_named_node(hf_builder *builder, const char *id, size_t length,
                                           hf_error *error);
HF_API hf_status hf_builder_add_named_arc(hf_builder *builder, const char *from, size_t from_length,
                                          const char *to, size_t to_length, hf_error *error);

/* What a repeated arc keeps. FIRST and LAST go by the order of adding, and take a missing value
 * like any other. The rest pass over missing ones. Times and labels have no sum, and must then
 * agree. */
typedef enum hf_repeats {
    HF_REPEATS_REFUSE = 0, /* values that differ give HF_BAD_INPUT */
    HF_REPEATS_FIRST,
    HF_REPEATS_LAST,
    HF_REPEATS_SUM,
    HF_REPEATS_MIN,
    HF_REPEATS_MAX,
} hf_repeats;

/* Columns come before any arc, and are numbered from 0 in that order. A name holds none of < > = !
 * and no comma, and does not start with a minus sign. HF_TYPE_DETECT goes by most of the first
 * thousand values, and takes the narrowest type of number that rounds none of all. */
HF_API hf_status hf_builder_add_column(hf_builder *builder, const char *name, hf_type type,
                                       hf_repeats repeats, hf_error *error);

/* A column of how often each arc was added. */
HF_API hf_status hf_builder_add_count(hf_builder *builder, const char *name, hf_error *error);

/* These give the next arc a value, which is otherwise missing, as are empty text and NaN. Text is
 * read as a cell of a table is. A value that does not fit its column gives HF_BAD_INPUT: at once,
 * which spoils nothing, or else from the call that settles the column's type. */
HF_API hf_status hf_builder_set_integer(hf_builder *builder, uint32_t column, int64_t value,
                                        hf_error *error);
HF_API hf_status hf_builder_set_number(hf_builder *builder, uint32_t column, double value,
                                       hf_error *error);
HF_API hf_status hf_builder_set_text(hf_builder *builder, uint32_t column, const char *text,
                                     size_t length, hf_error *error);

/* Merges repeated arcs and, if `undirected`, adds each arc's reverse. Leaves the builder empty,
 * and without columns. */
HF_API hf_status hf_builder_finish(hf_builder *builder, bool undirected, hf_input **input,
                                   hf_error *error);

HF_API uint64_t hf_input_nodes(const hf_input *input);
HF_API uint64_t hf_input_arcs(const hf_input *input);
HF_API void hf_input_free(hf_input *input);

/* ---- Reading ---- */

typedef enum hf_choice { HF_DETECT = 0, HF_YES, HF_NO } hf_choice;

typedef struct hf_read_options {
    const char *format;    /* NULL: detected */
    const char *columns;   /* "A,B", by name or from 1; NULL: detected */
    const char *separator; /* of columns: "tab", "space" or one sign; NULL: detected */
    const char *encoding;  /* as iconv names it; NULL: detected */
    hf_choice header, undirected;
    bool bipartite;   /* sources and targets are distinct nodes: 7 becomes L7 or R7 */
    bool labels;      /* the nodes' labels are their ids, in the formats that have both */
    bool lone_nodes;  /* a row with one id declares a node, and is not a fault */
    bool no_comments; /* a row that starts with # or % is an arc like any other */
    bool trust_sizes; /* accept a header that declares far more than the file's size suggests */
    unsigned threads;
    hf_observer observer; /* told how each file was understood */
    hf_workspace workspace;
    const char *nodes; /* the path of a table of nodes, or NULL; `labels` then means its names */
    hf_choice integer_ids; /* HF_YES: 2.0 and 1e+05 are integers; HF_NO: they and NA are names */
    bool skip_missing;     /* rows that lack an end are dropped and counted, and are not a fault */
    uint8_t unused[3];     /* zero, like `reserved` */
    const char *values;    /* "NAME[=COLUMN][:TYPE],...": the columns to keep, or NULL */
    const char *repeats;   /* "RULE" or "NAME=RULE", with commas between; NULL: they must agree */
    const char *count;     /* the name for a column of how often each arc occurs, or NULL */
    uint64_t reserved[1];
} hf_read_options;

/* Reads one graph from files and folders; "-" is standard input. */
HF_API hf_status hf_read(const char *const *paths, size_t count, const hf_read_options *options,
                         hf_input **input, hf_error *error);

/* ---- Writing ---- */

typedef struct hf_export_options {
    const char *format; /* NULL: by the path's ending, else an edge list */
    unsigned threads;
    hf_observer observer;
    hf_workspace workspace;
    bool skip_isolated; /* tables leave out the nodes that have no arc */
    bool raw_names;     /* csv and tsv put no ' before a name that looks like a formula */
    bool no_values;     /* leave the columns of values out */
    uint8_t unused[5];  /* zero, like `reserved` */
    uint64_t reserved[5];
} hf_export_options;

/* Writes the whole graph to `path`, atomically, or to standard output for "-". */
HF_API hf_status hf_export(const hf_graph *graph, const char *path,
                           const hf_export_options *options, hf_error *error);

#endif
