/* Part of hyperfast.h: changing a graph without embedding it again, and comparing two. */
#ifndef HYPERFAST_UPDATE_H
#define HYPERFAST_UPDATE_H

typedef struct hf_changes {
    uint64_t arcs_added, arcs_removed;
    uint64_t arcs_revalued; /* that stay, with other values */
    uint64_t arcs_present;  /* to be added, but there already with those values */
    uint64_t arcs_absent;   /* to be removed, but not there */
    uint64_t nodes_added, nodes_removed;
    /* After an update: the arcs added and removed since the nodes were embedded, and whether that
     * has cost so much that compressing afresh would probably pay. */
    uint64_t arcs_since_embedding;
    bool aged;
    uint8_t unused[7];
    uint64_t reserved[7];
} hf_changes;

/* As hf_read, for arcs to add to `graph` or to remove from it, in memory that must suit the graph
 * too. A column with the name of one of the graph's is read as that kind of value. Without `values`
 * or `count` in the options all of the graph's columns are read: by name, or from a table with no
 * header, in their order after the target. Empty `values` reads none. */
HF_API hf_status hf_read_changes(const hf_graph *graph, const char *const *paths, size_t count,
                                 const hf_read_options *options, hf_input **input, hf_error *error);

typedef struct hf_update_options {
    unsigned threads; /* 0: one per core. The output does not depend on it. */
    hf_observer observer;
    hf_workspace workspace; /* the two inputs count against it, if they are in memory */
    uint64_t reserved[8];
} hf_update_options;

/* Writes the graph less `removed` and then with `added`, as hf_compress does, but with the graph's
 * own order and settings. `path` may be the graph's file. Either input, `options` and `changes` may
 * be NULL.
 *
 *   - An added arc that exists gets the values of those columns that `added` has. Other columns
 *     stay, and are missing on new arcs. A column widens to hold both, and nothing is rounded.
 *   - A node of `removed` that has no arc there goes, with all its arcs.
 *   - A node that loses its last arc goes too, unless `added` has it or the file is relabelled. */
HF_API hf_status hf_update(const hf_graph *graph, const hf_input *removed, const hf_input *added,
                           const char *path, const hf_update_options *options, hf_changes *changes,
                           hf_error *error);

/* Writes the two tables with which hf_update makes `before` into `after`, each atomically. A path
 * may be NULL, and so may `options`. Their format is edges, csv or tsv. */
HF_API hf_status hf_diff(const hf_graph *before, const hf_graph *after, const char *remove_path,
                         const char *add_path, const hf_export_options *options,
                         hf_changes *changes, hf_error *error);

#endif
