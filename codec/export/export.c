/* Choosing a writer, and what all of them need. */
#include "common/bits.h"
#include "common/error.h"
#include "common/memory.h"
#include "export/bvgraph_encode.h"
#include "export/writers.h"
#include "graph/graph.h"
#include "graph/lists.h"
#include "graph/unpack.h"
#include "graph/values.h"

typedef struct format {
    const char *names, *endings;
    const char *title, *usual_endings; /* beside those that choose it */
    hf_status (*write)(hf_writing *writing, hf_error *error);
} format;

static hf_status write_bvgraph(hf_writing *writing, hf_error *error) {
    if (writing->graph->info.columns && !writing->options->no_values)
        hf_notice(&writing->options->observer,
                  "a BVGraph holds no values, so they are left out; edges, csv and tsv keep them");
    return hf_bvgraph_write(&writing->part.lists, HF_BVGRAPH_DEFAULT, writing->part.ids, NULL,
                            writing->path, &writing->options->observer, error);
}

static const format formats[] = {
    {"edges edgelist edge-list txt", "", "an edge list with tabs",
     "txt text tsv tab edges edgelist el e dat lst list out", hf_write_edges},
    {"csv", "csv", "CSV", "txt", hf_write_csv},
    {"tsv", "", "TSV with a header", "tsv tab txt", hf_write_tsv},
    {"mtx matrix-market matrixmarket mm", "mtx", "Matrix Market", "mm txt", hf_write_matrix_market},
    {"bvgraph webgraph", "graph", NULL, NULL, write_bvgraph},
};

static const char format_names[] = "edges, csv, tsv, mtx or bvgraph";

static hf_status choose_format(const char *path, const char *name, const format **chosen,
                               hf_error *error) {
    hf_word ending = hf_path_ending(hf_word_of(path));
    if (hf_word_in(ending, "gz xz zst bz2 zip"))
        return HF_FAIL(error, HF_BAD_ARGUMENT,
                       "%s would not be compressed: leave out -o and pipe into the compressor",
                       path);
    for (*chosen = formats; *chosen < formats + HF_COUNT(formats); ++*chosen)
        if (name ? hf_word_in(hf_word_of(name), (*chosen)->names)
                 : hf_word_in(ending, (*chosen)->endings))
            return HF_OK;
    if (name)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "cannot write the format '%s': --format takes %s",
                       name, format_names);
    if (hf_word_in(ending, "graphml gml net gr metis gexf dot json xlsx parquet hfg"))
        return HF_FAIL(error, HF_BAD_ARGUMENT,
                       "cannot write the format that %s is named for: --format takes %s", path,
                       format_names);
    *chosen = formats;
    return HF_OK;
}

/* A BVGraph adds endings of its own, and digits are a version or a part. */
static void tell_of_ending(const char *path, const format *chosen, const hf_observer *observer) {
    hf_word ending = hf_path_ending(hf_word_of(path));
    if (!chosen->title || !ending.length || hf_is_digit(ending.text[0]) ||
        hf_word_in(ending, chosen->endings) || hf_word_in(ending, chosen->usual_endings))
        return;
    hf_notice(observer, "%s is %s, whatever its ending .%.*s suggests; --format takes %s", path,
              chosen->title, (int)ending.length, ending.text, format_names);
}

typedef struct exporting {
    hf_writing writing;
    hf_graph_lists view;
    hf_input plain; /* its lists, unless they are read where they lie */
} exporting;

/* Lists are read where they lie if that is fast: one at a time, from a file that may stay
 * resident and has no order to expand, and without values. Otherwise they are decoded in the file's
 * order, and sorted.
 */
static hf_status open_lists(exporting *job, const hf_graph *graph, bool looks_back,
                            hf_error *error) {
    hf_writing *writing = &job->writing;
    const hf_allowance *allowance = &writing->allowance;
    uint64_t hub = 12 * graph->info.max_degree;
    bool fits = graph->info.bytes + hub <= hf_spare(allowance, writing->arrays) / 2;
    bool values = graph->info.columns && !writing->options->no_values && !looks_back;
    bool in_place =
        graph->info.stride == 1 && !values && !graph->info.archive && !looks_back && fits;
    if (in_place) {
        job->view = (hf_graph_lists){graph, HF_OUT, true, allowance};
        writing->part.lists = hf_graph_source(&job->view);
        writing->arrays += graph->info.bytes;
        return HF_OK;
    }
    HF_TRY(hf_unpack_lists(graph, allowance, &job->plain.store, error));
    if (values)
        HF_TRY(hf_unpack_values(graph, allowance, &job->plain.store, &job->plain.schema, error));
    writing->arrays += hf_schema_label_bytes(&job->plain.schema);
    writing->part.lists = hf_store_valued_source(&job->plain.store);
    return HF_OK;
}

/* With a flag for each node. */
static uint64_t id_bytes(const hf_id_table *ids) {
    return hf_spool_size(&ids->words) + hf_id_table_name_bytes(ids) + ids->count;
}

static hf_status write_graph(exporting *job, const hf_graph *graph, const format *chosen,
                             hf_error *error) {
    hf_writing *writing = &job->writing;
    const hf_export_options *options = writing->options;
    bool one_file = chosen->write != write_bvgraph;
    HF_TRY(hf_workspace_check(&options->workspace, error));
    writing->allowance = hf_allowance_of(&options->workspace, options->threads, &options->observer);
    HF_TRY(hf_graph_plan(graph, 1, &writing->allowance, error));
    if (one_file) HF_TRY(hf_output_open(&writing->output, writing->path, error));
    /* Every arc needs an id, and the file's packed ones are slow to read at random. */
    HF_TRY(hf_unpack_dictionary(graph, &graph->dictionary, &writing->allowance, &job->plain.ids,
                                error));
    writing->part = (hf_export_part){.ids = &job->plain.ids, .schema = &job->plain.schema};
    writing->arrays = id_bytes(&job->plain.ids);
    HF_TRY(open_lists(job, graph, !one_file, error));
    HF_TRY(chosen->write(writing, error));
    return one_file ? hf_output_commit(&writing->output, error) : HF_OK;
}

static hf_status check_options(const char *path, const hf_export_options *options,
                               const format **chosen, hf_error *error) {
    static const hf_export_options defaults = {0};
    if (memcmp(options->reserved, defaults.reserved, sizeof defaults.reserved) != 0 ||
        memcmp(options->unused, defaults.unused, sizeof defaults.unused) != 0)
        return HF_FAIL(error, HF_BAD_ARGUMENT, "the reserved export options must be zero");
    return choose_format(path, options->format, chosen, error);
}

static bool is_table(const format *chosen) {
    return chosen->write != hf_write_matrix_market && chosen->write != write_bvgraph;
}

hf_status hf_export(const hf_graph *graph, const char *path, const hf_export_options *options,
                    hf_error *error) {
    static const hf_export_options defaults = {0};
    if (!options) options = &defaults;
    const format *chosen;
    HF_TRY(check_options(path, options, &chosen, error));
    if (options->skip_isolated && !is_table(chosen))
        return HF_FAIL(error, HF_BAD_ARGUMENT,
                       "--skip-isolated is for edges, csv and tsv: mtx and bvgraph have a row for "
                       "every node");
    exporting job = {.writing = {.options = options, .path = path, .graph = graph}};
    hf_status status = write_graph(&job, graph, chosen, error);
    if (status == HF_OK) tell_of_ending(path, chosen, &options->observer);
    hf_output_close(&job.writing.output);
    hf_input_clear(&job.plain);
    return status;
}

hf_status hf_export_table_check(const char *path, const hf_export_options *options,
                                hf_error *error) {
    const format *chosen;
    HF_TRY(check_options(path, options, &chosen, error));
    if (is_table(chosen)) return hf_workspace_check(&options->workspace, error);
    return HF_FAIL(error, HF_BAD_ARGUMENT,
                   "%s must be a table: --format takes edges, csv or tsv here", path);
}

hf_status hf_export_table(const hf_export_part *part, const char *path,
                          const hf_export_options *options, const hf_allowance *allowance,
                          hf_error *error) {
    const format *chosen;
    HF_TRY(check_options(path, options, &chosen, error));
    hf_writing writing = {options, path, *allowance,
                          id_bytes(part->ids) + hf_schema_label_bytes(part->schema), .part = *part};
    bool names_values = !options->format && chosen->write == hf_write_edges && part->schema->count;
    hf_status status = hf_output_open(&writing.output, path, error);
    if (status == HF_OK) status = (names_values ? hf_write_tsv : chosen->write)(&writing, error);
    if (status == HF_OK) status = hf_output_commit(&writing.output, error);
    hf_output_close(&writing.output);
    return status;
}
